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
 * A bulk transfer over TCP, which planners treat as a saturated flow.
 *
 * Its attribute PacketSize is the payload of a segment. Install it with
 * TwtTrafficHelper::InstallTransfers(), and declare both it and its MakeReverseFlow() in a
 * station's profile.
 */
class TwtTcpTraffic : public TwtSaturatedTraffic
{
  public:
    /// The bytes by which TCP's header, with its timestamps, is longer than UDP's.
    static constexpr uint32_t EXTRA_HEADER = 24;

    static TypeId GetTypeId();

    /// The payload of a UDP packet that is as long as a segment.
    uint32_t GetPacketSize() const override;
    /// Returns the payload of a segment in bytes: the attribute PacketSize, limited to what fits in
    /// one frame.
    uint32_t GetSegmentSize() const;
    /// Returns the attribute Window: the bytes of the sender's and of the receiver's buffer.
    uint32_t GetWindow() const;
    /// Creates the TwtTcpAckTraffic that stands for this transfer's acknowledgments.
    Ptr<TwtTraffic> MakeReverseFlow() const override;

  private:
    uint32_t m_window{0};
};

/// Stands for the acknowledgments of a TwtTcpTraffic when schedules are planned. No application
/// sends it.
class TwtTcpAckTraffic : public TwtPoissonTraffic
{
  public:
    static TypeId GetTypeId();
};

/// @}

} // namespace ns3

#endif /* TWT_TCP_TRAFFIC_H */
