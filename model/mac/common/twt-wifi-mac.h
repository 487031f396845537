// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_WIFI_MAC_H
#define TWT_WIFI_MAC_H

#include "../ap/twt-ap-fem.h"
#include "../sta/twt-sta-fem.h"

#include "ns3/ap-wifi-mac.h"
#include "ns3/sta-wifi-mac.h"

namespace ns3
{

/// A stock MAC whose frame exchange manager can be replaced; only a subclass can reach the link.
template <typename Mac, typename Fem>
class TwtWifiMac : public Mac
{
  public:
    /// Swaps in the TWT frame exchange manager. Call it once, when the MAC is complete.
    void InstallFem()
    {
        auto& slot = Mac::GetLink(0).feManager;
        const auto stock = slot;
        const auto fem = CreateObject<Fem>();
        slot = fem;
        fem->TakeOver(stock, this);
    }
};

/// The MAC of an AP that can run TWT.
class TwtApWifiMac : public TwtWifiMac<ApWifiMac, TwtApFem>
{
  public:
    static TypeId GetTypeId();
};

/// The MAC of a station that can run TWT.
class TwtStaWifiMac : public TwtWifiMac<StaWifiMac, TwtStaFem>
{
  public:
    static TypeId GetTypeId();
};

} // namespace ns3

#endif /* TWT_WIFI_MAC_H */
