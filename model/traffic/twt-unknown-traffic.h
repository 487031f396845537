// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_UNKNOWN_TRAFFIC_H
#define TWT_UNKNOWN_TRAFFIC_H

#include "twt-traffic.h"

namespace ns3
{

/// @addtogroup twt-traffic
/// @{

/**
 * Stands for the traffic of a station that has declared none. The AP learns its packet size from
 * its frames, serves it as soon as it can, and gives such stations equal air. In the trials of a
 * planner, it is a steady load of 1500-byte packets.
 */
class TwtUnknownTraffic : public TwtTraffic
{
  public:
    static TypeId GetTypeId();
    /// Whether some traffic is of this kind.
    static bool Is(Ptr<const TwtTraffic> traffic);

    /// The trials offer so many packets in every 10 ms, each of which can wait for the patience.
    explicit TwtUnknownTraffic(uint32_t packets = 500, Time patience = MilliSeconds(500));

    std::optional<TwtBurst> Next(TwtTrafficCursor& cursor) const override;
    Time GetDeadline() const override;
    uint32_t GetPacketSize() const override;

  private:
    uint32_t m_packets;
    Time m_patience;
};

/// @}

} // namespace ns3

#endif /* TWT_UNKNOWN_TRAFFIC_H */
