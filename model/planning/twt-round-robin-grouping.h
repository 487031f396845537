// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_ROUND_ROBIN_GROUPING_H
#define TWT_ROUND_ROBIN_GROUPING_H

#include "twt-grouping.h"

namespace ns3
{

/// @addtogroup twt-planning
/// @{

/// A baseline grouping that fills the groups in order with consecutive stations: ceil(M / L) each,
/// for M stations and L groups.
class TwtRoundRobinGrouping : public TwtGrouping
{
  public:
    static TypeId GetTypeId();

    TwtPartition Choose(const TwtProblem& problem, const TwtGroupValue& value) const override;
};

/// @}

} // namespace ns3

#endif /* TWT_ROUND_ROBIN_GROUPING_H */
