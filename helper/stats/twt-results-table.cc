// SPDX-License-Identifier: GPL-2.0-only

#include "twt-results-table.h"

#include "ns3/twt-error.h"

#include <iomanip>

namespace ns3
{

namespace
{

using Row = std::vector<std::string>;

std::string
Fixed(double value, int decimals)
{
    return TwtJoin(std::fixed, std::setprecision(decimals), value);
}

/// Characters, not bytes: names may be in any script.
std::size_t
GetWidth(const std::string& text)
{
    return std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xc0) != 0x80; });
}

Row
MakeRow(const std::string& id,
        const std::string& name,
        const std::string& group,
        const TwtFlowStats& flow,
        Time duration)
{
    Row row{id,
            name,
            group,
            Fixed(static_cast<double>(flow.Get(TwtOutcome::TIMELY)) / duration.GetSeconds(), 1),
            TwtJoin(flow.generated)};
    for (TwtOutcome outcome : TWT_OUTCOMES)
    {
        row.push_back(TwtJoin(flow.Get(outcome)));
    }
    return row;
}

std::string
DescribeFlow(const TwtFlowInfo& flow, bool withEnds)
{
    return TwtJoin(
        "  ",
        TwtGetName(flow.direction),
        " ",
        TwtGetAccessCategory(flow.userPriority),
        withEnds ? TwtJoin(" ", flow.protocol, flow.acks ? " ACKs" : "", " to ", flow.destination)
                 : "");
}

void
PrintRows(std::ostream& os, const std::vector<Row>& rows)
{
    constexpr std::size_t nameColumn = 1;
    std::vector<std::size_t> widths(rows.front().size());
    for (const Row& row : rows)
    {
        for (std::size_t i = 0; i < row.size(); ++i)
        {
            widths[i] = std::max(widths[i], GetWidth(row[i]));
        }
    }
    for (const Row& row : rows)
    {
        for (std::size_t i = 0; i < row.size(); ++i)
        {
            const std::string padding(widths[i] - GetWidth(row[i]), ' ');
            os << (i == 0 ? "" : "  ") << (i == nameColumn ? row[i] + padding : padding + row[i]);
        }
        os << '\n';
    }
}

/// With several APs, "2.1" is the second's first group, which is how its notes count.
std::string
NameGroup(const TwtResults& results, const TwtStationResult& station)
{
    uint32_t group = station.group;
    for (std::size_t ap = 0; results.aps.size() > 1 && ap < results.aps.size(); ++ap)
    {
        if (group < results.aps[ap].groups)
        {
            return TwtJoin(ap + 1, ".", group + 1);
        }
        group -= results.aps[ap].groups;
    }
    return TwtJoin(station.group + 1);
}

void
PrintStations(const TwtResults& results, std::ostream& os)
{
    std::vector<Row> rows{{"id",
                           "name",
                           "group",
                           "timely/s",
                           "generated",
                           "timely",
                           "late",
                           "expired",
                           "overflow",
                           "lost",
                           "queued",
                           "power mW",
                           "budget mW",
                           "awake"}};
    const bool several = results.aps.size() > 1;
    if (several)
    {
        rows.front().emplace_back("AP");
    }

    for (const TwtStationResult& station : results.stations)
    {
        const std::string id = TwtJoin(&station - results.stations.data() + 1);
        Row row = MakeRow(id,
                          TwtMakePrintable(station.profile.name),
                          !station.agreements.empty()   ? "own"
                          : !results.FindGroup(station) ? "-"
                                                        : NameGroup(results, station),
                          station.stats.flow,
                          results.duration);
        row.push_back(Fixed(1e3 * results.GetAveragePower(station), 3));
        row.push_back(results.program.empty() || station.profile.twt
                          ? Fixed(1e3 * station.profile.averagePower, 3)
                          : "-");
        row.push_back(Fixed(100 * results.GetAwakeFraction(station), 1) + "%");
        if (several)
        {
            row.push_back(station.ap ? TwtJoin(*station.ap + 1) : "-");
        }
        rows.push_back(row);
        for (std::size_t i = 0; i < station.stats.flows.size() && station.stats.flows.size() > 1;
             ++i)
        {
            rows.push_back(MakeRow(TwtJoin(id, ".", i + 1),
                                   DescribeFlow(station.GetFlowInfo(i), !results.program.empty()),
                                   "",
                                   station.stats.flows[i],
                                   results.duration));
        }
    }
    PrintRows(os, rows);
}

