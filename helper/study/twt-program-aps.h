// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_PROGRAM_APS_H
#define TWT_PROGRAM_APS_H

#include "ns3/net-device-container.h"
#include "ns3/twt-results.h"
#include "ns3/twt-scheduler-manager.h"

namespace ns3
{

/// @addtogroup twt-stats
/// @{

/**
 * Passes on the grants of some APs, with the numbers and the clock of the results.
 *
 * @param managers the APs', in the order in which the results list their groups
 * @param stations those of the results; the container must outlive the run
 * @param start of the measurement
 * @param observer may be empty
 */
void TwtWatchAllocations(const std::vector<Ptr<TwtSchedulerManager>>& managers,
                         const NetDeviceContainer& stations,
                         Time start,
                         const TwtAllocationObserver& observer);

/**
 * Adds the APs' groups and notes to a program's results, and says whose each station is. Several
 * APs, or one among walls, are also listed with their places and channels.
 */
void TwtAddProgramAps(const NetDeviceContainer& stations, TwtResults& results);

/// @}

} // namespace ns3

#endif /* TWT_PROGRAM_APS_H */
