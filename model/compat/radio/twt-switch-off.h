// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SWITCH_OFF_H
#define TWT_SWITCH_OFF_H

#include "ns3/ptr.h"

namespace ns3
{

class Object;
class WifiPhy;

/// @addtogroup twt-compat
/// @{

/**
 * Switches a PHY off as soon as ns-3 can bear it. No release allows that during sleep, or between
 * the frames of an exchange.
 */
void TwtSwitchOff(Ptr<WifiPhy> phy);

/**
 * Has a BasicEnergySource report its depletion only when ns-3 can bear a PHY being switched off,
 * which a stock energy model then does. Another kind of source is left as it is.
 */
void TwtDeferDepletion(Ptr<Object> source, Ptr<WifiPhy> phy);

/// @}

} // namespace ns3

#endif /* TWT_SWITCH_OFF_H */
