// SPDX-License-Identifier: GPL-2.0-only

#include "twt-scheduler-manager.h"

#include "../compat/twt-compat.h"
#include "twt-access-point.h"
#include "twt-device-setup.h"
#include "twt-replanning.h"
#include "twt-station-manager.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/string.h"
#include "ns3/twt-error.h"
#include "ns3/twt-schedule-planner.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-utils.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtSchedulerManager");
NS_OBJECT_ENSURE_REGISTERED(TwtSchedulerManager);

TypeId
TwtSchedulerManager::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtSchedulerManager")
            .SetParent<Object>()
            .SetGroupName("Twt")
            .AddConstructor<TwtSchedulerManager>()
            .AddAttribute("StartTime",
                          "The time from which the groups' offsets and the power budgets count, "
                          "rounded up to 1024 us. No trigger is sent before it.",
                          TimeValue(Seconds(1)),
                          MakeTimeAccessor(&TwtSchedulerManager::m_startTime),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("Block",
                          "Time between Basic Triggers in a service period.",
                          TimeValue(MilliSeconds(1)),
                          MakeTimeAccessor(&TwtSchedulerManager::m_block),
                          MakeTimeChecker(MicroSeconds(1)))
            .AddAttribute("RuTones",
                          "Size of the resource units: 26, 52, 106, 242, 484, 996 or 1992.",
                          UintegerValue(52),
                          MakeUintegerAccessor(&TwtSchedulerManager::m_ruTones),
                          MakeUintegerChecker<uint32_t>(26, 1992))
            .AddAttribute("Allocator",
                          "Type and attributes of each group's TwtAllocator.",
                          StringValue("ns3::TwtDppAllocator"),
                          MakeObjectFactoryAccessor(&TwtSchedulerManager::m_allocator),
                          MakeObjectFactoryChecker())
            .AddAttribute("Grouping",
                          "Type and attributes of the TwtGrouping.",
                          StringValue("ns3::TwtGreedyGrouping"),
                          MakeObjectFactoryAccessor(&TwtSchedulerManager::m_grouping),
                          MakeObjectFactoryChecker())
            .AddAttribute(
                "Broadcast",
                "Run broadcast groups. If false, the AP makes only individual agreements.",
                BooleanValue(true),
                MakeBooleanAccessor(&TwtSchedulerManager::m_broadcast),
                MakeBooleanChecker())
            .AddAttribute("AutoGroups",
                          "Let the Planner choose the groups, and their first members.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&TwtSchedulerManager::m_autoGroups),
                          MakeBooleanChecker())
            .AddAttribute("Planner",
                          "Attributes of the TwtSchedulePlanner.",
                          StringValue("ns3::TwtSchedulePlanner"),
                          MakeObjectFactoryAccessor(&TwtSchedulerManager::m_planner),
                          MakeObjectFactoryChecker())
            .AddAttribute("ReplanInterval",
                          "Time between calls of Replan(), from the StartTime; 0 for none.",
                          TimeValue(Time()),
                          MakeTimeAccessor(&TwtSchedulerManager::m_replanInterval),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("MeasuredTraffic",
                          "Replan for the traffic that buffer reports have shown since the last "
                          "time, not for that declared.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&TwtSchedulerManager::m_measuredTraffic),
                          MakeBooleanChecker())
            .AddAttribute("MeasuredChannel",
                          "Allocate by the gains that the AP has measured, not by the true ones.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&TwtSchedulerManager::m_measuredChannel),
                          MakeBooleanChecker())
            .AddAttribute("RayleighCoherence",
                          "How long a Rayleigh fade of an RU lasts, rounded up to blocks; 0 for no "
                          "such fading.",
                          TimeValue(Time()),
                          MakeTimeAccessor(&TwtSchedulerManager::m_coherence),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("EarlyEnd",
                          "End a service period early for members that have nothing left, with "
                          "More TF and EOSP.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&TwtSchedulerManager::m_earlyEnd),
                          MakeBooleanChecker())
            .AddAttribute("HoldLimit",
                          "The most downlink frames to hold for a sleeping station.",
                          UintegerValue(500),
                          MakeUintegerAccessor(&TwtSchedulerManager::m_holdLimit),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("ControlRate",
                          "Rate of triggers and their BlockAcks, in Mb/s: 6, 12 or 24.",
                          UintegerValue(24),
                          MakeUintegerAccessor(&TwtSchedulerManager::m_controlRate),
                          MakeUintegerChecker<uint32_t>(6, 24))
            .AddAttribute("MaxErrorRate",
                          "Share of MPDUs that may be lost at the least SNR for an MCS.",
                          DoubleValue(0.01),
                          MakeDoubleAccessor(&TwtSchedulerManager::m_maxErrorRate),
                          MakeDoubleChecker<double>(1e-4, 0.9))
            .AddAttribute("MinPower",
                          "The stations' least transmit power, in dBm. They get steps of 1 dB from "
                          "their TxPowerEnd down to it.",
                          DoubleValue(-10),
                          MakeDoubleAccessor(&TwtSchedulerManager::m_minPower),
                          MakeDoubleChecker<double>(-60, 40))
            .AddTraceSource("Accepted",
                            "The AP begins to serve an agreement: the station, and the Broadcast "
                            "TWT ID or flow identifier.",
                            MakeTraceSourceAccessor(&TwtSchedulerManager::m_acceptedTrace),
                            "ns3::TwtSchedulerManager::AcceptedCallback")
            .AddTraceSource("Ended",
                            "The AP stops serving an agreement.",
                            MakeTraceSourceAccessor(&TwtSchedulerManager::m_endedTrace),
                            "ns3::TwtSchedulerManager::AcceptedCallback")
            .AddTraceSource("Allocation",
                            "The allocator gives a station an RU and a power.",
                            MakeTraceSourceAccessor(&TwtSchedulerManager::m_allocationTrace),
                            "ns3::TwtSchedulerManager::AllocationCallback")
            .AddTraceSource("Trigger",
                            "A Basic Trigger or a poll is about to be sent.",
                            MakeTraceSourceAccessor(&TwtSchedulerManager::m_triggerTrace),
                            "ns3::TwtSchedulerManager::TriggerCallback");
    return tid;
}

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
    m_stations.push_back(mac);
    m_problem.stations.push_back(profile);
    if (!m_context)
    {
        return;
    }
    const auto station = static_cast<uint32_t>(m_stations.size() - 1);
    SetUpStation(*m_context, station);
    m_problem.channel = m_context->uplink->GetModel();
    m_problem.CheckStations();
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
        SetUpStation(*context, i);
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
TwtSchedulerManager::SetUpStation(TwtApContext& context, uint32_t station)
{
    const Ptr<WifiMac> mac = m_stations[station];
    TwtSetUpStation(mac, m_mac, context.radio);
    context.uplink->AddStation(mac->GetWifiPhy());
    mac->GetObject<TwtStationManager>()->SetAttribute("MaxPacketSize",
                                                      UintegerValue(context.largestPacket));
    Ptr<TwtTraffic>& traffic = m_problem.stations[station].traffic;
    traffic = traffic ? traffic : TwtGuessTraffic(mac);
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
