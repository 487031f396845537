// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_DEADLINE_NOTES_H
#define TWT_DEADLINE_NOTES_H

#include "ns3/twt-problem.h"

namespace ns3
{

/// @addtogroup twt-planning
/// @{

/**
 * A line for each kind of station that would miss its deadline with over a tenth of its packets
 * in the slotted engine, saying whether it could meet it with the channel to itself. If the
 * plan is capped in its time awake, the line names that as a cause.
 */
std::vector<std::string> TwtNoteMissedDeadlines(const TwtProblem& problem,
                                                const TwtPartition& partition,
                                                const TwtDraws& draws,
                                                Time horizon,
                                                bool capped);

/// @}

} // namespace ns3

#endif /* TWT_DEADLINE_NOTES_H */
