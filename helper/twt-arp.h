// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_ARP_H
#define TWT_ARP_H

#include "ns3/net-device.h"

namespace ns3
{

/// @addtogroup twt-helper
/// @{

/// Gives two devices permanent ARP entries for each other. Association clears them.
void TwtAddArpEntries(NetDevice* a, NetDevice* b);

/// @}

} // namespace ns3

#endif /* TWT_ARP_H */
