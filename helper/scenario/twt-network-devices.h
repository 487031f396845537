// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_NETWORK_DEVICES_H
#define TWT_NETWORK_DEVICES_H

#include "twt-network-channel.h"
#include "twt-stock-rates.h"

#include "ns3/net-device-container.h"
#include "ns3/node-container.h"

namespace ns3
{

/// @addtogroup twt-scenario
/// @{

/// Gives a scenario's nodes their Wi-Fi devices. Returns the AP's, then the stations'. The rates
/// are by link, and null if no station contends.
NetDeviceContainer TwtMakeDevices(const TwtScenario& scenario,
                                  const std::vector<Ptr<TwtStockRates>>& rates,
                                  const NodeContainer& nodes,
                                  const TwtBandChannels& channels);

/// Spreads the beacons of some APs evenly over the interval, from a time that a stream decides.
void TwtSpreadBeacons(const NetDeviceContainer& aps, int64_t stream);

/// A time by which the stations of some BSSs have associated and joined.
Time TwtGetSettlingTime(const std::vector<TwtScenario>& bsss);

/// @}

} // namespace ns3

#endif /* TWT_NETWORK_DEVICES_H */
