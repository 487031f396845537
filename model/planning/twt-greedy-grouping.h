// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_GREEDY_GROUPING_H
#define TWT_GREEDY_GROUPING_H

#include "twt-grouping.h"

namespace ns3
{

/// @addtogroup twt-planning
/// @{

/**
 * Repeatedly places the station and group with the largest gain in value. Ties go to the group
 * with the lower duty cycle, then to the lower station and group.
 */
class TwtGreedyGrouping : public TwtGrouping
{
  public:
    static TypeId GetTypeId();

    TwtPartition Choose(const TwtProblem& problem, const TwtGroupValue& value) const override;
};

/// @}

} // namespace ns3

#endif /* TWT_GREEDY_GROUPING_H */
