// SPDX-License-Identifier: GPL-2.0-only

#include "twt-grouping-policy.h"

#include "ns3/boolean.h"
#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtGroupingPolicy");
NS_OBJECT_ENSURE_REGISTERED(TwtGroupingPolicy);

namespace
{

/// Whether a station responds, and is in one group with no agreement of its own beside it.
bool
IsPlainMember(const TwtStationStatus& station)
{
    return station.groups.size() == 1 && station.responsive &&
           std::none_of(station.agreements.begin(),
                        station.agreements.end(),
                        std::mem_fn(&TwtAgreement::individual));
}

} // namespace

TypeId
TwtGroupingPolicy::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtGroupingPolicy")
            .SetParent<TwtApPolicy>()
            .SetGroupName("Twt")
            .AddConstructor<TwtGroupingPolicy>()
            .AddAttribute(
                "Grouping",
                "Type and attributes of the TwtGrouping, which assigns stations to groups.",
                StringValue("ns3::TwtGreedyGrouping"),
                MakeObjectFactoryAccessor(&TwtGroupingPolicy::m_grouping),
                MakeObjectFactoryChecker())
            .AddAttribute("MeasuredTraffic",
                          "Regroup for the traffic that buffer reports have shown since the last "
                          "decision, instead of the traffic that stations declared.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&TwtGroupingPolicy::m_measuredTraffic),
                          MakeBooleanChecker());
    return tid;
}

Ptr<TwtGrouping>
TwtGroupingPolicy::MakeGrouping() const
{
    const auto grouping = TwtGrouping::Make(m_grouping);
    grouping->AssignStreams(GetStream());
    return grouping;
}

std::optional<TwtSchedule>
TwtGroupingPolicy::Start(const TwtApObservation& observation)
{
    if (observation.schedule.groups.empty() || observation.stations.empty())
    {
        return std::nullopt;
    }
    m_plan = MakeGrouping()->Plan(GetProblem());
    return TwtSchedule::FromPartition(observation.schedule.groups, m_plan.partition);
}

std::optional<TwtSchedule>
TwtGroupingPolicy::Decide(const TwtApObservation& observation)
{
    return Replan(observation);
}

std::optional<TwtSchedule>
TwtGroupingPolicy::Replan(const TwtApObservation& observation)
{
    const auto [span, traffic] = Measure(observation);
    TwtProblem problem = GetProblem();
    std::vector<uint32_t> members;
    for (uint32_t i = 0; i < traffic.size(); ++i)
    {
        if (m_measuredTraffic && span.IsStrictlyPositive())
        {
            TwtMeasureUplink(traffic[i].uplink, span, problem.stations[i]);
        }
        if (IsPlainMember(observation.stations[i]))
        {
            members.push_back(i);
        }
    }
    NS_LOG_INFO("Replanning for " << members.size() << " active members");
    if (members.empty())
    {
        return std::nullopt;
    }
    TwtSchedule schedule = observation.schedule;
    m_plan.partition = schedule.GetPartition();
    TwtReplan(problem, members, *MakeGrouping(), m_plan);
    for (uint32_t station : members)
    {
        schedule.memberships[station] = {m_plan.partition[station]};
    }
    return schedule;
}

std::optional<TwtSchedule>
TwtGroupingPolicy::FollowDeclaredFlows(const TwtApObservation& observation)
{
    return observation.overridden || observation.schedule.groups.empty() ? std::nullopt
                                                                         : Replan(observation);
}

std::optional<uint32_t>
TwtGroupingPolicy::Admit(const TwtApObservation& observation, uint32_t station)
{
    TwtProblem problem = GetProblem();
    if (const auto group = problem.stations[station].group; group && *group < problem.groups.size())
    {
        return group;
    }
    // Stations are admitted in their order, so those before this one have their groups.
    TwtPartition partition = observation.schedule.GetPartition();
    partition.resize(station);
    problem.stations.resize(station + 1);
    return TwtPlaceNewStation(problem, *MakeGrouping(), partition);
}

Time
TwtGroupingPolicy::GetInterval() const
{
    return GetChosenInterval();
}

TwtPlan
TwtGroupingPolicy::GetPlan() const
{
    return m_plan;
}

TwtGroupingPolicy::Measurement
TwtGroupingPolicy::Measure(const TwtApObservation& observation)
{
    const Time now = Simulator::Now();
    Measurement measurement{now - Max(std::exchange(m_measured, now), observation.startTime), {}};
    m_counts.resize(observation.stations.size());
    for (std::size_t i = 0; i < m_counts.size(); ++i)
    {
        const TwtStationStatus& status = observation.stations[i];
        const TwtQueueStatus downlink = status.downlink.Since(m_counts[i].downlink);
        measurement.traffic.push_back(
            {{status.uplinkBursts - m_counts[i].uplinkBursts,
              status.uplinkArrivals - m_counts[i].uplinkArrivals},
             status.uplinkPacketSize,
             static_cast<uint32_t>(downlink.packets),
             static_cast<uint32_t>(downlink.bytes / std::max<uint64_t>(downlink.packets, 1))});
    }
    m_counts = observation.stations;
    return measurement;
}

} // namespace ns3
