// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STAGGER_H
#define TWT_STAGGER_H

#include "twt-group.h"

#include <functional>

namespace ns3
{

/// @addtogroup twt-schedule
/// @{

/**
 * Returns the cost of the overlap between the periods of two groups, if `group` is delayed by
 * `delay`. It is 0 if they never meet, and at least 1 if they start together. Overlap at the
 * beginning of a period costs most, since periods often end early.
 */
double TwtGetOverlapCost(const TwtGroup& group, Time delay, const TwtGroup& other);

/// Returns the delay of the groups with the least cost, in steps of 1024 us. The search starts at
/// `first`, which wins a tie, and covers the groups' longest interval, up to 4096 steps.
Time TwtFindCheapestDelay(const std::vector<TwtGroup>& groups,
                          Time first,
                          const std::function<double(Time delay)>& getCost);

/// Whether any period of `groups` ever overlaps a period of `others`.
bool TwtOverlap(const std::vector<TwtGroup>& groups, const std::vector<TwtGroup>& others);

/**
 * The least delay, in steps that frames can carry, that takes some groups clear of the others.
 * If there is none, the delay that leaves the starts of periods the most room.
 */
Time TwtFindStagger(const std::vector<TwtGroup>& groups, const std::vector<TwtGroup>& others);

/// @}

} // namespace ns3

#endif /* TWT_STAGGER_H */
