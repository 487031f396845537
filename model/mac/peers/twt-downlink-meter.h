// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_DOWNLINK_METER_H
#define TWT_DOWNLINK_METER_H

#include "../../audit/twt-packet-totals.h"
#include "../common/twt-queue-meter.h"

#include <deque>

namespace ns3
{

/// @addtogroup twt-mac-peers
/// @{

/// Counts the data that an AP is given for each station, and what becomes of it.
class TwtDownlinkMeter
{
  public:
    /// Adds a station, with the next number.
    void AddStation()
    {
        m_stations.emplace_back();
    }

    /// The AP is given a new frame for a station, or makes it a copy of a group-addressed one.
    void NotifyQueued(uint32_t station, const WifiMpdu& mpdu, bool copy);
    /// A frame leaves the MAC's queue, for any reason.
    void NotifyDequeued(uint32_t station, const WifiMpdu& mpdu);
    /// The MAC has had a frame acknowledged, or has given it up.
    void NotifyEnd(uint32_t station, const WifiMpdu& mpdu, bool delivered);
    /// A frame is dropped from the TwtPowerSaveBuffer.
    void NotifyHeldDrop(uint32_t station, const WifiMpdu& mpdu, TwtOutcome reason);

    /// The frames that were addressed to a station.
    TwtQueueStatus GetStatus(uint32_t station) const
    {
        return m_stations[station].meter.GetStatus();
    }

    /// Those and the copies, by TID, with the drops of the TwtPowerSaveBuffer alone.
    const TwtTidTotals& GetTotals(uint32_t station) const
    {
        return m_stations[station].totals;
    }

  private:
    struct Station
    {
        TwtQueueMeter meter;
        TwtTidTotals totals;
    };

    std::deque<Station> m_stations;
};

/// @}

} // namespace ns3

#endif /* TWT_DOWNLINK_METER_H */