void
PrintAps(const TwtResults& results, std::ostream& os)
{
    std::vector<Row> rows{{"AP", "name", "channel", "timely/s", "generated"}};
    for (TwtOutcome outcome : TWT_OUTCOMES)
    {
        rows.front().emplace_back(TwtGetName(outcome));
    }
    rows.front().insert(rows.front().end(), {"access", "stations", "awake"});
    for (uint32_t i = 0; i < results.aps.size(); ++i)
    {
        const TwtApResult& ap = results.aps[i];
        const TwtResults bss = results.GetBss(i);
        Row& row = rows.emplace_back(MakeRow(TwtJoin(i + 1),
                                             TwtMakePrintable(ap.name),
                                             TwtJoin(+ap.channel, ", ", ap.width, " MHz"),
                                             bss.GetTotal(),
                                             results.duration));
        row.insert(row.end(),
                   {ap.access,
                    TwtJoin(bss.stations.size()),
                    bss.stations.empty() ? "-" : Fixed(100 * bss.GetMeanAwakeFraction(), 1) + "%"});
    }
    os << '\n';
    PrintRows(os, rows);
}

void
PrintTotals(const TwtResults& results, std::ostream& os)
{
    os << "\nTimely throughput: " << Fixed(results.GetTimelyRate(false), 1)
       << " packets/s (weighted " << Fixed(results.GetTimelyRate(true), 1) << ") over "
       << results.duration.GetSeconds() << " s; stations awake "
       << Fixed(100 * results.GetMeanAwakeFraction(), 1) << "% of the time\n"
       << "Whole bursts: " << Fixed(results.GetBurstGoodput(results.GetTotal()), 1) << " packets/s";
    if (const auto joules = results.GetEnergyPerGoodput())
    {
        os << ", at " << Fixed(1e6 * *joules, 1) << " uJ each";
    }
    os << "; a station wakes "
       << Fixed(results.GetMeanWakeRate(),
                results.GetMeanWakeRate() > 0 && results.GetMeanWakeRate() < 1 ? 3 : 1)
       << " times a second";
    if (const auto days = results.GetShortestBatteryDays())
    {
        os << "; the first battery is empty in " << Fixed(*days, 1) << " days";
    }
    os << '\n';
    if (const auto periods = static_cast<double>(results.protection.periods); periods > 0)
    {
        os << "Restricted periods: "
           << Fixed(100 * static_cast<double>(results.protection.late) / periods, 1)
           << "% began over " << TwtProtectionStats::LATE_US << " us late, by at most "
           << Fixed(results.protection.worstDelay.GetSeconds() * 1e3, 2)
           << " ms; the NAV kept others off the air "
           << Fixed(100 * results.protection.reserved.GetSeconds() / results.duration.GetSeconds(),
                    1)
           << "% of the time, "
           << Fixed(100 * results.protection.reservedBefore.GetSeconds() /
                        results.duration.GetSeconds(),
                    1)
           << "% ahead of the periods\n";
    }
}

} // namespace

void
TwtPrintResults(const TwtResults& results, std::ostream& os)
{
    PrintStations(results, os);
    if (results.aps.size() > 1)
    {
        PrintAps(results, os);
    }
    PrintTotals(results, os);
    for (const std::string& note : results.notes)
    {
        os << "note: " << note << '\n';
    }
}

} // namespace ns3
