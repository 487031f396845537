// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_ARP_H
#define TWT_ARP_H

#include "ns3/net-device.h"
#include "ns3/nstime.h"

namespace ns3
{

/// @addtogroup twt-helper
/// @{

/// Gives two devices permanent ARP entries for each other. Association clears them.
void TwtAddArpEntries(NetDevice* a, NetDevice* b);

/// Lets a device's ARP keep packets, and wait, while request and reply each wait for a period.
void TwtExtendArpWait(NetDevice* device, Time interval);

/// @}

} // namespace ns3

#endif /* TWT_ARP_H */
