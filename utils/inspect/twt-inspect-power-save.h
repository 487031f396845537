// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_INSPECT_POWER_SAVE_H
#define TWT_INSPECT_POWER_SAVE_H

#include "../../model/frames/twt-tim.h"
#include "twt-inspect-air-use.h"

#include <set>

namespace ns3
{

/// What the frames of one BSS show of power save: the stations' modes, and the AP's TIMs.
class TwtPowerSaveLog
{
  public:
    /// The counts of one station. Retries are frames too.
    struct Station
    {
        std::optional<Mac48Address> address; ///< nothing if only a TIM has named it
        std::optional<uint16_t> aid;         ///< the last that it is known to have had
        std::optional<bool> saving;          ///< its mode, while it is associated and that is known
        int64_t sinceUs{0};                  ///< when it took that mode
        int64_t savingUs{0};                 ///< in power save mode, before that
        uint64_t modeChanges{0};             ///< in either direction
        uint64_t pmFrames{0};                ///< from it, with the Power Management bit
        uint64_t nullFrames{0};              ///< from it
        uint64_t polls{0};                   ///< its PS-Polls
        uint64_t moreDataFrames{0};          ///< to it, with the More Data bit
        uint64_t timBeacons{0};              ///< beacons whose TIM names it

        /// Takes a mode, or leaves the BSS.
        void SetMode(std::optional<bool> mode, int64_t timeUs);
    };

    /// Takes a frame from a station to the AP.
    void AddUplink(const TwtCapturedFrame& frame);
    /// Takes a frame from the AP to one station.
    void AddDownlink(const TwtCapturedFrame& frame);
    /// Takes the TIM of a beacon.
    void AddTim(const TwtTim& tim, Mac48Address bssid, const TwtAirUse& air);
    /// A station starts in active mode. Earlier TIMs may have meant another by its AID.
    void Associate(Mac48Address station, uint16_t aid, int64_t timeUs);
    /// The association of a station has ended; for a group address, those of all.
    void Leave(Mac48Address station, int64_t timeUs);
    /// The stations at the end of the capture, and after them the AIDs whose address is not known.
    std::vector<Station> List(Mac48Address bssid, const TwtAirUse& air, int64_t endUs) const;

    std::optional<uint8_t> dtimPeriod; ///< of the last TIM
    uint64_t groupBeacons{0};          ///< those whose TIM announces group-addressed frames

  private:
    std::map<Mac48Address, Station> m_stations;
    std::map<uint16_t, uint64_t> m_unnamed; ///< TIMs for each AID before its address was known
    std::set<uint16_t> m_reassigned;        ///< those of them that an association has given out
};

} // namespace ns3

#endif /* TWT_INSPECT_POWER_SAVE_H */
