// SPDX-License-Identifier: GPL-2.0-only

#include "twt-scheduler-manager.h"

#include "../compat/twt-compat.h"
#include "../phy/twt-ru-fading.h"
#include "twt-device-setup.h"
#include "twt-negotiation.h"
#include "twt-station-manager.h"
#include "twt-trigger-sender.h"

#include "ns3/ap-wifi-mac.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/spectrum-channel.h"
#include "ns3/string.h"
#include "ns3/twt-error.h"
#include "ns3/uinteger.h"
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
                            "A station becomes a member: its address and the Broadcast TWT ID.",
                            MakeTraceSourceAccessor(&TwtSchedulerManager::m_acceptedTrace),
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
    m_controllers.clear();
    m_context.reset();
    m_problem = {};
    m_fading = nullptr;
    m_stations.clear();
    m_sender = nullptr;
    m_mac = nullptr;
    Object::DoDispose();
}

void
TwtSchedulerManager::Attach(Ptr<WifiMac> mac)
{
    NS_LOG_FUNCTION(this << mac);
    TwtCheckAp(mac);
    m_mac = mac;
    m_sender = CreateObject<TwtTriggerSender>();
    mac->AggregateObject(m_sender);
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
    CheckUnprepared();
    if (!mac->GetObject<TwtStationManager>() ||
        !m_stationAt.emplace(mac->GetAddress(), m_stations.size()).second)
    {
        TwtRefuse("the station ",
                  mac->GetAddress(),
                  " cannot be added; attach a TwtStationManager to it, and add it once");
    }
    m_stations.push_back(mac);
    m_problem.stations.push_back(profile);
    m_isMember.push_back(false);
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

bool
TwtSchedulerManager::IsMember(uint32_t station) const
{
    return m_isMember.at(station);
}

void
TwtSchedulerManager::Prepare()
{
    if (m_context)
    {
        return;
    }
    NS_LOG_FUNCTION(this);
    if (!m_mac)
    {
        TwtRefuse("the TwtSchedulerManager has no AP; attach it to one");
    }
    m_schedule = TwtAirSchedule::Round(m_problem.groups, m_block);
    for (const std::string& note : m_schedule.notes)
    {
        NS_LOG_WARN(note);
    }
    MakeContext();

    m_problem.block = m_block;
    m_problem.groups = m_schedule.groups;
    m_problem.link = m_context->link;
    m_problem.channel = m_context->uplink->GetModel();
    m_problem.allocator = m_allocator;
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        Ptr<TwtTraffic>& traffic = m_problem.stations[i].traffic;
        traffic = traffic ? traffic : TwtGuessTraffic(m_stations[i]);
        m_stations[i]->GetObject<TwtStationManager>()->SetAttribute(
            "MaxPacketSize",
            UintegerValue(traffic->GetPacketSize()));
    }
    const auto grouping = TwtGrouping::Make(m_grouping);
    grouping->AssignStreams(m_stream);
    m_plan = grouping->Plan(m_problem);

    for (TwtGroup& group : m_schedule.groups)
    {
        group.offset += m_context->origin;
        m_controllers.push_back(
            std::make_unique<TwtGroupController>(*m_context,
                                                 m_controllers.size(),
                                                 group,
                                                 m_allocator.Create<TwtAllocator>()));
    }
    Connect();
}

void
TwtSchedulerManager::MakeContext()
{
    auto context = std::make_unique<TwtApContext>();
    TwtRadio& radio = context->radio;
    radio.ruTones = m_ruTones;
    radio.minPower = DbmToW(m_minPower);
    radio.powerLevels = m_powerLevels;
    radio.controlRate = m_controlRate;
    radio.maxErrorRate = m_maxErrorRate;
    const auto phys = TwtSetUpRadios(m_mac, m_stations, radio);

    const Ptr<WifiPhy> phy = m_mac->GetWifiPhy();
    context->link = radio.MakeLinkModel(m_block);
    context->uplink = Create<TwtUplink>(phy,
                                        phys,
                                        radio,
                                        m_fading,
                                        TwtRandom::FromStream(m_stream < 0 ? -1 : m_stream + 1));
    context->origin =
        TwtGroup{Time(), MicroSeconds(TWT_WAKE_TIME_STEP_US), Time()}.GetNextStart(m_startTime);
    context->block = m_block;
    context->apPower =
        twtcompat::GetPowerDbm(phy, m_mac->GetWifiRemoteStationManager()->GetDefaultTxPowerLevel());
    if (std::abs(context->apPower - 10) > 30)
    {
        TwtRefuse("the AP transmits at ",
                  context->apPower,
                  " dBm, which a Trigger frame cannot state; use -20 to 40 dBm");
    }
    context->onAllocation = [this](const TwtAllocationRecord& record) {
        m_allocationTrace(record);
    };
    context->countTids = [this](uint32_t station) {
        const Mac48Address address = m_stations[station]->GetAddress();
        uint32_t count = 0;
        for (uint8_t tid = 0; tid < 8; ++tid)
        {
            count += twtcompat::CanReceive(m_mac, address, tid) ? 1 : 0;
        }
        return m_mac->GetWifiRemoteStationManager()->IsAssociated(address) ? count : 0;
    };
    m_context = std::move(context);
}

