// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_UPLINK_H
#define TWT_UPLINK_H

#include "ns3/twt-uplink-channel.h"

namespace ns3
{

/// @addtogroup twt-released
/// @{

/// An earlier name of TwtUplinkChannel.
using TwtUplink = TwtUplinkChannel;

/// @}

} // namespace ns3

#endif /* TWT_UPLINK_H */
