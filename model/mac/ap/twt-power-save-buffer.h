// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_POWER_SAVE_BUFFER_H
#define TWT_POWER_SAVE_BUFFER_H

#include "../../audit/twt-packet-totals.h"
#include "../../compat/twt-queue-room.h"
#include "twt-ap-frame-exchange-manager.h"
#include "twt-ap-listener.h"
#include "twt-bss-parameters.h"
#include "twt-held-frames.h"
#include "twt-station-table.h"

namespace ns3
{

/// @addtogroup twt-mac-ap
/// @{

/**
 * Holds the AP's frames for stations that sleep. A frame that comes up for a station that cannot
 * take it is lifted out of the MAC's queue, where it would expire and block others.
 *
 * Data that has Block Ack, for a station with a trigger-enabled agreement, is scheduled: it stays
 * here until its group's controller grants it an RU. The rest is put back when the station is
 * awake, to contend. Such stations then go before all others, the one that has had the least air
 * first.
 */
class TwtPowerSaveBuffer : public TwtApFrameExchangeManager::PowerSave
{
  public:
    /// The data that has come for a station.
    struct Arrivals
    {
        uint32_t packets{0};
        double bytes{0}; ///< of their payloads
    };

    /// The references must outlive the buffer.
    TwtPowerSaveBuffer(const TwtBssParameters& bss,
                       const TwtStationTable& stations,
                       Ptr<WifiMac> mac,
                       TwtApListener& listener);
    ~TwtPowerSaveBuffer() override;

    /// Whether there are frames for a station that must contend, held or queued.
    bool HasContendingFrames(uint32_t station) const;
    /// The scheduled frames of a station's first TID that has any; null if there are none.
    const TwtHeldFrames::List* FindScheduled(uint32_t station) const;

    /// The frames that are held for a station.
    uint32_t CountHeld(uint32_t station) const;
    /// Those of them that are data of a TID, and came before a time.
    uint32_t CountHeldData(uint32_t station, uint8_t tid, Time before) const;
    /// All the data that has ever come for it, and what has been dropped of that.
    TwtTidTotals GetTotals(uint32_t station) const;
    /// The data frames among that which were addressed to it.
    uint64_t CountArrived(uint32_t station) const;

    /// Takes the scheduled frames that are new, or were not acknowledged, out of the queues.
    void Collect();
    /// Has a station's scheduled frames collected after this event.
    void ScheduleCollection(uint32_t station);
    /// Queues a user's frames for a PPDU that ends at a time, drops those that it would deliver
    /// late, and sets the TID.
    void Release(TwtDownlinkPpdu::User& user, Time end);
    /// Lets all of a station's frames contend in its present period.
    void LeaveToContention(uint32_t station);
    /// Looks again, after this event, at whether a station's frames can go.
    void Update(uint32_t station);
    /// Does so for the stations that have more frames than were put back at once, and collects.
    void NotifyTxopEnd();
    /// What has come for a station since the last call.
    Arrivals TakeArrivals(uint32_t station);

  private:
    enum class Frames
    {
        ALL,
        NEW, ///< that have not been held before
        SCHEDULED
    };

    struct Station
    {
        TwtHeldFrames held;
        Time fullUntil;     ///< nothing more fits the period
        Time contendsUntil; ///< nothing is scheduled
        Time lastSent{Time::Min()};
        std::map<uint8_t, Time> unanswered; ///< by TID, since when its data has had no Block Ack
        Time airtime;                       ///< that it has been given by contention
        Arrivals arrivals;
        TwtTidTotals totals;
        EventId event;
    };

    bool WantsBlockAck(Mac48Address address) const override;
    bool IsInPowerSave(Mac48Address address) const override;
    Ptr<WifiMpdu> SelectFrame(Ptr<QosTxop> edca) override;
    Time GetNextDelivery() const override;
    void HoldAll() override;
    TwtApFrameExchangeManager::TxLimit Admit(Ptr<const WifiMpdu> mpdu) override;
    void Hold(Ptr<WifiMpdu> mpdu, bool tooLong) override;
    void NotifyGroupAddressed(Ptr<const WifiMpdu> mpdu) override;

    /// Whether a station's data of a TID waits for a grant.
    bool IsScheduled(uint32_t station, uint8_t tid) const;
    bool HoldsAny(uint32_t station) const;
    void NotifyEnqueue(Ptr<const WifiMpdu> mpdu);
    /// Has Block Ack asked for anew if a TID's data has gone without it for a second.
    void WatchBlockAck(uint32_t station, uint8_t tid);

    /// Until when a frame's exchange may last; now if it must be held.
    Time GetTxEnd(uint32_t station, Ptr<const WifiMpdu> mpdu) const;
    /// The frame that an EDCA function could send to a station in its period now, if any.
    Ptr<WifiMpdu> PeekFrame(uint32_t station, Ptr<QosTxop> edca) const;
    /// Takes some of a station's frames out of the queues. Returns whether there were any.
    bool TakeQueued(uint32_t station, Frames which);
    /// Charges the exchange that has just ended to its station.
    void ChargeAirtime();
    void Insert(uint32_t station, Ptr<WifiMpdu> mpdu);
    void Drop(uint32_t station, Ptr<WifiMpdu> mpdu, TwtOutcome reason);
    /// Drops what TwtHeldFrames::Expire() returns.
    void Expire(uint32_t station, Time time, std::optional<uint8_t> tid = std::nullopt);
    void Deliver(uint32_t station);
    void ScheduleDelivery(uint32_t station);

    const TwtBssParameters& m_bss;
    const TwtStationTable& m_table;
    TwtApListener& m_listener;
    Ptr<WifiMac> m_mac;
    Ptr<TwtApFrameExchangeManager> m_feManager;

    std::map<uint32_t, Station> m_stations;
    std::vector<Ptr<WifiMacQueue>> m_queues; ///< by access category
    std::map<AcIndex, TwtQueueRoom> m_room;
    std::optional<std::pair<uint32_t, Time>> m_selected; ///< for the present exchange, and when
    Time m_leastAirtime;                                 ///< of the stations that had frames then
    std::set<uint32_t> m_waiting;                        ///< for their next frames to be put back
    std::set<uint32_t> m_uncollected; ///< that may have scheduled frames in the queues
    std::vector<uint32_t> m_released; ///< for the present exchange
    EventId m_collection;
};

/// @}

} // namespace ns3

#endif /* TWT_POWER_SAVE_BUFFER_H */
