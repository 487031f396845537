// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_AP_WIFI_MAC_H
#define TWT_AP_WIFI_MAC_H

#include "../common/twt-wifi-mac.h"
#include "twt-ap-frame-exchange-manager.h"

#include "ns3/ap-wifi-mac.h"

namespace ns3
{

/// @addtogroup twt-mac-ap
/// @{

/// The MAC of an AP that can run TWT.
class TwtApWifiMac : public TwtWifiMac<ApWifiMac, TwtApFrameExchangeManager>
{
  public:
    static TypeId GetTypeId();

    /// The one buffer for stations that sleep, on all links and in any power mode.
    Ptr<TwtPowerSaveBuffer> GetPowerSaveBuffer() const
    {
        return m_buffer;
    }

  private:
    Ptr<TwtPowerSaveBuffer> m_buffer{Create<TwtPowerSaveBuffer>(this)};
};

/// @}

} // namespace ns3

#endif /* TWT_AP_WIFI_MAC_H */
