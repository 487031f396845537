// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STAGGER_H
#define TWT_STAGGER_H

#include "twt-group.h"

namespace ns3
{

/// @addtogroup twt-schedule
/// @{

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
