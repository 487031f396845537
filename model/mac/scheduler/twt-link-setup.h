// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_LINK_SETUP_H
#define TWT_LINK_SETUP_H

#include "../ap/twt-access-point.h"
#include "twt-scheduler-settings.h"

namespace ns3
{

/// @addtogroup twt-mac-scheduler
/// @{

/// The part of a TwtSchedulerSetup for one link: its radio, and the channel to its stations.
class TwtLinkSetup
{
  public:
    /**
     * Sets the AP's PHY up. Throws TwtConfigError if it cannot work.
     *
     * @param settings must outlive this object
     * @param mac the AP's
     * @param link the link's ID
     * @param stations those that have been declared so far
     * @param problem with their profiles; it gets the link's rates
     */
    TwtLinkSetup(const TwtSchedulerSettings& settings,
                 Ptr<WifiMac> mac,
                 uint8_t link,
                 const std::vector<Ptr<WifiMac>>& stations,
                 TwtProblem& problem);

    const TwtBssParameters& GetParameters() const;
    /// Notes on the AP's constant rate that matter once a station is triggered.
    const std::vector<std::string>& GetNotes() const;
    /// The TIDs that a station is configured to have on this link; none if it has no radio for it.
    TwtTidBitmaps GetTids(Ptr<WifiMac> station) const;

    /// The radio that is typical of the AP's stations and one more. Throws TwtConfigError if that
    /// one cannot have TWT on this link, though it has a radio for it.
    TwtRadio FitRadio(const TwtAccessPoint& ap, Ptr<WifiMac> station) const;
    /// Throws TwtConfigError if a station has no position, and the channel needs one.
    void CheckPosition(Ptr<WifiMac> station) const;
    /// A station's own radio. It throws as FitRadio() does, if the station is to be checked.
    TwtRadio ReadRadio(const TwtAccessPoint& ap, Ptr<WifiMac> station, bool check) const;
    /// Gives a station the next number on the channel.
    void AddStation(Ptr<WifiMac> station);
    /// Makes the channel fade, and returns it.
    Ptr<TwtUplinkChannel> Start() const;
    /// Gives the AP the present channel to plan with, as far as it may know it.
    void UpdateChannel(TwtAccessPoint& ap) const;

  private:
    TwtRadio MakeRadio(const std::vector<Ptr<WifiMac>>& stations, const TwtProblem& problem);
    void SetParameters(const TwtRadio& radio);
    TwtFading MakeFading() const;

    const TwtSchedulerSettings& m_settings;
    Ptr<WifiMac> m_mac;
    Ptr<WifiPhy> m_phy;
    TwtBssParameters m_bss; ///< as they were at the start
    Ptr<TwtUplinkChannel> m_channel;
    std::vector<std::string> m_notes;
};

/// @}

} // namespace ns3

#endif /* TWT_LINK_SETUP_H */
