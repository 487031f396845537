// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SATURATED_TRAFFIC_H
#define TWT_SATURATED_TRAFFIC_H

#include "twt-traffic.h"

namespace ns3
{

/// @addtogroup twt-traffic
/// @{

/**
 * A source that always has packets to send, and whose packets are never late.
 *
 * Each packet that is received is replaced by a new one. Under TWT the flow gets the airtime that
 * flows with deadlines leave.
 */
class TwtSaturatedTraffic : public TwtTraffic
{
  public:
    static TypeId GetTypeId();
    /// Returns whether a packet with this much time left to its deadline is from a saturated
    /// source, whose deadlines lie far beyond any run.
    static bool IsLifetime(Time left);

    std::optional<TwtBurst> Next(TwtTrafficCursor& cursor) const override;
    Time GetDeadline() const override;
    uint32_t GetPacketSize() const override;
    uint32_t GetBacklog() const override;

  private:
    uint32_t m_packetSize{0};
    uint32_t m_backlog{0};
};

/// @}

} // namespace ns3

#endif /* TWT_SATURATED_TRAFFIC_H */
