// SPDX-License-Identifier: GPL-2.0-only

#include "twt-scheduler-manager.h"

#include "../../compat/twt-compat.h"
#include "../common/twt-device-setup.h"
#include "twt-access-point.h"
#include "twt-replanning.h"

#include "ns3/log.h"
#include "ns3/twt-error.h"
#include "ns3/twt-schedule-planner.h"
#include "ns3/twt-station-manager.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-utils.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtSchedulerManager");

namespace
{

TwtStationProfile
Complete(TwtStationProfile profile, Ptr<WifiMac> station)
{
    profile.traffic = profile.traffic ? profile.traffic : TwtGuessTraffic(station);
    return profile;
}

} // namespace

TwtSchedulerManager::TwtSchedulerManager() = default;
TwtSchedulerManager::~TwtSchedulerManager() = default;

void
TwtSchedulerManager::DoInitialize()
{
    Prepare();
    Object::DoInitialize();
}

void
TwtSchedulerManager::DoDispose()
{
    m_replanEvent.Cancel();
    m_ap.reset();
    m_context.reset();
    m_problem = {};
    m_fading = nullptr;
    m_stations.clear();

    m_mac = nullptr;
    Object::DoDispose();
}

void
TwtSchedulerManager::Attach(Ptr<WifiMac> mac)
{
    NS_LOG_FUNCTION(this << mac);
    TwtCheckAp(mac);
    m_mac = mac;
    mac->AggregateObject(CreateObject<TwtTriggerSender>());
    mac->AggregateObject(this);
}

void
TwtSchedulerManager::CheckUnprepared() const
{
    if (m_context)
    {
        TwtRefuse("the TWT schedule has been planned already; finish the set-up before the "
                  "simulation starts or the plan is read");
    }
}

void
TwtSchedulerManager::AddGroup(const TwtGroup& group)
{
    CheckUnprepared();
    m_problem.groups.push_back(group);
}

void
TwtSchedulerManager::AddStation(Ptr<WifiMac> mac, const TwtStationProfile& profile)
{
    if (!mac->GetObject<TwtStationManager>() ||
        std::count(m_stations.begin(), m_stations.end(), mac) > 0)
    {
        TwtRefuse("the station ",
                  mac->GetAddress(),
                  " cannot be added; attach a TwtStationManager to it, and add it once");
    }
    const auto station = static_cast<uint32_t>(m_stations.size());
    if (m_context)
    {
        // A refusal must leave the running network as it was.
        TwtProblem grown = m_problem;
        grown.stations.push_back(Complete(profile, mac));
        grown.CheckStations();
        SetUpStation(*m_context, mac);
    }
    m_stations.push_back(mac);
    m_problem.stations.push_back(m_context ? Complete(profile, mac) : profile);
    if (!m_context)
    {
        return;
    }
    m_problem.channel = m_context->uplink->GetModel();
    const bool placed = profile.group && *profile.group < m_problem.groups.size();
    m_plan.partition.push_back(placed ? *profile.group
                               : m_broadcast
                                   ? TwtPlaceNewcomer(m_problem, *MakeGrouping(), m_plan.partition)
                                   : 0);
    Enrol(station);
}

void
TwtSchedulerManager::SetFading(Ptr<const TwtChannelModel> fading)
{
    CheckUnprepared();
    m_fading = fading;
}

void
TwtSchedulerManager::SetPowerLevels(std::vector<double> levels)
{
    CheckUnprepared();
    m_powerLevels = std::move(levels);
}

int64_t
TwtSchedulerManager::AssignStreams(int64_t stream)
{
    CheckUnprepared();
    m_stream = stream;
    return 2;
}

const TwtAirSchedule&
TwtSchedulerManager::GetSchedule()
{
    Prepare();
    return m_schedule;
}

const TwtPlan&
TwtSchedulerManager::GetPlan()
{
    Prepare();
    return m_plan;
}

std::optional<TwtAgreement>
TwtSchedulerManager::GetAgreement(uint32_t station) const
{
    return m_context ? m_context->stations.at(station).membership.GetCurrent() : std::nullopt;
}

