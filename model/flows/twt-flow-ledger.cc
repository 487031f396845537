// SPDX-License-Identifier: GPL-2.0-only

#include "twt-flow-ledger.h"

namespace ns3
{

TwtFlowLedger::TwtFlowLedger(uint32_t station, TwtPacketObserver observer, uint32_t flow)
    : m_station(station),
      m_flow(flow),
      m_observer(std::move(observer))
{
}

void
TwtFlowLedger::Open(uint64_t burst, uint32_t packets, int64_t createdNs, int64_t deadlineNs)
{
    m_bursts.emplace(burst,
                     Burst{createdNs, deadlineNs, std::vector<bool>(packets), packets, true});
    m_stats.generated += packets;
    ++m_stats.bursts;
}

void
TwtFlowLedger::Close(uint64_t burst, uint32_t index, TwtOutcome outcome, int64_t timeNs)
{
    Close(burst, index, outcome, timeNs, 0, std::nullopt);
}

void
TwtFlowLedger::Close(uint64_t burst,
                     uint32_t index,
                     TwtOutcome outcome,
                     int64_t timeNs,
                     uint32_t bytes,
                     std::optional<TwtLossCause> cause)
{
    const auto found = m_bursts.find(burst);
    if (found == m_bursts.end() || index >= found->second.ended.size() ||
        found->second.ended[index])
    {
        return;
    }
    Burst& entry = found->second;
    entry.ended[index] = true;
    entry.timely = entry.timely && outcome == TwtOutcome::TIMELY;
    TwtPacketRecord record = MakeRecord(burst, entry, 1, outcome, timeNs);
    record.bytes = bytes;
    record.cause = cause;
    Report(record);
    if (--entry.open == 0)
    {
        m_stats.timelyBursts += entry.timely ? 1 : 0;
        m_stats.timelyBurstPackets += entry.timely ? entry.ended.size() : 0;
        m_bursts.erase(found);
    }
}

void
TwtFlowLedger::CloseAll(int64_t timeNs)
{
    for (const auto& [id, burst] : m_bursts)
    {
        Report(MakeRecord(id,
                          burst,
                          burst.open,
                          burst.deadlineNs < timeNs ? TwtOutcome::LOST : TwtOutcome::QUEUED,
                          timeNs));
    }
    m_bursts.clear();
}

const TwtFlowStats&
TwtFlowLedger::GetStats() const
{
    return m_stats;
}

TwtPacketRecord
TwtFlowLedger::MakeRecord(uint64_t id,
                          const Burst& burst,
                          uint32_t packets,
                          TwtOutcome outcome,
                          int64_t timeNs) const
{
    return {m_station, id, packets, burst.createdNs, burst.deadlineNs, outcome, timeNs, m_flow};
}

void
TwtFlowLedger::Report(const TwtPacketRecord& record)
{
    m_stats.Add(record);
    if (m_observer)
    {
        m_observer(record);
    }
}

} // namespace ns3
