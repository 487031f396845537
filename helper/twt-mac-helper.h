// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_MAC_HELPER_H
#define TWT_MAC_HELPER_H

#include "ns3/wifi-mac-helper.h"

#include <optional>

namespace ns3
{

/// @addtogroup twt-helper
/// @{

/**
 * Creates Wi-Fi MACs that can take Target Wake Time (TWT); use it in place of WifiMacHelper. Its
 * APs and stations behave as ordinary ns-3 ones until TwtHelper installs TWT on them.
 */
class TwtMacHelper : public WifiMacHelper
{
  public:
    Ptr<WifiMac> Create(Ptr<WifiNetDevice> device, WifiStandard standard) const override;
    /// Sets the number of beacons from one delivery traffic indication map (DTIM) to the next. The
    /// default is 1, or the period of ns-3's own AP in a release that has one. Throws
    /// TwtConfigError for 0.
    void SetDtimPeriod(uint8_t beacons);

  private:
    std::optional<uint8_t> m_dtimPeriod;
};

/// @}

} // namespace ns3

#endif /* TWT_MAC_HELPER_H */