bool
TwtSchedulerManager::IsMember(uint32_t station) const
{
    return GetAgreement(station).has_value();
}

void
TwtSchedulerManager::Prepare()
{
    if (m_context)
    {
        return;
    }
    NS_LOG_FUNCTION(this);
    if (!m_mac || m_stations.empty())
    {
        TwtRefuse("the TwtSchedulerManager has no AP or no stations; attach it to an AP, and add "
                  "at least one");
    }
    if (!m_problem.groups.empty() && (m_autoGroups || !m_broadcast))
    {
        TwtRefuse("groups were added, though AutoGroups is set or Broadcast is not; leave one of "
                  "them out");
    }
    auto context = MakeContext();
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        SetUpStation(*context, m_stations[i]);
        m_problem.stations[i] = Complete(m_problem.stations[i], m_stations[i]);
    }
    m_problem.block = m_block;
    m_problem.link = context->link;
    m_problem.channel = context->uplink->GetModel();
    m_problem.allocator = m_allocator;
    m_problem.earlyEnd = m_earlyEnd;
    MakePlan();
    for (TwtGroup& group : m_schedule.groups)
    {
        group.offset += context->origin;
        context->groups.push_back({group, false, static_cast<uint8_t>(context->groups.size() + 1)});
    }
    m_context = std::move(context);
    m_context->uplink->Install(m_mac->GetWifiPhy());
    m_context->onAllocation = [this](const TwtAllocationRecord& record) {
        m_allocationTrace(record);
    };
    m_mac->GetObject<TwtTriggerSender>()->onTrigger = [this](const TwtTrigger& trigger) {
        m_triggerTrace(trigger);
    };
    m_ap = std::make_unique<TwtAccessPoint>(
        *m_context,
        m_mac,
        m_holdLimit,
        [this](uint32_t station, const auto& earlier) { NotifyChange(station, earlier); });
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        Enrol(i);
    }
    m_lastReplan = m_context->origin;
    if (m_replanInterval.IsStrictlyPositive())
    {
        m_replanEvent =
            Simulator::Schedule(Max(m_lastReplan - Simulator::Now(), Time()) + m_replanInterval,
                                &TwtSchedulerManager::ReplanRegularly,
                                this);
    }
}

std::unique_ptr<TwtApContext>
TwtSchedulerManager::MakeContext() const
{
    auto context = std::make_unique<TwtApContext>();
    TwtRadio& radio = context->radio;
    radio.ruTones = m_ruTones;
    radio.minPower = DbmToW(m_minPower);
    radio.powerLevels = m_powerLevels;
    radio.controlRate = m_controlRate;
    radio.maxErrorRate = m_maxErrorRate;
    TwtSetUpAp(m_mac, m_stations.front(), radio);
    const Ptr<WifiPhy> phy = m_mac->GetWifiPhy();
    context->link = radio.MakeLinkModel(m_block);
    context->origin =
        TwtGroup{Time(), MicroSeconds(TWT_WAKE_TIME_STEP_US), Time()}.GetNextStart(m_startTime);
    context->block = m_block;
    context->earlyEnd = m_earlyEnd;
    context->allocator = m_allocator;
    context->apPower =
        twtcompat::GetPowerDbm(phy, m_mac->GetWifiRemoteStationManager()->GetDefaultTxPowerLevel());
    if (std::abs(context->apPower - 10) > 30)
    {
        TwtRefuse("the AP transmits at ",
                  context->apPower,
                  " dBm, which a Trigger frame cannot state; use -20 to 40 dBm");
    }
    const TwtFading fading{m_fading,
                           TwtCountBlocks(m_coherence, m_block),
                           TwtRandom::FromStream(m_stream < 0 ? -1 : m_stream + 1),
                           context->origin,
                           m_block};
    context->uplink = Create<TwtUplink>(phy, radio, context->link, fading);
    context->view.emplace(context->uplink,
                          context->link,
                          radio,
                          context->apPower,
                          m_measuredChannel);

    const auto allocator = m_allocator.GetTypeId().IsChildOf(TwtAllocator::GetTypeId())
                               ? m_allocator.Create<TwtAllocator>()
                               : nullptr;
    uint32_t& largest = context->largestPacket = TwtTraffic::MAX_PACKET_SIZE;
    while (allocator && !allocator->ChoosesLayout() && largest > 1 &&
           context->link->CountPackets(largest,
                                       TwtRuMenu::MCS_COUNT - 1,
                                       context->link->GetMaxAirtime()) == 0)
    {
        --largest;
    }
    return context;
}

