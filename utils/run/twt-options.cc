// SPDX-License-Identifier: GPL-2.0-only

#include "twt-options.h"

#include "../common/twt-command-line.h"

#include "ns3/twt-error.h"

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
    command = arguments.empty() ? "help" : arguments.front();
    if (command == "help" || TwtCommandLine::AsksForHelp(arguments))
    {
        command = "help";
        return;
    }
    if (command != "run" && command != "plan")
    {
        TwtRefuse("there is no command \"", command, "\"; see twt --help");
    }
    const TwtCommandLine line({arguments.begin() + 1, arguments.end()},
                              {"engine", "out", "set"},
                              {"pcap", "trace"});
    const std::vector<std::string> files = line.GetFiles();
    if (files.size() > 1)
    {
        TwtRefuse("there are two scenario files, ", files[0], " and ", files[1], "; give one");
    }
    file = files.empty() ? "" : files.front();
    engine = line.Get("engine");
    out = line.Get("out");
    pcap = line.Has("pcap");
    trace = line.Has("trace");
    settings = line.GetAll("set");
    Check(*this);
}

const char*
TwtOptions::GetUsage()
{
    return R"(usage: twt run  [FILE] [options]   run a scenario (default: the paper's)
       twt plan [FILE] [options]   print the groups, the predicted throughput and an upper bound

  --engine=packet|slotted   ns-3's MAC and PHY (default), or the paper's block model
  --out=DIR                 write summary.json and stations.csv, or plan.json
  --trace                   with run, also write allocations.csv, packets.csv, sleep.csv
  --pcap                    with run, also write each AP's capture: ap.pcap, ap2.pcap, ...
  --set=dotted.key=value    change the scenario, as in --set=stations.1.count=5

Exit status: 0 done, 2 bad input, 1 anything else.
)";
}

} // namespace ns3
