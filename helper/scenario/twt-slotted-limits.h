// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SLOTTED_LIMITS_H
#define TWT_SLOTTED_LIMITS_H

#include "twt-scenario.h"

namespace ns3
{

/// @addtogroup twt-scenario
/// @{

/// Throws TwtConfigError for a scenario whose traffic the slotted engine cannot model.
void TwtCheckSlottedTraffic(const TwtScenario& scenario);

/// What limits the meaning of a scenario's slotted results, under the schedule that they end with.
std::vector<std::string> TwtListSlottedLimits(const TwtScenario& scenario,
                                              const TwtProblem& problem,
                                              const TwtResults& results);

/// @}

} // namespace ns3

#endif /* TWT_SLOTTED_LIMITS_H */
