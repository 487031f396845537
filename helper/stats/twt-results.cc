// SPDX-License-Identifier: GPL-2.0-only

#include "twt-results.h"

#include "twt-results-table.h"

#include "ns3/twt-error.h"

namespace ns3
{

namespace
{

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

std::string
TwtDescribeAp(std::size_t ap, const std::string& name)
{
    return TwtJoin("AP ", ap + 1, name.empty() ? "" : " (" + TwtMakePrintable(name) + ")");
}

TwtProtectionStats
TwtMergeProtection(const std::vector<TwtApResult>& aps)
{
    TwtProtectionStats all;
    int64_t protecting = 0;
    for (const TwtApResult& ap : aps)
    {
        const TwtProtectionStats& own = ap.protection;
        protecting += own.periods > 0 ? 1 : 0;
        all.periods += own.periods;
        all.late += own.late;
        all.delay += own.delay;
        all.worstDelay = Max(all.worstDelay, own.worstDelay);
        all.reservedBefore += own.reservedBefore;
        all.reserved += own.reserved;
    }
    all.reservedBefore = all.reservedBefore / std::max<int64_t>(protecting, 1);
    all.reserved = all.reserved / std::max<int64_t>(protecting, 1);
    return all;
}

void
TwtResults::AddBss(TwtResults bss)
{
    for (TwtStationResult& station : bss.stations)
    {
        station.ap = aps.size();
        station.group = bss.FindGroup(station) ? station.group + groups.size() : UINT32_MAX;
        stations.push_back(std::move(station));
    }
    groups.insert(groups.end(), bss.groups.begin(), bss.groups.end());
    for (const std::string& note : bss.notes)
    {
        notes.push_back(TwtDescribeAp(aps.size(), bss.aps.at(0).name) + ": " + note);
    }
    aps.push_back(bss.aps.at(0));
    walls = bss.walls;
    protection = TwtMergeProtection(aps);
}

TwtResults
TwtResults::GetBss(uint32_t ap) const
{
    const TwtApResult& own = aps.at(ap);
    uint32_t first = 0;
    for (uint32_t earlier = 0; earlier < ap; ++earlier)
    {
        first += aps[earlier].groups;
    }
    const auto begin = groups.begin() + first;
    TwtResults bss{start,
                   duration,
                   {begin, begin + own.groups},
                   {},
                   own.notes,
                   own.protection,
                   program,
                   {own},
                   walls};
    for (const TwtStationResult& station : stations)
    {
        if (station.ap == ap)
        {
            bss.stations.push_back(station);
            bss.stations.back().ap = 0;
            bss.stations.back().group = FindGroup(station) ? station.group - first : UINT32_MAX;
        }
    }
    return bss;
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
    TwtPrintResults(*this, os);
}

} // namespace ns3
