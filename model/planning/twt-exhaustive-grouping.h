// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_EXHAUSTIVE_GROUPING_H
#define TWT_EXHAUSTIVE_GROUPING_H

#include "twt-grouping.h"

namespace ns3
{

/// @addtogroup twt-planning
/// @{

/// The best partition: the yardstick for greedy grouping. It evaluates every set in every group.
class TwtExhaustiveGrouping : public TwtGrouping
{
  public:
    static TypeId GetTypeId();

    /// Throws TwtConfigError, before any evaluation, if the problem is too large.
    TwtPartition Choose(const TwtProblem& problem, const TwtGroupValue& value) const override;

  private:
    uint32_t m_maxEvaluations{0};
};

/// @}

} // namespace ns3

#endif /* TWT_EXHAUSTIVE_GROUPING_H */
