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
 * Tracks a flow's age of information: the time since the creation of the freshest packet that the
 * receiver has.
 *
 * The age starts at 0 when the flow creates its first packet. It is followed until the last packet
 * has been created or delivered, so the time before and after the flow does not count.
 */
class TwtAge
{
  public:
    /// Records that a packet was created at a time, whatever became of it.
    void NotifyCreated(int64_t createdNs);
    /// Records a packet's delivery at `timeNs`. Deliveries must be reported in order of time.
    void NotifyDelivered(int64_t createdNs, int64_t timeNs);
    /// Pools another flow's figures with these. Call it only on an object that holds a total, or
    /// whose flow has ended.
    void Merge(const TwtAge& other);

    /// Returns the age averaged over time, in seconds; nothing if no time was covered.
    std::optional<double> GetMean() const;
    /// Returns the mean peak age in seconds: the age just before each reception of fresher packets,
    /// except the first. Nothing if there was no such reception.
    std::optional<double> GetPeak() const;
    /// Returns the integral of the age, in square seconds, from the first packet to a time.
    double GetArea(int64_t untilNs) const;
    /// Returns the age, in seconds, at a time no earlier than the last delivery.
    double Get(int64_t timeNs) const;

  private:
    /// Returns the integral of the age and the seconds that it covers, merged flows included.
    std::pair<double, double> GetTotals() const;

    int64_t m_firstCreatedNs{INT64_MAX};
    int64_t m_lastCreatedNs{INT64_MIN};
    std::optional<int64_t> m_firstDeliveryNs;
    int64_t m_lastDeliveryNs{0};
    int64_t m_receptionNs{0}; ///< the first of the deliveries that came together with the last
    int64_t m_freshestNs{0};  ///< when the freshest delivered packet was created
    double m_area{0};         ///< integral of the age from the first delivery to the last
    double m_peakSum{0};
    uint64_t m_peaks{0};
    double m_mergedArea{0};
    double m_mergedSeconds{0};
};

/// @}

} // namespace ns3

#endif /* TWT_AGE_H */
