// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STOCK_OFDMA_H
#define TWT_STOCK_OFDMA_H

#include "twt-scenario.h"

#include "ns3/wifi-helper.h"

namespace ns3
{

/// @addtogroup twt-scenario
/// @{

/// Whether ns-3's own scheduler triggers the stations. It cannot trigger those in power save.
bool TwtUsesStockOfdma(const TwtScenario& scenario);

/// The set-up of that scheduler and its stations, suited to a scenario's flows.
class TwtStockOfdma
{
  public:
    /// For stations whose lowest MCS is given.
    TwtStockOfdma(const TwtScenario& scenario, int mcs);

    /// Whether the stations leave the channel to the AP.
    bool IsTriggeredOnly() const;
    /// Sets the helpers for the AP.
    void Configure(WifiHelper& wifi, WifiMacHelper& mac) const;
    /// Has the AP trigger its stations from a start on. They must have their device profiles.
    void Start(Ptr<NetDevice> ap, const NetDeviceContainer& stations, Time start) const;

  private:
    uint32_t m_users{1}; ///< of a trigger, at most
    uint32_t m_bytes{1}; ///< that it solicits from a station whose buffer is unknown
    bool m_uplink;       ///< there are flows to trigger
    bool m_triggeredOnly;
    Time m_reportLifetime;
    Time m_accessInterval; ///< between the AP's requests for the channel
};

/// @}

} // namespace ns3

#endif /* TWT_STOCK_OFDMA_H */
