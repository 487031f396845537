// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SLOTTED_BUFFER_H
#define TWT_SLOTTED_BUFFER_H

#include "twt-slotted-queue.h"

namespace ns3
{

/// @addtogroup twt-slotted
/// @{

/**
 * The flows of a station in one direction, which share its buffer. A PSDU carries packets of the
 * highest TID that has any: the oldest in the uplink, and in the downlink those that are due first.
 */
class TwtSlottedBuffer
{
  public:
    /// The buffer counts time in blocks of so many nanoseconds.
    TwtSlottedBuffer(const TwtSlottedRun::Setup& setup,
                     uint32_t station,
                     TwtDirection direction,
                     int64_t blockNs);

    /// Moves to a block and takes in its arrivals. Returns the backlog before those, as GetHeld()
    /// would.
    uint32_t AdvanceTo(int64_t block)
    {
        return m_flows.size() == 1 ? m_flows.front().queue.AdvanceTo(block) : AdvanceAll(block);
    }

    /// Drops the packets that can no longer be sent in a block.
    void Expire(int64_t block)
    {
        for (Flow& flow : m_flows)
        {
            flow.queue.Expire(block);
        }
    }

    /// The backlog as a report shows it: in packets of the largest size.
    uint32_t GetHeld() const
    {
        return m_flows.size() == 1 ? m_flows.front().queue.GetHeld() : CountHeld(std::nullopt);
    }

    /// The same, of the TID that goes next; no limit if all flows have one TID.
    uint32_t GetLimit() const;
    /// See TwtGroupView::GetQueued().
    void GetQueued(std::vector<TwtGroupView::Queued>& queued) const;
    /// Delivers what a grant for so many packets carries, and returns how many that are.
    uint32_t Send(int64_t block, uint32_t packets);
    /// Ends the run at a time, and puts the counts of each flow in its place among the station's.
    void Finish(int64_t endNs, std::vector<TwtFlowStats>& flows);

  private:
    struct Flow
    {
        uint32_t index; ///< among the station's
        uint32_t packetSize;
        uint8_t tid;
        bool declared;
        bool saturated;
        TwtSlottedQueue queue;
    };

    uint32_t AdvanceAll(int64_t block);
    uint32_t CountHeld(std::optional<uint8_t> tid) const;
    /// The highest that has packets.
    std::optional<uint8_t> FindTid() const;
    /// The flow of a TID, or of any, whose first burst is the oldest, or else is due first.
    Flow* FindFirst(std::optional<uint8_t> tid, bool oldest);

    std::vector<Flow> m_flows;
    bool m_downlink;
    uint32_t m_buffer;
    int64_t m_blockNs;
    uint32_t m_largest{0}; ///< bytes of a packet in an A-MPDU
};

/// @}

} // namespace ns3

#endif /* TWT_SLOTTED_BUFFER_H */
