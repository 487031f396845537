// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_MAC_HELPER_H
#define TWT_MAC_HELPER_H

#include "ns3/wifi-mac-helper.h"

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
};

/// @}

} // namespace ns3

#endif /* TWT_MAC_HELPER_H */