void
TwtSchedulerManager::Connect()
{
    if (m_fading)
    {
        StaticCast<SpectrumChannel>(m_mac->GetWifiPhy()->GetChannel())
            ->AddSpectrumPropagationLossModel(CreateObject<TwtRuFading>(m_context->uplink));
    }
    const auto fem = StaticCast<TwtApFem>(m_mac->GetFrameExchangeManager());
    fem->makeAnnouncement = [this] { return MakeElement(0, m_schedule.groups.size()); };
    fem->onSetup = [this](Mac48Address from, const TwtSetupHeader& request, double rssi) {
        HearRequest(from, request, rssi);
    };
    fem->onSetupSent = [this](Mac48Address to, const TwtSetupHeader& response) {
        NotifyResponseSent(to, response);
    };
    fem->onReport = [this](const WifiMacHeader& header) {
        if (const auto station = m_stationAt.find(header.GetAddr2()); station != m_stationAt.end())
        {
            m_controllers[m_plan.partition[station->second]]->Hear(Simulator::Now(),
                                                                   station->second,
                                                                   header.GetQosTid(),
                                                                   header.GetQosQueueSize(),
                                                                   header.HasData());
        }
    };

    std::vector<TwtGroupController*> groups;
    for (const auto& controller : m_controllers)
    {
        groups.push_back(controller.get());
    }
    std::vector<Mac48Address> addresses;
    for (const auto& station : m_stations)
    {
        addresses.push_back(station->GetAddress());
    }
    m_sender->onTrigger = [this](const TwtTrigger& trigger) { m_triggerTrace(trigger); };
    m_sender->Start(*m_context, groups, addresses);
}

TwtElement
TwtSchedulerManager::MakeElement(uint32_t first, uint32_t last) const
{
    TwtElement element;
    element.longUnit = m_schedule.longUnit;
    for (uint32_t group = first; group < last; ++group)
    {
        element.sets.push_back(TwtBroadcastSet::From(m_schedule.groups[group],
                                                     group + 1,
                                                     m_schedule.longUnit,
                                                     Simulator::Now()));
    }
    return element;
}

void
TwtSchedulerManager::HearRequest(Mac48Address from, const TwtSetupHeader& request, double rssi)
{
    NS_LOG_FUNCTION(this << from << request);
    if (!request.element.sets.front().request)
    {
        return;
    }
    const auto fem = StaticCast<TwtApFem>(m_mac->GetFrameExchangeManager());
    fem->ConfirmBlockAck(from, std::nullopt); // a station asks only once it has its agreements
    std::optional<TwtElement> planned;
    if (const auto station = m_stationAt.find(from); station != m_stationAt.end())
    {
        m_context->uplink->Calibrate(station->second, rssi);
        const uint32_t group = m_plan.partition[station->second];
        planned = MakeElement(group, group + 1);
    }
    fem->SendSetup(from, TwtAnswerRequest(request, planned));
}

void
TwtSchedulerManager::NotifyResponseSent(Mac48Address to, const TwtSetupHeader& response)
{
    // An Accept counts even if it was never acknowledged: the station may have heard it and
    // gone to sleep, and if it has not, it asks again.
    const TwtBroadcastSet& set = response.element.sets.front();
    if (set.command != TwtSetupCommand::ACCEPT)
    {
        return;
    }
    NS_LOG_INFO(to << " is a member of group " << +set.id);
    const uint32_t station = m_stationAt.at(to);
    m_controllers[set.id - 1]->Add(station, m_problem.stations[station]);
    m_isMember[station] = true;
    m_acceptedTrace(to, set.id);
    m_sender->Update();
}

} // namespace ns3
