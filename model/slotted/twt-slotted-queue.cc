// SPDX-License-Identifier: GPL-2.0-only

#include "twt-slotted-queue.h"

#include "ns3/assert.h"
#include "ns3/twt-mcs-link-model.h"

namespace ns3
{

TwtSlottedQueue::TwtSlottedQueue(const TwtSlottedRun::Setup& setup,
                                 uint32_t station,
                                 uint32_t flow,
                                 int64_t blockNs)
    : m_station(station),
      m_flow(flow),
      m_flows(1 + setup.problem.stations[station].moreTraffic.size()),
      m_traffic(PeekPointer(setup.problem.stations[station].GetFlows()[flow])),
      m_cursor{TwtGetFlowDraws(setup.draws.traffic.at(station), flow)},
      m_observer(setup.observers.packet),
      m_buffer(setup.problem.stations[station].buffer),
      m_packetSize(m_traffic->GetPacketSize()),
      m_extraHeader(setup.problem.stations[station].GetPacketSize(*m_traffic) - m_packetSize),
      m_blockNs(blockNs),
      m_deadlineNs(m_traffic->GetDeadline().GetNanoSeconds()),
      m_lifetime(m_deadlineNs / m_blockNs)
{
    m_stats.keepsDelays = setup.keepsDelays;
    Draw();
    if (m_traffic->GetBacklog() > 0)
    {
        m_next = {m_traffic->GetStart().GetNanoSeconds(), 0};
        m_nextBlock = m_next.GetBlock(m_blockNs);
        Admit(0);
    }
}

void
TwtSlottedQueue::Saturate(int64_t block)
{
    for (; m_held < m_backlog; ++m_held)
    {
        m_bursts.push_back({m_stats.bursts++, block, 1, 1, true, m_packetSize});
        ++m_stats.generated;
    }
}

void
TwtSlottedQueue::Draw()
{
    const auto next = m_traffic->Draw(m_cursor);
    m_next = next.value_or(TwtBurst{INT64_MAX, 0});
    m_nextBlock = next ? next->GetBlock(m_blockNs) : INT64_MAX;
}

void
TwtSlottedQueue::Push()
{
    if (m_next.packets == 0) // the start of a saturated flow
    {
        m_backlog = std::min(m_traffic->GetBacklog(), m_buffer);
        Saturate(m_nextBlock);
        Draw();
        return;
    }
    m_bursts.push_back({m_stats.bursts++,
                        m_nextBlock,
                        m_next.packets,
                        m_next.packets,
                        true,
                        m_next.packetSize > 0 ? m_next.packetSize : m_packetSize});
    m_stats.generated += m_next.packets;
    m_held += m_next.packets;
    if (m_held > m_buffer)
    {
        Remove(m_held - m_buffer, TwtOutcome::OVERFLOWED, m_nextBlock);
    }
    Draw();
}

void
TwtSlottedQueue::Admit(int64_t lastBlock)
{
    while (m_nextBlock <= lastBlock)
    {
        Expire(m_nextBlock);
        Push();
    }
}

uint64_t
TwtSlottedQueue::GetHeldBytes() const
{
    if (!m_traffic->HasVaryingSizes())
    {
        return uint64_t{m_held} * TwtMcsLinkModel::GetSubframeBytes(m_packetSize + m_extraHeader);
    }
    uint64_t bytes = 0;
    for (const Burst& burst : m_bursts)
    {
        bytes += uint64_t{burst.left} * TwtMcsLinkModel::GetSubframeBytes(GetPacketSize(burst));
    }
    return bytes;
}

void
TwtSlottedQueue::Remove(uint32_t packets, TwtOutcome outcome, int64_t block)
{
    NS_ASSERT(packets <= m_held);
    m_held -= packets;
    while (packets > 0)
    {
        Burst& burst = m_bursts.front();
        const uint32_t count = std::min(packets, burst.left);
        const int64_t createdNs = burst.block * m_blockNs;
        const TwtPacketRecord record{m_station,
                                     burst.id * m_flows + m_flow,
                                     count,
                                     createdNs,
                                     createdNs + m_deadlineNs,
                                     outcome,
                                     block * m_blockNs,
                                     m_flow,
                                     burst.packetSize};
        m_stats.Add(record);
        if (m_observer)
        {
            m_observer(record);
        }
        packets -= count;
        burst.left -= count;
        burst.timely = burst.timely && outcome == TwtOutcome::TIMELY;
        if (burst.left == 0)
        {
            m_stats.timelyBursts += burst.timely ? 1 : 0;
            m_stats.timelyBurstPackets += burst.timely ? burst.packets : 0;
            m_bursts.pop_front();
        }
    }
}

const TwtFlowStats&
TwtSlottedQueue::Finish(int64_t endNs)
{
    const int64_t end = endNs / m_blockNs;
    // Bursts too late for the last block still count, as they do in the packet engine.
    while (m_next.timeNs < endNs)
    {
        Expire(std::min(m_nextBlock, end));
        Push();
    }
    Expire(end);
    Remove(m_held, TwtOutcome::QUEUED, (endNs + m_blockNs - 1) / m_blockNs);
    return m_stats;
}

} // namespace ns3
