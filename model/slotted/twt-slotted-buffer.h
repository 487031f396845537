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
        return m_uniform ? m_flows.front().queue.AdvanceTo(block) : AdvanceAll(block);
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
        return m_uniform ? m_flows.front().queue.GetHeld() : CountHeld(std::nullopt);
    }

    /**
     * Fills in what a response tells the AP of the TIDs. After that, Send() keeps to the TID that
     * was the highest to have packets, while it has any.
     * @param status the member's
     * @param poll whether it reports all TIDs, as a data frame does not
     */
    void Report(TwtGroupView::Status& status, bool poll);
    /// See TwtGroupView::HoldsRestricted().
    bool HoldsRestricted() const;
    /// See TwtGroupView::GetQueued().
    void GetQueued(std::vector<TwtGroupView::Queued>& queued) const;
    /// Delivers what a grant for so many packets carries, and returns how many that are.
    uint32_t Send(int64_t block, uint32_t packets);
    /// The same for a PPDU to or from the station alone, with room for so many of the largest.
    uint32_t Fill(int64_t block, uint32_t packets);
    /// The bytes that all packets take in an A-MPDU.
    uint64_t GetHeldBytes() const;
    /// The number of packets, whatever their sizes.
    uint32_t CountPackets() const;
    /// Drops all packets, as expired.
    void Flush(int64_t block);
    /// The block of the next arrival; INT64_MAX if there is none.
    int64_t GetNextArrival() const;
    /// The payload of the largest packets.
    uint32_t GetPacketSize() const;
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
    /// Delivers up to so many packets and bytes, and returns how many.
    uint32_t Take(int64_t block, uint32_t most, uint64_t room);
    uint32_t CountHeld(std::optional<uint8_t> tid) const;
    /// The one that was reported if it has packets, or else the highest that has.
    std::optional<uint8_t> FindTid() const;
    /// The flow of a TID, or of any, whose first burst is the oldest, or else is due first.
    Flow* FindFirst(std::optional<uint8_t> tid, bool oldest);

    std::vector<Flow> m_flows;
    std::optional<uint8_t> m_reported;
    bool m_downlink;
    bool m_uniform{false};   ///< it has one flow, whose packets are all of one size
    uint8_t m_restricted{0}; ///< the TIDs that go first
    uint32_t m_buffer;
    int64_t m_blockNs;
    uint32_t m_largest{0}; ///< bytes of a packet in an A-MPDU
};

/// @}

} // namespace ns3

#endif /* TWT_SLOTTED_BUFFER_H */
