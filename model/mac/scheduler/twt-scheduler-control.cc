// SPDX-License-Identifier: GPL-2.0-only

#include "../ap/twt-access-point.h"
#include "../common/twt-device-setup.h"
#include "twt-run-recorder.h"
#include "twt-scheduler-manager.h"

#include "ns3/log.h"
#include "ns3/twt-unknown-traffic.h"
#include "ns3/wifi-mac.h"

namespace ns3
{

// The part of TwtSchedulerManager by which a controller, or a station, changes a running BSS.

NS_LOG_COMPONENT_DEFINE("TwtSchedulerControl");

void
TwtSchedulerManager::CheckStation(uint32_t station)
{
    Prepare();
    if (station >= m_stations.size())
    {
        TwtRefuse("there is no station ", station, "; count from 0, below ", m_stations.size());
    }
}

void
TwtSchedulerManager::CheckGroup(uint32_t group)
{
    Prepare();
    if (group >= m_schedule.groups.size())
    {
        TwtRefuse("there is no group ", group, "; count from 0, below ", m_schedule.groups.size());
    }
}

std::vector<TwtStationStatus>
TwtSchedulerManager::GetStationStatus()
{
    Prepare();
    std::vector<TwtStationStatus> status;
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        status.push_back(m_ap->GetStatus(i));
    }
    return status;
}

void
TwtSchedulerManager::AddGroup(const TwtGroup& group)
{
    if (!m_ap)
    {
        m_problem.groups.push_back(group);
        return;
    }
    // The IDs take turns, so that none returns while stations may still hold it.
    uint8_t id = m_lastId;
    do
    {
        id = id % 31 + 1;
    } while (std::count(m_ids.begin(), m_ids.end(), id) > 0);
    auto groups = m_problem.groups;
    auto ids = m_ids;
    groups.push_back(group);
    ids.push_back(id);
    ChangeGroups(groups, ids, m_plan.partition);
    m_lastId = id;
}

void
TwtSchedulerManager::SetGroup(uint32_t group, const TwtGroup& periods)
{
    CheckGroup(group);
    auto groups = m_problem.groups;
    groups[group] = periods;
    ChangeGroups(groups, m_ids, m_plan.partition);
}

void
TwtSchedulerManager::RemoveGroup(uint32_t group)
{
    CheckGroup(group);
    auto groups = m_problem.groups;
    auto ids = m_ids;
    groups.erase(groups.begin() + group);
    ids.erase(ids.begin() + group);
    TwtPartition partition = m_plan.partition;
    for (uint32_t& own : partition)
    {
        own = own == group ? 0 : own - (own > group ? 1 : 0);
    }
    ChangeGroups(groups, ids, partition);
    m_plan.predicted.assign(groups.size(), 0);
}

void
TwtSchedulerManager::ChangeGroups(const std::vector<TwtGroup>& groups,
                                  const std::vector<uint8_t>& ids,
                                  const TwtPartition& partition)
{
    const auto rounded = groups.empty() ? TwtAirSchedule() : TwtAirSchedule::Round(groups, m_block);
    for (uint32_t station = 0; station < m_stations.size(); ++station)
    {
        for (const TwtAgreement& target : m_ap->GetTargets(station))
        {
            for (std::size_t i = 0; i < groups.size(); ++i)
            {
                TwtGroup placed = rounded.groups[i];
                placed.offset += m_groupsStart;
                if (!target.individual && target.id == ids[i])
                {
                    m_problem.CheckDevice(station, placed);
                }
                else if (target.individual && target.trigger &&
                         TwtFindClash(target.periods, placed))
                {
                    TwtRefuse("group ",
                              i + 1,
                              " would overlap the individual agreement of ",
                              m_problem.Describe(station),
                              "; move its offset, or tear that agreement down");
                }
            }
        }
    }
    m_controlled = true;
    m_learnt = false;
    m_learnEvent.Cancel();
    m_problem.groups = rounded.groups;
    m_schedule.groups = rounded.groups;
    m_schedule.longUnit = rounded.longUnit;
    for (TwtGroup& group : m_schedule.groups)
    {
        group.offset += m_groupsStart;
    }
    m_ids = ids;
    m_plan.partition = partition;
    m_plan.predicted.resize(groups.size());
    m_plan.groups = m_plan.groups.empty() ? m_plan.groups : rounded.groups;
    m_ap->ChangeGroups(MakeAgreements(), m_plan.partition);
}

