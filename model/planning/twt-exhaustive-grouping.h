// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_EXHAUSTIVE_GROUPING_H
#define TWT_EXHAUSTIVE_GROUPING_H

#include "twt-grouping.h"

namespace ns3
{

/// @addtogroup twt-planning
/// @{

/// A grouping that finds the best partition by evaluating every set of stations in every group. It
/// is a reference for TwtGreedyGrouping, and feasible only for few stations.
class TwtExhaustiveGrouping : public TwtGrouping
{
  public:
    static TypeId GetTypeId();

    /// Returns the best partition. Throws TwtConfigError, before any evaluation, if that needs more
    /// evaluations than the attribute MaxEvaluations allows.
    TwtPartition Choose(const TwtProblem& problem, const TwtGroupValue& value) const override;

  private:
    uint32_t m_maxEvaluations{0};
};

/// @}

} // namespace ns3

#endif /* TWT_EXHAUSTIVE_GROUPING_H */
