// SPDX-License-Identifier: GPL-2.0-only

#include "twt-station-manager.h"

#include "../compat/twt-compat.h"
#include "../frames/twt-management-body.h"
#include "twt-deadline-queue.h"
#include "twt-sta-fem.h"

#include "ns3/boolean.h"
#include "ns3/log.h"
#include "ns3/twt-error.h"
#include "ns3/twt-traffic.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"

#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtStationManager");
NS_OBJECT_ENSURE_REGISTERED(TwtStationManager);

TypeId
TwtStationManager::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtStationManager")
            .SetParent<Object>()
            .SetGroupName("Twt")
            .AddConstructor<TwtStationManager>()
            .AddAttribute("BufferSize",
                          "Packets that the station holds; one more drops the oldest.",
                          UintegerValue(500),
                          MakeUintegerAccessor(&TwtStationManager::m_buffer),
                          MakeUintegerChecker<uint32_t>(1, 1000000))
            .AddAttribute("MaxPacketSize",
                          "The largest UDP payload, in bytes, that the AP sizes its grants for. "
                          "The TwtSchedulerManager sets it from the declared traffic.",
                          UintegerValue(TwtTraffic::MAX_PACKET_SIZE),
                          MakeUintegerAccessor(&TwtStationManager::m_maxPacketSize),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("SetupTimeout",
                          "How long to wait for a TWT Setup response before asking again.",
                          TimeValue(MilliSeconds(100)),
                          MakeTimeAccessor(&TwtStationManager::m_setupTimeout),
                          MakeTimeChecker(MilliSeconds(1)))
            .AddAttribute("WakeLead",
                          "How long before a service period or a beacon the PHY wakes.",
                          TimeValue(MicroSeconds(10)),
                          MakeTimeAccessor(&TwtStationManager::m_wakeLead),
                          MakeTimeChecker(MicroSeconds(2)))
            .AddAttribute("BeaconTimeout",
                          "How long to stay awake for a beacon that is late.",
                          TimeValue(MilliSeconds(10)),
                          MakeTimeAccessor(&TwtStationManager::m_beaconTimeout),
                          MakeTimeChecker(MilliSeconds(1)))
            .AddTraceSource("Joined",
                            "The AP accepts the station: the Broadcast TWT ID and the periods.",
                            MakeTraceSourceAccessor(&TwtStationManager::m_joinedTrace),
                            "ns3::TwtStationManager::JoinedCallback")
            .AddTraceSource("Drop",
                            "A packet expires or is pushed out of the buffer.",
                            MakeTraceSourceAccessor(&TwtStationManager::m_dropTrace),
                            "ns3::TwtStationManager::DropCallback");
    return tid;
}

TwtStationManager::TwtStationManager() = default;
TwtStationManager::~TwtStationManager() = default;

void
TwtStationManager::DoDispose()
{
    m_negotiationEvent.Cancel();
    m_radioEvent.Cancel();
    m_queue.reset();
    m_fem = nullptr;
    m_mac = nullptr;
    Object::DoDispose();
}

void
TwtStationManager::Attach(Ptr<WifiMac> mac)
{
    NS_LOG_FUNCTION(this << mac);
    m_fem = DynamicCast<TwtStaFem>(mac->GetFrameExchangeManager());
    if (!m_fem || mac->GetObject<TwtStationManager>())
    {
        TwtRefuse("the device ",
                  mac->GetAddress(),
                  " cannot become a TWT station; make it an ns3::StaWifiMac with TwtMacHelper, and "
                  "install TWT on it once");
    }
    m_mac = mac;
    mac->AggregateObject(this);
    mac->TraceConnectWithoutContext("DeAssoc", MakeCallback(&TwtStationManager::Leave, this));
    mac->TraceConnectWithoutContext("MacTx", MakeCallback(&TwtStationManager::CheckSize, this));
    // An A-MSDU would merge packets that have different deadlines.
    for (const char* name :
         {"BE_MaxAmsduSize", "BK_MaxAmsduSize", "VI_MaxAmsduSize", "VO_MaxAmsduSize"})
    {
        mac->SetAttribute(name, UintegerValue(0));
    }

    UintegerValue maxMissed;
    mac->GetAttribute("MaxMissedBeacons", maxMissed);
    m_maxMissedBeacons = maxMissed.Get();
    m_wakeSchedule.emplace(m_wakeLead, m_beaconTimeout, m_maxMissedBeacons / 2);
    m_queue = std::make_unique<TwtDeadlineQueue>(
        mac,
        m_buffer,
        [this](Ptr<const Packet> packet, TwtOutcome reason) { m_dropTrace(packet, reason); },
        [this](Ptr<const WifiMpdu> mpdu) { NoteArrival(mpdu); });

    m_fem->SetAttribute("SetQueueSize", BooleanValue(true));
    m_fem->hasManagement = [this](AcIndex ac) { return m_queue->HasManagement(ac); };
    m_fem->onTrigger = [this](Time end) { return PrepareAnswer(end); };
    m_fem->onBeacon = [this](Ptr<const WifiMpdu> beacon) { HearBeacon(beacon); };
    m_fem->onSetup = [this](Mac48Address from, const TwtSetupHeader& setup, double /* rssi */) {
        if (from == m_fem->GetBssid())
        {
            HearSetup(setup);
        }
    };
}

