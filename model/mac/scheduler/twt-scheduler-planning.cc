// SPDX-License-Identifier: GPL-2.0-only

#include "../../planning/twt-candidate-schedule.h"
#include "../../planning/twt-replanning.h"
#include "../ap/twt-access-point.h"
#include "../common/twt-device-setup.h"
#include "twt-scheduler-manager.h"

#include "ns3/log.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/twt-schedule-planner.h"
#include "ns3/twt-stagger.h"
#include "ns3/twt-unknown-traffic.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"

#include <numeric>

namespace ns3
{

// The part of TwtSchedulerManager that chooses allocator, groups and members.

NS_LOG_COMPONENT_DEFINE("TwtSchedulerPlanning");

namespace
{

/// How often the AP looks at the load of stations that have declared none, in seconds.
constexpr double LEARN_INTERVAL = 1;

bool
IsUndeclared(const TwtStationProfile& station)
{
    return station.twt && TwtUnknownTraffic::Is(station.traffic);
}

uint32_t
CountUndeclared(const TwtProblem& problem)
{
    return std::count_if(problem.stations.begin(),
                         problem.stations.end(),
                         [](const TwtStationProfile& station) { return IsUndeclared(station); });
}

/// Those of all APs.
std::vector<TwtSchedulerManager*>
ListManagers()
{
    std::vector<TwtSchedulerManager*> managers;
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        for (uint32_t i = 0; i < (*node)->GetNDevices(); ++i)
        {
            const auto device = DynamicCast<WifiNetDevice>((*node)->GetDevice(i));
            if (const auto manager = device && device->GetMac()
                                         ? device->GetMac()->GetObject<TwtSchedulerManager>()
                                         : nullptr)
            {
                managers.push_back(PeekPointer(manager));
            }
        }
    }
    return managers;
}

} // namespace

bool
TwtSchedulerManager::HasChosenBlocks() const
{
    return m_block != MilliSeconds(1) || m_ruTones != 52;
}

ObjectFactory
TwtSchedulerManager::ChooseAllocator() const
{
    if (m_allocator.GetTypeId() != TwtAllocator::GetTypeId())
    {
        return m_allocator;
    }
    // One RU for each station and block would starve most traffic that nobody has sized them for.
    const bool sized = HasChosenBlocks() || !HasUndeclared();
    ObjectFactory chosen = m_allocator;
    chosen.SetTypeId(sized ? "ns3::TwtDppAllocator" : "ns3::TwtAdaptiveAllocator");
    return chosen;
}

TwtPlan
TwtSchedulerManager::PlanGroups() const
{
    const auto planner = TwtSchedulePlanner::Make(m_planner, m_stream);
    const uint32_t undeclared = CountUndeclared(m_problem);
    if (std::all_of(m_problem.stations.begin(),
                    m_problem.stations.end(),
                    [](const TwtStationProfile& station) {
                        return !station.twt ||
                               (IsUndeclared(station) && station.moreTraffic.empty());
                    }))
    {
        const TwtGroup group = TwtMakeDefaultGroup(m_problem, planner->GetMaxAwake());
        return {TwtPartition(m_problem.stations.size()),
                {0},
                {group},
                {TwtJoin("no station has declared its traffic, so all share one group of ",
                         TwtFormat(group.duration),
                         " every ",
                         TwtFormat(group.interval),
                         " until their loads are known; to plan from the start, give "
                         "TwtStationProfile::traffic")}};
    }
    // Against a guess far above what the channel carries, sleep would outweigh all packets.
    TwtProblem problem = m_problem;
    for (TwtStationProfile& station : problem.stations)
    {
        if (IsUndeclared(station))
        {
            station.traffic =
                CreateObject<TwtUnknownTraffic>(std::max(20 / undeclared, 1U), MilliSeconds(100));
        }
    }
    problem.polled = true;
    TwtPlan plan = planner->Plan(problem);
    if (undeclared > 0)
    {
        plan.notes.push_back(
            TwtJoin(undeclared,
                    " of the stations have declared no traffic, and are planned for a fifth of 20 "
                    "MHz together until their loads are known; to plan from the start, give "
                    "TwtStationProfile::traffic"));
    }
    return plan;
}

