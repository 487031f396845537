// SPDX-License-Identifier: GPL-2.0-only

#include "twt-trace-files.h"

#include "../common/twt-csv-reader.h"

#include "ns3/twt-error.h"

#include <cmath>

namespace ns3
{

Ptr<TwtTraceTraffic>
TwtReadTrafficTrace(const std::filesystem::path& path, const std::vector<std::string>& columns)
{
    constexpr double maxSeconds = 1e6;
    TwtCsvReader reader(path, "bytes", columns);
    const std::size_t bytes = reader.Require("bytes");
    const bool gaps = !reader.Find("time_s") && reader.Find("gap_s");
    const std::size_t time = reader.Require(gaps ? "gap_s" : "time_s");

    const auto traffic = CreateObject<TwtTraceTraffic>();
    int64_t last = 0;
    bool empty = true;
    for (; reader.Next(); empty = false)
    {
        const int64_t ns = std::llround(reader.GetNumber(time, maxSeconds) * 1e9);
        if (!gaps && ns < last)
        {
            reader.Refuse("goes back in time; sort the rows by time_s");
        }
        if (static_cast<double>(last) > maxSeconds * 1e9)
        {
            reader.Refuse("is more than 1,000,000 s into the trace; shorten it");
        }
        traffic->AddBurst(NanoSeconds(gaps ? last : ns), reader.GetWhole(bytes, 0, 1000000000));
        last = gaps ? last + ns : ns;
    }
    if (empty)
    {
        reader.Refuse("has no bursts; add rows, or use the traffic type \"none\"");
    }
    return traffic;
}

Ptr<TwtTraceChannel>
TwtReadChannelTrace(const std::filesystem::path& path,
                    double noise,
                    uint32_t stations,
                    uint32_t rus)
{
    TwtCsvReader reader(path, "gain", {});
    const std::size_t block = reader.Require("block");
    const std::size_t station = reader.Require("station");
    const std::size_t ru = reader.Require("ru");
    const std::size_t gain = reader.Require("gain");

    const auto channel = Create<TwtTraceChannel>();
    while (reader.Next())
    {
        // Rows for further stations are allowed, for sweeps over their number.
        if (!channel->Add(static_cast<int64_t>(reader.GetWhole(block, 0, 1000000000000)),
                          reader.GetWhole(station, 1, 100000) - 1,
                          reader.GetWhole(ru, 1, rus) - 1,
                          reader.GetNumber(gain, 1e30) / noise))
        {
            reader.Refuse("repeats a block, station and RU; keep one of the rows");
        }
    }
    try
    {
        channel->CheckCovers(stations, rus);
    }
    catch (const TwtConfigError& error)
    {
        TwtRefuse(path.string(), ": ", error.what());
    }
    return channel;
}

} // namespace ns3
