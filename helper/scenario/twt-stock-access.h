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
 */
std::vector<int> TwtChooseStockMcs(const TwtScenario& scenario);

/// Sets the helpers for one device of a baseline without TWT.
void TwtConfigureStock(const TwtScenario& scenario,
                       bool ap,
                       int mcs,
                       WifiHelper& wifi,
                       WifiMacHelper& mac);

/**
 * Readies a baseline's devices for a measurement, as TWT's negotiation does: Block Ack and ARP are
 * set up before it, and the queues take the buffers and deadlines. Returns the channel, with the
 * scenario's fading, which must outlive the run.
 */
Ptr<TwtUplinkChannel> TwtPrepareStock(const TwtScenario& scenario,
                                      Ptr<NetDevice> ap,
                                      const NetDeviceContainer& stations,
                                      Time start);

/// @}

} // namespace ns3

#endif /* TWT_STOCK_ACCESS_H */
