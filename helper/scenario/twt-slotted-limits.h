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

/// What the slotted engine leaves out of a scenario with these groups and agreements.
std::vector<std::string> TwtListSlottedLimits(
    const TwtScenario& scenario,
    const TwtProblem& problem,
    const TwtPartition& partition,
    const std::vector<std::vector<TwtAgreement>>& agreements);

/// @}

} // namespace ns3

#endif /* TWT_SLOTTED_LIMITS_H */