bool
TwtSchedulerManager::TrustsPlan() const
{
    const auto managers = ListManagers();
    const auto shares = [this](const TwtSchedulerManager* other) {
        return other != this && std::find_first_of(m_stations.begin(),
                                                   m_stations.end(),
                                                   other->m_stations.begin(),
                                                   other->m_stations.end()) != m_stations.end();
    };
    return !(m_autoGroups && HasUndeclared()) &&
           std::none_of(managers.begin(), managers.end(), shares);
}

std::vector<TwtSchedulerManager*>
TwtSchedulerManager::FindNeighbours() const
{
    std::vector<TwtSchedulerManager*> neighbours;
    for (TwtSchedulerManager* other : ListManagers())
    {
        if (other != this && other->m_ap &&
            m_channel->IsInRange(m_mac->GetWifiPhy(), other->m_mac->GetWifiPhy()))
        {
            neighbours.push_back(other);
        }
    }
    return neighbours;
}

std::vector<TwtGroup>
TwtSchedulerManager::FindNeighbourGroups() const
{
    std::vector<TwtGroup> groups;
    for (const TwtSchedulerManager* other : FindNeighbours())
    {
        groups.insert(groups.end(),
                      other->m_schedule.groups.begin(),
                      other->m_schedule.groups.end());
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
    m_groupsStart = origin + delay;
    m_ids.resize(m_schedule.groups.size());
    std::iota(m_ids.begin(), m_ids.end(), 1);
    m_lastId = m_ids.size();
    if (!m_autoGroups && TwtOverlap(m_schedule.groups, others))
    {
        m_schedule.notes.push_back(
            TwtJoin("its service periods overlap those of a neighbour on its channel, so their "
                    "stations share the air; ",
                    m_stagger ? "shorten the periods, or give the APs one interval"
                              : "call TwtHelper::StaggerPeriods() before Install()"));
    }
}

std::vector<TwtAgreement>
TwtSchedulerManager::MakeAgreements() const
{
    const bool announced = m_earlyEnd &&
                           m_problem.allocator.Create<TwtAllocator>()->CountsBursts() &&
                           std::any_of(m_problem.stations.begin(),
                                       m_problem.stations.end(),
                                       std::mem_fn(&TwtStationProfile::OnlySends));
    std::vector<TwtAgreement> groups;
    for (const TwtGroup& group : m_schedule.groups)
    {
        groups.push_back({group, false, m_ids[groups.size()], true, announced});
        NS_LOG_INFO(m_mac->GetAddress() << " announces " << groups.back().ToString());
    }
    return groups;
}

Ptr<const TwtChannelModel>
TwtSchedulerManager::GetKnownChannel() const
{
    const auto truth = m_channel->GetModel();
    if (!m_measuredChannel)
    {
        return truth;
    }
    // Until a station has been heard, its mean stands for what its association will show.
    std::vector<double> gains =
        TwtFixedChannel::FindMeans(*truth, m_stations.size(), *m_problem.link);
    for (uint32_t i = 0; m_ap && i < gains.size(); ++i)
    {
        gains[i] = m_ap->GetMeasuredGain(i).value_or(gains[i]);
    }
    return Create<TwtFixedChannel>(gains);
}

bool
TwtSchedulerManager::HasUndeclared() const
{
    return CountUndeclared(m_problem) > 0;
}

void
TwtSchedulerManager::StartLearning()
{
    // With a ReplanInterval, the user has chosen how the plan follows the load.
    if (m_autoGroups && m_replanInterval.IsZero() && !m_controlled && HasUndeclared() &&
        m_learnEvent.IsExpired())
    {
        m_firstPlan = m_plan;
        m_lastReplan = Max(m_lastReplan, Simulator::Now());
        for (uint32_t i = 0; i < m_stations.size(); ++i)
        {
            m_ap->TakeArrivals(i); // the first span starts now
        }
        m_learnEvent = Simulator::Schedule(Max(m_lastReplan - Simulator::Now(), Time()) +
                                               Seconds(LEARN_INTERVAL),
                                           &TwtSchedulerManager::LearnRegularly,
                                           this);
    }
}

void
TwtSchedulerManager::LearnRegularly()
{
    const Time span = Simulator::Now() - std::exchange(m_lastReplan, Simulator::Now());
    m_learnEvent =
        Simulator::Schedule(Seconds(LEARN_INTERVAL), &TwtSchedulerManager::LearnRegularly, this);
    if (span.IsZero())
    {
        return;
    }
    TwtProblem problem = m_problem;
    std::vector<double> packets(m_stations.size());
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        if (const TwtMeasuredTraffic measured = m_ap->TakeArrivals(i);
            IsUndeclared(problem.stations[i]))
        {
            packets[i] = (measured.uplink.packets + measured.downlinkPackets) / span.GetSeconds();
            TwtLearnTraffic(measured, span, problem.stations[i]);
        }
    }
    m_plannedPackets.resize(packets.size());
    if (!TwtHasLoadChanged(m_plannedPackets, packets))
    {
        return;
    }
    NS_LOG_INFO("Planning again, for the loads that have been measured");
    m_plannedPackets = packets;
    m_firstPlan.partition.resize(m_stations.size());
    problem.channel = GetKnownChannel();
    problem.groups = m_firstPlan.groups;
    const auto plan = TwtPlanAgain(problem,
                                   m_firstPlan.partition,
                                   *TwtSchedulePlanner::Make(m_planner, m_stream));
    if (std::exchange(m_learnt, plan.has_value()) || plan)
    {
        Adopt(plan.value_or(m_firstPlan));
    }
}

