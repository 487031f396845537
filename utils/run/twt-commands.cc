// SPDX-License-Identifier: GPL-2.0-only

#include "twt-commands.h"

#include "../../helper/stats/twt-summary.h"
#include "../../helper/study/twt-agent-link.h"
#include "../../helper/study/twt-result-folder.h"
#include "../common/twt-pcap-writer.h"
#include "../scenario/twt-plan-file.h"

#include "ns3/simulator.h"
#include "ns3/twt-bound.h"
#include "ns3/twt-error.h"
#include "ns3/twt-network.h"

#include <deque>
#include <iomanip>
#include <iostream>
#include <unistd.h>

namespace ns3
{

namespace
{

void
ShowProgress(Time end)
{
    if (isatty(STDERR_FILENO) != 0)
    {
        std::cerr << "\rsimulating " << Div(Simulator::Now() * 100, end) << "%" << std::flush;
    }
    Simulator::Schedule(Max(MilliSeconds(100), end / 1000), &ShowProgress, end);
}

TwtResults
RunSlotted(const TwtScenario& scenario, const TwtObservers& observers)
{
    for (uint32_t i = 0; i < scenario.stations.size(); ++i)
    {
        if (!scenario.stations[i].twt && scenario.access == TwtAccess::TWT)
        {
            TwtRefuse("station ",
                      i + 1,
                      " has \"twt\": false, or neither a group nor agreements, and the slotted "
                      "engine has no contention; use the packet engine");
        }
    }
    scenario.CheckSlotted();
    return TwtAgentLink::IsWanted() ? scenario.RunSlottedEpisode(observers)
                                    : scenario.RunSlotted(scenario.Plan(), observers);
}

/// The packet engine makes every packet, even those that overflow at once.
void
CheckLoad(const TwtScenario& scenario)
{
    constexpr double mostInBurst = 1e5;
    constexpr double mostASecond = 2e6; // ten times what the fastest channel carries
    constexpr int sample = 100000;
    for (uint32_t i = 0; i < scenario.stations.size(); ++i)
    {
        const TwtStationProfile& station = scenario.stations[i];
        if (i > 0 && station.traffic == scenario.stations[i - 1].traffic)
        {
            continue;
        }
        for (const auto& flow : station.GetFlows())
        {
            TwtTrafficCursor cursor;
            double packets = 0;
            int count = 0;
            for (auto burst = flow->Next(cursor);
                 burst &&
                 burst->timeNs < Max(scenario.duration, flow->GetPeriod()).GetNanoSeconds() &&
                 ++count < sample;
                 burst = flow->Next(cursor))
            {
                packets += burst->packets;
                if (burst->packets > mostInBurst ||
                    packets >
                        2 * mostInBurst + mostASecond * static_cast<double>(burst->timeNs) * 1e-9)
                {
                    TwtRefuse("station ",
                              scenario.GetNumber(i),
                              " has more traffic than the packet engine can make: at most 100,000 "
                              "packets in a burst, and 2,000,000 a second; lower it, or use the "
                              "type \"saturated\" or --engine=slotted");
                }
            }
        }
    }
}

TwtResults
RunPacket(const std::vector<TwtScenario>& bsss,
          const TwtObservers& observers,
          std::deque<TwtPcapWriter>& captures)
{
    std::for_each(bsss.begin(), bsss.end(), &CheckLoad);
    TwtNetwork network = bsss.size() == 1 ? TwtNetwork(bsss.front(), observers)
                                          : TwtNetwork(TwtMultiBssScenario{bsss}, observers);
    for (uint32_t ap = 0; ap < captures.size(); ++ap)
    {
        captures[ap].Attach(network, ap);
    }

    Simulator::ScheduleNow(&ShowProgress, network.GetStart() + bsss.front().duration);
    TwtResults results = network.Run();
    if (isatty(STDERR_FILENO) != 0)
    {
        std::cerr << "\r               \r";
    }
    return results;
}

TwtJson
Convert(const TwtJsonValue& value)
{
    std::ostringstream text;
    value.Write(text);
    return TwtJson::parse(text.str());
}

/// The heading or the summary of a scenario's run, with that scenario.
TwtJson
AddScenario(const TwtJsonValue& document, const TwtJson& scenario)
{
    TwtJson whole = Convert(document);
    whole["scenario"] = scenario;
    return whole;
}

/// Whether results list each flow: if the scenario has a list of them, a direction, an access
/// category, or a flow that is answered.
bool
HasFlows(const TwtScenarioFile& file)
{
    TwtJson entries = TwtJson::array();
    for (const TwtJson& bss : file.documents)
    {
        entries.insert(entries.end(), bss["stations"].begin(), bss["stations"].end());
    }
    return std::any_of(entries.begin(), entries.end(), [](const TwtJson& entry) {
        const TwtJson& traffic = entry["traffic"];
        return traffic.is_array() || traffic.contains("direction") || traffic.contains("ac") ||
               traffic["type"] == "request" || traffic["type"] == "tcp";
    });
}

/// "twt" if any BSS has that, and else the first one's.
std::string
GetAccess(const TwtScenarioFile& file)
{
    const bool twt = std::any_of(file.bsss.begin(), file.bsss.end(), [](const TwtScenario& bss) {
        return bss.access == TwtAccess::TWT;
    });
    return twt ? "twt" : file.documents.front()["access"].get<std::string>();
}

/// Adds the file's notes to the results, and to those of the AP that each names.
void
AddNotes(const TwtScenarioFile& file, TwtResults& results)
{
    for (const std::string& note : file.notes)
    {
        results.notes.push_back(note);
        for (std::size_t i = 0; i < results.aps.size(); ++i)
        {
            const std::string name =
                results.aps.size() > 1 ? TwtDescribeAp(i, results.aps[i].name) + ": " : "";
            if (note.rfind(name, 0) == 0)
            {
                results.aps[i].notes.push_back(note.substr(name.size()));
            }
        }
    }
}

template <typename Folder>
void
Commit(std::optional<Folder>& folder)
{
    if (const auto earlier = folder ? folder->Commit() : ""; !earlier.empty())
    {
        std::cerr << "twt: the earlier results are now in " << earlier.string() << '\n';
    }
}

/// The bound is for blocks of equal RUs, which an allocator that chooses the layout can beat.
void
AddBounds(const TwtScenario& scenario, const TwtPlan& plan, TwtJson& document)
{
    const TwtProblem problem = scenario.MakeProblem();
    const auto bound = [&](const std::optional<TwtPartition>& partition) {
        return !TwtHasBound(problem) || problem.groups.empty() || !problem.HasBlocks()
                   ? TwtJson()
                   : TwtJson(TwtComputeBound(problem,
                                             partition,
                                             scenario.MakeDraws(),
                                             scenario.duration));
    };
    const TwtJson own = bound(plan.partition);
    document["upper_bound_pps"] = own;
    document["upper_bound_any_grouping_pps"] =
        scenario.groups.size() == 1 ? own : bound(std::nullopt);
}

/// Shortens a long run to the part that the prediction and the bounds can cover in seconds.
void
LimitPrediction(TwtScenario& scenario, std::vector<std::string>& notes)
{
    constexpr double mostBlocks = 3e5; // in service periods
    double share = 0;
    for (const TwtGroup& group : scenario.groups)
    {
        share += group.duration.GetSeconds() / group.interval.GetSeconds();
    }
    if (const double most = std::ceil(mostBlocks * scenario.block.GetSeconds() / share);
        scenario.duration.GetSeconds() > most)
    {
        scenario.duration = Seconds(most);
        notes.push_back(
            TwtJoin("the prediction and the bounds cover the first ", most, " s of the run"));
    }
}

void
PrintPlan(const TwtJson& plan, const std::vector<std::string>& notes)
{
    std::cout << std::fixed << std::setprecision(1);
    for (const TwtJson& group : plan["groups"])
    {
        const auto show = [&group](const char* key) {
            return TwtFormat(Seconds(group[key].get<double>()));
        };
        std::cout << "Group " << group["id"] << ": offset " << show("first_start_s")
                  << ", interval " << show("interval_s") << ", duration " << show("duration_s")
                  << (group.contains("restricted") ? ", restricted; " : "; ")
                  << group["predicted_pps"].get<double>() << " packets/s\n";
        for (const TwtJson& station : plan["stations"])
        {
            if (station["group"] == group["id"])
            {
                std::cout << "  station " << station["id"] << " ("
                          << TwtMakePrintable(station["name"]) << ")\n";
            }
        }
    }
    for (const TwtJson& station : plan["stations"])
    {
        for (const TwtJson& agreement : station.value("agreements", TwtJson::array()))
        {
            const auto show = [&agreement](const char* key) {
                return TwtFormat(Seconds(agreement[key].get<double>()));
            };
            std::cout << "Station " << station["id"] << " (" << TwtMakePrintable(station["name"])
                      << "), flow " << agreement["flow"] << ": offset " << show("first_start_s")
                      << ", interval " << show("interval_s") << ", duration " << show("duration_s")
                      << '\n';
        }
    }
    std::cout << "\nWeighted timely packets/s in the slotted model"
              << "\n  predicted:                 " << plan["predicted_pps"].get<double>() << '\n';
    if (!plan["upper_bound_pps"].is_null())
    {
        std::cout << "  upper bound, these groups: " << plan["upper_bound_pps"].get<double>()
                  << "\n  upper bound, any grouping: "
                  << plan["upper_bound_any_grouping_pps"].get<double>()
                  << "\nThe bounds hold for this seed and duration, for allocators that keep the "
                     "power budgets.\n";
    }
    for (const std::string& note : notes)
    {
        std::cout << "note: " << note << '\n';
    }
}

} // namespace

void
TwtRunCommand(const TwtOptions& options, const TwtScenarioFile& file)
{
    std::optional<TwtResultFolder> folder;
    TwtObservers observers;
    if (!options.out.empty())
    {
        folder.emplace(options.out);
    }
    const bool slotted = options.engine == "slotted";
    if (options.trace)
    {
        observers = folder->OpenTraces(HasFlows(file), !slotted);
    }
    std::deque<TwtPcapWriter> captures;
    for (uint32_t ap = 0; options.pcap && ap < file.bsss.size(); ++ap)
    {
        const std::string name = TwtResultFolder::NameCapture(ap);
        captures.emplace_back(folder->GetPath(name), folder->GetName(name));
    }
    TwtResults results = slotted ? RunSlotted(file.bsss.front(), observers)
                                 : RunPacket(file.bsss, observers, captures);
    for (const TwtPcapWriter& capture : captures)
    {
        capture.Verify();
    }
    AddNotes(file, results);
    if (folder)
    {
        TwtJsonValue summary = TwtMakeSummary(results,
                                              slotted ? "slotted" : "packet",
                                              GetAccess(file),
                                              HasFlows(file));
        TwtWriteJson(folder->Open("summary.json"), AddScenario(summary, file.resolved));
        folder->WriteTables(summary, !results.aps.empty());
        folder->Close();
    }
    results.Print(std::cout);
    Commit(folder);
}

void
TwtPlanCommand(const TwtOptions& options, const TwtScenarioFile& file)
{
    std::optional<TwtOutputFolder> folder;
    if (!options.out.empty())
    {
        folder.emplace(options.out, std::vector<std::string>{"plan.json"});
    }
    if (file.bsss.size() > 1)
    {
        TwtRefuse("aps: ", TwtScenarioFile::NO_NEIGHBOURS);
    }
    TwtScenario scenario = file.bsss.front();
    std::vector<std::string> notes = file.notes;
    const bool slotted = options.engine == "slotted" || scenario.shannon;
    scenario.polled = !slotted;
    if (!slotted && !scenario.autoGroups && !scenario.groups.empty())
    {
        const auto air = TwtAirSchedule::Round(scenario.groups, scenario.block);
        for (const std::string& note : TwtNoteRounding(scenario.groups, air))
        {
            notes.push_back(note);
        }
        scenario.groups = air.groups;
    }

    const TwtPlan plan = scenario.Plan();
    scenario.groups = scenario.autoGroups ? plan.groups : scenario.groups;
    notes.insert(notes.end(), plan.notes.begin(), plan.notes.end());
    TwtJson document = AddScenario(
        TwtMakeHeading(slotted ? "slotted" : "packet", scenario.duration, scenario.groups),
        file.documents.front());
    // The planner's own estimates come from other draws than the run and the bounds have.
    LimitPrediction(scenario, notes);
    const TwtResults results = scenario.RunSlotted(plan);
    document["predicted_pps"] = results.GetTimelyRate(true);
    document["predicted_awake_fraction"] = results.GetMeanAwakeFraction();
    AddBounds(scenario, plan, document);
    std::vector<double> predicted(scenario.groups.size());
    for (std::size_t i = 0; i < results.stations.size(); ++i)
    {
        const TwtStationResult& station = results.stations[i];
        if (station.profile.JoinsGroup())
        {
            predicted[station.group] +=
                station.profile.weight *
                static_cast<double>(station.stats.flow.Get(TwtOutcome::TIMELY)) /
                scenario.duration.GetSeconds();
        }
        document["stations"].push_back(
            {{"id", i + 1},
             {"name", station.profile.name},
             {"group", station.profile.JoinsGroup() ? TwtJson(station.group + 1) : TwtJson()}});
        if (!station.agreements.empty())
        {
            document["stations"].back()["agreements"] =
                Convert(TwtListAgreements(station.agreements));
        }
    }
    for (std::size_t group = 0; group < predicted.size(); ++group)
    {
        document["groups"][group]["predicted_pps"] = predicted[group];
    }
    notes.insert(notes.end(),
                 results.notes.begin() + static_cast<std::ptrdiff_t>(plan.notes.size()),
                 results.notes.end());
    document["notes"] = notes;
    if (folder)
    {
        TwtNoteFolder(document, file.folder, options.out);
        TwtWriteJson(folder->Open("plan.json"), document);
        folder->Close();
    }
    PrintPlan(document, notes);
    Commit(folder);
}

} // namespace ns3