void
TwtSchedulerManager::Move(uint32_t station, uint32_t group)
{
    CheckStation(station);
    CheckGroup(group);
    m_problem.CheckDevice(station, m_schedule.groups[group]);
    m_plan.partition[station] = group;
    NS_LOG_INFO("The plan puts " << m_stations[station]->GetAddress() << " in group " << group + 1);
    m_ap->Move(station, group);
}

void
TwtSchedulerManager::Join(uint32_t station, uint32_t group)
{
    CheckStation(station);
    CheckGroup(group);
    m_problem.CheckDevice(station, m_schedule.groups[group]);
    if (!m_ap->GetStations().FindTwtSupport(m_stations[station]->GetAddress()))
    {
        TwtRefuse(m_problem.Describe(station),
                  " cannot join group ",
                  group + 1,
                  ", since it has not associated with TWT support; wait for that, or use Move()");
    }
    NS_LOG_INFO(m_stations[station]->GetAddress() << " is to join group " << group + 1);
    m_ap->SetMembership(station, group, true);
}

void
TwtSchedulerManager::Leave(uint32_t station, uint32_t group)
{
    CheckStation(station);
    CheckGroup(group);
    NS_LOG_INFO(m_stations[station]->GetAddress() << " is to leave group " << group + 1);
    m_ap->SetMembership(station, group, false);
}

void
TwtSchedulerManager::Teardown(uint32_t station)
{
    CheckStation(station);
    NS_LOG_FUNCTION(this << station);
    m_ap->Teardown(station);
}

void
TwtSchedulerManager::SetProfile(uint32_t station, const TwtStationProfile& profile)
{
    CheckStation(station);
    ChangeProfile(station, profile);
    TwtTellSkipping(m_stations[station], profile.OnlySends());
}

void
TwtSchedulerManager::ChangeProfile(uint32_t station, const TwtStationProfile& profile)
{
    TwtProblem changed = m_problem;
    changed.stations[station] = profile;
    changed.stations[station].device = m_problem.stations[station].device;
    changed.stations[station].listenInterval = m_problem.stations[station].listenInterval;
    changed.CheckStations();
    m_problem.stations[station] = changed.stations[station];
    m_ap->SetProfile(station, m_problem.stations[station]);
    m_recorder->SetProfile(station, m_problem.stations[station]);
    StartLearning();
}

bool
TwtSchedulerManager::NotifyFlows(uint32_t station, const std::vector<Ptr<TwtTraffic>>& flows)
{
    TwtStationProfile profile = m_problem.stations[station];
    profile.traffic =
        flows.empty() ? Ptr<TwtTraffic>(CreateObject<TwtUnknownTraffic>()) : flows.front();
    profile.moreTraffic.assign(flows.begin() + (flows.empty() ? 0 : 1), flows.end());
    profile.ipv6 = false; // an MSDU's size has the headers in it
    try
    {
        ChangeProfile(station, profile);
    }
    catch (const TwtConfigError& error)
    {
        Note(TwtJoin("the flows that ",
                     m_problem.Describe(station),
                     " declares are declined: ",
                     error.what()));
        return false;
    }
    // Stations declare one after another, and a plan for each would only keep them moving.
    m_declaredEvent.Cancel();
    m_declaredEvent =
        Simulator::Schedule(MilliSeconds(150), &TwtSchedulerManager::PlanForDeclaredFlows, this);
    Simulator::ScheduleNow([this, station] { m_declaredTrace(station); });
    return true;
}

} // namespace ns3
