// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_POISSON_TRAFFIC_H
#define TWT_POISSON_TRAFFIC_H

#include "twt-cbr-traffic.h"

namespace ns3
{

/// @addtogroup twt-traffic
/// @{

/// Bursts of one size with exponential gaps, whose mean is the Period.
class TwtPoissonTraffic : public TwtCbrTraffic
{
  public:
    static TypeId GetTypeId();

    std::optional<TwtBurst> Next(TwtTrafficCursor& cursor) const override;
    Time GetPeriod() const override;
};

/// @}

} // namespace ns3

#endif /* TWT_POISSON_TRAFFIC_H */
