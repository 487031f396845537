// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_POWER_MODE_H
#define TWT_POWER_MODE_H

#include <cstdint>

namespace ns3
{

/// @addtogroup twt-mac-common
/// @{

/// How a station saves power on a link. The station and its AP each keep track of this.
enum class TwtPowerMode : uint8_t
{
    ACTIVE,     ///< It is always awake, and the AP sends to it at any time.
    POWER_SAVE, ///< It wakes for beacons, and fetches the frames that the AP holds.
    TWT         ///< It wakes for beacons and for the service periods of its agreements.
};

/// The mode that follows when a station's agreements change, given whether it now has any.
inline TwtPowerMode
TwtFollowAgreements(TwtPowerMode mode, bool hasAgreements)
{
    if (hasAgreements)
    {
        return TwtPowerMode::TWT;
    }
    return mode == TwtPowerMode::TWT ? TwtPowerMode::ACTIVE : mode;
}

/// @}

} // namespace ns3

#endif /* TWT_POWER_MODE_H */
