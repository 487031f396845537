// SPDX-License-Identifier: GPL-2.0-only

#include "twt-legacy-ap.h"

#include "ns3/log.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtLegacyAp");
NS_OBJECT_ENSURE_REGISTERED(TwtLegacyAp);

TypeId
TwtLegacyAp::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtLegacyAp")
                            .SetParent<Object>()
                            .SetGroupName("Twt")
                            .AddTraceSource("Drop",
                                            "A packet expires, or finds no room.",
                                            MakeTraceSourceAccessor(&TwtLegacyAp::m_dropTrace),
                                            "ns3::TwtStationManager::DropCallback");
    return tid;
}

void
TwtLegacyAp::DoDispose()
{
    m_feManager->SetLegacyListener(nullptr);
    m_feManager = nullptr;
    m_uncollected.clear();
    Object::DoDispose();
}

void
TwtLegacyAp::Attach(Ptr<WifiMac> mac, uint8_t linkId)
{
    m_feManager = StaticCast<TwtApFrameExchangeManager>(mac->GetFrameExchangeManager(linkId));
    m_feManager->SetLegacyListener(this);
    m_buffer = m_feManager->GetPowerSaveBuffer();
    mac->AggregateObject(this);
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        mac->GetTxopQueue(ac)->TraceConnectWithoutContext(
            "Enqueue",
            MakeCallback(&TwtLegacyAp::NotifyEnqueue, this));
    }
}

void
TwtLegacyAp::AddStation(Mac48Address address)
{
    m_stations.insert(address);
    m_feManager->GetPowerStates().Get(address).EnterPowerSave();
}

std::size_t
TwtLegacyAp::CountFrames(Mac48Address station) const
{
    return m_buffer->Get(station).GetSize();
}

TwtPowerSaveBuffer::DropListener
TwtLegacyAp::MakeDropListener()
{
    return
        [this](Ptr<WifiMpdu> mpdu, TwtOutcome reason) { m_dropTrace(mpdu->GetPacket(), reason); };
}

void
TwtLegacyAp::NotifyEnqueue(Ptr<const WifiMpdu> mpdu)
{
    const WifiMacHeader& header = mpdu->GetHeader();
    if (header.IsQosData() && header.GetAddr1().IsGroup())
    {
        for (Mac48Address station : m_stations)
        {
            if (station != header.GetAddr3() && m_feManager->IsAssociated(station))
            {
                Hold(*mpdu, station);
            }
        }
    }
    else if (header.IsQosData() && m_stations.count(header.GetAddr1()) > 0)
    {
        Hold(*mpdu, header.GetAddr1());
        // A queue cannot be changed from its own trace.
        m_uncollected.push_back(mpdu);
        Simulator::ScheduleNow(&TwtLegacyAp::Collect, this);
    }
}

void
TwtLegacyAp::Hold(const WifiMpdu& mpdu, Mac48Address station)
{
    WifiMacHeader header = mpdu.GetHeader();
    header.SetAddr1(station);
    header.SetQosAckPolicy(WifiMacHeader::NORMAL_ACK);
    // As in ns-3's own power save, all stations share the room of one queue.
    const auto queue = m_feManager->GetMac()->GetTxopQueue(QosUtilsMapTidToAc(header.GetQosTid()));
    std::size_t held = 0;
    for (Mac48Address each : m_stations)
    {
        held += CountFrames(each);
    }
    m_buffer->Hold(Create<WifiMpdu>(mpdu.GetPacket(), header),
                   {Simulator::Now() + queue->GetMaxDelay(), false},
                   held >= queue->GetMaxSize().GetValue(),
                   MakeDropListener());
    Simulator::Schedule(queue->GetMaxDelay(), &TwtLegacyAp::Expire, this, station);
}

void
TwtLegacyAp::Collect()
{
    for (const auto& mpdu : std::exchange(m_uncollected, {}))
    {
        m_feManager->GetMac()
            ->GetQosTxop(mpdu->GetHeader().GetQosTid())
            ->GetWifiMacQueue()
            ->DequeueIfQueued({mpdu});
    }
}

void
TwtLegacyAp::Expire(Mac48Address station)
{
    const Time now = Simulator::Now();
    for (const TwtHeldFrames::Frame& frame : m_buffer->Get(station).Expire(now + TimeStep(1)))
    {
        // One that is on the air may yet arrive.
        if (frame.mpdu != m_sent || now > m_ackDue)
        {
            m_buffer->Drop(frame.mpdu, TwtOutcome::EXPIRED, MakeDropListener());
        }
    }
}

bool
TwtLegacyAp::NotifyAccess(AcIndex /* ac */)
{
    Collect();
    return false;
}

void
TwtLegacyAp::NotifyAck()
{
    TwtHeldFrames& held = m_buffer->Get(m_sent->GetHeader().GetAddr1());
    if (const auto& frames = held.Get(m_sent->GetHeader().GetQosTid());
        !frames.empty() && frames.begin()->second.mpdu == m_sent)
    {
        held.Remove(frames.begin()->second);
    }
}

bool
TwtLegacyAp::NotifyRx(const WifiMpdu& mpdu)
{
    const WifiMacHeader& header = mpdu.GetHeader();
    if (header.GetAddr1() != m_feManager->GetAddress())
    {
        return false;
    }
    if (header.IsAck() && Simulator::Now() <= m_ackDue)
    {
        NotifyAck();
        return true;
    }
    const bool poll = header.IsQosData() && !header.HasData() && !header.IsQosEosp() &&
                      m_stations.count(header.GetAddr2()) > 0;
    if (poll && !m_feManager->AwaitsResponse())
    {
        Simulator::Schedule(m_feManager->GetPhy()->GetSifs(),
                            &TwtLegacyAp::Respond,
                            this,
                            header.GetAddr2());
    }
    return poll;
}

void
TwtLegacyAp::Respond(Mac48Address station)
{
    TwtHeldFrames& held = m_buffer->Get(station);
    for (uint8_t tid : TWT_TIDS_BY_PRIORITY)
    {
        if (!held.Get(tid).empty())
        {
            NS_LOG_DEBUG("Answering a poll from " << station);
            // The frame stays in the buffer until its Ack comes, and goes again as a retry if not.
            m_sent = held.Lend(held.Get(tid).begin()->second);
            m_ackDue =
                Simulator::Now() + m_feManager->Transmit(m_sent->GetPacket(), m_sent->GetHeader());
            m_sent->GetHeader().SetRetry();
            held.Add(m_sent);
            return;
        }
    }
}

} // namespace ns3
