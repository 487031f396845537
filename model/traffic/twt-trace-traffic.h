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
 * A source that plays recorded bursts once. With no bursts it is silent.
 *
 * After SetRandomStart(), each station begins at a random point of the trace, plays to the end, and
 * then plays the part that it skipped.
 */
class TwtTraceTraffic : public TwtTraffic
{
  public:
    static TypeId GetTypeId();

    /// Appends a burst at a time from the start of the flow; a burst of 0 bytes is skipped. Throws
    /// TwtConfigError if the time is negative or before that of the previous burst.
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
    uint64_t m_largest{1}; ///< bytes of the largest burst
};

/// @}

} // namespace ns3

#endif /* TWT_TRACE_TRAFFIC_H */
