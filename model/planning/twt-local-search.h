// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_LOCAL_SEARCH_H
#define TWT_LOCAL_SEARCH_H

#include "twt-candidate-schedule.h"

#include "ns3/twt-evaluator.h"

#include <functional>

namespace ns3
{

/// @addtogroup twt-planning
/// @{

/// What each trial adds to the value of a plan.
using TwtTrialValues = std::function<std::vector<double>(const std::vector<TwtEvaluator::Trial>&)>;

/// Improves a plan by changing its durations alone, for as long as that adds more than a least
/// gain.
void TwtFitDurations(TwtCandidateSchedule& plan,
                     const TwtScheduleLimits& limits,
                     const TwtTrialValues& values,
                     double leastGain);

/**
 * Improves a plan by moving a station, swapping two, or changing a duration, for as long as that
 * adds more than a least gain. Only the groups that a change touches are tried again, and a
 * fixed number of trials ends the search.
 */
void TwtImprovePlan(TwtCandidateSchedule& plan,
                    const TwtScheduleLimits& limits,
                    const TwtTrialValues& values,
                    double leastGain);

/// @}

} // namespace ns3

#endif /* TWT_LOCAL_SEARCH_H */
