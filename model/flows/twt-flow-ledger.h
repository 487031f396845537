// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_FLOW_LEDGER_H
#define TWT_FLOW_LEDGER_H

#include "twt-flow-stats.h"

#include <functional>
#include <map>

namespace ns3
{

/// @addtogroup twt-traffic
/// @{

/// A callback for packets as they get their outcome.
using TwtPacketObserver = std::function<void(const TwtPacketRecord&)>;

/**
 * Gives each packet of a flow exactly one outcome: the first that is reported.
 *
 * A packet can be reported twice, because a station that misses an acknowledgment may drop a packet
 * that did arrive.
 */
class TwtFlowLedger
{
  public:
    /// Creates a ledger. `station` and `flow` only label the records that the observer gets.
    TwtFlowLedger(uint32_t station, TwtPacketObserver observer, uint32_t flow = 0);

    /// Enters a new burst, whose packets have no outcome yet.
    void Open(uint64_t burst, uint32_t packets, int64_t createdNs, int64_t deadlineNs);
    /// Gives a packet its outcome, unless it has one already or is not in the ledger.
    void Close(uint64_t burst, uint32_t index, TwtOutcome outcome, int64_t timeNs);
    /// Gives a packet its outcome, unless it has one already or is not in the ledger, and also
    /// records its payload in bytes and any known cause of its loss.
    void Close(uint64_t burst,
               uint32_t index,
               TwtOutcome outcome,
               int64_t timeNs,
               uint32_t bytes,
               std::optional<TwtLossCause> cause);
    /// Gives all remaining packets an outcome: LOST if their deadline has passed, and otherwise
    /// QUEUED.
    void CloseAll(int64_t timeNs);
    /// The counts so far.
    const TwtFlowStats& GetStats() const;

  private:
    struct Burst
    {
        int64_t createdNs;
        int64_t deadlineNs;
        std::vector<bool> ended;
        uint32_t open;
        bool timely;
    };

    TwtPacketRecord MakeRecord(uint64_t id,
                               const Burst& burst,
                               uint32_t packets,
                               TwtOutcome outcome,
                               int64_t timeNs) const;
    void Report(const TwtPacketRecord& record);

    uint32_t m_station;
    uint32_t m_flow;
    TwtPacketObserver m_observer;
    std::map<uint64_t, Burst> m_bursts;
    TwtFlowStats m_stats;
};

/// @}

} // namespace ns3

#endif /* TWT_FLOW_LEDGER_H */
