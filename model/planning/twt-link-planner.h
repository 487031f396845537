// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_LINK_PLANNER_H
#define TWT_LINK_PLANNER_H

#include "ns3/twt-problem.h"

namespace ns3
{

/// @addtogroup twt-planning
/// @{

/**
 * Chooses the links of a multi-link AP on which each station's TIDs are served.
 *
 * A station gets as few links as will do, since each costs it a radio that wakes. Flows with
 * deadlines are spread by their airtime. If there are bulk flows too, those get the links that the
 * others can do without, and several each if there are enough.
 *
 * @param problems one for each link. If any has groups, a link can carry only what its own groups
 * do
 * @param mappings each station's TID-to-link mapping
 * @param before the last choice, which stays where it still does well; it may lack stations
 * @param keep whether it stays in any case
 * @return for each station and link, the TIDs to serve. A station that joins no group has none
 */
std::vector<TwtTidToLink> TwtPlanLinks(const std::vector<TwtProblem>& problems,
                                       const std::vector<TwtTidToLink>& mappings,
                                       const std::vector<TwtTidToLink>& before = {},
                                       bool keep = false);

/// @}

} // namespace ns3

#endif /* TWT_LINK_PLANNER_H */
