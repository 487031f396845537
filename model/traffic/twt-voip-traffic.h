// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_VOIP_TRAFFIC_H
#define TWT_VOIP_TRAFFIC_H

#include "twt-traffic.h"

namespace ns3
{

/// @addtogroup twt-traffic
/// @{

/**
 * One direction of a voice over IP (VoIP) call, as the 802.11ax task group (TGax) models it in IEEE
 * 802.11-14/0571r12.
 *
 * It sends 33 bytes every 20 ms while its speaker talks, and 7 bytes every 160 ms in silence. Each
 * state lasts 1.25 s on average. In the downlink, packets have the jitter of the network that they
 * have crossed.
 */
class TwtVoipTraffic : public TwtTraffic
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

#endif /* TWT_VOIP_TRAFFIC_H */
