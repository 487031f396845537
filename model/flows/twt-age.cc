// SPDX-License-Identifier: GPL-2.0-only

#include "twt-age.h"

#include <algorithm>

namespace ns3
{

namespace
{

/// The longest PPDU, within which the packets of one reception arrive.
constexpr int64_t RECEPTION_NS = 5'484'000;

double
GetSpan(int64_t fromNs, int64_t toNs)
{
    return static_cast<double>(std::max<int64_t>(toNs - fromNs, 0)) * 1e-9;
}

/// The integral, between two times, of the age of a packet that was made at a third.
double
Integrate(int64_t createdNs, int64_t fromNs, int64_t toNs)
{
    const double length = GetSpan(fromNs, toNs);
    return length * (GetSpan(createdNs, fromNs) + length / 2);
}

} // namespace

void
TwtAge::NotifyCreated(int64_t createdNs)
{
    m_firstCreatedNs = std::min(m_firstCreatedNs, createdNs);
    m_lastCreatedNs = std::max(m_lastCreatedNs, createdNs);
}

void
TwtAge::NotifyDelivered(int64_t createdNs, int64_t timeNs)
{
    NotifyCreated(createdNs);
    if (m_firstDeliveryNs && createdNs <= m_freshestNs)
    {
        return;
    }
    // The packets of an A-MPDU arrive one by one, but only the first of them ends a peak.
    const bool together =
        m_firstDeliveryNs && createdNs <= m_receptionNs && timeNs <= m_receptionNs + RECEPTION_NS;
    m_receptionNs = together ? m_receptionNs : timeNs;
    if (m_firstDeliveryNs)
    {
        m_area += Integrate(m_freshestNs, m_lastDeliveryNs, timeNs);
        m_peakSum += together ? 0 : GetSpan(m_freshestNs, timeNs);
        m_peaks += together ? 0 : 1;
    }
    m_firstDeliveryNs = m_firstDeliveryNs.value_or(timeNs);
    m_lastDeliveryNs = std::max(m_lastDeliveryNs, timeNs);
    m_freshestNs = createdNs;
}

void
TwtAge::Merge(const TwtAge& other)
{
    const auto [area, seconds] = other.GetTotals();
    m_mergedArea += area;
    m_mergedSeconds += seconds;
    m_peakSum += other.m_peakSum;
    m_peaks += other.m_peaks;
}

double
TwtAge::GetArea(int64_t untilNs) const
{
    if (m_firstCreatedNs == INT64_MAX)
    {
        return 0;
    }
    const double before =
        Integrate(m_firstCreatedNs, m_firstCreatedNs, m_firstDeliveryNs.value_or(untilNs));
    return m_firstDeliveryNs ? before + m_area + Integrate(m_freshestNs, m_lastDeliveryNs, untilNs)
                             : before;
}

double
TwtAge::Get(int64_t timeNs) const
{
    return m_firstCreatedNs == INT64_MAX
               ? 0
               : GetSpan(m_firstDeliveryNs ? m_freshestNs : m_firstCreatedNs, timeNs);
}

std::pair<double, double>
TwtAge::GetTotals() const
{
    if (m_firstCreatedNs == INT64_MAX)
    {
        return {m_mergedArea, m_mergedSeconds};
    }
    const int64_t endNs = std::max(m_lastCreatedNs, m_lastDeliveryNs);
    return {m_mergedArea + GetArea(endNs), m_mergedSeconds + GetSpan(m_firstCreatedNs, endNs)};
}

std::optional<double>
TwtAge::GetMean() const
{
    const auto [area, seconds] = GetTotals();
    return seconds > 0 ? std::optional(area / seconds) : std::nullopt;
}

std::optional<double>
TwtAge::GetPeak() const
{
    return m_peaks > 0 ? std::optional(m_peakSum / static_cast<double>(m_peaks)) : std::nullopt;
}

} // namespace ns3
