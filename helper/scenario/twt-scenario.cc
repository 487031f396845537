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

TwtRadio
TwtScenario::GetRadioWithAntennas() const
{
    TwtRadio combined = radio;
    combined.noiseDensity /= radio.streams;
    return combined;
}

bool
TwtScenario::IsStock(uint32_t station) const
{
    return access != TwtAccess::TWT || !stations[station].twt;
}

TwtProblem
TwtScenario::MakeProblem() const
{
    const TwtRadio combined = GetRadioWithAntennas();
    TwtProblem problem{block, groups, stations, nullptr, fading, allocator, earlyEnd};
    problem.listenInterval = listenInterval;
    problem.lateStart = protection.txopLimit;
    if (shannon)
    {
        if (radio.streams > 1)
        {
            TwtRefuse("the shannon rates have one spatial stream; use the mcs rates");
        }
        const auto powers = radio.powerLevels.empty() ? TwtPowerSet(radio.maxPower)
                                                      : TwtPowerSet(radio.powerLevels);
        problem.link = Create<TwtShannonLinkModel>(radio.GetLayout(), powers, block.GetSeconds());
    }
    else
    {
        problem.link = combined.MakeLinkModel(block);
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
        std::vector<double> gains(stations.size(),
                                  std::pow(10, -loss / 10) / combined.GetRuNoise());
        for (std::size_t i = 0; i < positions.size(); ++i)
        {
            gains[i] /= std::pow(std::max(std::hypot(positions[i].first, positions[i].second), 1.0),
                                 exponent);
        }
        problem.channel = Create<TwtFixedChannel>(gains);
    }
    if (const auto rician = TwtRicianChannel::Make(fadingSpec, coherence, block, radio))
    {
        problem.channel = rician->WithMean(problem.channel);
    }
    else if (coherence.IsStrictlyPositive())
    {
        problem.channel =
            Create<TwtRayleighChannel>(problem.channel, TwtCountBlocks(coherence, block));
    }
    return problem;
}

std::vector<std::string>
TwtScenario::ListNotes() const
{
    for (uint32_t i = 0; i < stations.size(); ++i)
    {
        if (const auto& device = stations[i].device; device && radio.maxPower > 2 * device->txPower)
        {
            return {TwtJoin("the device of station ",
                            i + 1,
                            " gives its txCurrent at ",
                            std::round(1e4 * device->txPower) / 10,
                            " mW, so that at the maxPower of ",
                            std::round(1e4 * radio.maxPower) / 10,
                            " mW is extrapolated")};
        }
    }
    return {};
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
    TwtProblem problem = MakeProblem();
    if (measuredChannel)
    {
        problem.channel = Create<TwtFixedChannel>(
            TwtFixedChannel::FindMeans(*problem.channel, stations.size(), *problem.link));
    }
    if (autoGroups)
    {
        problem.polled = polled;
        return TwtSchedulePlanner::Make(planner, FIRST_STREAM)->Plan(problem);
    }
    const auto sorter = TwtGrouping::Make(grouping);
    sorter->AssignStreams(FIRST_STREAM);
    return sorter->Plan(problem);
}

TwtResults
TwtScenario::RunSlotted(const TwtPlan& plan, const TwtObservers& observers) const
{
    TwtProblem problem = MakeProblem();
    problem.groups = plan.groups.empty() ? groups : plan.groups;
    problem.polled = polled;
    auto stats = TwtRunSlotted(problem, plan.partition, MakeDraws(), duration, observers);
    TwtResults results{Time(), duration, problem.groups, {}, plan.notes};
    for (std::size_t i = 0; i < stations.size(); ++i)
    {
        results.stations.push_back({stations[i], plan.partition[i], std::move(stats[i]), "", 0});
    }
    for (const std::string& note : ListNotes())
    {
        results.notes.push_back(note);
    }
    if (std::any_of(stations.begin(), stations.end(), [](const auto& one) { return !one.twt; }))
    {
        results.notes.emplace_back(
            "the slotted model leaves out the stations without TWT, and the air that they take");
    }
    return results;
}

} // namespace ns3
