// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STATION_MAC_SETTINGS_H
#define TWT_STATION_MAC_SETTINGS_H

#include "ns3/ptr.h"

#include <cstdint>
#include <map>
#include <string>

namespace ns3
{

class WifiMac;

/// @addtogroup twt-mac-station
/// @{

/// Changes the settings of a station's stock MAC that TWT needs, and notes those that were the
/// user's.
class TwtStationMacSettings
{
  public:
    /**
     * Applies them. Call it when the station starts, since scripts set attributes until then.
     *
     * @param mac the station's
     * @param buffer the packets that it is to hold
     * @param listenInterval it wakes for one beacon in so many
     */
    TwtStationMacSettings(Ptr<WifiMac> mac, uint32_t buffer, uint16_t listenInterval);

    /// Lets the MAC miss the beacons that a listen interval skips. Returns its limit without them.
    static uint32_t AllowSkippedBeacons(Ptr<WifiMac> mac, uint16_t listenInterval);

    /// The beacons that the station may miss before it leaves its AP, without those that it skips.
    uint32_t GetMaxMissedBeacons() const;
    /// Lifts the user's A-MPDU sizes while grants set the length of PPDUs, or else restores them.
    void SetTriggered(bool triggered);

  private:
    /// Sets the A-MPDU sizes that the user has limited, and the note on them.
    void SetAmpduSizes(bool lifted);

    Ptr<WifiMac> m_mac;
    uint32_t m_maxMissedBeacons;
    std::map<std::string, uint64_t> m_ampduSizes; ///< the user's small ones, by attribute
    bool m_wasTriggered{false};
};

/// @}

} // namespace ns3

#endif /* TWT_STATION_MAC_SETTINGS_H */
