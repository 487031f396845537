// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STATION_TABLE_H
#define TWT_STATION_TABLE_H

#include "twt-station-status.h"

#include "ns3/mac48-address.h"
#include "ns3/twt-agreement.h"
#include "ns3/twt-problem.h"

#include <deque>
#include <map>
#include <set>

namespace ns3
{

class WifiMac;

/// @addtogroup twt-mac-ap
/// @{

/// Who an AP's stations are, and when they are awake. They count from 0 in the order of Add().
class TwtStationTable
{
  public:
    explicit TwtStationTable(Ptr<WifiMac> ap);
    ~TwtStationTable();

    uint32_t GetN() const;
    /// The number of the station with an address, if it was added.
    std::optional<uint32_t> Find(Mac48Address address) const;
    Mac48Address GetAddress(uint32_t station) const;
    const TwtStationProfile& GetProfile(uint32_t station) const;
    /// The most frames to hold for it: its buffer if it has declared a downlink, up to a limit.
    uint32_t GetHoldLimit(uint32_t station, uint32_t limit) const;
    /// If any station has shown TWT support, the RSSI in dBm of the frame that did.
    std::optional<double> FindTwtSupport(Mac48Address address) const;
    /// For how many TIDs it has Block Ack; with none, it cannot be triggered.
    uint32_t CountBlockAckTids(uint32_t station) const;
    /// The one of them that goes first; 0 if there is none.
    uint8_t GetHighestTid(uint32_t station) const;
    /// The agreements by which the AP serves it.
    const std::vector<TwtAgreement>& GetAgreements(uint32_t station) const;
    /// The one of them whose period is under way, or else comes next; null if it has none.
    const TwtAgreement* GetAgreement(uint32_t station) const;
    /// The TIDs that go first by that one; none unless it is restricted.
    uint8_t GetRestrictedTids(uint32_t station, TwtDirection direction) const;
    /// Whether some associated station has shown support neither for restricted TWT nor, if that
    /// counts, for quiet intervals.
    bool HasUnawareStation(bool quiet) const;
    /// When any frame last came from it.
    Time GetLastRx(uint32_t station) const;
    /// The part of its status that the table holds.
    TwtStationStatus GetStatus(uint32_t station) const;
    /// Whether the AP has ended its present service period.
    bool IsDozing(uint32_t station) const;
    /// Whether it may sleep through some periods, when it has nothing to send.
    bool SkipsPeriods(uint32_t station) const;
    /// Whether the period that holds a time is one of them.
    bool IsOptional(uint32_t station, Time time) const;
    /// Until when the AP may send to it: now if it sleeps, and Time::Max() with no agreement.
    Time GetAwakeUntil(uint32_t station) const;

    // Only the TwtAccessPoint, which owns the table, changes it.

    /// Returns the new station's number.
    uint32_t Add(Mac48Address address);
    void SetProfile(uint32_t station, const TwtStationProfile& profile);
    /// Notes a frame's RSSI if it showed TWT support, or that it showed none.
    void SetTwtSupport(Mac48Address address, std::optional<double> rssi);
    /// Notes which of those any station has shown in its association request.
    void SetAwareness(Mac48Address address, bool restrictedTwt, bool quiet);
    void SetAgreements(uint32_t station, const std::vector<TwtAgreement>& agreements);
    /// Notes that a frame came from a station just now, with an RSSI in dBm.
    void NotifyRx(uint32_t station, bool data, double rssi);
    /// Notes that a station may sleep until the end of its period.
    void SetDozeEnd(uint32_t station, Time end);

  private:
    struct Station
    {
        Mac48Address address;
        TwtStationProfile profile{};
        std::vector<TwtAgreement> agreements{};
        Time lastRx{Time::Min()};
        double rssi{0};       ///< of that frame
        uint64_t received{0}; ///< data frames
        Time dozeEnd{};
        bool hasDownlink{false}; ///< by its profile
        bool onlySends{false};   ///< likewise
    };

    Ptr<WifiMac> m_ap;
    std::deque<Station> m_stations;
    std::map<Mac48Address, uint32_t> m_numbers;
    std::map<Mac48Address, double> m_twtSupport;
    std::set<Mac48Address> m_unaware;    ///< of restricted TWT
    std::set<Mac48Address> m_neverQuiet; ///< those of them that keep no quiet intervals either
};

/// @}

} // namespace ns3

#endif /* TWT_STATION_TABLE_H */
