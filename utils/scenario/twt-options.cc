// SPDX-License-Identifier: GPL-2.0-only

#include "twt-options.h"

#include "../common/twt-text.h"

#include "ns3/twt-error.h"

#include <algorithm>

namespace ns3
{

namespace
{

void
Check(const TwtOptions& options)
{
    if (!options.engine.empty() && options.engine != "packet" && options.engine != "slotted")
    {
        TwtRefuse("--engine=", options.engine, ": there is no such engine; give packet or slotted");
    }
    if ((options.pcap || options.trace) && options.command != "run")
    {
        TwtRefuse("--pcap and --trace belong to the command run; leave them out");
    }
    if ((options.pcap || options.trace) && options.out.empty())
    {
        TwtRefuse("--pcap and --trace write files; add --out=DIR");
    }
    if (options.pcap && options.engine == "slotted")
    {
        TwtRefuse("--pcap: the slotted engine sends no frames; use --engine=packet");
    }
}

} // namespace

TwtOptions::TwtOptions(const std::vector<std::string>& arguments)
{
    const auto isHelp = [](const std::string& argument) {
        return argument == "--help" || argument == "-h";
    };
    if (arguments.empty() || arguments.front() == "help" ||
        std::any_of(arguments.begin(), arguments.end(), isHelp))
    {
        command = "help";
        return;
    }
    command = arguments.front();
    if (command != "run" && command != "plan")
    {
        TwtRefuse("there is no command \"", command, "\"; see twt --help");
    }
    for (std::size_t i = 1; i < arguments.size(); ++i)
    {
        const std::string& argument = arguments[i];
        const std::string name = argument.substr(0, argument.find('='));
        const auto value = [&] {
            std::string text = name != argument         ? argument.substr(name.size() + 1)
                               : ++i < arguments.size() ? arguments[i]
                                                        : "";
            if (text.empty())
            {
                TwtRefuse(name, " has no value; write ", name, "=VALUE");
            }
            return text;
        };
        if (name == "--engine")
        {
            engine = value();
        }
        else if (name == "--out")
        {
            out = value();
        }
        else if (name == "--set")
        {
            settings.push_back(value());
        }
        else if (argument == "--pcap" || argument == "--trace")
        {
            (argument == "--pcap" ? pcap : trace) = true;
        }
        else if (argument.empty() || argument.front() == '-')
        {
            TwtRefuse("there is no option \"",
                      argument,
                      "\"; did you mean ",
                      TwtFindNearest(name, {"--engine", "--out", "--set", "--pcap", "--trace"}),
                      "?");
        }
        else if (!file.empty())
        {
            TwtRefuse("there are two scenario files, ", file, " and ", argument, "; give one");
        }
        else
        {
            file = argument;
        }
    }
    Check(*this);
}

const char*
TwtOptions::GetUsage()
{
    return R"(usage: twt run  [FILE] [options]   run a scenario (default: the paper's)
       twt plan [FILE] [options]   print the groups, the prediction and an upper bound

  --engine=packet|slotted   ns-3's MAC and PHY (default), or the paper's block model
  --out=DIR                 write summary.json and stations.csv, or plan.json
  --trace                   with run, also write allocations.csv, packets.csv, sleep.csv
  --pcap                    with run, also write the AP's capture, ap.pcap
  --set=dotted.key=value    change the scenario, as in --set=stations.1.count=5

Exit status: 0 done, 2 bad input, 1 anything else.
)";
}

} // namespace ns3
