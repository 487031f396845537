// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_BURST_HISTORY_H
#define TWT_BURST_HISTORY_H

#include "ns3/nstime.h"

#include <optional>
#include <vector>

namespace ns3
{

/// @addtogroup twt-traffic
/// @{

/// The period and the phase of a periodic flow's bursts.
struct TwtBurstTiming
{
    Time period; ///< time between bursts
    Time start;  ///< simulation time by which one of the bursts has arrived, even with the most
                 ///< jitter seen

    /**
     * Fits a period to the times of some bursts, of which a few may be missing.
     *
     * @param times of consecutive bursts, the oldest first
     * @param period if it is known, so that one burst is enough; otherwise 0
     * @return nothing if the bursts are too few or irregular
     */
    static std::optional<TwtBurstTiming> Fit(const std::vector<Time>& times, Time period = Time());
};

/// Records the latest bursts of a flow from the times at which a device is given its packets.
///
/// A packet begins a new burst if it comes more than 1 ms after the previous packet, or if the
/// present burst has lasted 10 ms.
class TwtBurstHistory
{
  public:
    /// Records a packet. Returns whether it begins a burst.
    bool Add(Time now, uint32_t bytes);

    /// Returns when each of the latest bursts began, the oldest first.
    const std::vector<Time>& GetTimes() const;
    /// Returns the mean time between the latest bursts; 0 until there are two.
    Time GetMeanGap() const;
    /// Returns the mean bytes of about the last hundred bursts. The newest burst may be incomplete,
    /// so it counts only if it is the first.
    double GetMeanBytes() const;
    /// Whether the bursts have been about equal in size.
    bool HasEqualSizes() const;
    /// The bytes of the largest packet.
    uint32_t GetPacketSize() const;

  private:
    std::vector<Time> m_times;
    Time m_lastPacket;
    double m_bytes{0}; ///< bytes of the newest burst so far
    uint32_t m_packetSize{0};
    uint64_t m_ended{0}; ///< bursts before the newest
    double m_mean{0};
    double m_deviation{0}; ///< the mean distance of a burst's size from the mean
};

/// @}

} // namespace ns3

#endif /* TWT_BURST_HISTORY_H */
