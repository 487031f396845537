// SPDX-License-Identifier: GPL-2.0-only

#include "../../planning/twt-replanning.h"
#include "twt-access-point.h"
#include "twt-scheduler-manager.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/twt-schedule-planner.h"
#include "ns3/twt-stagger.h"
#include "ns3/twt-unknown-traffic.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"

#include <iostream>

namespace ns3
{

// The part of TwtSchedulerManager that chooses allocator, groups and members, and notes their
// limits.

NS_LOG_COMPONENT_DEFINE("TwtSchedulerPlanning");

namespace
{

uint32_t
CountUndeclared(const TwtProblem& problem)
{
    return std::count_if(
        problem.stations.begin(),
        problem.stations.end(),
        [](const TwtStationProfile& station) { return TwtUnknownTraffic::Is(station.traffic); });
}

} // namespace

ObjectFactory
TwtSchedulerManager::ChooseAllocator() const
{
    if (m_allocator.GetTypeId() != TwtAllocator::GetTypeId())
    {
        return m_allocator;
    }
    // One RU for each station and block would starve most traffic that nobody has sized them for.
    const bool sized =
        m_block != MilliSeconds(1) || m_ruTones != 52 || CountUndeclared(m_problem) == 0;
    ObjectFactory chosen = m_allocator;
    chosen.SetTypeId(sized ? "ns3::TwtDppAllocator" : "ns3::TwtAdaptiveAllocator");
    return chosen;
}

TwtPlan
TwtSchedulerManager::PlanGroups() const
{
    const auto planner = TwtSchedulePlanner::Make(m_planner, m_stream);
    const uint32_t undeclared = CountUndeclared(m_problem);
    if (undeclared == m_problem.stations.size())
    {
        DoubleValue maxAwake;
        planner->GetAttribute("MaxAwake", maxAwake);
        const Time step = MicroSeconds(TWT_WAKE_TIME_STEP_US);
        const Time shortest = m_block + step;
        // The rest is left to stations without TWT, and to neighbours.
        const double share = std::min(maxAwake.Get() - TwtSchedulePlanner::BEACON_SHARE, 0.8);
        const Time interval =
            step *
            static_cast<int64_t>(std::max(50.0, std::ceil((shortest / step).GetDouble() / share)));
        const TwtGroup group{
            Time(),
            interval,
            step * static_cast<int64_t>((interval / step).GetDouble() * share + 1e-6)};
        return {TwtPartition(undeclared),
                {0},
                {group},
                {TwtJoin("no station has declared its traffic, so all share one group of ",
                         TwtFormat(group.duration),
                         " every ",
                         TwtFormat(interval),
                         ", and sleep once they are done; for a closer fit, give "
                         "TwtStationProfile::traffic")}};
    }
    // Against a guess far above what the channel carries, sleep would outweigh all packets.
    TwtProblem problem = m_problem;
    for (TwtStationProfile& station : problem.stations)
    {
        if (TwtUnknownTraffic::Is(station.traffic))
        {
            station.traffic =
                CreateObject<TwtUnknownTraffic>(std::max(20 / undeclared, 1U), MilliSeconds(100));
        }
    }
    TwtPlan plan = planner->Plan(problem);
    if (undeclared > 0)
    {
        plan.notes.push_back(
            TwtJoin(undeclared,
                    " of the stations have declared no traffic, and are planned for a fifth of 20 "
                    "MHz together; for a closer fit, give TwtStationProfile::traffic"));
    }
    return plan;
}

std::vector<TwtGroup>
TwtSchedulerManager::FindNeighbourGroups() const
{
    const Ptr<WifiPhy> phy = m_mac->GetWifiPhy();
    std::vector<TwtGroup> groups;
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        for (uint32_t i = 0; i < (*node)->GetNDevices(); ++i)
        {
            const auto device = DynamicCast<WifiNetDevice>((*node)->GetDevice(i));
            const auto other = device && device->GetMac()
                                   ? device->GetMac()->GetObject<TwtSchedulerManager>()
                                   : nullptr;
            if (other && other->m_ap && m_channel->IsInRange(phy, device->GetPhy()))
            {
                groups.insert(groups.end(),
                              other->m_schedule.groups.begin(),
                              other->m_schedule.groups.end());
            }
        }
    }
    return groups;
}

