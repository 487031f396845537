// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_UNKNOWN_TRAFFIC_H
#define TWT_UNKNOWN_TRAFFIC_H

#include "twt-traffic.h"

namespace ns3
{

/// @addtogroup twt-traffic
/// @{

/**
 * A placeholder for the traffic of a station that has declared none.
 *
 * The AP learns such a station's packet size from its frames, serves it as soon as it can, and
 * gives all such stations equal airtime. When a planner simulates candidate schedules, this source
 * is a steady load.
 */
class TwtUnknownTraffic : public TwtTraffic
{
  public:
    /// The payload that is assumed until frames show it, in bytes.
    static constexpr uint32_t PACKET_SIZE = 1500;
    /// The seconds that a packet may wait in one of ns-3's MAC queues by default.
    static constexpr double PATIENCE = 0.5;

    static TypeId GetTypeId();
    /// Returns whether `traffic` is a TwtUnknownTraffic.
    static bool Is(Ptr<const TwtTraffic> traffic);

    /// Sets the load that planners assume: `packets` packets of `packetSize` bytes in every `gap`,
    /// each with the deadline `patience`.
    explicit TwtUnknownTraffic(uint32_t packets = 500,
                               Time patience = Seconds(PATIENCE),
                               Time gap = MilliSeconds(10),
                               uint32_t packetSize = PACKET_SIZE);

    std::optional<TwtBurst> Next(TwtTrafficCursor& cursor) const override;
    Time GetDeadline() const override;
    uint32_t GetPacketSize() const override;

  private:
    uint32_t m_packets;
    Time m_patience;
    Time m_gap;
    uint32_t m_packetSize;
};

/// @}

} // namespace ns3

#endif /* TWT_UNKNOWN_TRAFFIC_H */
