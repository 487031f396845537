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
 * with the lower duty cycle, then to the lower station and group. Stations that have declared no
 * traffic have no value to go by, and are then spread evenly over the groups' time.
 */
class TwtGreedyGrouping : public TwtGrouping
{
  public:
    static TypeId GetTypeId();

    TwtPartition Choose(const TwtProblem& problem, const TwtGroupValue& value) const override;
};

/// Of the groups that a station's device takes, the one that would have the most time for each
/// member, given how many each has without it.
uint32_t TwtFindRoomiestGroup(const TwtProblem& problem,
                              uint32_t station,
                              const std::vector<uint32_t>& members);

/// @}

} // namespace ns3

#endif /* TWT_GREEDY_GROUPING_H */
