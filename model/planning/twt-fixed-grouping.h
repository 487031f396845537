// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_FIXED_GROUPING_H
#define TWT_FIXED_GROUPING_H

#include "twt-grouping.h"

namespace ns3
{

/// @addtogroup twt-planning
/// @{

/// Takes each station's group from its profile.
class TwtFixedGrouping : public TwtGrouping
{
  public:
    static TypeId GetTypeId();

    TwtPartition Choose(const TwtProblem& problem, const TwtGroupValue& value) const override;
};

/// @}

} // namespace ns3

#endif /* TWT_FIXED_GROUPING_H */
