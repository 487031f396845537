// SPDX-License-Identifier: GPL-2.0-only

#include "twt-packet-recorder.h"

#include "../common/twt-device-setup.h"
#include "../common/twt-queue-meter.h"
#include "../peers/twt-held-frames.h"

#include "ns3/simulator.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-mpdu.h"

#include <utility>

namespace ns3
{

namespace
{

/// Counts the packets that are still queued, and came before a time.
using CountBefore = std::function<uint64_t(Time)>;

/// Of the packets without a deadline, those that have been queued for too long.
uint64_t
CountOverdue(const std::optional<TwtGroup>& periods, uint64_t offered, const CountBefore& count)
{
    const Time twoPeriods = periods ? periods->interval * 2 + periods->duration : Time();
    const uint64_t missedTwo = count(Simulator::Now() - twoPeriods);
    // TCP keeps a standing queue. It is too long if it holds most packets, or if a stock queue
    // would have dropped them.
    return periods && 2 * missedTwo > offered
               ? missedTwo
               : count(Simulator::Now() - Max(twoPeriods, MilliSeconds(500)));
}

TwtFlowRecord
MakeFlow(const TwtPacketTotals& totals,
         uint8_t tid,
         const TwtDeadlineWatch& deadlines,
         const std::optional<TwtGroup>& periods,
         const CountBefore& count)
{
    constexpr double shortest = 0.5; // seconds, since a single burst is no steady load
    TwtFlowRecord flow;
    flow.tid = tid;
    flow.offered = totals.packets + totals.copies;
    flow.copies = totals.copies;
    flow.packetSize = static_cast<uint32_t>(std::max<uint64_t>(totals.bytes / flow.offered, 1));
    flow.seconds = std::max((totals.last - totals.first).GetSeconds(), shortest);
    flow.queued = count(Time::Max());
    const auto deadline = deadlines.GetDeadline(tid);
    flow.deadline = deadline ? std::optional(deadline->GetSeconds()) : std::nullopt;
    flow.overdue =
        deadline ? count(Simulator::Now() - *deadline) : CountOverdue(periods, flow.offered, count);
    flow.overflowed = totals.overflowed;
    flow.abandoned = totals.abandoned;
    flow.ended = flow.offered;
    flow.missed = std::min(totals.dropped + deadlines.CountLate(tid) + flow.overdue, flow.offered);
    return flow;
}

} // namespace

void
TwtPacketRecorder::Connect(Ptr<WifiMac> mac)
{
    const Ptr<TwtPacketRecorder> self(this);
    mac->TraceConnectWithoutContext(
        "DroppedMpdu",
        Callback<void, WifiMacDropReason, Ptr<const WifiMpdu>>(
            [self](WifiMacDropReason reason, Ptr<const WifiMpdu> mpdu) {
                if (const WifiMacHeader& header = mpdu->GetHeader();
                    reason == WIFI_MAC_DROP_REACHED_RETRY_LIMIT && header.IsQosData())
                {
                    self->m_uplink.at(header.GetQosTid()).Drop(TwtOutcome::LOST);
                    self->m_uplinkDeadlines.NotifyDropped(mpdu->GetPacket());
                }
            }));
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        const auto queue = mac->GetTxopQueue(ac);
        queue->TraceConnectWithoutContext("Enqueue",
                                          MakeCallback(&TwtPacketRecorder::NotifyEnqueue, self));
        queue->TraceConnectWithoutContext("Dequeue",
                                          MakeCallback(&TwtPacketRecorder::NotifyDequeue, self));
    }
    TwtFindStationManager(mac)->TraceConnectWithoutContext(
        "Drop",
        MakeCallback(&TwtPacketRecorder::NotifyDrop, self));
}

void
TwtPacketRecorder::Declare(const TwtStationProfile& profile)
{
    m_uplinkDeadlines.Declare(profile, TwtDirection::UPLINK);
    m_downlinkDeadlines.Declare(profile, TwtDirection::DOWNLINK);
}

