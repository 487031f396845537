// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_COORDINATION_H
#define TWT_COORDINATION_H

namespace ns3
{

/// @addtogroup twt-schedule
/// @{

/// What an AP does about the schedules that the beacons of other APs announce.
enum class TwtCoordination
{
    NONE,      ///< it ignores their schedules
    STAGGER,   ///< it delays its own service periods to avoid theirs
    RESTRICTED ///< as STAGGER, and it and its stations also protect their restricted periods
};

/// @}

} // namespace ns3

#endif /* TWT_COORDINATION_H */
