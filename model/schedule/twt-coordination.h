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
    NONE,      ///< nothing
    STAGGER,   ///< it moves its own service periods clear of theirs
    RESTRICTED ///< it also protects their restricted periods, and has its stations do so
};

/// @}

} // namespace ns3

#endif /* TWT_COORDINATION_H */
