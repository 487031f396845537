// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SLOTTED_QUEUE_H
#define TWT_SLOTTED_QUEUE_H

#include "twt-slotted-run.h"

#include "ns3/twt-flow-ledger.h"

#include <deque>

namespace ns3
{

/// @addtogroup twt-slotted
/// @{

/**
 * One flow's packets in the slotted model. It catches up with arrivals and expiries only when
 * asked, so blocks of sleep cost nothing.
 */
class TwtSlottedQueue
{
  public:
    /// What is left of a burst.
    struct Burst
    {
        uint64_t id;
        int64_t block; ///< of arrival
        uint32_t packets;
        uint32_t left;
        bool timely;
        uint32_t packetSize; ///< the payload of each
    };

    /// The queue counts time in blocks of so many nanoseconds.
    TwtSlottedQueue(const TwtSlottedRun::Setup& setup,
                    uint32_t station,
                    uint32_t flow,
                    int64_t blockNs);

    /// Moves to a block and takes in its arrivals. Returns the backlog before those.
    uint32_t AdvanceTo(int64_t block)
    {
        if (m_nextBlock < block)
        {
            Admit(block - 1);
        }
        Expire(block);
        const uint32_t backlog = m_held;
        if (m_nextBlock == block)
        {
            Admit(block);
        }
        return backlog;
    }

    /// Drops the packets that can no longer be sent in a block.
    void Expire(int64_t block)
    {
        while (m_held > 0 && m_bursts.front().block + m_lifetime <= block)
        {
            Remove(m_bursts.front().left, TwtOutcome::EXPIRED, m_bursts.front().block + m_lifetime);
        }
    }

    /// The packets that can be sent in the current block.
    uint32_t GetHeld() const
    {
        return m_held;
    }

    /// The bytes that those take in an A-MPDU.
    uint64_t GetHeldBytes() const;

    /// The payload over IPv4 that takes as much airtime as a packet of a burst.
    uint32_t GetPacketSize(const Burst& burst) const
    {
        return burst.packetSize + m_extraHeader;
    }

    /// Delivers the oldest packets in the current block.
    void Send(int64_t block, uint32_t packets)
    {
        Remove(packets, TwtOutcome::TIMELY, block + 1);
        Saturate(block + 1);
    }

    /// Drops the oldest packets for want of room.
    void Overflow(int64_t block, uint32_t packets)
    {
        Remove(packets, TwtOutcome::OVERFLOWED, block);
    }

    /// Drops all packets, as expired.
    void Flush(int64_t block)
    {
        Remove(m_held, TwtOutcome::EXPIRED, block);
        Saturate(block + 1);
    }

    /// The block of the next arrival.
    int64_t GetNextArrival() const
    {
        return m_nextBlock;
    }

    /// Oldest first.
    const std::deque<Burst>& GetBursts() const
    {
        return m_bursts;
    }

    /// The block at whose start a burst expires.
    int64_t GetExpiry(const Burst& burst) const
    {
        return burst.block + m_lifetime;
    }

    /// Ends the run at a time, and returns its counts.
    const TwtFlowStats& Finish(int64_t endNs);

  private:
    void Draw();
    void Push();
    /// Makes up the backlog of a saturated flow.
    void Saturate(int64_t block);
    void Admit(int64_t lastBlock);
    void Remove(uint32_t packets, TwtOutcome outcome, int64_t block);

    uint32_t m_station;
    uint32_t m_flow;
    uint32_t m_flows; ///< of the station
    const TwtTraffic* m_traffic;
    TwtTrafficCursor m_cursor;
    TwtPacketObserver m_observer;
    uint32_t m_buffer;
    uint32_t m_backlog{0}; ///< of a saturated flow, once it has started
    uint32_t m_packetSize;
    uint32_t m_extraHeader; ///< of IPv6
    int64_t m_blockNs;
    int64_t m_deadlineNs;
    int64_t m_lifetime; ///< in blocks

    TwtBurst m_next{};
    int64_t m_nextBlock{0};
    std::deque<Burst> m_bursts;
    uint32_t m_held{0};
    TwtFlowStats m_stats;
};

/// @}

} // namespace ns3

#endif /* TWT_SLOTTED_QUEUE_H */
