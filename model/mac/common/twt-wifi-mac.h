// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_WIFI_MAC_H
#define TWT_WIFI_MAC_H

#include "ns3/object.h"

namespace ns3
{

/// @addtogroup twt-mac-common
/// @{

/// A stock MAC whose frame exchange manager can be replaced; only a subclass can reach the link.
template <typename Mac, typename FeManager>
class TwtWifiMac : public Mac
{
  public:
    /// Swaps in a TWT frame exchange manager on each link. Call it once, when the MAC is complete.
    void InstallFrameExchangeManagers()
    {
        for (uint8_t id = 0; id < Mac::GetNLinks(); ++id)
        {
            auto& slot = Mac::GetLink(id).feManager;
            const auto stock = slot;
            const auto feManager = CreateObject<FeManager>();
            slot = feManager;
            feManager->TakeOver(stock, this, id);
        }
    }
};

/// @}

} // namespace ns3

#endif /* TWT_WIFI_MAC_H */