void
TwtPacketRecorder::NotifyEnqueue(Ptr<const WifiMpdu> mpdu)
{
    if (const WifiMacHeader& header = mpdu->GetHeader(); header.IsQosData())
    {
        m_uplink.at(header.GetQosTid()).Add(Simulator::Now(), TwtQueueMeter::GetPayload(*mpdu));
        m_queued.at(header.GetQosTid()).push_back(Simulator::Now());
        m_uplinkDeadlines.NotifyQueued(*mpdu);
    }
}

void
TwtPacketRecorder::NotifyDrop(Ptr<const Packet> packet, TwtOutcome reason)
{
    m_dropping = reason; // the frame, which has the TID, leaves its queue next
    m_uplinkDeadlines.NotifyDropped(packet);
}

void
TwtPacketRecorder::NotifyDequeue(Ptr<const WifiMpdu> mpdu)
{
    const WifiMacHeader& header = mpdu->GetHeader();
    const auto dropped = std::exchange(m_dropping, std::nullopt);
    if (!header.IsQosData() || m_queued.at(header.GetQosTid()).empty())
    {
        return;
    }
    const uint8_t tid = header.GetQosTid();
    // The frames of a TID are taken to leave in the order in which they came.
    m_queued[tid].pop_front();
    if (dropped)
    {
        m_uplink[tid].Drop(*dropped);
    }
    m_uplinkDeadlines.NotifyDelivered(*mpdu);
}

void
TwtPacketRecorder::NotifyDownlinkQueued(const WifiMpdu& mpdu)
{
    m_downlinkDeadlines.NotifyQueued(mpdu);
}

void
TwtPacketRecorder::NotifyDownlinkAcked(const WifiMpdu& mpdu)
{
    m_downlinkDeadlines.NotifyDelivered(mpdu);
}

void
TwtPacketRecorder::NotifyDownlinkDrop(const WifiMpdu& mpdu, TwtOutcome reason)
{
    m_downlinkDrops.at(mpdu.GetHeader().GetQosTid()).Drop(reason);
    m_downlinkDeadlines.NotifyDropped(mpdu.GetPacket());
}

void
TwtPacketRecorder::NotifyHeldDrop(Ptr<const Packet> packet)
{
    m_downlinkDeadlines.NotifyDropped(packet);
}

bool
TwtPacketRecorder::HasDropped() const
{
    return std::any_of(m_uplink.begin(), m_uplink.end(), [](const TwtPacketTotals& totals) {
        return totals.dropped > 0;
    });
}

Time
TwtPacketRecorder::FindFirstPacket(const TwtTidTotals& downlink) const
{
    Time first = Time::Max();
    for (std::size_t tid = 0; tid < m_uplink.size(); ++tid)
    {
        first = std::min({first,
                          m_uplink[tid].first,
                          downlink[tid].packets > 0 ? downlink[tid].first : Time::Max()});
    }
    return first;
}

std::vector<TwtFlowRecord>
TwtPacketRecorder::MakeRecords(TwtTidTotals downlink,
                               const TwtHeldFrames& held,
                               const std::optional<TwtGroup>& periods) const
{
    std::vector<TwtFlowRecord> flows;
    for (uint8_t tid : TWT_TIDS_BY_PRIORITY)
    {
        if (const std::deque<Time>& times = m_queued[tid]; m_uplink[tid].packets > 0)
        {
            flows.push_back(
                MakeFlow(m_uplink[tid], tid, m_uplinkDeadlines, periods, [&](const Time& before) {
                    return std::lower_bound(times.begin(), times.end(), before) - times.begin();
                }));
        }
    }
    for (uint8_t tid : TWT_TIDS_BY_PRIORITY)
    {
        if (TwtPacketTotals& totals = downlink[tid]; totals.packets + totals.copies > 0)
        {
            totals.dropped += m_downlinkDrops[tid].dropped;
            totals.abandoned += m_downlinkDrops[tid].abandoned;
            flows.push_back(
                MakeFlow(totals, tid, m_downlinkDeadlines, periods, [&](const Time& before) {
                    return held.CountData(tid, before);
                }));
            flows.back().direction = TwtDirection::DOWNLINK;
        }
    }
    return flows;
}

} // namespace ns3
