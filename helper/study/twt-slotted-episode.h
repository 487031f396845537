// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SLOTTED_EPISODE_H
#define TWT_SLOTTED_EPISODE_H

#include "../../model/slotted/twt-slotted-stepper.h"

#include "ns3/twt-results.h"

namespace ns3
{

/// @addtogroup twt-stats
/// @{

/**
 * Lets an agent set the schedule of a run of the slotted engine, and returns its results.
 *
 * @param problem the BSS
 * @param rateModels of its stations, which depend on their agreements
 * @param draws of the run
 * @param duration its length
 * @param observers listeners to it
 * @param makeOwn gives the schedule for an agent that begins by keeping the present one
 */
TwtResults TwtRunSlottedEpisode(const TwtProblem& problem,
                                const TwtSlottedStepper::RateModels& rateModels,
                                const TwtDraws& draws,
                                Time duration,
                                TwtObservers observers,
                                const std::function<TwtSchedule()>& makeOwn);

/// @}

} // namespace ns3

#endif /* TWT_SLOTTED_EPISODE_H */
