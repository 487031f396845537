// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_POWER_SAVE_MODE_H
#define TWT_POWER_SAVE_MODE_H

#include <cstdint>

namespace ns3
{

/// @addtogroup twt-mac-legacy
/// @{

/// How a station without TWT saves power. It always wakes for beacons, whose traffic indication map
/// (TIM) says whether the AP holds frames for it.
enum class TwtPowerSaveMode : uint8_t
{
    POLL,    ///< It sleeps whenever it has nothing to send, and polls for held frames one by one.
    DYNAMIC, ///< Any data makes it leave power save, until its device's idleTimeout has passed.
    UAPSD ///< Unscheduled automatic power save delivery: each of its data or QoS Null frames makes
          ///< the AP send all that it holds.
};

/// @}

} // namespace ns3

#endif /* TWT_POWER_SAVE_MODE_H */
