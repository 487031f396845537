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

    /// Makes one beacon in so many a DTIM.
    void SetDtimPeriod(uint8_t beacons);
    /// A station's listen interval at any AP. One of 1 stands for a DTIM period that has been set.
    static uint16_t GetListenInterval(Ptr<WifiMac> ap, uint16_t given);

  private:
    Ptr<TwtPowerSaveBuffer> m_buffer{Create<TwtPowerSaveBuffer>(this)};
    uint8_t m_dtimPeriod{1};
};

/// @}

} // namespace ns3

#endif /* TWT_AP_WIFI_MAC_H */
