// SPDX-License-Identifier: GPL-2.0-only

#include "twt-result-files.h"

#include "../../model/compat/twt-compat.h"

#include "ns3/twt-csv-writer.h"

#include <utility>

namespace ns3
{

namespace
{

double
ToSeconds(Time time)
{
    return static_cast<double>(time.GetNanoSeconds()) / 1e9;
}

TwtJson
OrNull(std::optional<double> value)
{
    return value ? TwtJson(*value) : TwtJson();
}

void
AddCounts(const TwtFlowStats& flow, Time duration, TwtJson& row)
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
AddDelays(const TwtFlowStats& flow, TwtJson& row)
{
    for (const auto& [key, share] :
         {std::pair{"delay_p50_s", 0.5}, {"delay_p95_s", 0.95}, {"delay_p99_s", 0.99}})
    {
        row[key] = OrNull(flow.GetDelayQuantile(share));
    }
}

TwtJson
MakeFlows(const TwtResults& results, const TwtStationResult& station)
{
    TwtJson rows = TwtJson::array();
    for (const auto& flow : station.profile.GetFlows())
    {
        const TwtFlowStats& stats = station.stats.flows.at(rows.size());
        TwtJson row{{"id", rows.size() + 1},
                    {"direction", TwtGetName(flow->GetDirection())},
                    {"ac", TwtGetAccessCategory(flow->GetUserPriority())}};
        AddCounts(stats, results.duration, row);
        row["burst_goodput_pps"] = results.GetBurstGoodput(stats);
        AddDelays(stats, row);
        rows.push_back(row);
    }
    return rows;
}

TwtJson
MakeStation(const TwtResults& results, std::size_t index)
{
    const TwtStationResult& station = results.stations[index];
    const TwtFlowStats& flow = station.stats.flow;
    TwtJson row{{"id", index + 1},
                {"name", station.profile.name},
                {"group",
                 results.groups.empty() || !station.profile.JoinsGroup()
                     ? TwtJson()
                     : TwtJson(station.group + 1)}};
    row["mac"] = station.mac.empty() ? TwtJson() : TwtJson(station.mac);
    row["aid"] = station.aid == 0 ? TwtJson() : TwtJson(station.aid);
    row["weight"] = station.profile.weight;
    AddCounts(flow, results.duration, row);
    row["average_power_w"] = results.GetAveragePower(station);
    row["power_budget_w"] = station.profile.averagePower;
    row["over_budget"] = results.IsOverBudget(station);
    row["awake_fraction"] = results.GetAwakeFraction(station);
    row["energy_j"] = results.GetEnergy(station);
    row["disassociations"] = station.stats.disassociations;
    AddDelays(flow, row);
    const auto timely = static_cast<double>(flow.Get(TwtOutcome::TIMELY));
    row["energy_per_timely_j"] =
        timely == 0 ? TwtJson() : TwtJson(results.GetEnergy(station) / timely);
    row["burst_goodput_pps"] = results.GetBurstGoodput(flow);
    row["wakes_per_s"] = results.GetWakeRate(station);
    row["average_current_a"] = results.GetAverageCurrent(station);
    row["battery_days"] = OrNull(results.GetBatteryDays(station));
    const TwtEnergyByState energy = results.GetEnergyByState(station);
    row["energy_sleep_j"] = energy.sleep;
    row["energy_waking_j"] = energy.waking;
    row["energy_listening_j"] = energy.listening;
    row["energy_receiving_j"] = energy.receiving;
    row["energy_sending_j"] = energy.sending;
    row["agreed_fraction"] = std::min(station.stats.agreed / ToSeconds(results.duration), 1.0);
    TwtAddAgreements(station, row);
    return row;
}

/// Beside background traffic, which is saturated or from stations without TWT, the totals say
/// little of the rest.
void
AddShares(const TwtResults& results, TwtJson& summary)
{
    TwtFlowStats bound;
    uint64_t others = 0;
    bool any = results.protection.periods > 0;
    for (const TwtStationResult& station : results.stations)
    {
        const auto flows = station.profile.GetFlows();
        for (std::size_t i = 0; i < station.stats.flows.size(); ++i)
        {
            any = any || flows[i]->GetBacklog() > 0 || !station.profile.twt;
            if (flows[i]->GetBacklog() > 0 || !station.profile.twt)
            {
                others += station.stats.flows[i].Get(TwtOutcome::TIMELY);
            }
            else if (station.profile.twt)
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
            ended == 0 ? TwtJson()
                       : TwtJson(static_cast<double>(bound.Get(TwtOutcome::TIMELY)) / ended);
        summary["deadline_delay_p99_s"] = OrNull(bound.GetDelayQuantile(0.99));
        const auto delivered =
            static_cast<double>(bound.Get(TwtOutcome::TIMELY) + bound.Get(TwtOutcome::LATE));
        summary["deadline_delay_tail"] = TwtJson::array();
        for (double share : {0.01, 0.1,  0.2,  0.3,  0.4,  0.5,   0.6,   0.7,   0.8,    0.85, 0.9,
                             0.93, 0.95, 0.97, 0.98, 0.99, 0.995, 0.998, 0.999, 0.9995, 1.0})
        {
            if (const auto delay = bound.GetDelayQuantile(share))
            {
                summary["deadline_delay_tail"].push_back({*delay, 1 - share * delivered / ended});
            }
        }
    }
}

void
AddProtection(const TwtResults& results, TwtJson& summary)
{
    const TwtProtectionStats& stats = results.protection;
    if (const auto periods = static_cast<double>(stats.periods); periods > 0)
    {
        summary["restricted_periods"] = stats.periods;
        summary["late_start_fraction"] = static_cast<double>(stats.late) / periods;
        summary["start_delay_mean_s"] = ToSeconds(stats.delay) / periods;
        summary["start_delay_max_s"] = ToSeconds(stats.worstDelay);
        summary["reserved_fraction"] = ToSeconds(stats.reserved) / ToSeconds(results.duration);
        summary["reserved_before_fraction"] =
            ToSeconds(stats.reservedBefore) / ToSeconds(results.duration);
    }
}

} // namespace

void
TwtAddAgreements(const TwtStationResult& station, TwtJson& row)
{
    for (const TwtAgreement& agreement : station.agreements)
    {
        row["agreements"].push_back({{"flow", agreement.id},
                                     {"first_start_s", ToSeconds(agreement.periods.offset)},
                                     {"interval_s", ToSeconds(agreement.periods.interval)},
                                     {"duration_s", ToSeconds(agreement.periods.duration)},
                                     {"trigger", agreement.trigger},
                                     {"announced", agreement.announced}});
    }
}

bool
TwtHasFlows(const TwtScenarioFile& file)
{
    const TwtJson& entries = file.resolved["stations"];
    return std::any_of(entries.begin(), entries.end(), [](const TwtJson& entry) {
        const TwtJson& traffic = entry["traffic"];
        return traffic.is_array() || traffic.contains("direction") || traffic.contains("ac");
    });
}

TwtJson
TwtMakeHeading(const TwtScenarioFile& file,
               const std::string& engine,
               const std::vector<TwtGroup>& groups)
{
    TwtJson heading{{"version", 1},
                    {"engine", engine},
                    {"ns3_version", twtcompat::GetRelease()},
                    {"scenario", file.resolved},
                    {"duration_s", ToSeconds(file.scenario.duration)},
                    {"groups", TwtJson::array()}};
    for (std::size_t i = 0; i < groups.size(); ++i)
    {
        heading["groups"].push_back({{"id", i + 1},
                                     {"first_start_s", ToSeconds(groups[i].offset)},
                                     {"interval_s", ToSeconds(groups[i].interval)},
                                     {"duration_s", ToSeconds(groups[i].duration)}});
        if (const auto& tids = groups[i].restricted)
        {
            heading["groups"].back().update({{"restricted", true},
                                             {"uplink_tids", TwtListTids(tids->uplink)},
                                             {"downlink_tids", TwtListTids(tids->downlink)}});
        }
    }
    return heading;
}

TwtJson
TwtMakeSummary(const TwtScenarioFile& file, const std::string& engine, const TwtResults& results)
{
    TwtJson summary = TwtMakeHeading(file, engine, results.groups);
    const TwtFlowStats total = results.GetTotal();
    summary["access"] = file.resolved["access"];
    summary["start_s"] = ToSeconds(results.start);
    summary["timely_pps"] = results.GetTimelyRate(false);
    summary["weighted_timely_pps"] = results.GetTimelyRate(true);
    summary["mean_awake_fraction"] = results.GetMeanAwakeFraction();
    summary["timely_bursts_per_s"] =
        static_cast<double>(total.timelyBursts) / ToSeconds(results.duration);
    summary["delay_p99_s"] = OrNull(total.GetDelayQuantile(0.99));
    summary["fairness"] = OrNull(results.GetFairness());
    summary["energy_per_timely_j"] = OrNull(results.GetEnergyPerTimely());
    summary["burst_goodput_pps"] = results.GetBurstGoodput(total);
    summary["energy_per_goodput_j"] = OrNull(results.GetEnergyPerGoodput());
    summary["wakes_per_s"] = results.GetMeanWakeRate();
    summary["shortest_battery_days"] = OrNull(results.GetShortestBatteryDays());
    summary["triggered_fraction"] = OrNull(results.GetTriggeredFraction());
    AddShares(results, summary);
    AddProtection(results, summary);
    summary["notes"] = results.notes;
    const bool byFlow = TwtHasFlows(file);
    for (std::size_t i = 0; i < results.stations.size(); ++i)
    {
        summary["stations"].push_back(MakeStation(results, i));
        if (byFlow)
        {
            summary["stations"].back()["flows"] = MakeFlows(results, results.stations[i]);
        }
    }
    return summary;
}

void
TwtWriteTable(std::ostream& os, TwtJson rows)
{
    for (TwtJson& row : rows)
    {
        row.erase("flows");
        row.erase("agreements");
    }
    const char* separator = "";
    for (const auto& column : rows.front().items())
    {
        os << std::exchange(separator, ",") << column.key();
    }
    for (const TwtJson& row : rows)
    {
        separator = "\n";
        for (const TwtJson& value : row)
        {
            os << std::exchange(separator, ",")
               << (value.is_string() ? TwtQuoteCsv(value)
                   : value.is_null() ? ""
                                     : value.dump());
        }
    }
    os << '\n';
}

} // namespace ns3
