// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_VIDEO_TRAFFIC_H
#define TWT_VIDEO_TRAFFIC_H

#include "twt-traffic.h"

#include "ns3/data-rate.h"

namespace ns3
{

/// @addtogroup twt-traffic
/// @{

/// Buffered video (BV), as the 802.11ax task group (TGax) models it: video frames at a fixed rate,
/// with Weibull-distributed sizes. Each video frame is one burst.
class TwtVideoTraffic : public TwtTraffic
{
  public:
    static TypeId GetTypeId();

    std::optional<TwtBurst> Next(TwtTrafficCursor& cursor) const override;
    Time GetDeadline() const override;
    uint32_t GetPacketSize() const override;

    Time GetPeriod() const override
    {
        return Seconds(1 / m_frameRate);
    }

  private:
    DataRate m_rate;
    double m_frameRate{0};
    double m_shape{0};
    Time m_deadline;
    uint32_t m_packetSize{0};
};

/// @}

} // namespace ns3

#endif /* TWT_VIDEO_TRAFFIC_H */
