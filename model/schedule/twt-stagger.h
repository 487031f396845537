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
 * How much the periods of two groups are in each other's way, if the first is delayed. It is 0 if
 * they never meet, and 1 if they start together. The beginning of a period counts most, since
 * periods often end early.
 */
double TwtGetOverlapCost(const TwtGroup& group, Time delay, const TwtGroup& other);

/// Of the delays of some groups that frames can carry, the cheapest. The search starts at a delay,
/// which so wins a tie, and goes once round their longest interval.
Time TwtFindCheapestDelay(const std::vector<TwtGroup>& groups,
                          Time first,
                          const std::function<double(Time delay)>& getCost);

/// Whether any period of some groups ever meets one of the others.
bool TwtOverlap(const std::vector<TwtGroup>& groups, const std::vector<TwtGroup>& others);

/**
 * The least delay, in steps that frames can carry, that takes some groups clear of the others.
 * If there is none, the delay that leaves the starts of periods the most room.
 */
Time TwtFindStagger(const std::vector<TwtGroup>& groups, const std::vector<TwtGroup>& others);

/// @}

} // namespace ns3

#endif /* TWT_STAGGER_H */
