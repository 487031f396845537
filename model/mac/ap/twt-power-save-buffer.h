// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_POWER_SAVE_BUFFER_H
#define TWT_POWER_SAVE_BUFFER_H

#include "../../compat/twt-queue-room.h"
#include "twt-ap-frame-exchange-manager.h"
#include "twt-station-table.h"

namespace ns3
{

/// @addtogroup twt-mac-ap
/// @{

/**
 * Holds the AP's frames for stations that sleep. A frame that comes up for a station that cannot
 * take it is lifted out of the MAC's queue, where it would expire and block others, and is put
 * back when the station is awake. Awake stations then go before all others, the one that has had
 * the least air first.
 */
class TwtPowerSaveBuffer : public TwtApFrameExchangeManager::PowerSave
{
  public:
    /// Holds up to so many frames for each station. The table must outlive the buffer.
    TwtPowerSaveBuffer(const TwtStationTable& stations, Ptr<WifiMac> mac, uint32_t limit);
    ~TwtPowerSaveBuffer() override;

    /// Whether there is data for a station, held or queued.
    bool HasData(uint32_t station) const;
    /// Looks again, after this event, at whether a station's frames can go.
    void Update(uint32_t station);
    /// Does so for the stations that have more frames than were put back at once.
    void NotifyTxopEnd();

  private:
    struct Frame
    {
        Ptr<WifiMpdu> mpdu;
        Time since;
    };

    struct Station
    {
        std::map<uint64_t, Frame> held;                               ///< by order of arrival
        std::map<const WifiMpdu*, std::pair<uint64_t, Frame>> queued; ///< that were put back
        Time fullUntil; ///< nothing more fits the period
        Time lastSent{Time::Min()};
        Time airtime; ///< that it has been given
        EventId event;
    };

    bool IsInPowerSave(Mac48Address address) const override;
    Ptr<WifiMpdu> SelectFrame(Ptr<QosTxop> edca) override;
    Time GetNextDelivery() const override;
    void HoldAll() override;
    TwtApFrameExchangeManager::TxLimit Admit(Ptr<const WifiMpdu> mpdu) override;
    void Hold(Ptr<WifiMpdu> mpdu, bool tooLong) override;
    void NotifyGroupAddressed(Ptr<const WifiMpdu> mpdu) override;

    /// Until when a frame's exchange may last; now if it must be held.
    Time GetTxEnd(uint32_t station, Ptr<const WifiMpdu> mpdu) const;
    /// The frame that an EDCA function could send to a station in its period now, if any.
    Ptr<WifiMpdu> PeekFrame(uint32_t station, Ptr<QosTxop> edca) const;
    /// Takes a station's frames out of the queues: all, or those that have not been held before.
    /// Returns whether there were any.
    bool TakeQueued(uint32_t station, bool all);
    /// Charges the exchange that has just ended to its station.
    void ChargeAirtime();
    void Insert(uint32_t station, Ptr<WifiMpdu> mpdu);
    void Drop(Ptr<WifiMpdu> mpdu, const char* reason);
    void Deliver(uint32_t station);
    void ScheduleDelivery(uint32_t station);

    const TwtStationTable& m_table;
    Ptr<WifiMac> m_mac;
    Ptr<TwtApFrameExchangeManager> m_feManager;
    uint32_t m_limit;
    uint64_t m_serial{0};
    std::map<uint32_t, Station> m_stations;
    std::map<AcIndex, TwtQueueRoom> m_room;
    std::optional<std::pair<uint32_t, Time>> m_selected; ///< for the present exchange, and when
    Time m_leastAirtime;                                 ///< of the stations that had frames then
    std::set<uint32_t> m_waiting;                        ///< for their next frames to be put back
};

/// @}

} // namespace ns3

#endif /* TWT_POWER_SAVE_BUFFER_H */
