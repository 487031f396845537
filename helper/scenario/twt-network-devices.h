// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_NETWORK_DEVICES_H
#define TWT_NETWORK_DEVICES_H

#include "twt-stock-rates.h"

#include "ns3/net-device-container.h"

namespace ns3
{

/// @addtogroup twt-scenario
/// @{

/// Makes a scenario's nodes, channel and Wi-Fi devices. Returns the AP's, then the stations'. The
/// rates are null if no station contends.
NetDeviceContainer TwtMakeDevices(const TwtScenario& scenario, TwtStockRates* rates);

/// A time by which a scenario's stations have associated and joined.
Time TwtGetSettlingTime(const TwtScenario& scenario);

/// @}

} // namespace ns3

#endif /* TWT_NETWORK_DEVICES_H */
