// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STOCK_ACCESS_H
#define TWT_STOCK_ACCESS_H

#include "twt-stock-rates.h"

#include "ns3/twt-uplink-channel.h"
#include "ns3/wifi-helper.h"

namespace ns3
{

/// @addtogroup twt-scenario
/// @{

/// Whether the module's own power save runs, in place of ns-3's.
bool TwtUsesOwnPowerSave(const TwtScenario& scenario);

/// The rate of the control frames that go with data at an MCS.
WifiMode TwtGetControlMode(TwtRadio radio, int mcs);

/// Sets the helpers for a station that contends or, with none, for its AP. Control frames suit the
/// MCS.
void TwtConfigureStock(const TwtScenario& scenario,
                       std::optional<uint32_t> station,
                       int mcs,
                       WifiHelper& wifi,
                       WifiMacHelper& mac);

/**
 * Readies stock stations and the AP's downlink for a measurement: ARP is set up before it, and the
 * queues take the buffers and deadlines. Under stock access it returns the channel, with the
 * scenario's fading, which must outlive the run. The rates are null if there is no stock station.
 * The contention window allows for so many stock stations of neighbouring BSSs.
 */
Ptr<TwtUplinkChannel> TwtPrepareStock(const TwtScenario& scenario,
                                      const TwtStockRates* rates,
                                      Ptr<NetDevice> ap,
                                      const NetDeviceContainer& stations,
                                      Time start,
                                      uint32_t neighbours);

/// @}

} // namespace ns3

#endif /* TWT_STOCK_ACCESS_H */
