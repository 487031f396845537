// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_PLAN_KIND_H
#define TWT_PLAN_KIND_H

#include "twt-schedule-planner.h"

namespace ns3
{

/// @addtogroup twt-planning
/// @{

/// Whether an allocator's stations give up a burst that they cannot send in time.
bool TwtDropsBursts(const ObjectFactory& allocator);

/// Whether the first plan for the air is one of individual agreements. It is not if the load needs
/// groups, or the user has chosen or tuned an allocator or a planner, which only groups would heed.
bool TwtStartsIndividual(const TwtProblem& problem, const TwtSchedulePlanner& planner);

/// @}

} // namespace ns3

#endif /* TWT_PLAN_KIND_H */
