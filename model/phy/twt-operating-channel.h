// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_OPERATING_CHANNEL_H
#define TWT_OPERATING_CHANNEL_H

#include "ns3/wifi-phy-band.h"

#include <cstdint>
#include <string>

namespace ns3
{

/// @addtogroup twt-phy
/// @{

/// The channel of a width that holds a primary 20 MHz channel, by the global operating classes.
class TwtOperatingChannel
{
  public:
    /**
     * Throws TwtConfigError, which lists the choices, if the band has no such channel.
     *
     * @param band the band
     * @param primary the number of the primary 20 MHz channel; 0 for the band's lowest
     * @param width in MHz
     */
    TwtOperatingChannel(WifiPhyBand band, uint8_t primary, uint16_t width);

    /// The number of the primary 20 MHz channel.
    uint8_t GetPrimary() const;
    /// The centre of the whole width, in Hz.
    double GetFrequency() const;
    /// Whether two channels have frequencies in common.
    bool Overlaps(const TwtOperatingChannel& other) const;
    /// The value of a WifiPhy's attribute ChannelSettings.
    std::string GetSettings() const;

  private:
    WifiPhyBand m_band;
    uint8_t m_primary;
    uint16_t m_width;
    int m_lowest{0}; ///< the number of its lowest 20 MHz
};

/// @}

} // namespace ns3

#endif /* TWT_OPERATING_CHANNEL_H */
