// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_QUEUE_STATUS_H
#define TWT_QUEUE_STATUS_H

#include "ns3/nstime.h"

namespace ns3
{

/// @addtogroup twt-mac-common
/// @{

/**
 * What has become of the data frames that a MAC was given for one peer. The counts run from the
 * start of the simulation, so subtract an earlier status to get those of a span of time.
 */
struct TwtQueueStatus
{
    uint64_t packets{0};   ///< packets that the MAC has been given
    uint64_t bytes{0};     ///< payload of those packets, without MAC, LLC, IPv4 and UDP headers
    uint64_t delivered{0}; ///< packets that the peer has acknowledged
    uint64_t dropped{0};   ///< packets that expired, overflowed or ran out of retries
    Time totalDelay; ///< from entering the MAC to the acknowledgment, summed over delivered packets
    uint32_t backlog{0}; ///< packets that are waiting now
    Time oldestWait;     ///< how long the oldest waiting packet has waited

    /// Returns the counts since an earlier status. The backlog and oldestWait are the present ones.
    TwtQueueStatus Since(const TwtQueueStatus& earlier) const
    {
        return {packets - earlier.packets,
                bytes - earlier.bytes,
                delivered - earlier.delivered,
                dropped - earlier.dropped,
                totalDelay - earlier.totalDelay,
                backlog,
                oldestWait};
    }

    /// The mean delay of the delivered packets, or 0 if there are none.
    Time GetMeanDelay() const
    {
        return delivered == 0 ? Time() : totalDelay / static_cast<int64_t>(delivered);
    }
};

/// @}

} // namespace ns3

#endif /* TWT_QUEUE_STATUS_H */
