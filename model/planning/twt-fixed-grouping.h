// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_FIXED_GROUPING_H
#define TWT_FIXED_GROUPING_H

#include "twt-grouping.h"

namespace ns3
{

/// @addtogroup twt-planning
/// @{

/// A grouping that takes each station's group from TwtStationProfile::group. It throws
/// TwtConfigError if a station that joins a group names none that exists.
class TwtFixedGrouping : public TwtGrouping
{
  public:
    static TypeId GetTypeId();

    TwtPartition Choose(const TwtProblem& problem, const TwtGroupValue& value) const override;
};

/// @}

} // namespace ns3

#endif /* TWT_FIXED_GROUPING_H */
