// SPDX-License-Identifier: GPL-2.0-only

#include "twt-queue-meter.h"

#include "../../compat/twt-compat.h"
#include "../../compat/twt-multi-link.h"

#include "ns3/simulator.h"
#include "ns3/twt-mcs-link-model.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-mpdu.h"

namespace ns3
{

Ptr<TwtQueueMeter>
TwtQueueMeter::FollowStation(Ptr<WifiMac> mac)
{
    using FrameCallback = Callback<void, Ptr<const WifiMpdu>>;
    const auto meter = Create<TwtQueueMeter>();
    mac->TraceConnectWithoutContext("AckedMpdu", FrameCallback([meter](Ptr<const WifiMpdu> mpdu) {
                                        meter->NotifyEnd(*mpdu, true);
                                    }));
    mac->TraceConnectWithoutContext("DroppedMpdu",
                                    Callback<void, WifiMacDropReason, Ptr<const WifiMpdu>>(
                                        [meter](WifiMacDropReason, Ptr<const WifiMpdu> mpdu) {
                                            meter->NotifyEnd(*mpdu, false);
                                        }));
    const FrameCallback enqueue([meter](Ptr<const WifiMpdu> mpdu) { meter->NotifyQueued(*mpdu); });
    // Those two traces miss some frames, such as those that a TwtDeadlineQueue drops.
    const FrameCallback dequeue([meter, mac = PeekPointer(mac)](Ptr<const WifiMpdu> mpdu) {
        meter->NotifyEnd(*mpdu, twtcompat::IsAcknowledgedUntraced(*mac));
    });
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        mac->GetTxopQueue(ac)->TraceConnectWithoutContext("Enqueue", enqueue);
        mac->GetTxopQueue(ac)->TraceConnectWithoutContext("Dequeue", dequeue);
    }
    return meter;
}

uint32_t
TwtQueueMeter::GetPayload(const WifiMpdu& mpdu)
{
    constexpr uint32_t headers = TwtMcsLinkModel::MPDU_OVERHEAD;
    return std::max(mpdu.GetSize(), headers) - headers;
}

void
TwtQueueMeter::NotifyQueued(const WifiMpdu& mpdu)
{
    if (!mpdu.GetHeader().HasData())
    {
        return;
    }
    if (!mpdu.GetHeader().IsQosAmsdu())
    {
        ++m_status.packets;
        m_status.bytes += GetPayload(mpdu);
        m_waiting.emplace(&mpdu, Simulator::Now());
    }
    else if (const std::size_t packets = std::distance(mpdu.begin(), mpdu.end());
             m_waiting.count(&mpdu) < packets && m_waiting.count(m_dequeued) > 0)
    {
        m_waiting.emplace(&mpdu, m_waiting.extract(m_dequeued).mapped());
    }
}

void
TwtQueueMeter::NotifyDequeued(const WifiMpdu& mpdu)
{
    m_dequeued = &mpdu;
}

void
TwtQueueMeter::NotifyEnd(const WifiMpdu& mpdu, bool delivered)
{
    const WifiMpdu* frame = &twtcompat::GetOriginal(mpdu);
    uint64_t packets = 0;
    Time delay;
    while (const auto entry = m_waiting.extract(frame))
    {
        ++packets;
        delay += Simulator::Now() - entry.mapped();
    }
    if (!delivered)
    {
        m_status.dropped += packets;
        m_dropped = {frame, Simulator::Now(), packets, delay};
        return;
    }
    // Older releases trace an Ack only after its frame has left the queue, which looked like a
    // drop.
    if (frame == m_dropped.frame && Simulator::Now() == m_dropped.time)
    {
        m_status.dropped -= m_dropped.packets;
        packets += m_dropped.packets;
        delay += m_dropped.delay;
        m_dropped = {};
    }
    m_status.delivered += packets;
    m_status.totalDelay += delay;
}

TwtQueueStatus
TwtQueueMeter::GetStatus() const
{
    TwtQueueStatus status = m_status;
    status.backlog = m_waiting.size();
    for (const auto& [mpdu, since] : m_waiting)
    {
        status.oldestWait = Max(status.oldestWait, Simulator::Now() - since);
    }
    return status;
}

} // namespace ns3
