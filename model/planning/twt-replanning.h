// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_REPLANNING_H
#define TWT_REPLANNING_H

#include "../service/twt-backlog-estimate.h"
#include "twt-grouping.h"

namespace ns3
{

/// @addtogroup twt-planning
/// @{

/// The traffic that a station's reports have shown over a span of time, in its declared packets.
Ptr<TwtTraffic> TwtMakeMeasuredTraffic(const TwtBacklogEstimate::Arrivals& arrivals,
                                       Time span,
                                       const TwtTraffic& declared);

/**
 * Plans again for the stations that are present. They keep their groups unless another partition
 * is better by over 1%, since moves cost air and the estimates are noisy.
 *
 * @param problem with all stations
 * @param present those to plan for, ascending
 * @param grouping chooses the partition
 * @param plan is brought up to date; the others keep their groups
 */
void TwtReplan(TwtProblem problem,
               const std::vector<uint32_t>& present,
               const TwtGrouping& grouping,
               TwtPlan& plan);

/// The group for the problem's last station, which the partition lacks: where it adds the most.
uint32_t TwtPlaceNewStation(const TwtProblem& problem,
                            const TwtGrouping& grouping,
                            const TwtPartition& partition);

/// @}

} // namespace ns3

#endif /* TWT_REPLANNING_H */
