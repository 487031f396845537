// SPDX-License-Identifier: GPL-2.0-only

#include "twt-planned-agreements.h"

#include "../../model/planning/twt-flow-load.h"
#include "../../model/planning/twt-plan-kind.h"

#include "ns3/twt-unknown-traffic.h"

namespace ns3
{

bool
TwtMayPlanAgreements(const TwtScenario& scenario)
{
    if (scenario.access != TwtAccess::TWT || !scenario.autoGroups || !scenario.HasMembers() ||
        scenario.shannon || scenario.controlled)
    {
        return false;
    }
    TwtProblem problem = scenario.MakeProblem();
    for (TwtStationProfile& station : problem.stations)
    {
        if (scenario.declareNothing)
        {
            station.traffic = CreateObject<TwtUnknownTraffic>();
            station.moreTraffic.clear();
        }
    }
    return TwtStartsIndividual(problem, *TwtSchedulePlanner::Make(scenario.planner, 0));
}

std::vector<double>
TwtFindSpareAirtime(const TwtScenario& scenario)
{
    // On a busier channel, waiting for others costs more energy than a lower power saves.
    constexpr double mostAirtime = 0.5;
    // The deadline must hold so many mean bursts. All but 1% of video is in frames up to that size.
    constexpr double equalBursts = 3;
    constexpr double varyingBursts = 10;

    std::vector<double> ratios(scenario.stations.size(), 1);
    if (!scenario.plansAgreements || scenario.declareOnAir || scenario.declareNothing)
    {
        return ratios;
    }
    const TwtProblem problem = scenario.MakeProblem();
    const auto loads = TwtLoadCalculator().Calculate(problem);
    double sent = 1e-9;
    double rest = 0;
    for (std::size_t i = 0; i < loads.size(); ++i)
    {
        const auto& [uplink, downlink] = loads[i];
        sent += uplink.share;
        rest += uplink.GetOverheadShare() + downlink.share + downlink.GetOverheadShare();
        for (const auto& flow : problem.stations[i].GetFlows())
        {
            rest += flow->GetBacklog() > 0 ? 1 : 0;
        }
    }
    for (std::size_t i = 0; i < loads.size(); ++i)
    {
        const TwtFlowLoad& load = loads[i].uplink;
        const double bursts = load.latency.GetSeconds() / load.GetBurstAirtime().GetSeconds();
        const double own =
            load.bursts == 0 ? HUGE_VAL : bursts / (load.equalBursts ? equalBursts : varyingBursts);
        ratios[i] = sent + rest > 1 ? 1 / (sent + rest)
                                    : std::max(std::min((mostAirtime - rest) / sent, own), 1.0);
    }
    return ratios;
}

std::optional<uint32_t>
TwtGetPlannedRtsThreshold(const TwtScenario& scenario, bool ap)
{
    // About one access in ten collides, so RTS and CTS are worth their airtime for a PSDU that is
    // ten times as long. Stations that stand apart may be hidden from each other, and collide more.
    const uint32_t bytes = scenario.positions.empty() ? 8000 : 1000;
    // With fewer bursts a second than this from the stations, the AP's PPDUs seldom meet one.
    constexpr double fewBursts = 50;
    if (!ap)
    {
        return bytes;
    }
    double bursts = 0;
    for (const auto& station : TwtLoadCalculator().Calculate(scenario.MakeProblem()))
    {
        bursts += station.uplink.bursts;
    }
    return bursts < fewBursts ? std::nullopt : std::optional(bytes);
}

} // namespace ns3