void
TwtSchedulerManager::PlanForDeclaredFlows()
{
    if (m_controlled || m_problem.groups.empty())
    {
        return;
    }
    if (!m_autoGroups)
    {
        Replan();
        return;
    }
    NS_LOG_INFO("Planning again, for the flows that have been declared");
    m_problem.channel = GetKnownChannel();
    const std::vector<std::string> earlier = m_plan.notes;
    try
    {
        m_firstPlan = PlanGroups();
    }
    catch (const TwtConfigError& error)
    {
        Note(
            TwtJoin("the groups stay as they are, since the declared flows cannot be planned for: ",
                    error.what()));
        return;
    }
    auto& notes = m_schedule.notes;
    notes.erase(std::remove_if(notes.begin(),
                               notes.end(),
                               [&earlier](const std::string& note) {
                                   return std::count(earlier.begin(), earlier.end(), note) > 0;
                               }),
                notes.end());
    m_learnt = false;
    Adopt(m_firstPlan);
    if (!HasUndeclared())
    {
        m_learnEvent.Cancel();
    }
    for (const std::string& note : m_plan.notes)
    {
        notes.push_back(note);
        if (std::count(earlier.begin(), earlier.end(), note) == 0)
        {
            Note(note, TrustsPlan());
        }
    }
}

void
TwtSchedulerManager::Adopt(const TwtPlan& plan)
{
    m_plan = plan;
    const TwtAirSchedule rounded = TwtAirSchedule::Round(plan.groups, m_block);
    m_schedule.groups = rounded.groups;
    m_schedule.longUnit = rounded.longUnit;
    m_problem.groups = m_schedule.groups;
    PlaceGroups(m_ap->GetParameters().origin);
    m_ap->SetGroups(MakeAgreements(), m_plan.partition);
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
    const std::vector<TwtGroup> asked = m_autoGroups ? m_plan.groups : m_problem.groups;
    m_schedule = TwtAirSchedule::Round(asked, m_block);
    m_schedule.notes = TwtNoteRounding(asked, m_schedule);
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
    problem.channel = GetKnownChannel();
    std::vector<uint32_t> present;
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        if (const auto arrivals = m_ap->TakeArrivals(i);
            m_measuredTraffic && span.IsStrictlyPositive())
        {
            TwtMeasureUplink(arrivals.uplink, span, problem.stations[i]);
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
