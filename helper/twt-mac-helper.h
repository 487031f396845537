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
 * Use this in place of WifiMacHelper, in the same way. The APs and stations that it makes are
 * stock ones until TwtHelper installs TWT on them.
 */
class TwtMacHelper : public WifiMacHelper
{
  public:
    Ptr<WifiMac> Create(Ptr<WifiNetDevice> device, WifiStandard standard) const override;
    /// Sets the beacons from one DTIM to the next. By default that is 1, or what ns-3's AP has.
    void SetDtimPeriod(uint8_t beacons);

  private:
    std::optional<uint8_t> m_dtimPeriod;
};

/// @}

} // namespace ns3

#endif /* TWT_MAC_HELPER_H */
