// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_ARP_H
#define TWT_ARP_H

#include "ns3/net-device.h"
#include "ns3/nstime.h"

namespace ns3
{

/// @addtogroup twt-helper
/// @{

/**
 * Gives a station and its AP permanent ARP entries for each other. If the AP is a bridge, the wired
 * hosts of the subnet take its place, which has the effect of a real AP's proxy ARP. Association
 * clears the station's entries.
 */
void TwtAddArpEntries(NetDevice* station, NetDevice* ap);

/// Lets a device's ARP keep packets, and wait, while request and reply each wait for a period.
void TwtExtendArpWait(NetDevice* device, Time interval);

/// @}

} // namespace ns3

#endif /* TWT_ARP_H */
