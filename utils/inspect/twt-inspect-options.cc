// SPDX-License-Identifier: GPL-2.0-only

#include "twt-inspect-options.h"

#include "../common/twt-command-line.h"
#include "../common/twt-units.h"

#include "ns3/twt-error.h"

#include <cmath>

namespace ns3
{

namespace
{

int64_t
ParseTolerance(const std::string& text)
{
    try
    {
        const double seconds = TwtParseQuantity(text, TwtQuantity::TIME);
        if (seconds < 0 || seconds > 60)
        {
            TwtRefuse(text, " is out of range; give 0s to 60s");
        }
        return std::llround(seconds * 1e6);
    }
    catch (const TwtConfigError& error)
    {
        TwtRefuse("--tolerance: ", error.what());
    }
}

} // namespace

TwtInspectOptions::TwtInspectOptions(const std::vector<std::string>& arguments)
    : help(TwtCommandLine::AsksForHelp(arguments))
{
    if (help)
    {
        return;
    }
    const TwtCommandLine line(arguments, {"out", "tolerance"}, {"triggers"});
    const std::vector<std::string> files = line.GetFiles();
    if (files.empty())
    {
        TwtRefuse("inspect needs a capture; name one, such as the ap.pcap of twt run --pcap");
    }
    if (files.size() > 1)
    {
        TwtRefuse("\"",
                  files[1],
                  "\" is neither an option nor the one capture; see twt inspect --help");
    }
    file = files.front();
    out = line.Get("out");
    triggers = line.Has("triggers");
    if (line.Has("tolerance"))
    {
        tolerance = ParseTolerance(line.Get("tolerance"));
    }
}

const char*
TwtInspectOptions::GetUsage()
{
    return R"(usage: twt inspect FILE [options]

Rebuilds the TWT schedules, agreements, triggers, air times and power save modes from a pcap or
pcapng file of 802.11 frames, and lists violations. FILE may be - for standard input.

  --out=DIR          write inspection.json, triggers.csv and violations.csv
  --triggers         print each trigger's RUs and target powers as CSV, and nothing else
  --tolerance=TIME   how far data may lie outside a service period, as in 500us

Exit status: 0 done, with or without violations; 2 bad input; 1 anything else.
)";
}

} // namespace ns3
