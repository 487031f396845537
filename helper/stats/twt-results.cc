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

double
AddUp(const TwtResults& results, double (TwtResults::*measure)(const TwtStationResult&) const)
{
    double sum = 0;
    for (const TwtStationResult& station : results.stations)
    {
        sum += (results.*measure)(station);
    }
    return sum;
}

std::optional<double>
GetEnergyPer(const TwtResults& results, uint64_t packets)
{
    return packets == 0 ? std::nullopt
                        : std::optional(AddUp(results, &TwtResults::GetEnergy) /
                                        static_cast<double>(packets));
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

void
TwtStationResult::SetAgreements(std::vector<TwtAgreement> held, std::optional<uint32_t> member)
{
    const auto groups =
        std::stable_partition(held.begin(), held.end(), std::mem_fn(&TwtAgreement::individual));
    group = groups != held.end() && member ? *member : UINT32_MAX;
    agreements.assign(held.begin(), groups);
    std::sort(agreements.begin(),
              agreements.end(),
              [](const TwtAgreement& a, const TwtAgreement& b) { return a.id < b.id; });
    profile.agreements.resize(group == UINT32_MAX ? agreements.size() : 0);
}

TwtFlowInfo
TwtStationResult::GetFlowInfo(std::size_t flow) const
{
    if (flow < stats.infos.size())
    {
        return stats.infos[flow];
    }
    const auto flows = profile.GetFlows();
    TwtFlowInfo info;
    if (flow < flows.size() && flows[flow])
    {
        info.direction = flows[flow]->GetDirection();
        info.userPriority = flows[flow]->GetUserPriority();
        info.deadline = flows[flow]->GetBacklog() == 0 ? std::optional(flows[flow]->GetDeadline())
                                                       : std::nullopt;
    }
    return info;
}

std::optional<uint32_t>
TwtResults::FindGroup(const TwtStationResult& station) const
{
    return station.profile.JoinsGroup() && station.group < groups.size()
               ? std::optional(station.group)
               : std::nullopt;
}

double
TwtResults::GetGoodput(const TwtFlowStats& flow) const
{
    return 8 * static_cast<double>(flow.timelyBytes) / duration.GetSeconds();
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
    return (program.empty() || station.profile.twt) &&
           GetAveragePower(station) > 1.02 * station.profile.averagePower;
}

double
TwtResults::GetAwakeFraction(const TwtStationResult& station) const
{
    return 1 - station.stats.radio.asleep / duration.GetSeconds();
}

double
TwtResults::GetMeanAwakeFraction() const
{
    return AddUp(*this, &TwtResults::GetAwakeFraction) / static_cast<double>(stations.size());
}

double
TwtResults::GetEnergy(const TwtStationResult& station) const
{
    return station.stats.radio.drawn.value_or(GetEnergyByState(station).GetTotal());
}

TwtEnergyByState
TwtResults::GetEnergyByState(const TwtStationResult& station) const
{
    return station.stats.radio.GetEnergy(station.profile.GetDevice(), duration.GetSeconds());
}

double
TwtResults::GetAverageCurrent(const TwtStationResult& station) const
{
    return GetEnergy(station) / duration.GetSeconds() / station.profile.GetDevice().voltage;
}

std::optional<double>
TwtResults::GetBatteryDays(const TwtStationResult& station) const
{
    const double joules = GetEnergy(station);
    return station.profile.battery > 0 && joules > 0
               ? std::optional(station.profile.battery / joules * duration.GetSeconds() / 86400)
               : std::nullopt;
}

std::optional<double>
TwtResults::GetShortestBatteryDays() const
{
    std::optional<double> shortest;
    for (const TwtStationResult& station : stations)
    {
        if (const auto days = GetBatteryDays(station))
        {
            shortest = std::min(*days, shortest.value_or(*days));
        }
    }
    return shortest;
}

double
TwtResults::GetWakeRate(const TwtStationResult& station) const
{
    return static_cast<double>(station.stats.radio.wakes) / duration.GetSeconds();
}

double
TwtResults::GetMeanWakeRate() const
{
    return AddUp(*this, &TwtResults::GetWakeRate) / static_cast<double>(stations.size());
}

double
TwtResults::GetBurstGoodput(const TwtFlowStats& flow) const
{
    return static_cast<double>(flow.timelyBurstPackets) / duration.GetSeconds();
}

std::optional<double>
TwtResults::GetEnergyPerGoodput() const
{
    return GetEnergyPer(*this, GetTotal().timelyBurstPackets);
}

std::optional<double>
TwtResults::GetTriggeredFraction() const
{
    double all = 0;
    double triggered = 0;
    for (const TwtStationResult& station : stations)
    {
        all += static_cast<double>(station.stats.radio.dataFrames);
        triggered += static_cast<double>(station.stats.radio.triggeredFrames);
    }
    return all == 0 ? std::nullopt : std::optional(triggered / all);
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
    return GetEnergyPer(*this, GetTotal().Get(TwtOutcome::TIMELY));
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

    for (const TwtStationResult& station : stations)
    {
        const std::string id = TwtJoin(&station - stations.data() + 1);
        Row row = MakeRow(id,
                          TwtMakePrintable(station.profile.name),
                          !station.agreements.empty() ? "own"
                          : !FindGroup(station)       ? "-"
                                                      : TwtJoin(station.group + 1),
                          station.stats.flow,
                          duration);
        row.push_back(Fixed(1e3 * GetAveragePower(station), 3));
        row.push_back(program.empty() || station.profile.twt
                          ? Fixed(1e3 * station.profile.averagePower, 3)
                          : "-");
        row.push_back(Fixed(100 * GetAwakeFraction(station), 1) + "%");
        rows.push_back(row);
        for (std::size_t i = 0; i < station.stats.flows.size() && station.stats.flows.size() > 1;
             ++i)
        {
            rows.push_back(MakeRow(TwtJoin(id, ".", i + 1),
                                   DescribeFlow(station.GetFlowInfo(i), !program.empty()),
                                   "",
                                   station.stats.flows[i],
                                   duration));
        }
    }
    PrintRows(os, rows);
    os << "\nTimely throughput: " << Fixed(GetTimelyRate(false), 1) << " packets/s (weighted "
       << Fixed(GetTimelyRate(true), 1) << ") over " << duration.GetSeconds()
       << " s; stations awake " << Fixed(100 * GetMeanAwakeFraction(), 1) << "% of the time\n"
       << "Whole bursts: " << Fixed(GetBurstGoodput(GetTotal()), 1) << " packets/s";
    if (const auto joules = GetEnergyPerGoodput())
    {
        os << ", at " << Fixed(1e6 * *joules, 1) << " uJ each";
    }
    os << "; a station wakes "
       << Fixed(GetMeanWakeRate(), GetMeanWakeRate() > 0 && GetMeanWakeRate() < 1 ? 3 : 1)
       << " times a second";
    if (const auto days = GetShortestBatteryDays())
    {
        os << "; the first battery is empty in " << Fixed(*days, 1) << " days";
    }
    os << '\n';
    if (const auto periods = static_cast<double>(protection.periods); periods > 0)
    {
        os << "Restricted periods: "
           << Fixed(100 * static_cast<double>(protection.late) / periods, 1) << "% began over "
           << TwtProtectionStats::LATE_US << " us late, by at most "
           << Fixed(protection.worstDelay.GetSeconds() * 1e3, 2)
           << " ms; the NAV kept others off the air "
           << Fixed(100 * protection.reserved.GetSeconds() / duration.GetSeconds(), 1)
           << "% of the time, "
           << Fixed(100 * protection.reservedBefore.GetSeconds() / duration.GetSeconds(), 1)
           << "% ahead of the periods\n";
    }

    for (const std::string& note : notes)
    {
        os << "note: " << note << '\n';
    }
}

} // namespace ns3
