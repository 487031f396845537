// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SCHEDULED_DOWNLINK_H
#define TWT_SCHEDULED_DOWNLINK_H

#include "../peers/twt-trigger.h"
#include "twt-frame-delivery.h"

namespace ns3
{

/// @addtogroup twt-mac-ap
/// @{

/**
 * Keeps scheduled data out of the MAC's queues, where it would contend, and queues just the frames
 * of each downlink grant.
 */
class TwtScheduledDownlink
{
  public:
    /// The references must outlive this object.
    TwtScheduledDownlink(const TwtPeerTable& peers,
                         Ptr<TwtApFrameExchangeManager> feManager,
                         TwtFrameDelivery& delivery);
    ~TwtScheduledDownlink();

    /// The MAC has queued a new data frame for a station.
    void NotifyQueued(uint32_t station, uint8_t tid);
    /// Has a station's scheduled frames collected after this event.
    void ScheduleCollection(uint32_t station);
    /// Moves the scheduled frames that are new, or were not acknowledged, to the buffer.
    void Collect();
    /**
     * Queues a user's frames for an HE MU PPDU, and sets the user's TID. Frames whose deadline lies
     * before the end of the PPDU are dropped.
     */
    void Release(TwtDownlinkPpdu::User& user, Time end);
    /// Has the frames collected that the TXOP left unacknowledged.
    void NotifyTxopEnd();

  private:
    /// Has Block Ack asked for anew if data has long gone without it, and so cannot be scheduled.
    void WatchBlockAck(uint32_t station, uint8_t tid);

    const TwtPeerTable& m_peers;
    Ptr<TwtApFrameExchangeManager> m_feManager;
    TwtFrameDelivery& m_delivery;
    std::set<uint32_t> m_uncollected; ///< stations that may have scheduled frames in the queues
    std::vector<uint32_t> m_inTxop;   ///< stations whose frames can be collected only after it
    std::map<std::pair<uint32_t, uint8_t>, Time>
        m_lacksBlockAck; ///< since when, by station and TID
    EventId m_event;
};

/// @}

} // namespace ns3

#endif /* TWT_SCHEDULED_DOWNLINK_H */
