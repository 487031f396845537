// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_POWER_SAVE_MODE_H
#define TWT_POWER_SAVE_MODE_H

#include <cstdint>

namespace ns3
{

/// @addtogroup twt-mac-legacy
/// @{

/// How a station without TWT saves power. It always wakes for beacons, and reads their TIM.
enum class TwtPowerSaveMode : uint8_t
{
    POLL,    ///< It sleeps whenever it has nothing to send, and polls for held frames one by one.
    DYNAMIC, ///< Any data makes it leave power save, until its device's idleTimeout has passed.
    UAPSD    ///< Each of its data frames, or a QoS Null frame, makes the AP send all that it holds.
};

/// @}

} // namespace ns3

#endif /* TWT_POWER_SAVE_MODE_H */