void
TwtSchedulerManager::PlaceGroups(Time origin)
{
    for (TwtGroup& group : m_schedule.groups)
    {
        group.offset += origin;
    }
    const std::vector<TwtGroup> others = FindNeighbourGroups();
    const Time delay =
        m_stagger || m_autoGroups ? TwtFindStagger(m_schedule.groups, others) : Time();
    for (TwtGroup& group : m_schedule.groups)
    {
        group.offset += delay;
    }
    if (!m_autoGroups && TwtOverlap(m_schedule.groups, others))
    {
        m_schedule.notes.push_back(
            TwtJoin("its service periods overlap those of a neighbour on its channel, so their "
                    "stations share the air; ",
                    m_stagger ? "shorten the periods, or give the APs one interval"
                              : "call TwtHelper::StaggerPeriods() before Install()"));
    }
}

void
TwtSchedulerManager::NotifyOverload(uint32_t station)
{
    // One member speaks for its group.
    const auto agreement = GetAgreement(station);
    if (!agreement ||
        !m_overloaded.insert(agreement->individual ? TWT_MAX_GROUPS + 1 + station : agreement->id)
             .second)
    {
        return;
    }
    const bool blocks = !m_problem.allocator.Create<TwtAllocator>()->ChoosesLayout();
    Note(TwtJoin(m_problem.Describe(station),
                 " sends more than its service periods carry. ",
                 blocks ? TwtJoin(m_problem.allocator.GetTypeId().GetName(),
                                  " gives it at most one RU of ",
                                  m_ruTones,
                                  " tones in each Block; raise RuTones, or use "
                                  "ns3::TwtAdaptiveAllocator. Or lengthen")
                        : "Lengthen",
                 " the periods, or raise its averagePower of ",
                 m_problem.stations[station].averagePower,
                 " W"));
}

void
TwtSchedulerManager::Note(const std::string& note)
{
    NS_LOG_WARN(note);
    if (m_printNotes)
    {
        std::cerr << "twt: note: AP " << m_mac->GetAddress() << ": " << note << '\n';
    }
    m_noteTrace(note);
}

Ptr<TwtGrouping>
TwtSchedulerManager::MakeGrouping() const
{
    const auto grouping = TwtGrouping::Make(m_grouping);
    grouping->AssignStreams(m_stream);
    return grouping;
}

void
TwtSchedulerManager::MakePlan()
{
    if (!m_broadcast)
    {
        m_problem.CheckStations();
        m_plan.partition.resize(m_stations.size());
        return;
    }
    if (m_autoGroups)
    {
        m_plan = PlanGroups();
    }
    m_schedule = TwtAirSchedule::Round(m_autoGroups ? m_plan.groups : m_problem.groups, m_block);
    m_problem.groups = m_schedule.groups;
    if (!m_autoGroups)
    {
        m_plan = MakeGrouping()->Plan(m_problem);
    }
    m_schedule.notes.insert(m_schedule.notes.end(), m_plan.notes.begin(), m_plan.notes.end());
}

void
TwtSchedulerManager::Replan()
{
    Prepare();
    const Time span =
        Simulator::Now() - std::exchange(m_lastReplan, Max(m_lastReplan, Simulator::Now()));
    TwtProblem problem = m_problem;
    problem.channel = m_channel->GetModel();
    std::vector<uint32_t> present;
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        if (const auto arrivals = m_ap->TakeArrivals(i);
            m_measuredTraffic && span.IsStrictlyPositive())
        {
            problem.stations[i].traffic =
                TwtMakeMeasuredTraffic(arrivals, span, *m_problem.stations[i].traffic);
        }
        if (m_ap->IsActiveMember(i))
        {
            present.push_back(i);
        }
    }
    NS_LOG_INFO("Replanning for " << present.size() << " active members");
    if (!present.empty())
    {
        TwtReplan(problem, present, *MakeGrouping(), m_plan);
    }
    for (uint32_t station : present)
    {
        Move(station, m_plan.partition[station]);
    }
}

void
TwtSchedulerManager::ReplanRegularly()
{
    m_replanEvent =
        Simulator::Schedule(m_replanInterval, &TwtSchedulerManager::ReplanRegularly, this);
    Replan();
}

} // namespace ns3
