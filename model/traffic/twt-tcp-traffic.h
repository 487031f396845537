// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_TCP_TRAFFIC_H
#define TWT_TCP_TRAFFIC_H

#include "twt-poisson-traffic.h"
#include "twt-saturated-traffic.h"

namespace ns3
{

/// @addtogroup twt-traffic
/// @{

/**
 * A bulk transfer over TCP, which plans take to be a saturated flow. Its PacketSize is the payload
 * of a segment. Install it with TwtTrafficHelper::InstallTransfers(), and declare both it and its
 * MakeReverseFlow() in a station's profile.
 */
class TwtTcpTraffic : public TwtSaturatedTraffic
{
  public:
    /// The bytes by which TCP's header, with its timestamps, is longer than UDP's.
    static constexpr uint32_t EXTRA_HEADER = 24;

    static TypeId GetTypeId();

    /// The payload of a UDP packet that is as long as a segment.
    uint32_t GetPacketSize() const override;
    /// The PacketSize attribute.
    uint32_t GetSegmentSize() const;
    /// The Window attribute.
    uint32_t GetWindow() const;
    /// Makes the TwtTcpAckTraffic.
    Ptr<TwtTraffic> MakeReverseFlow() const override;

  private:
    uint32_t m_window{0};
};

/// What stands for the ACKs of a TwtTcpTraffic in plans. No application sends it.
class TwtTcpAckTraffic : public TwtPoissonTraffic
{
  public:
    static TypeId GetTypeId();
};

/// @}

} // namespace ns3

#endif /* TWT_TCP_TRAFFIC_H */
