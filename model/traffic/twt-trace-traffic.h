// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_TRACE_TRAFFIC_H
#define TWT_TRACE_TRAFFIC_H

#include "twt-traffic.h"

#include <utility>
#include <vector>

namespace ns3
{

/// @addtogroup twt-traffic
/// @{

/**
 * Recorded bursts, played once. With no bursts it is a silent source. After SetRandomStart(), each
 * station begins at a random place, and plays the part before that after the last burst.
 */
class TwtTraceTraffic : public TwtTraffic
{
  public:
    static TypeId GetTypeId();

    /// Appends a burst; one of no bytes is skipped. Throws TwtConfigError if time runs backwards.
    void AddBurst(Time time, uint64_t bytes);

    std::optional<TwtBurst> Next(TwtTrafficCursor& cursor) const override;
    Time GetDeadline() const override;
    uint32_t GetPacketSize() const override;
    bool HasVaryingSizes() const override;

  private:
    std::vector<std::pair<int64_t, uint64_t>> m_bursts; ///< nanoseconds and bytes
    Time m_deadline;
    uint32_t m_packetSize{0};
    bool m_ownSizes{false};
    uint64_t m_largest{1}; ///< bytes of a burst
};

/// @}

} // namespace ns3

#endif /* TWT_TRACE_TRAFFIC_H */
