// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_GREEDY_GROUPING_H
#define TWT_GREEDY_GROUPING_H

#include "twt-grouping.h"

namespace ns3
{

/// @addtogroup twt-planning
/// @{

/**
 * A grouping that places one station at a time, always choosing the station and the group that add
 * the most value; see TwtGroupValue.
 *
 * Ties go to the group with the lower duty cycle, then to the lower station and group. Stations
 * that have declared no traffic have no value to go by, so they are placed last, by
 * TwtFindRoomiestGroup().
 */
class TwtGreedyGrouping : public TwtGrouping
{
  public:
    static TypeId GetTypeId();

    TwtPartition Choose(const TwtProblem& problem, const TwtGroupValue& value) const override;
};

/// Returns the group that would have the most service time per member if a station joined it, among
/// the groups that the station's device accepts. `members` has each group's size without the
/// station.
uint32_t TwtFindRoomiestGroup(const TwtProblem& problem,
                              uint32_t station,
                              const std::vector<uint32_t>& members);

/// @}

} // namespace ns3

#endif /* TWT_GREEDY_GROUPING_H */
