// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_DEVICE_SETUP_H
#define TWT_DEVICE_SETUP_H

#include "ns3/ptr.h"

#include <vector>

namespace ns3
{

struct TwtRadio;
class TwtTraffic;
class WifiMac;
class WifiPhy;

/// Throws TwtConfigError unless the MAC can run TWT at all: HE, on a SpectrumWifiPhy.
void TwtCheckDevice(Ptr<WifiMac> mac);

/// Throws TwtConfigError unless the MAC is a TWT AP that has no multi-user scheduler yet.
void TwtCheckAp(Ptr<WifiMac> mac);

/**
 * Completes the radio from the devices, gives the stations its power steps, fixes the AP's Block
 * Ack window, and moves management frames to an OFDM rate unless the user chose basic rates.
 * Returns the stations' PHYs.
 */
std::vector<Ptr<WifiPhy>> TwtSetUpRadios(Ptr<WifiMac> ap,
                                         const std::vector<Ptr<WifiMac>>& stations,
                                         TwtRadio& radio);

/// The traffic of the node's first TwtApplication; failing that, more than a station can send.
Ptr<TwtTraffic> TwtGuessTraffic(Ptr<WifiMac> station);

} // namespace ns3

#endif /* TWT_DEVICE_SETUP_H */
