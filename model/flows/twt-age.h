// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_AGE_H
#define TWT_AGE_H

#include <cstdint>
#include <optional>
#include <utility>

namespace ns3
{

/// @addtogroup twt-traffic
/// @{

/**
 * The age of information at a receiver: the time since the making of the freshest packet that it
 * has. It starts at 0 when the flow makes its first packet, and is followed until the last has been
 * made or delivered, so the time before and after a flow does not count.
 */
class TwtAge
{
  public:
    /// Notes that a packet was made at a time, whatever became of it.
    void NotifyCreated(int64_t createdNs);
    /// Notes a packet's delivery, after all earlier ones.
    void NotifyDelivered(int64_t createdNs, int64_t timeNs);
    /// Pools another flow's figures with these. Call it only on a sum, or on a flow that has ended.
    void Merge(const TwtAge& other);

    /// Its mean over time, in seconds; nothing if no time was covered.
    std::optional<double> GetMean() const;
    /// The mean of its values just before each reception of fresher packets, but for the first.
    std::optional<double> GetPeak() const;
    /// Its integral, in square seconds, from the first packet to a time.
    double GetArea(int64_t untilNs) const;
    /// Its value at a time, in seconds.
    double Get(int64_t timeNs) const;

  private:
    /// The area and the seconds that the mean is of.
    std::pair<double, double> GetTotals() const;

    int64_t m_firstCreatedNs{INT64_MAX};
    int64_t m_lastCreatedNs{INT64_MIN};
    std::optional<int64_t> m_firstDeliveryNs;
    int64_t m_lastDeliveryNs{0};
    int64_t m_receptionNs{0}; ///< the first of the deliveries that came together with the last
    int64_t m_freshestNs{0};  ///< the making of the freshest packet delivered
    double m_area{0};         ///< from the first delivery to the last
    double m_peakSum{0};
    uint64_t m_peaks{0};
    double m_mergedArea{0};
    double m_mergedSeconds{0};
};

/// @}

} // namespace ns3

#endif /* TWT_AGE_H */
