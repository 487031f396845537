// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_POISSON_TRAFFIC_H
#define TWT_POISSON_TRAFFIC_H

#include "twt-cbr-traffic.h"

namespace ns3
{

/// @addtogroup twt-traffic
/// @{

/// A Poisson source: bursts of one size, with exponentially distributed gaps whose mean is the
/// attribute Period.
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
