// SPDX-License-Identifier: GPL-2.0-only

#include "twt-summary.h"

#include "../../model/compat/twt-compat.h"

namespace ns3
{

namespace
{

double
ToSeconds(Time time)
{
    return static_cast<double>(time.GetNanoSeconds()) / 1e9;
}

void
AddCounts(const TwtFlowStats& flow, Time duration, TwtJsonValue& row)
{
    row["generated"] = flow.generated;
    for (TwtOutcome outcome : TWT_OUTCOMES)
    {
        row[TwtGetName(outcome)] = flow.Get(outcome);
    }
    row["timely_pps"] = static_cast<double>(flow.Get(TwtOutcome::TIMELY)) / ToSeconds(duration);
    row["bursts"] = flow.bursts;
    row["timely_bursts"] = flow.timelyBursts;
}

void
AddDelays(const TwtFlowStats& flow, TwtJsonValue& row)
{
    for (const auto& [key, share] :
         {std::pair{"delay_p50_s", 0.5}, {"delay_p95_s", 0.95}, {"delay_p99_s", 0.99}})
    {
        row[key] = flow.GetDelayQuantile(share);
    }
}

void
AddGoodputAndAge(const TwtResults& results, const TwtFlowStats& flow, TwtJsonValue& row)
{
    row["goodput_bps"] = results.GetGoodput(flow);
    row["age_mean_s"] = flow.age.GetMean();
    row["age_peak_s"] = flow.age.GetPeak();
}

void
AddPosition(const std::optional<TwtPoint>& position, TwtJsonValue& row)
{
    row["x_m"] = position ? TwtJsonValue(position->first) : TwtJsonValue();
    row["y_m"] = position ? TwtJsonValue(position->second) : TwtJsonValue();
}

TwtJsonValue
ListLosses(const TwtFlowStats& flow)
{
    auto losses = TwtJsonValue::Object();
    for (std::size_t i = 0; i < TWT_LOSS_CAUSES; ++i)
    {
        if (const auto cause = static_cast<TwtLossCause>(i); flow.GetLosses(cause) > 0)
        {
            losses[TwtGetName(cause)] = flow.GetLosses(cause);
        }
    }
    return losses;
}

TwtJsonValue
MakeFlows(const TwtResults& results, const TwtStationResult& station)
{
    TwtJsonValue rows = TwtJsonValue::Array();
    for (std::size_t i = 0; i < station.stats.flows.size(); ++i)
    {
        const TwtFlowStats& stats = station.stats.flows[i];
        const TwtFlowInfo info = station.GetFlowInfo(i);
        TwtJsonValue& row =
            rows.Add(TwtJsonValue::Object({{"id", i + 1},
                                           {"direction", TwtGetName(info.direction)},
                                           {"ac", TwtGetAccessCategory(info.userPriority)}}));
        if (!results.program.empty())
        {
            row["protocol"] = info.protocol;
            row["source"] = info.source;
            row["destination"] = info.destination;
        }
        AddCounts(stats, results.duration, row);
        row["burst_goodput_pps"] = results.GetBurstGoodput(stats);
        AddDelays(stats, row);
        AddGoodputAndAge(results, stats, row);
        row["deadline_s"] =
            info.deadline ? TwtJsonValue(ToSeconds(*info.deadline)) : TwtJsonValue();
        row["acks"] = info.acks;
        row["losses"] = ListLosses(stats);
    }
    return rows;
}

/// What each radio of a multi-link station has done.
TwtJsonValue
MakeLinks(const TwtResults& results, TwtStationResult station)
{
    TwtJsonValue rows = TwtJsonValue::Array();
    for (std::size_t link = 0; link < station.stats.links.size(); ++link)
    {
        station.stats.radio = station.stats.links[link];
        rows.Add(TwtJsonValue::Object({{"link", link + 1},
                                       {"awake_fraction", results.GetAwakeFraction(station)},
                                       {"wakes_per_s", results.GetWakeRate(station)},
                                       {"energy_j", results.GetEnergy(station)},
                                       {"data_frames", station.stats.radio.dataFrames}}));
    }
    return rows;
}

TwtJsonValue
MakeStation(const TwtResults& results, std::size_t index)
{
    const TwtStationResult& station = results.stations[index];
    const TwtFlowStats& flow = station.stats.flow;
    const auto group = results.FindGroup(station);
    auto row = TwtJsonValue::Object({{"id", index + 1},
                                     {"name", station.profile.name},
                                     {"group", group ? TwtJsonValue(*group + 1) : TwtJsonValue()}});
    row["mac"] = station.mac.empty() ? TwtJsonValue() : TwtJsonValue(station.mac);
    row["aid"] = station.aid == 0 ? TwtJsonValue() : TwtJsonValue(station.aid);
    row["weight"] = station.profile.weight;
    AddCounts(flow, results.duration, row);
    row["average_power_w"] = results.GetAveragePower(station);
    row["power_budget_w"] = results.program.empty() || station.profile.twt
                                ? TwtJsonValue(station.profile.averagePower)
                                : TwtJsonValue();
    row["over_budget"] = results.IsOverBudget(station);
    row["awake_fraction"] = results.GetAwakeFraction(station);
    row["energy_j"] = results.GetEnergy(station);
    row["disassociations"] = station.stats.disassociations;
    AddDelays(flow, row);
    const auto timely = static_cast<double>(flow.Get(TwtOutcome::TIMELY));
    row["energy_per_timely_j"] =
        timely == 0 ? TwtJsonValue() : TwtJsonValue(results.GetEnergy(station) / timely);
    row["burst_goodput_pps"] = results.GetBurstGoodput(flow);
    row["wakes_per_s"] = results.GetWakeRate(station);
    row["average_current_a"] = results.GetAverageCurrent(station);
    row["battery_days"] = results.GetBatteryDays(station);
    const TwtEnergyByState energy = results.GetEnergyByState(station);
    row["energy_sleep_j"] = energy.sleep;
    row["energy_waking_j"] = energy.waking;
    row["energy_listening_j"] = energy.listening;
    row["energy_receiving_j"] = energy.receiving;
    row["energy_sending_j"] = energy.sending;
    row["agreed_fraction"] = std::min(station.stats.agreed / ToSeconds(results.duration), 1.0);
    AddGoodputAndAge(results, flow, row);
    row["ap"] = station.ap ? TwtJsonValue(*station.ap + 1) : TwtJsonValue();
    if (!results.aps.empty())
    {
        AddPosition(station.position, row);
        row["path_loss_db"] = station.pathLoss;
    }
    row["losses"] = ListLosses(flow);
    if (!station.agreements.empty())
    {
        row["agreements"] = TwtListAgreements(station.agreements);
    }
    if (!station.stats.links.empty())
    {
        row["links"] = MakeLinks(results, station);
    }
    return row;
}

/// Beside background traffic, which has no deadline or is from a scenario's stations without TWT,
/// the totals say little of the rest.
void
AddShares(const TwtResults& results, bool always, TwtJsonValue& summary)
{
    TwtFlowStats bound;
    uint64_t others = 0;
    bool any = always || results.protection.periods > 0;
    for (const TwtStationResult& station : results.stations)
    {
        for (std::size_t i = 0; i < station.stats.flows.size(); ++i)
        {
            const TwtFlowInfo info = station.GetFlowInfo(i);
            if (!info.deadline || (!station.profile.twt && results.program.empty()))
            {
                any = true;
                others += info.acks ? 0 : station.stats.flows[i].Get(TwtOutcome::TIMELY);
            }
            else if (!info.acks)
            {
                bound.Merge(station.stats.flows[i]);
            }
        }
    }
    if (any)
    {
        const auto ended = static_cast<double>(bound.generated - bound.Get(TwtOutcome::QUEUED));
        summary["background_pps"] = static_cast<double>(others) / ToSeconds(results.duration);
        summary["deadline_timely_fraction"] =
            ended == 0 ? TwtJsonValue()
                       : TwtJsonValue(static_cast<double>(bound.Get(TwtOutcome::TIMELY)) / ended);
        summary["deadline_delay_p99_s"] = bound.GetDelayQuantile(0.99);
        const auto delivered =
            static_cast<double>(bound.Get(TwtOutcome::TIMELY) + bound.Get(TwtOutcome::LATE));
        summary["deadline_delay_tail"] = TwtJsonValue::Array();
        for (double share : {0.01, 0.1,  0.2,  0.3,  0.4,  0.5,   0.6,   0.7,   0.8,    0.85, 0.9,
                             0.93, 0.95, 0.97, 0.98, 0.99, 0.995, 0.998, 0.999, 0.9995, 1.0})
        {
            if (const auto delay = bound.GetDelayQuantile(share))
            {
                summary["deadline_delay_tail"].Add(
                    std::vector{*delay, 1 - share * delivered / ended});
            }
        }
    }
}

void
AddProtection(const TwtResults& results, bool always, TwtJsonValue& summary)
{
    const TwtProtectionStats& stats = results.protection;
    if (const auto periods = static_cast<double>(stats.periods); always || periods > 0)
    {
        summary["restricted_periods"] = stats.periods;
        summary["late_start_fraction"] = static_cast<double>(stats.late) / periods;
        summary["start_delay_mean_s"] = ToSeconds(stats.delay) / periods;
        summary["start_delay_max_s"] =
            periods > 0 ? TwtJsonValue(ToSeconds(stats.worstDelay)) : TwtJsonValue();
        summary["reserved_fraction"] = ToSeconds(stats.reserved) / ToSeconds(results.duration);
        summary["reserved_before_fraction"] =
            ToSeconds(stats.reservedBefore) / ToSeconds(results.duration);
    }
}

void
AddTotals(const TwtResults& results, TwtJsonValue& summary)
{
    const TwtFlowStats total = results.GetTotal();
    summary["timely_pps"] = results.GetTimelyRate(false);
    summary["weighted_timely_pps"] = results.GetTimelyRate(true);
    summary["mean_awake_fraction"] = results.GetMeanAwakeFraction();
    summary["timely_bursts_per_s"] =
        static_cast<double>(total.timelyBursts) / ToSeconds(results.duration);
    summary["delay_p99_s"] = total.GetDelayQuantile(0.99);
    summary["fairness"] = results.GetFairness();
    summary["energy_per_timely_j"] = results.GetEnergyPerTimely();
    summary["burst_goodput_pps"] = results.GetBurstGoodput(total);
    summary["energy_per_goodput_j"] = results.GetEnergyPerGoodput();
    summary["wakes_per_s"] = results.GetMeanWakeRate();
    summary["shortest_battery_days"] = results.GetShortestBatteryDays();
    summary["triggered_fraction"] = results.GetTriggeredFraction();
    AddGoodputAndAge(results, total, summary);
}

/// Every AP has the same keys, so that they make a table.
TwtJsonValue
MakeAp(const TwtResults& results, uint32_t index)
{
    static constexpr const char* coordinations[] = {"none", "stagger", "restricted"};
    const TwtApResult& ap = results.aps[index];
    const TwtResults bss = results.GetBss(index);
    auto row = TwtJsonValue::Object({{"id", index + 1}, {"name", ap.name}, {"ssid", ap.ssid}});
    row["mac"] = ap.mac.empty() ? TwtJsonValue() : TwtJsonValue(ap.mac);
    AddPosition(ap.position, row);
    row["channel"] = ap.channel;
    row["frequency_hz"] = std::llround(ap.frequency);
    row["width_hz"] = int64_t{ap.width} * 1000000;
    row["bss_color"] = ap.color;
    row["access"] = ap.access;
    row["coordination"] = ap.coordination
                              ? TwtJsonValue(coordinations[static_cast<int>(*ap.coordination)])
                              : TwtJsonValue();
    row["stations"] = bss.stations.size();
    AddCounts(bss.GetTotal(), results.duration, row);
    AddTotals(bss, row);
    AddShares(bss, true, row);
    if (results.protection.periods > 0)
    {
        AddProtection(bss, true, row);
    }
    row["notes"] = ap.notes;
    return row;
}

/// Where there are several links, says which each group and agreement is for.
void
AddLinks(const TwtResults& results, TwtJsonValue& summary)
{
    const auto& stations = results.stations;
    if (std::all_of(stations.begin(),
                    stations.end(),
                    [](const auto& station) { return station.stats.links.empty(); }) &&
        std::all_of(results.groups.begin(), results.groups.end(), [](const TwtGroup& group) {
            return group.link == 0;
        }))
    {
        return;
    }
    for (std::size_t i = 0; i < results.groups.size(); ++i)
    {
        summary["groups"].At(i)["link"] = results.groups[i].link + 1;
    }
    for (std::size_t i = 0; i < stations.size(); ++i)
    {
        for (std::size_t k = 0; k < stations[i].agreements.size(); ++k)
        {
            summary["stations"].At(i)["agreements"].At(k)["link"] =
                stations[i].agreements[k].periods.link + 1;
        }
    }
}

/// Lists the APs and the walls, and says whose each group is.
void
AddNetwork(const TwtResults& results, TwtJsonValue& summary)
{
    std::size_t group = 0;
    for (uint32_t ap = 0; ap < results.aps.size(); ++ap)
    {
        summary["aps"].Add(MakeAp(results, ap));
        for (uint32_t own = 1; own <= results.aps[ap].groups; ++own)
        {
            TwtJsonValue& row = summary["groups"].At(group++);
            row["ap"] = ap + 1;
            row["id_in_ap"] = own;
        }
    }
    summary["walls"] = TwtJsonValue::Array();
    for (const auto& [from, to, loss] : results.walls)
    {
        summary["walls"].Add(TwtJsonValue::Object({{"from_m", std::vector{from.first, from.second}},
                                                   {"to_m", std::vector{to.first, to.second}},
                                                   {"loss_db", loss}}));
    }
}

} // namespace

TwtJsonValue
TwtListAgreements(const std::vector<TwtAgreement>& agreements)
{
    auto rows = TwtJsonValue::Array();
    for (const TwtAgreement& agreement : agreements)
    {
        rows.Add(TwtJsonValue::Object({{"flow", agreement.id},
                                       {"first_start_s", ToSeconds(agreement.periods.offset)},
                                       {"interval_s", ToSeconds(agreement.periods.interval)},
                                       {"duration_s", ToSeconds(agreement.periods.duration)},
                                       {"trigger", agreement.trigger},
                                       {"announced", agreement.announced}}));
    }
    return rows;
}

TwtJsonValue
TwtMakeHeading(const std::string& engine, Time duration, const std::vector<TwtGroup>& groups)
{
    auto heading = TwtJsonValue::Object({{"version", 1},
                                         {"engine", engine},
                                         {"ns3_version", twtcompat::GetRelease()},
                                         {"scenario", {}},
                                         {"duration_s", ToSeconds(duration)},
                                         {"groups", TwtJsonValue::Array()}});
    for (std::size_t i = 0; i < groups.size(); ++i)
    {
        TwtJsonValue& row = heading["groups"].Add(
            TwtJsonValue::Object({{"id", i + 1},
                                  {"first_start_s", ToSeconds(groups[i].offset)},
                                  {"interval_s", ToSeconds(groups[i].interval)},
                                  {"duration_s", ToSeconds(groups[i].duration)}}));
        if (const auto& tids = groups[i].restricted)
        {
            row["restricted"] = true;
            row["uplink_tids"] = TwtListTids(tids->uplink);
            row["downlink_tids"] = TwtListTids(tids->downlink);
        }
    }
    return heading;
}

TwtJsonValue
TwtMakeSummary(const TwtResults& results,
               const std::string& engine,
               const std::string& access,
               bool byFlow)
{
    TwtJsonValue summary = TwtMakeHeading(engine, results.duration, results.groups);
    summary["access"] = access;
    summary["start_s"] = ToSeconds(results.start);
    AddTotals(results, summary);
    AddShares(results, false, summary);
    AddProtection(results, false, summary);
    summary["notes"] = results.notes;
    if (!results.aps.empty())
    {
        AddNetwork(results, summary);
    }
    for (std::size_t i = 0; i < results.stations.size(); ++i)
    {
        TwtJsonValue& row = summary["stations"].Add(MakeStation(results, i));
        if (byFlow)
        {
            row["flows"] = MakeFlows(results, results.stations[i]);
        }
    }
    AddLinks(results, summary);
    return summary;
}

} // namespace ns3
