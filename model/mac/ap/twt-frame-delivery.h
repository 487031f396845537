// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_FRAME_DELIVERY_H
#define TWT_FRAME_DELIVERY_H

#include "../../compat/twt-queue-room.h"
#include "../peers/twt-bss-parameters.h"
#include "../peers/twt-peer-table.h"
#include "twt-ap-frame-exchange-manager.h"

namespace ns3
{

/// @addtogroup twt-mac-ap
/// @{

/**
 * Moves the frames of stations with TWT between the MAC's queues and the TwtPowerSaveBuffer, as
 * the stations sleep and wake on one link.
 *
 * Data is *scheduled* if it has Block Ack and its station has a trigger-enabled agreement. It then
 * stays in the buffer until it is granted an RU: see TwtScheduledDownlink. All other frames return
 * to the queues when their station is awake, and contend: see TwtContendingDownlink.
 */
class TwtFrameDelivery
{
  public:
    /// Told that a frame is dropped from the buffer, with the number of its station.
    using DropListener = std::function<void(uint32_t, const WifiMpdu&, TwtOutcome)>;

    /// Which of a station's frames to take out of the queues.
    enum class Frames
    {
        ALL,
        NEW, ///< that have not been held before
        SCHEDULED
    };

    /// The references must outlive this object.
    TwtFrameDelivery(const TwtBssParameters& bss,
                     const TwtPeerTable& peers,
                     Ptr<TwtApFrameExchangeManager> feManager,
                     DropListener dropped);
    ~TwtFrameDelivery();

    /// Takes in the station that is new in the table.
    void AddStation();

    /// The frames that the buffer holds for a station.
    TwtHeldFrames& GetHeld(uint32_t station) const
    {
        return *m_stations[station].held;
    }

    /// Whether it is this link's turn to send a station its frames of a TID; see TwtLinkUse.
    bool HasTurn(uint32_t station, uint8_t tid) const;
    /// Whether a station's data of a TID waits for a grant.
    bool IsScheduled(uint32_t station, uint8_t tid) const;
    /// The scheduled frames of a station's first TID that has any; null if there are none.
    const TwtHeldFrames::List* FindScheduled(uint32_t station) const;
    /// Whether there are frames for a station that must contend, held or queued.
    bool HasContendingFrames(uint32_t station) const;
    /// Until when a frame's exchange may last; now if the frame must be held.
    Time GetTxEnd(uint32_t station, Ptr<const WifiMpdu> mpdu) const;

    /// How long a frame without a deadline may have to wait for a station, by its agreements.
    Time GetPatience(uint32_t station) const;
    /// Notes that no more frames fit a station's present period.
    void NotifyPeriodFull(uint32_t station);
    /// Lets all of a station's frames contend in its present period.
    void LeaveToContention(uint32_t station);

    /// Holds a frame that is in no queue.
    void Hold(uint32_t station, Ptr<WifiMpdu> mpdu);
    /// Moves some of a station's frames from the queues to the buffer. Returns whether any moved.
    bool TakeQueued(uint32_t station, Frames which);
    /// Makes room for one more frame in a queue, and returns that queue.
    Ptr<WifiMacQueue> MakeRoom(uint8_t tid);
    /// Drops what TwtHeldFrames::Expire() returns.
    void Expire(uint32_t station, Time time, std::optional<uint8_t> tid = std::nullopt);

    /// The deadline of a frame in a queue, as far as the AP knows it.
    std::optional<Time> FindDeadline(uint32_t station, Ptr<const WifiMpdu> mpdu) const;
    /// Drops the burst of such a frame if it would be late, and returns whether it did. For a
    /// station that does not drop bursts, it must be late already.
    bool DropHopelessBurst(uint32_t station, Ptr<const WifiMpdu> first);

    /// Looks again, after this event, at whether a station's frames can go.
    void Update(uint32_t station);
    /// The same, though none may be held yet.
    void Collect(uint32_t station);
    /// It has become this link's turn for some of a station's frames, wherever they are.
    void Adopt(uint32_t station);
    /// Looks again at its next period, or sooner if a frame expires.
    void ScheduleDelivery(uint32_t station);
    /// Goes on with the stations whose delivery had to wait for the end of the TXOP.
    void NotifyTxopEnd();

  private:
    struct Station
    {
        TwtHeldFrames* held;
        Time fullUntil{};     ///< the end of a period that no more frames fit
        Time contendsUntil{}; ///< the end of a period in which nothing is scheduled
        EventId event{};
        bool adopts{false}; ///< its frames in the queues are not known to this link
    };

    /// How long a data frame that comes now is kept.
    TwtHeldFrames::Lifetime GetLifetime(uint32_t station, uint8_t tid) const;
    /// When a new data frame without a deadline expires.
    Time GetExpiry(uint32_t station, uint8_t tid) const;
    /// Does what a drop needs beyond the buffer.
    TwtPowerSaveBuffer::DropListener MakeDropListener(uint32_t station) const;
    /// Queues the frames that can go now.
    void Deliver(uint32_t station);

    const TwtBssParameters& m_bss;
    const TwtPeerTable& m_peers;
    Ptr<TwtApFrameExchangeManager> m_feManager;
    Ptr<WifiMac> m_mac;
    const TwtPeerPowerStates& m_states;
    Ptr<TwtPowerSaveBuffer> m_buffer;
    DropListener m_dropped;
    std::deque<Station> m_stations;
    std::vector<Ptr<WifiMacQueue>> m_queues; ///< by access category
    std::map<AcIndex, TwtQueueRoom> m_room;
    std::set<uint32_t> m_waiting; ///< stations whose delivery goes on after the TXOP
};

/// @}

} // namespace ns3

#endif /* TWT_FRAME_DELIVERY_H */
