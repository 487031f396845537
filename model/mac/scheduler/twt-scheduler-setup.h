// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SCHEDULER_SETUP_H
#define TWT_SCHEDULER_SETUP_H

#include "../ap/twt-access-point.h"
#include "twt-link-setup.h"
#include "twt-scheduler-settings.h"

namespace ns3
{

/// @addtogroup twt-mac-scheduler
/// @{

/**
 * Turns a user's settings and devices into a TwtAccessPoint, and gives each declared station the
 * same facts as its AP. No other part of the manager that steers the AP can see a station's device.
 */
class TwtSchedulerSetup
{
  public:
    /// Checks an AP's MAC and gives it its multi-user scheduler. The settings must outlive this.
    TwtSchedulerSetup(const TwtSchedulerSettings& settings, Ptr<WifiMac> mac);

    /// The MACs of the stations, by their numbers.
    const std::vector<Ptr<WifiMac>>& GetStations() const;
    /// Notes on the AP's settings that matter once a station is triggered.
    const std::vector<std::string>& GetPeriodNotes() const;
    /// Whether the allocator is the paper's only because all traffic has been declared.
    bool HasDeclaringChosenAllocator() const;

    /// Throws TwtConfigError if a station cannot be declared. The AP is null before it is made.
    void Check(const TwtAccessPoint* ap, Ptr<WifiMac> mac, const TwtStationProfile& profile) const;
    /// Declares a station after that check, and returns its number.
    uint32_t Declare(TwtAccessPoint* ap, Ptr<WifiMac> mac, const TwtStationProfile& profile);
    /// Replaces a station's profile at the AP. Throws TwtConfigError if it cannot work.
    static void SetProfile(TwtAccessPoint& ap, uint32_t station, TwtStationProfile profile);
    /// The same for the flows that a station has declared in an SCS Request.
    static void SetFlows(TwtAccessPoint& ap,
                         uint32_t station,
                         const std::vector<Ptr<TwtTraffic>>& flows);
    /// Tells a station too of the profile that the AP has for it.
    void ShareProfile(const TwtAccessPoint& ap, uint32_t station) const;
    /**
     * Adds a station that has asked the AP for something without being declared, and returns its
     * number. Throws TwtConfigError if the AP cannot serve it.
     */
    uint32_t AddUndeclared(TwtAccessPoint& ap, Mac48Address address);

    /// Makes the AP, with the stations declared so far. Throws TwtConfigError if it cannot work.
    std::unique_ptr<TwtAccessPoint> MakeAccessPoint(TwtApListener& listener);
    /// Puts that AP on the air.
    void Start(TwtAccessPoint& ap);
    /// Gives the AP the present channel to plan with, as far as it may know it.
    void UpdateChannel(TwtAccessPoint& ap) const;

  private:
    /// The Allocator attribute, or else the allocator that suits the stations.
    ObjectFactory ChooseAllocator();
    /// Takes a further station's radios into those that plans take to be typical.
    void FitRadios(TwtAccessPoint& ap, Ptr<WifiMac> station) const;
    /// The TIDs that a station has on each link. Throws TwtConfigError if it has no link at all.
    TwtTidToLink FindLinks(Ptr<WifiMac> station) const;
    /// Adds a station to the AP and to the channel model, unless they have it.
    uint32_t Add(TwtAccessPoint& ap,
                 Ptr<WifiMac> mac,
                 const TwtStationProfile& profile,
                 bool declared);

    const TwtSchedulerSettings& m_settings;
    Ptr<WifiMac> m_mac;
    std::vector<Ptr<WifiMac>> m_stations;
    std::vector<TwtStationProfile> m_profiles; ///< until the AP is made
    std::vector<TwtLinkSetup> m_links;         ///< by their IDs, once the AP is made
    std::vector<std::string> m_periodNotes;
    bool m_declaringChoseAllocator{false};
};

/// @}

} // namespace ns3

#endif /* TWT_SCHEDULER_SETUP_H */
