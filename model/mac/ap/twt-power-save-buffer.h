// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_POWER_SAVE_BUFFER_H
#define TWT_POWER_SAVE_BUFFER_H

#include "twt-ap-frame-exchange-manager.h"
#include "twt-station-table.h"

namespace ns3
{

/// @addtogroup twt-mac-ap
/// @{

/**
 * Holds the AP's frames for stations that sleep. A frame that comes up for a station that cannot
 * take it is lifted out of the MAC's queue, where it would expire and block others, and is put
 * back when the station is awake.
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
    /// Does so for the stations whose frames did not all fit the queue.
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
        EventId event;
    };

    bool IsInPowerSave(Mac48Address address) const override;
    TwtApFrameExchangeManager::TxLimit Admit(Ptr<const WifiMpdu> mpdu) override;
    void Hold(Ptr<WifiMpdu> mpdu, bool tooLong) override;
    void NotifyGroupAddressed(Ptr<const WifiMpdu> mpdu) override;

    /// Until when a frame's exchange may last; now if it must be held.
    Time GetTxEnd(uint32_t station, Ptr<const WifiMpdu> mpdu);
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
    std::set<uint32_t> m_waiting; ///< for room in the queue
};

/// @}

} // namespace ns3

#endif /* TWT_POWER_SAVE_BUFFER_H */
