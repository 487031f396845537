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
    m_mac = nullptr;
    m_uncollected.clear();
    Object::DoDispose();
}

void
TwtLegacyAp::Attach(Ptr<WifiMac> mac)
{
    m_mac = mac;
    m_feManager = StaticCast<TwtFrameExchangeManager>(mac->GetFrameExchangeManager());
    m_feManager->SetLegacyListener(this);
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
    m_held[address];
}

std::size_t
TwtLegacyAp::CountFrames(Mac48Address station) const
{
    return m_held.at(station).size();
}

void
TwtLegacyAp::NotifyEnqueue(Ptr<const WifiMpdu> mpdu)
{
    const WifiMacHeader& header = mpdu->GetHeader();
    if (!header.IsQosData() ||
        !(header.GetAddr1().IsGroup() || m_held.count(header.GetAddr1()) > 0))
    {
        return;
    }
    const auto queue = m_mac->GetTxopQueue(QosUtilsMapTidToAc(header.GetQosTid()));
    Frame frame{mpdu->GetPacket(), header, Simulator::Now() + queue->GetMaxDelay()};
    frame.header.SetQosAckPolicy(WifiMacHeader::NORMAL_ACK);
    if (!header.GetAddr1().IsGroup())
    {
        Hold(frame, queue->GetMaxSize().GetValue());
        m_uncollected.push_back(mpdu);
        Simulator::ScheduleNow(&TwtLegacyAp::Collect, this);
        return;
    }
    for (const auto& [station, frames] : m_held)
    {
        if (station != header.GetAddr3() &&
            m_mac->GetWifiRemoteStationManager()->IsAssociated(station))
        {
            frame.header.SetAddr1(station);
            Hold(frame, queue->GetMaxSize().GetValue());
        }
    }
}

void
TwtLegacyAp::Hold(const Frame& frame, uint32_t limit)
{
    if (m_count >= limit)
    {
        m_dropTrace(frame.packet, TwtOutcome::OVERFLOWED);
        m_mac->NotifyTxDrop(frame.packet);
        return;
    }
    const Mac48Address station = frame.header.GetAddr1();
    NS_LOG_DEBUG("Holding a frame for " << station);
    const auto goesBefore = [](const Frame& a, const Frame& b) {
        return QosUtilsMapTidToAc(a.header.GetQosTid()) > QosUtilsMapTidToAc(b.header.GetQosTid());
    };
    std::deque<Frame>& frames = m_held.at(station);
    frames.insert(std::upper_bound(frames.begin(), frames.end(), frame, goesBefore), frame);
    ++m_count;
    Simulator::Schedule(frame.expiry - Simulator::Now(), &TwtLegacyAp::Expire, this, station);
}

void
TwtLegacyAp::Collect()
{
    for (const auto& mpdu : std::exchange(m_uncollected, {}))
    {
        m_mac->GetQosTxop(mpdu->GetHeader().GetQosTid())
            ->GetWifiMacQueue()
            ->DequeueIfQueued({mpdu});
    }
}

void
TwtLegacyAp::Expire(Mac48Address station)
{
    std::deque<Frame>& frames = m_held.at(station);
    for (auto frame = frames.begin(); frame != frames.end();)
    {
        if (frame->expiry > Simulator::Now())
        {
            ++frame;
            continue;
        }
        // One that is on the air may yet arrive.
        if (frame->packet->GetUid() != m_sent || Simulator::Now() > m_ackDue)
        {
            m_dropTrace(frame->packet, TwtOutcome::EXPIRED);
            m_mac->NotifyTxDrop(frame->packet);
        }
        frame = frames.erase(frame);
        --m_count;
    }
}

bool
TwtLegacyAp::NotifyAccess(AcIndex /* ac */)
{
    Collect();
    return false;
}

bool
TwtLegacyAp::NotifyRx(const WifiMpdu& mpdu)
{
    const WifiMacHeader& header = mpdu.GetHeader();
    if (header.GetAddr1() != m_mac->GetAddress())
    {
        return false;
    }
    if (header.IsAck() && Simulator::Now() <= m_ackDue)
    {
        std::deque<Frame>& frames = m_held.at(m_receiver);
        if (const auto sent = std::find_if(
                frames.begin(),
                frames.end(),
                [this](const Frame& frame) { return frame.packet->GetUid() == m_sent; });
            sent != frames.end())
        {
            frames.erase(sent);
            --m_count;
        }
        return true;
    }
    const bool poll = header.IsQosData() && !header.HasData() && !header.IsQosEosp() &&
                      m_held.count(header.GetAddr2()) > 0;
    if (poll && !m_feManager->AwaitsResponse())
    {
        Simulator::Schedule(m_mac->GetWifiPhy()->GetSifs(),
                            &TwtLegacyAp::Respond,
                            this,
                            header.GetAddr2());
    }
    return poll;
}

void
TwtLegacyAp::Respond(Mac48Address station)
{
    if (CountFrames(station) == 0)
    {
        return;
    }
    NS_LOG_DEBUG("Answering a poll from " << station);
    Frame& frame = m_held.at(station).front();
    m_receiver = station;
    m_sent = frame.packet->GetUid();
    const Ptr<WifiPhy> phy = m_mac->GetWifiPhy();
    // An Ack takes at most 50 us in OFDM.
    m_ackDue = Simulator::Now() + m_feManager->Transmit(frame.packet, frame.header) +
               phy->GetSifs() + phy->GetSlot() + MicroSeconds(50);
    frame.header.SetRetry();
}

} // namespace ns3
