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

/// Told of packets as they end.
using TwtPacketObserver = std::function<void(const TwtPacketRecord&)>;

/**
 * Gives each packet of a flow exactly one outcome, the first that is reported. There can be
 * two reports: a station that misses an acknowledgment may drop a packet that did arrive.
 */
class TwtFlowLedger
{
  public:
    /// The station and the flow are for the observer.
    TwtFlowLedger(uint32_t station, TwtPacketObserver observer, uint32_t flow = 0);

    /// Enters a new burst.
    void Open(uint64_t burst, uint32_t packets, int64_t createdNs, int64_t deadlineNs);
    /// Ends a packet, unless it has ended already or is not in the ledger.
    void Close(uint64_t burst, uint32_t index, TwtOutcome outcome, int64_t timeNs);
    /// The same, with the packet's payload and what is known of the cause of a loss.
    void Close(uint64_t burst,
               uint32_t index,
               TwtOutcome outcome,
               int64_t timeNs,
               uint32_t bytes,
               std::optional<TwtLossCause> cause);
    /// Ends all that is left: as queued, or as lost if it outlived its deadline unreported.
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
