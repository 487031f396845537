// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_CBR_TRAFFIC_H
#define TWT_CBR_TRAFFIC_H

#include "twt-traffic.h"

namespace ns3
{

/// @addtogroup twt-traffic
/// @{

/// Constant bit rate (CBR) traffic: bursts of one size at a fixed period.
///
/// A burst is cut into packets of the attribute PacketSize, and the last is padded. A burst smaller
/// than that is one packet, which is not padded.
class TwtCbrTraffic : public TwtTraffic
{
  public:
    static TypeId GetTypeId();

    /// Returns the flow CBR-1 of Roy et al. (arXiv:2302.11512): 3,000 bytes every 150 ms, due
    /// within 150 ms.
    static Ptr<TwtCbrTraffic> Cbr1();
    /// Returns the flow CBR-2 of Roy et al. (arXiv:2302.11512): 40,000 bytes every 90 ms, due
    /// within 90 ms.
    static Ptr<TwtCbrTraffic> Cbr2();

    std::optional<TwtBurst> Next(TwtTrafficCursor& cursor) const override;
    Time GetDeadline() const override;
    uint32_t GetPacketSize() const override;

    Time GetPeriod() const override
    {
        return m_period;
    }

    uint32_t GetBurstPackets() const override
    {
        return CountPackets(m_bytes);
    }

  private:
    uint32_t m_bytes{0};
    Time m_period;
    Time m_deadline;
    uint32_t m_packetSize{0};
};

/// @}

} // namespace ns3

#endif /* TWT_CBR_TRAFFIC_H */
