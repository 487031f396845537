// SPDX-License-Identifier: GPL-2.0-only

#include "twt-channel-trace.h"

#include "../common/twt-csv-reader.h"

#include "ns3/twt-error.h"

#include <algorithm>

namespace ns3
{

Ptr<TwtTraceChannel>
TwtReadChannelTrace(const std::filesystem::path& path,
                    double noise,
                    uint32_t stations,
                    uint32_t rus)
{
    const auto isHeader = [](const std::vector<std::string>& names, char separator) {
        // A title may hold one of the words, but hardly both.
        return std::count(names.begin(), names.end(), "gain") > 0 &&
               (separator != ' ' || std::count(names.begin(), names.end(), "block") > 0);
    };
    TwtCsvReader reader(path, isHeader, "the column gain; add one", {});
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
