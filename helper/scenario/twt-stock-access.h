// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STOCK_ACCESS_H
#define TWT_STOCK_ACCESS_H

#include "twt-scenario.h"

#include "ns3/twt-uplink-channel.h"
#include "ns3/wifi-helper.h"

namespace ns3
{

/// @addtogroup twt-scenario
/// @{

/**
 * The constant MCS that carries the most over each station's link at full power, fading included.
 * The AP's comes first: the lowest of them, since the stock scheduler has one for all TB PPDUs.
 * A TWT station has -1, as has an AP with no other kind.
 */
std::vector<int> TwtChooseStockMcs(const TwtScenario& scenario);

/// Sets the helpers for a stock station, or for an AP that has some.
void TwtConfigureStock(const TwtScenario& scenario,
                       bool ap,
                       int mcs,
                       WifiHelper& wifi,
                       WifiMacHelper& mac);

/**
 * Readies stock stations and the AP's downlink for a measurement: ARP is set up before it, and the
 * queues take the buffers and deadlines. Under stock access it returns the channel, with the
 * scenario's fading, which must outlive the run.
 */
Ptr<TwtUplinkChannel> TwtPrepareStock(const TwtScenario& scenario,
                                      Ptr<NetDevice> ap,
                                      const NetDeviceContainer& stations,
                                      Time start);

/// @}

} // namespace ns3

#endif /* TWT_STOCK_ACCESS_H */
