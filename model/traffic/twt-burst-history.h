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

/// When the bursts of a periodic flow come.
struct TwtBurstTiming
{
    Time period; ///< between bursts
    Time start;  ///< a simulation time by which one of them has come, however late

    /**
     * Fits a period to the times of some bursts, of which a few may be missing.
     *
     * @param times of consecutive bursts, the oldest first
     * @param period if it is known, so that one burst is enough; otherwise 0
     * @return nothing if the bursts are too few or irregular
     */
    static std::optional<TwtBurstTiming> Fit(const std::vector<Time>& times, Time period = Time());
};

/// The last bursts of a flow, as the device that is handed its packets sees them.
class TwtBurstHistory
{
  public:
    /// Notes a packet. Returns whether it begins a burst.
    bool Add(Time now, uint32_t bytes);

    /// When each of the last bursts began, the oldest first.
    const std::vector<Time>& GetTimes() const;
    /// The mean time between them; 0 before the second.
    Time GetMeanGap() const;
    /// The mean bytes of a burst, over a longer time. The newest counts only if it is the first.
    double GetMeanBytes() const;
    /// Whether the bursts have been about equal in size.
    bool HasEqualSizes() const;
    /// The bytes of the largest packet.
    uint32_t GetPacketSize() const;

  private:
    std::vector<Time> m_times;
    Time m_lastPacket;
    double m_bytes{0}; ///< of the newest burst so far
    uint32_t m_packetSize{0};
    uint64_t m_ended{0}; ///< bursts before the newest
    double m_mean{0};
    double m_deviation{0}; ///< the mean distance of a burst's size from the mean
};

/// @}

} // namespace ns3

#endif /* TWT_BURST_HISTORY_H */
