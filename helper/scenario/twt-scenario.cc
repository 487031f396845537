// SPDX-License-Identifier: GPL-2.0-only

#include "twt-scenario.h"

#include "ns3/twt-cbr-traffic.h"
#include "ns3/twt-error.h"
#include "ns3/twt-schedule-planner.h"
#include "ns3/twt-shannon-link-model.h"
#include "ns3/twt-video-traffic.h"

#include <cmath>

namespace ns3
{

TwtScenario::TwtScenario()
    : fading(Create<TwtDiscreteChannel>()),
      groups{{MilliSeconds(2), MilliSeconds(30), MilliSeconds(7)},
             {MilliSeconds(16), MilliSeconds(150), MilliSeconds(2)},
             {MilliSeconds(10), MilliSeconds(90), MilliSeconds(5)}}
{
}

void
TwtScenario::AddMixedLoad(uint32_t count, double averagePower)
{
    for (uint32_t i = 0; i < count; ++i)
    {
        TwtStationProfile& station = stations.emplace_back();
        station.averagePower = averagePower;
        if (i % 8 < 3)
        {
            station.name = "camera";
            station.traffic = CreateObject<TwtVideoTraffic>();
        }
        else
        {
            station.name = i % 8 < 6 ? "sensor" : "robot";
            station.traffic = i % 8 < 6 ? TwtCbrTraffic::Cbr1() : TwtCbrTraffic::Cbr2();
        }
    }
}

TwtProblem
TwtScenario::MakeProblem() const
{
    TwtProblem problem{block, groups, stations, nullptr, fading, allocator, earlyEnd};
    if (shannon)
    {
        const auto powers = radio.powerLevels.empty() ? TwtPowerSet(radio.maxPower)
                                                      : TwtPowerSet(radio.powerLevels);
        problem.link = Create<TwtShannonLinkModel>(radio.GetLayout(), powers, block.GetSeconds());
    }
    else
    {
        problem.link = radio.MakeLinkModel(block);
    }
    if (!fading)
    {
        if (!positions.empty() && positions.size() != stations.size())
        {
            TwtRefuse("there are ",
                      positions.size(),
                      " positions for ",
                      stations.size(),
                      " stations; give one for each, or none");
        }
        std::vector<double> gains(stations.size(), std::pow(10, -loss / 10) / radio.GetRuNoise());
        for (std::size_t i = 0; i < positions.size(); ++i)
        {
            gains[i] /= std::pow(std::max(std::hypot(positions[i].first, positions[i].second), 1.0),
                                 exponent);
        }
        problem.channel = Create<TwtFixedChannel>(gains);
    }
    if (coherence.IsStrictlyPositive())
    {
        problem.channel =
            Create<TwtRayleighChannel>(problem.channel, TwtCountBlocks(coherence, block));
    }
    return problem;
}

TwtDraws
TwtScenario::MakeDraws() const
{
    return TwtDraws::FromStreams(FIRST_STREAM + 1, stations.size());
}

TwtPlan
TwtScenario::Plan() const
{
    if (access != TwtAccess::TWT)
    {
        TwtRefuse("stock access has no plan and no slotted model; run it in the packet engine, or "
                  "use twt");
    }
    if (autoGroups)
    {
        return TwtSchedulePlanner::Make(planner, FIRST_STREAM)->Plan(MakeProblem());
    }
    const auto sorter = TwtGrouping::Make(grouping);
    sorter->AssignStreams(FIRST_STREAM);
    return sorter->Plan(MakeProblem());
}

TwtResults
TwtScenario::RunSlotted(const TwtPlan& plan, const TwtObservers& observers) const
{
    TwtProblem problem = MakeProblem();
    problem.groups = plan.groups.empty() ? groups : plan.groups;
    auto stats = TwtRunSlotted(problem, plan.partition, MakeDraws(), duration, observers);
    TwtResults results{Time(), duration, problem.groups, {}, plan.notes};
    for (std::size_t i = 0; i < stations.size(); ++i)
    {
        results.stations.push_back({stations[i], plan.partition[i], std::move(stats[i]), "", 0});
    }
    return results;
}

} // namespace ns3
