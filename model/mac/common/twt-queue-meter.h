// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_QUEUE_METER_H
#define TWT_QUEUE_METER_H

#include "twt-queue-status.h"

#include "ns3/ptr.h"
#include "ns3/simple-ref-count.h"

#include <unordered_map>

namespace ns3
{

class WifiMac;
class WifiMpdu;

/// @addtogroup twt-mac-common
/// @{

/// Counts the data frames from one MAC to one peer, for a TwtQueueStatus.
class TwtQueueMeter : public SimpleRefCount<TwtQueueMeter>
{
  public:
    /// A meter that follows all the data that a station sends, from now on.
    static Ptr<TwtQueueMeter> FollowStation(Ptr<WifiMac> mac);
    /// The UDP payload over IPv4 that a frame of this size would carry.
    static uint32_t GetPayload(const WifiMpdu& mpdu);

    /// A frame enters a queue. It is new, or an A-MSDU that has taken in the last one to leave.
    void NotifyQueued(const WifiMpdu& mpdu);
    /// A frame leaves a queue, but need not have ended. Only a MAC with A-MSDUs must report this.
    void NotifyDequeued(const WifiMpdu& mpdu);
    /// A frame is acknowledged or dropped. Frames that are not waiting are ignored.
    void NotifyEnd(const WifiMpdu& mpdu, bool delivered);

    TwtQueueStatus GetStatus() const;

  private:
    TwtQueueStatus m_status;
    /// For each packet, the frame that holds it and the time at which it came.
    std::unordered_multimap<const WifiMpdu*, Time> m_waiting;
    const WifiMpdu* m_dequeued{nullptr}; ///< the last to leave; it may no longer exist

    /// The frame that was last counted as dropped.
    struct
    {
        const WifiMpdu* frame{nullptr}; ///< it may no longer exist
        Time time;
        uint64_t packets{0};
        Time delay; ///< of all its packets together
    } m_dropped;
};

/// @}

} // namespace ns3

#endif /* TWT_QUEUE_METER_H */