void
TwtSchedulerManager::SetUpStation(TwtApContext& context, Ptr<WifiMac> mac) const
{
    TwtSetUpStation(mac, m_mac, context.radio);
    context.uplink->AddStation(mac->GetWifiPhy());
    mac->GetObject<TwtStationManager>()->SetAttribute("MaxPacketSize",
                                                      UintegerValue(context.largestPacket));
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
        m_plan = TwtSchedulePlanner::Make(m_planner, m_stream)->Plan(m_problem);
    }
    m_schedule = TwtAirSchedule::Round(m_autoGroups ? m_plan.groups : m_problem.groups, m_block);
    m_problem.groups = m_schedule.groups;
    if (!m_autoGroups)
    {
        m_plan = MakeGrouping()->Plan(m_problem);
    }
    m_schedule.notes.insert(m_schedule.notes.end(), m_plan.notes.begin(), m_plan.notes.end());
    for (const std::string& note : m_schedule.notes)
    {
        NS_LOG_WARN(note);
    }
}

void
TwtSchedulerManager::Enrol(uint32_t station)
{
    TwtApStation& known = m_context->stations.emplace_back();
    known.address = m_stations[station]->GetAddress();
    known.profile = m_problem.stations[station];
    known.group = m_plan.partition[station];
    m_context->stationAt[known.address] = station;
    m_ap->Declare(station);
    if (m_broadcast)
    {
        Move(station, known.group); // it may have asked already, and been rejected
    }
}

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
TwtSchedulerManager::SetProfile(uint32_t station, const TwtStationProfile& profile)
{
    CheckStation(station);
    TwtProblem changed = m_problem;
    changed.stations[station] = profile;
    changed.CheckStations();
    m_problem.stations[station] = profile;
    m_context->stations[station].profile = profile;
    m_ap->Declare(station);
}

void
TwtSchedulerManager::Move(uint32_t station, uint32_t group)
{
    CheckStation(station);
    if (group >= m_context->groups.size())
    {
        TwtRefuse("there is no group ", group, "; count from 0, below ", m_context->groups.size());
    }
    m_plan.partition[station] = group;
    m_context->stations[station].group = group;
    m_ap->GetEnroller().Want(station, m_context->groups[group]);
}

void
TwtSchedulerManager::Teardown(uint32_t station)
{
    CheckStation(station);
    m_ap->GetEnroller().Want(station, std::nullopt);
}

void
TwtSchedulerManager::Replan()
{
    Prepare();
    const Time span =
        Simulator::Now() - std::exchange(m_lastReplan, Max(m_lastReplan, Simulator::Now()));
    TwtProblem problem = m_problem;
    problem.channel = m_context->uplink->GetModel();
    std::vector<uint32_t> present;
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        TwtApStation& station = m_context->stations[i];
        if (const auto arrivals = station.backlog.TakeArrivals();
            m_measuredTraffic && span.IsStrictlyPositive())
        {
            problem.stations[i].traffic =
                TwtMakeMeasuredTraffic(arrivals, span, *station.profile.traffic);
        }
        if (const auto& wanted = station.membership.GetWanted();
            wanted && !wanted->individual && station.missed < TwtApStation::MAX_MISSED)
        {
            present.push_back(i);
        }
    }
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

void
TwtSchedulerManager::NotifyChange(uint32_t station, const std::optional<TwtAgreement>& earlier)
{
    const Mac48Address address = m_context->stations[station].address;
    if (earlier)
    {
        m_endedTrace(address, earlier->id);
    }
    if (const auto agreement = GetAgreement(station))
    {
        NS_LOG_INFO(address << " has the agreement " << +agreement->id);
        m_acceptedTrace(address, agreement->id);
    }
}

} // namespace ns3
