// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STA_WIFI_MAC_H
#define TWT_STA_WIFI_MAC_H

#include "../common/twt-wifi-mac.h"
#include "twt-sta-frame-exchange-manager.h"

#include "ns3/sta-wifi-mac.h"

namespace ns3
{

/// @addtogroup twt-mac-sta
/// @{

/// The MAC of a station that can run TWT.
class TwtStaWifiMac : public TwtWifiMac<StaWifiMac, TwtStaFrameExchangeManager>
{
  public:
    static TypeId GetTypeId();
};

/// @}

} // namespace ns3

#endif /* TWT_STA_WIFI_MAC_H */
