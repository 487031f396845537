// SPDX-License-Identifier: GPL-2.0-only

#include "../../helper/stats/twt-interrupt.h"
#include "../../helper/stats/twt-output-folder.h"
#include "twt-inspect-options.h"
#include "twt-inspect-tables.h"

#include "ns3/twt-error.h"
#include "ns3/twt-results.h"

#include <cstring>
#include <iostream>

using namespace ns3;

namespace
{

constexpr std::size_t MAX_PRINTED = 20;

void
Say(const std::string& message)
{
    std::cerr << "twt: " << TwtMakePrintable(message) << '\n';
}

TwtPcapReader
Open(const std::string& path)
{
    std::FILE* file = path == "-" ? stdin : std::fopen(path.c_str(), "rb");
    if (file == nullptr || std::filesystem::is_directory(path))
    {
        TwtRefuse(path,
                  ": ",
                  std::strerror(file == nullptr ? errno : EISDIR),
                  "; name a capture file");
    }
    try
    {
        return TwtPcapReader(file);
    }
    catch (const TwtConfigError& error)
    {
        TwtRefuse(path, ": ", error.what());
    }
}

void
Print(const TwtJson& document, const std::vector<std::string>& violations)
{
    std::cout << document["frames"] << " frames"
              << (document["complete"] ? "\n" : "; the rest of the capture is missing\n");
    TwtPrintTable(std::cout, "Networks", document["networks"]);
    TwtPrintTable(std::cout, "Broadcast schedules", document["schedules"]);
    if (!document["neighbour_schedules"].empty())
    {
        TwtPrintTable(std::cout,
                      "Neighbours' restricted schedules, by the AP that announces them",
                      document["neighbour_schedules"]);
    }
    TwtPrintTable(std::cout, "Memberships and individual agreements", document["agreements"]);
    TwtPrintTable(std::cout,
                  "Requests that were refused or never answered",
                  document["failed_setups"]);
    if (!document["information"].empty())
    {
        TwtPrintTable(std::cout, "TWT Information frames", document["information"]);
    }
    if (!document["flows"].empty())
    {
        TwtPrintTable(std::cout, "Flows declared in SCS Requests", document["flows"]);
    }
    TwtPrintTable(std::cout, "Air time", document["stations"]);
    TwtPrintTable(std::cout, "Power save", document["power_save"]);
    std::cout << "\nViolations: " << document["violations"] << '\n';
    for (const std::string& violation : violations)
    {
        std::cout << violation;
    }
    if (document["violations"] > violations.size())
    {
        std::cout << "  and more; --out=DIR writes them all\n";
    }
    for (const TwtJson& note : document["notes"])
    {
        std::cout << "note: " << note.get<std::string>() << '\n';
    }
}

TwtJson
Read(TwtPcapReader& capture, const std::string& name, TwtInspector& inspector)
{
    while (const auto record = capture.Next())
    {
        inspector.Add(TwtCapturedFrame::From(*record, inspector.frames + 1));
    }
    if (const auto types = capture.GetLinkTypes();
        !types.empty() && std::none_of(types.begin(), types.end(), &TwtCapturedFrame::IsLinkType))
    {
        TwtRefuse(name,
                  ": has the link type ",
                  types.front(),
                  types.front() == 1 ? " (Ethernet)" : "",
                  ", not 802.11; capture in monitor mode");
    }

    TwtJson document{{"version", 1},
                     {"frames", inspector.frames},
                     {"complete", capture.GetFault().empty()},
                     {"violations", inspector.violations}};
    document.update(TwtMakeTables(inspector));
    return document;
}

void
Inspect(const TwtInspectOptions& options)
{
    TwtPcapReader capture = Open(options.file);
    std::optional<TwtOutputFolder> folder;
    std::vector<std::ostream*> triggerTables(options.triggers ? 1 : 0, &std::cout);
    std::ostream nowhere(nullptr);
    if (!options.out.empty())
    {
        folder.emplace(
            options.out,
            std::vector<std::string>{"inspection.json", "triggers.csv", "violations.csv"});
        triggerTables.push_back(&folder->Open("triggers.csv"));
    }
    std::ostream& violationTable = folder ? folder->Open("violations.csv") : nowhere;
    violationTable << TWT_VIOLATION_COLUMNS;
    for (std::ostream* table : triggerTables)
    {
        *table << TWT_TRIGGER_COLUMNS;
    }

    TwtInspector inspector;
    inspector.tolerance = options.tolerance;
    inspector.onTrigger = [&](const TwtCapturedFrame& frame, const TwtCapturedTrigger& trigger) {
        for (std::ostream* table : triggerTables)
        {
            TwtWriteTrigger(*table, frame, trigger, inspector.air);
        }
    };
    std::vector<std::string> printed;
    inspector.onViolation = [&](const TwtInspector::Violation& violation) {
        TwtWriteViolation(violationTable, violation);
        if (printed.size() < MAX_PRINTED)
        {
            printed.push_back(TwtJoin("  frame ",
                                      violation.frame,
                                      " from ",
                                      violation.sender,
                                      ": ",
                                      violation.detail,
                                      '\n'));
        }
    };
    const TwtJson document = Read(capture, options.file, inspector);

    if (folder)
    {
        TwtWriteJson(folder->Open("inspection.json"), document);
        folder->Close();
    }
    if (!options.triggers)
    {
        Print(document, printed);
    }
    if (const auto earlier = folder ? folder->Commit() : ""; !earlier.empty())
    {
        Say("the earlier results are now in " + earlier.string());
    }
    if (!capture.GetFault().empty())
    {
        Say(TwtJoin("warning: ", options.file, " ", capture.GetFault(), "; the results end there"));
    }
}

} // namespace

int
main(int argc, char* argv[])
{
    try
    {
        Time::SetResolution(
            Time::NS); // or ns-3 keeps a record of every Time until a simulation runs
        TwtCatchSignals();
        TwtOutputFile& printed = TwtOutputFile::GetStandardOutput();
        if (const TwtInspectOptions options({argv + 1, argv + argc}); options.help)
        {
            std::cout << TwtInspectOptions::GetUsage();
        }
        else
        {
            Inspect(options);
        }
        printed.Check();
        return 0;
    }
    catch (const std::exception& error)
    {
        Say(error.what());
        return dynamic_cast<const TwtConfigError*>(&error) != nullptr ? 2 : 1;
    }
}
