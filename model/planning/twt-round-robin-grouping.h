// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_ROUND_ROBIN_GROUPING_H
#define TWT_ROUND_ROBIN_GROUPING_H

#include "twt-grouping.h"

namespace ns3
{

/// @addtogroup twt-planning
/// @{

/// A baseline: fills the groups in order with ceil(M / L) stations each.
class TwtRoundRobinGrouping : public TwtGrouping
{
  public:
    static TypeId GetTypeId();

    TwtPartition Choose(const TwtProblem& problem, const TwtGroupValue& value) const override;
};

/// @}

} // namespace ns3

#endif /* TWT_ROUND_ROBIN_GROUPING_H */
