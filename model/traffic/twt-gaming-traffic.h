// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_GAMING_TRAFFIC_H
#define TWT_GAMING_TRAFFIC_H

#include "twt-traffic.h"

namespace ns3
{

/// @addtogroup twt-traffic
/// @{

/**
 * One direction of an online game, as the 802.11ax task group (TGax) models it in IEEE
 * 802.11-14/0571r12.
 *
 * It sends single packets whose gaps and sizes follow largest-extreme-value distributions. The
 * uplink has 173 bytes every 29.6 ms on average, and the downlink 441 bytes every 19.0 ms.
 */
class TwtGamingTraffic : public TwtTraffic
{
  public:
    static TypeId GetTypeId();

    std::optional<TwtBurst> Next(TwtTrafficCursor& cursor) const override;
    Time GetDeadline() const override;
    uint32_t GetPacketSize() const override;
    bool HasVaryingSizes() const override;

  private:
    Time m_deadline;
};

/// @}

} // namespace ns3

#endif /* TWT_GAMING_TRAFFIC_H */
