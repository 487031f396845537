// SPDX-License-Identifier: GPL-2.0-only

#include "twt-results.h"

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
DescribeFlow(const TwtStationProfile& station, std::size_t index)
{
    const auto flows = station.GetFlows();
    return index >= flows.size() || !flows[index]
               ? ""
               : TwtJoin("  ",
                         TwtGetName(flows[index]->GetDirection()),
                         " ",
                         TwtGetAccessCategory(flows[index]->GetUserPriority()));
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

} // namespace

std::string
TwtMakePrintable(std::string text)
{
    std::replace_if(
        text.begin(),
        text.end(),
        [](unsigned char c) { return c < 0x20 || c == 0x7f; },
        '?');
    return text;
}

double
TwtResults::GetTimelyRate(bool weighted) const
{
    double packets = 0;
    for (const TwtStationResult& station : stations)
    {
        packets += (weighted ? station.profile.weight : 1) *
                   static_cast<double>(station.stats.flow.Get(TwtOutcome::TIMELY));
    }
    return packets / duration.GetSeconds();
}

double
TwtResults::GetAveragePower(const TwtStationResult& station) const
{
    return station.stats.radio.radiated / duration.GetSeconds();
}

bool
TwtResults::IsOverBudget(const TwtStationResult& station) const
{
    return GetAveragePower(station) > 1.02 * station.profile.averagePower;
}

double
TwtResults::GetAwakeFraction(const TwtStationResult& station) const
{
    return 1 - station.stats.radio.asleep / duration.GetSeconds();
}

double
TwtResults::GetMeanAwakeFraction() const
{
    double sum = 0;
    for (const TwtStationResult& station : stations)
    {
        sum += GetAwakeFraction(station);
    }
    return sum / static_cast<double>(stations.size());
}

double
TwtResults::GetEnergy(const TwtStationResult& station) const
{
    constexpr double volts = 3;
    constexpr double idleAmperes = 0.273;
    constexpr double receiveAmperes = 0.313;
    constexpr double sleepAmperes = 0.033;
    constexpr double amplifierEfficiency = 0.1;
    const TwtRadioUse& use = station.stats.radio;
    const double rest = duration.GetSeconds() - use.asleep - use.receiving;
    return use.drawn.value_or(
        volts * (idleAmperes * rest + receiveAmperes * use.receiving + sleepAmperes * use.asleep) +
        use.radiated / amplifierEfficiency);
}

TwtFlowStats
TwtResults::GetTotal() const
{
    TwtFlowStats total;
    for (const TwtStationResult& station : stations)
    {
        total.Merge(station.stats.flow);
    }
    return total;
}

std::optional<double>
TwtResults::GetEnergyPerTimely() const
{
    double joules = 0;
    for (const TwtStationResult& station : stations)
    {
        joules += GetEnergy(station);
    }
    const uint64_t timely = GetTotal().Get(TwtOutcome::TIMELY);
    return timely == 0 ? std::nullopt : std::optional(joules / static_cast<double>(timely));
}

std::optional<double>
TwtResults::GetFairness() const
{
    double count = 0;
    double sum = 0;
    double squares = 0;
    for (const TwtStationResult& station : stations)
    {
        if (const TwtFlowStats& flow = station.stats.flow; flow.generated > 0)
        {
            const double share = static_cast<double>(flow.Get(TwtOutcome::TIMELY)) /
                                 static_cast<double>(flow.generated);
            ++count;
            sum += share;
            squares += share * share;
        }
    }
    return sum == 0 ? std::nullopt : std::optional(sum * sum / (count * squares));
}

void
TwtResults::Print(std::ostream& os) const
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
    std::string warnings;
    for (const TwtStationResult& station : stations)
    {
        const std::string id = TwtJoin(&station - stations.data() + 1);
        Row row = MakeRow(id,
                          TwtMakePrintable(station.profile.name),
                          groups.empty() || !station.profile.twt ? "-" : TwtJoin(station.group + 1),
                          station.stats.flow,
                          duration);
        row.push_back(Fixed(1e3 * GetAveragePower(station), 3));
        row.push_back(Fixed(1e3 * station.profile.averagePower, 3));
        row.push_back(Fixed(100 * GetAwakeFraction(station), 1) + "%");
        rows.push_back(row);
        for (std::size_t i = 0; i < station.stats.flows.size() && station.stats.flows.size() > 1;
             ++i)
        {
            rows.push_back(MakeRow(TwtJoin(id, ".", i + 1),
                                   DescribeFlow(station.profile, i),
                                   "",
                                   station.stats.flows[i],
                                   duration));
        }
        if (IsOverBudget(station))
        {
            warnings += TwtJoin("warning: station ",
                                id,
                                " exceeded its power budget: it used ",
                                Fixed(GetAveragePower(station) / station.profile.averagePower, 2),
                                " times as much\n");
        }
    }
    PrintRows(os, rows);
    os << "\nTimely throughput: " << Fixed(GetTimelyRate(false), 1) << " packets/s (weighted "
       << Fixed(GetTimelyRate(true), 1) << ") over " << duration.GetSeconds()
       << " s; stations awake " << Fixed(100 * GetMeanAwakeFraction(), 1) << "% of the time\n"
       << warnings;
    for (const std::string& note : notes)
    {
        os << "note: " << note << '\n';
    }
}

} // namespace ns3
