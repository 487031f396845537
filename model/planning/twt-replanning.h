// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_REPLANNING_H
#define TWT_REPLANNING_H

#include "../service/twt-backlog-estimate.h"
#include "twt-grouping.h"

#include "ns3/twt-schedule-planner.h"

namespace ns3
{

/// @addtogroup twt-planning
/// @{

/// What an AP has seen of a station's traffic.
struct TwtMeasuredTraffic
{
    TwtBacklogEstimate::Arrivals uplink;
    uint32_t uplinkSize; ///< payload in bytes
    uint32_t downlinkPackets;
    uint32_t downlinkSize; ///< the mean payload
};

/// Whether a station has TWT and its first flow is not declared, so that plans must guess it.
bool TwtIsGuessed(const TwtStationProfile& station);
/// How many such stations there are.
uint32_t TwtCountGuessed(const std::vector<TwtStationProfile>& stations);

/// Replaces a station's uplink flows of bursts by one with the load that its reports have shown.
void TwtMeasureUplink(const TwtBacklogEstimate::Arrivals& arrivals,
                      Time span,
                      TwtStationProfile& station);

/// Whether any station's packets a second have outgrown a plan, or their total has halved or begun.
bool TwtHasLoadChanged(const std::vector<double>& planned, const std::vector<double>& measured);

/// Gives a station that has declared nothing twice the load that was measured over a span.
void TwtLearnTraffic(const TwtMeasuredTraffic& measured, Time span, TwtStationProfile& station);

/**
 * Plans groups for a problem whose loads have been learnt. Returns nothing unless they carry the
 * loads, and do so better than the problem's own groups do with a partition: with more packets, or
 * with a fifth less time awake.
 */
std::optional<TwtPlan> TwtPlanAgain(const TwtProblem& problem,
                                    const TwtPartition& partition,
                                    const TwtSchedulePlanner& planner);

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
