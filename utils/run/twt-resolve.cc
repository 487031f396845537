// SPDX-License-Identifier: GPL-2.0-only

// Lends the scenario program's readers to twt sweep, so that both accept the same input.
//
//   twt-resolve FILE          prints a JSON file, however it was saved, as plain JSON
//   twt-resolve FILE ENGINE   for each line of stdin, a JSON list of settings, prints a line with
//                             the resolved scenario, its files' folder and its notes, or the error

#include "../../helper/stats/twt-output-file.h"
#include "../common/twt-text.h"
#include "../scenario/twt-scenario-file.h"

#include "ns3/twt-error.h"

#include <iostream>

using namespace ns3;

namespace
{

void
PrintLine(const TwtJson& document)
{
    TwtOutputFile& printed = TwtOutputFile::GetStandardOutput();
    std::cout << document.dump(-1, ' ', false, TwtJson::error_handler_t::replace) << '\n';
    printed.Check();
}

TwtJson
Resolve(const std::string& path, const std::string& settings, bool forAir)
{
    try
    {
        const TwtScenarioFile file(path,
                                   TwtParseJson(settings).get<std::vector<std::string>>(),
                                   forAir);
        return {{"scenario", file.resolved},
                {"folder", file.folder.string()},
                {"notes", file.notes}};
    }
    catch (const TwtConfigError& error)
    {
        return {{"error", error.what()}};
    }
}

} // namespace

int
main(int argc, char* argv[])
{
    const std::vector<std::string> arguments(argv + 1, argv + argc);
    try
    {
        if (arguments.size() < 2)
        {
            constexpr std::size_t maxMebibytes = 16;
            PrintLine(TwtParseJson(TwtReadText(arguments.at(0), maxMebibytes)));
            return 0;
        }
        for (std::string line; std::getline(std::cin, line);)
        {
            PrintLine(Resolve(arguments[0], line, arguments[1] == "packet"));
        }
        return 0;
    }
    catch (const std::exception& error)
    {
        std::cerr << error.what() << '\n';
        return dynamic_cast<const TwtConfigError*>(&error) != nullptr ? 2 : 1;
    }
}
