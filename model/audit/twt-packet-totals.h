// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_PACKET_TOTALS_H
#define TWT_PACKET_TOTALS_H

#include "ns3/nstime.h"
#include "ns3/twt-flow-stats.h"

#include <array>

namespace ns3
{

/// @addtogroup twt-audit
/// @{

/// The packets that a MAC has been given for one peer and TID, and those that it has dropped.
struct TwtPacketTotals
{
    uint64_t packets{0};
    uint64_t copies{0}; ///< of group-addressed frames, beside the packets
    uint64_t bytes{0};  ///< of the payloads of both
    uint64_t dropped{0};
    uint64_t overflowed{0}; ///< those of the dropped that a full buffer turned away
    uint64_t abandoned{0}; ///< those of the dropped that were given up for another reason than time
    Time first{Time::Max()};
    Time last{};

    /// Counts a packet, or a copy of a group-addressed frame, that has come at a time.
    void Add(const Time& now, uint32_t payload, bool copy = false)
    {
        first = Min(first, now);
        last = now;
        bytes += payload;
        ++(copy ? copies : packets);
    }

    void Drop(TwtOutcome reason)
    {
        ++dropped;
        overflowed += reason == TwtOutcome::OVERFLOWED ? 1 : 0;
        abandoned += reason == TwtOutcome::LOST ? 1 : 0;
    }
};

/// The totals of one direction of a station, by TID.
using TwtTidTotals = std::array<TwtPacketTotals, 8>;

/// @}

} // namespace ns3

#endif /* TWT_PACKET_TOTALS_H */
