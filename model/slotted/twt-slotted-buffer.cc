// SPDX-License-Identifier: GPL-2.0-only

#include "twt-slotted-buffer.h"

#include "ns3/twt-unknown-traffic.h"

namespace ns3
{

TwtSlottedBuffer::TwtSlottedBuffer(const TwtSlottedRun::Setup& setup,
                                   uint32_t station,
                                   TwtDirection direction,
                                   int64_t blockNs)
    : m_downlink(direction == TwtDirection::DOWNLINK),
      m_buffer(setup.problem.stations[station].buffer),
      m_blockNs(blockNs)
{
    if (const auto& tids = setup.group.restricted)
    {
        m_restricted = m_downlink ? tids->downlink : tids->uplink;
    }
    const TwtStationProfile& profile = setup.problem.stations[station];
    const auto flows = profile.GetFlows();
    for (uint32_t i = 0; i < flows.size(); ++i)
    {
        if (const TwtTraffic& flow = *flows[i]; flow.GetDirection() == direction)
        {
            m_flows.push_back({i,
                               profile.GetPacketSize(flow),
                               flow.GetUserPriority(),
                               !TwtUnknownTraffic::Is(&flow),
                               flow.GetBacklog() > 0,
                               {setup, station, i, blockNs}});
            m_uniform = m_flows.size() == 1 && !flow.HasVaryingSizes();
            m_largest =
                std::max(m_largest, TwtMcsLinkModel::GetSubframeBytes(m_flows.back().packetSize));
        }
    }
}

uint32_t
TwtSlottedBuffer::AdvanceAll(int64_t block)
{
    uint32_t earlier = 0;
    uint64_t held = 0;
    for (Flow& flow : m_flows)
    {
        earlier += flow.queue.AdvanceTo(block);
        held += flow.queue.GetHeld();
    }
    for (Flow* flow = nullptr; held > m_buffer && (flow = FindFirst(std::nullopt, true)) != nullptr;
         --held)
    {
        flow->queue.Overflow(block, 1);
    }
    return std::min(earlier, GetHeld());
}

uint32_t
TwtSlottedBuffer::CountHeld(std::optional<uint8_t> tid) const
{
    uint64_t bytes = 0;
    for (const Flow& flow : m_flows)
    {
        if (tid.value_or(flow.tid) == flow.tid)
        {
            bytes += flow.queue.GetHeldBytes();
        }
    }
    return bytes == 0 ? 0 : (bytes - 1) / m_largest + 1;
}

void
TwtSlottedBuffer::Report(TwtGroupView::Status& status, bool poll)
{
    if (std::all_of(m_flows.begin(), m_flows.end(), [this](const Flow& flow) {
            return flow.tid == m_flows.front().tid;
        }))
    {
        return;
    }
    m_reported = poll ? std::nullopt : m_reported;
    m_reported = FindTid();
    status.limit = std::max(CountHeld(m_reported), 1U);
    const auto rank = [order = TwtOrderTids(m_restricted)](uint8_t tid) {
        return std::find(order.begin(), order.end(), tid) - order.begin();
    };
    status.mayHoldHigher =
        m_reported && std::any_of(m_flows.begin(), m_flows.end(), [&](const Flow& flow) {
            return rank(flow.tid) < rank(*m_reported);
        });
}

bool
TwtSlottedBuffer::HoldsRestricted() const
{
    const auto tid = FindTid();
    return tid && (m_restricted >> *tid & 1) != 0;
}

std::optional<uint8_t>
TwtSlottedBuffer::FindTid() const
{
    if (m_reported && CountHeld(m_reported) > 0)
    {
        return m_reported;
    }
    for (uint8_t tid : m_restricted == 0 ? TWT_TIDS_BY_PRIORITY : TwtOrderTids(m_restricted))
    {
        if (std::any_of(m_flows.begin(), m_flows.end(), [tid](const Flow& flow) {
                return flow.tid == tid && flow.queue.GetHeld() > 0;
            }))
        {
            return tid;
        }
    }
    return std::nullopt;
}

TwtSlottedBuffer::Flow*
TwtSlottedBuffer::FindFirst(std::optional<uint8_t> tid, bool oldest)
{
    Flow* first = nullptr;
    int64_t least = INT64_MAX;
    for (Flow& flow : m_flows)
    {
        // A saturated flow has room set aside, and so never overflows.
        if (flow.queue.GetHeld() > 0 && (tid ? flow.tid == tid : !flow.saturated))
        {
            const TwtSlottedQueue::Burst& burst = flow.queue.GetBursts().front();
            const int64_t block = oldest ? burst.block : flow.queue.GetExpiry(burst);
            first = block < least ? &flow : first;
            least = std::min(least, block);
        }
    }
    return first;
}

void
TwtSlottedBuffer::GetQueued(std::vector<TwtGroupView::Queued>& queued) const
{
    const auto tid = FindTid();
    std::vector<std::pair<int64_t, TwtGroupView::Queued>> bursts;
    for (const Flow& flow : m_flows)
    {
        for (const TwtSlottedQueue::Burst& burst : flow.queue.GetBursts())
        {
            if (flow.tid != tid)
            {
                break;
            }
            const int64_t expiry = flow.queue.GetExpiry(burst);
            const double deadline =
                flow.saturated ? HUGE_VAL : static_cast<double>(expiry * m_blockNs) * 1e-9;
            bursts.push_back({expiry,
                              {burst.left,
                               flow.queue.GetPacketSize(burst),
                               flow.declared ? std::optional(deadline) : std::nullopt}});
        }
    }
    std::stable_sort(bursts.begin(), bursts.end(), [](const auto& a, const auto& b) {
        return a.first < b.first;
    });
    for (const auto& [expiry, burst] : bursts)
    {
        TwtGroupView::Queued::Append(queued, burst);
    }
}

uint32_t
TwtSlottedBuffer::Send(int64_t block, uint32_t packets)
{
    // An uplink grant is room for packets of the largest size.
    return m_downlink ? Take(block, packets, UINT64_MAX) : Fill(block, packets);
}

uint32_t
TwtSlottedBuffer::Fill(int64_t block, uint32_t packets)
{
    return Take(block,
                m_uniform ? packets : std::max(packets, TwtMcsLinkModel::BLOCK_ACK_WINDOW),
                uint64_t{packets} * m_largest);
}

uint32_t
TwtSlottedBuffer::Take(int64_t block, uint32_t most, uint64_t room)
{
    if (m_uniform)
    {
        const uint32_t packets = std::min(most, GetHeld());
        m_flows.front().queue.Send(block, packets);
        return packets;
    }
    const auto tid = FindTid();
    uint32_t sent = 0;
    for (Flow* flow = nullptr;
         tid && sent < most && (flow = FindFirst(tid, !m_downlink)) != nullptr;
         ++sent)
    {
        const uint32_t bytes = TwtMcsLinkModel::GetSubframeBytes(
            flow->queue.GetPacketSize(flow->queue.GetBursts().front()));
        if (bytes > room)
        {
            break;
        }
        room -= bytes;
        flow->queue.Send(block, 1);
    }
    return sent;
}

uint64_t
TwtSlottedBuffer::GetHeldBytes() const
{
    uint64_t bytes = 0;
    for (const Flow& flow : m_flows)
    {
        bytes += flow.queue.GetHeldBytes();
    }
    return bytes;
}

uint32_t
TwtSlottedBuffer::CountPackets() const
{
    uint32_t packets = 0;
    for (const Flow& flow : m_flows)
    {
        packets += flow.queue.GetHeld();
    }
    return packets;
}

void
TwtSlottedBuffer::Flush(int64_t block)
{
    for (Flow& flow : m_flows)
    {
        flow.queue.Flush(block);
    }
}

int64_t
TwtSlottedBuffer::GetNextArrival() const
{
    int64_t next = INT64_MAX;
    for (const Flow& flow : m_flows)
    {
        next = std::min(next, flow.queue.GetNextArrival());
    }
    return next;
}

uint32_t
TwtSlottedBuffer::GetPacketSize() const
{
    uint32_t bytes = 0;
    for (const Flow& flow : m_flows)
    {
        bytes = std::max(bytes, flow.packetSize);
    }
    return bytes;
}

void
TwtSlottedBuffer::Finish(int64_t endNs, std::vector<TwtFlowStats>& flows)
{
    for (Flow& flow : m_flows)
    {
        flows.resize(std::max<std::size_t>(flows.size(), flow.index + 1));
        flows[flow.index] = flow.queue.Finish(endNs);
    }
}

} // namespace ns3
