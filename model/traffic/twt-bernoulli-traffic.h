// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_BERNOULLI_TRAFFIC_H
#define TWT_BERNOULLI_TRAFFIC_H

#include "twt-traffic.h"

namespace ns3
{

/// @addtogroup twt-traffic
/// @{

/// A source that creates, at the start of each period, a batch of packets with a fixed probability.
class TwtBernoulliTraffic : public TwtTraffic
{
  public:
    static TypeId GetTypeId();

    std::optional<TwtBurst> Next(TwtTrafficCursor& cursor) const override;
    Time GetDeadline() const override;
    uint32_t GetPacketSize() const override;

  private:
    uint32_t m_batch{0};
    double m_probability{0};
    Time m_period;
    Time m_deadline;
    uint32_t m_packetSize{0};
};

/// @}

} // namespace ns3

#endif /* TWT_BERNOULLI_TRAFFIC_H */