std::optional<uint8_t>
TwtStationManager::GetGroupId() const
{
    return m_negotiation.GetState() == TwtNegotiation::State::MEMBER
               ? std::optional(m_negotiation.GetId())
               : std::nullopt;
}

void
TwtStationManager::HearBeacon(Ptr<const WifiMpdu> beacon)
{
    const TwtManagementBody body(beacon->GetHeader(), beacon->GetPacket());
    m_wakeSchedule->HearBeacon(body.GetTimestamp(), body.GetBeaconInterval());
    m_giveUp = Simulator::Now() + body.GetBeaconInterval() * m_maxMissedBeacons;
    if (const auto element = body.FindTwtElement())
    {
        m_negotiation.HearAnnouncement(*element);
        m_fem->WantAgreement(0);
    }
    Negotiate();
}

bool
TwtStationManager::PrepareAnswer(Time end)
{
    // Stock code asserts if the station leaves its AP in the middle of an exchange.
    if (end + MilliSeconds(1) >= m_giveUp)
    {
        return false;
    }
    m_queue->ExpireBefore(end + MicroSeconds(1)); // with 300 m to travel
    return true;
}

void
TwtStationManager::HearSetup(const TwtSetupHeader& setup)
{
    NS_LOG_FUNCTION(this << setup);
    if (!m_negotiation.HearResponse(setup, Simulator::Now()))
    {
        return;
    }
    m_nextRequest = Simulator::Now();
    if (const auto id = GetGroupId())
    {
        NS_LOG_INFO(m_mac->GetAddress() << " joined group " << +*id);
        m_fem->HoldData(true);
        m_joinedTrace(*id, m_negotiation.GetGroup());
    }
    Negotiate();
}

void
TwtStationManager::CheckSize(Ptr<const Packet> packet) const
{
    constexpr uint32_t headers = 36; // LLC, IPv4 and UDP
    if (packet->GetSize() > m_maxPacketSize + headers)
    {
        TwtRefuse(m_mac->GetAddress(),
                  " was given a packet like a UDP payload of ",
                  packet->GetSize() - headers,
                  " bytes, which may never fit grants made for ",
                  m_maxPacketSize,
                  "; declare traffic with that PacketSize in its TwtStationProfile");
    }
}

void
TwtStationManager::NoteArrival(Ptr<const WifiMpdu> mpdu)
{
    if (mpdu->GetHeader().IsQosData())
    {
        m_fem->WantAgreement(mpdu->GetHeader().GetQosTid());
    }
    if (GetGroupId() && m_negotiationEvent.IsExpired() && IsNegotiating())
    {
        m_negotiationEvent = Simulator::ScheduleNow(&TwtStationManager::Negotiate, this);
    }
}

void
TwtStationManager::Leave(Mac48Address ap)
{
    NS_LOG_FUNCTION(this << ap);
    m_negotiation = {};
    m_fem->HoldData(false);
}

bool
TwtStationManager::IsNegotiating() const
{
    return m_negotiation.GetState() == TwtNegotiation::State::ASKING ||
           (GetGroupId() && (!m_fem->HasAgreements() || m_queue->HasManagement()));
}

void
TwtStationManager::Negotiate()
{
    m_negotiationEvent.Cancel();
    UpdateRadio();
    if (!IsNegotiating())
    {
        return;
    }
    m_negotiationEvent = Simulator::Schedule(MilliSeconds(2), &TwtStationManager::Negotiate, this);
    // Block Ack comes first: the AP may trigger as soon as it has accepted.
    if (!GetGroupId() && m_fem->HasAgreements() && !m_queue->HasManagement() &&
        Simulator::Now() >= m_nextRequest)
    {
        m_nextRequest = Simulator::Now() + m_setupTimeout;
        m_fem->SendSetup(m_fem->GetBssid(), m_negotiation.MakeRequest());
    }
    m_fem->SendManagement();
}

void
TwtStationManager::UpdateRadio()
{
    m_radioEvent.Cancel();
    const Ptr<WifiPhy> phy = m_mac->GetWifiPhy();
    const Time now = Simulator::Now();
    auto advice = GetGroupId() && !IsNegotiating()
                      ? m_wakeSchedule->Advise(m_negotiation.GetGroup(), now)
                      : TwtWakeSchedule::Advice{true, Time::Max()};
    if (phy->IsStateOff())
    {
        return;
    }
    if (advice.awake && phy->IsStateSleep())
    {
        phy->ResumeFromSleep();
    }
    else if (!advice.awake && !phy->IsStateSleep())
    {
        // At the instant a frame or one of its fields ends, the PHY reads as idle though it is not
        // done. So it must be idle at two looks in a row.
        if (!phy->IsStateIdle() || m_fem->IsInExchange())
        {
            advice.until = Min(advice.until, now + phy->GetDelayUntilIdle() + MicroSeconds(2));
        }
        else if (std::exchange(m_lastIdle, now) == now - TimeStep(1))
        {
            twtcompat::Sleep(phy);
        }
        else
        {
            advice.until = now + TimeStep(1);
        }
    }
    if (advice.until != Time::Max())
    {
        m_radioEvent =
            Simulator::Schedule(advice.until - now, &TwtStationManager::UpdateRadio, this);
    }
}

} // namespace ns3
