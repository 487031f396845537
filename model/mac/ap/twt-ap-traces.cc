// SPDX-License-Identifier: GPL-2.0-only

#include "twt-ap-traces.h"

#include "../../compat/twt-compat.h"
#include "../../compat/twt-multi-link.h"

#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"

namespace ns3
{

TwtApTraces::TwtApTraces(Ptr<WifiMac> mac,
                         TwtPeerTable& peers,
                         TwtDownlinkMeter& meter,
                         const std::vector<std::unique_ptr<TwtApLink>>& links)
    : m_mac(mac),
      m_peers(peers),
      m_meter(meter),
      m_links(links)
{
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        m_edcas.push_back(m_mac->GetQosTxop(ac));
        m_queues.push_back(m_mac->GetTxopQueue(ac));
    }
    ConnectTraces(true);
    twtcompat::WatchBlockAck(m_mac, MakeCallback(&TwtApTraces::NotifyBlockAckState, this));
}

TwtApTraces::~TwtApTraces()
{
    ConnectTraces(false);
}

void
TwtApTraces::ConnectTraces(bool connect)
{
    const auto link =
        [connect](ObjectBase& source, const char* name, const CallbackBase& callback) {
            connect ? source.TraceConnectWithoutContext(name, callback)
                    : source.TraceDisconnectWithoutContext(name, callback);
        };
    link(*m_mac, "AckedMpdu", MakeCallback(&TwtApTraces::NotifyAcked, this));
    link(*m_mac, "DroppedMpdu", MakeCallback(&TwtApTraces::NotifyDropped, this));
    for (std::size_t i = 0; i < m_edcas.size(); ++i)
    {
        link(*m_edcas[i], "TxopTrace", MakeCallback(&TwtApTraces::NotifyTxopEnd, this));
        link(*m_queues[i], "Enqueue", MakeCallback(&TwtApTraces::NotifyEnqueue, this));
        link(*m_queues[i], "Dequeue", MakeCallback(&TwtApTraces::NotifyDequeue, this));
    }
}

std::optional<uint32_t>
TwtApTraces::FindReceiver(const WifiMpdu& mpdu) const
{
    const WifiMacHeader& header = twtcompat::GetOriginal(mpdu).GetHeader();
    return header.IsQosData() ? m_peers.Find(header.GetAddr1()) : std::nullopt;
}

void
TwtApTraces::NotifyEnqueue(Ptr<const WifiMpdu> mpdu)
{
    const auto station = FindReceiver(*mpdu);
    if (!station)
    {
        return;
    }
    // A frame that the buffer has lent to the queue was counted when it first came. It may
    // come back as an A-MSDU that has taken in another.
    const bool lent = m_links.front()->GetHeldFrames(*station).IsLent(mpdu);
    if (!lent || mpdu->GetHeader().IsQosAmsdu())
    {
        m_meter.NotifyQueued(*station, *mpdu, false);
    }
    if (!lent)
    {
        m_peers.NotifyDownlink(*station, mpdu->GetPacketSize());
        for (const auto& link : m_links)
        {
            link->NotifyQueued(*station, mpdu->GetHeader().GetQosTid());
        }
    }
}

void
TwtApTraces::NotifyDequeue(Ptr<const WifiMpdu> mpdu)
{
    if (const auto station = FindReceiver(*mpdu))
    {
        m_meter.NotifyDequeued(*station, *mpdu);
    }
}

void
TwtApTraces::NotifyAcked(Ptr<const WifiMpdu> mpdu)
{
    if (const auto station = FindReceiver(*mpdu))
    {
        m_meter.NotifyEnd(*station, *mpdu, true);
    }
}

void
TwtApTraces::NotifyDropped(WifiMacDropReason /* reason */, Ptr<const WifiMpdu> mpdu)
{
    if (const auto station = FindReceiver(*mpdu))
    {
        m_meter.NotifyEnd(*station, *mpdu, false);
    }
}

void
TwtApTraces::NotifyTxopEnd(Time start, Time /* duration */, uint8_t linkId)
{
    m_links.at(linkId)->NotifyTxopEnd(start);
}

void
TwtApTraces::NotifyBlockAckState(Mac48Address recipient, uint8_t tid)
{
    for (const auto& link : m_links)
    {
        link->NotifyBlockAckState(recipient, tid);
    }
}

} // namespace ns3
