// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_ON_OFF_TRAFFIC_H
#define TWT_ON_OFF_TRAFFIC_H

#include "twt-traffic.h"

#include "ns3/data-rate.h"

namespace ns3
{

/// @addtogroup twt-traffic
/// @{

/// A source that sends evenly spaced packets while it is on, and none while it is off. The lengths
/// of both states are exponentially distributed.
class TwtOnOffTraffic : public TwtTraffic
{
  public:
    static TypeId GetTypeId();

    std::optional<TwtBurst> Next(TwtTrafficCursor& cursor) const override;
    Time GetDeadline() const override;
    uint32_t GetPacketSize() const override;

  private:
    DataRate m_rate;
    Time m_on;
    Time m_off;
    Time m_deadline;
    uint32_t m_packetSize{0};
};

/// @}

} // namespace ns3

#endif /* TWT_ON_OFF_TRAFFIC_H */
