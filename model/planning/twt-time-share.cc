// SPDX-License-Identifier: GPL-2.0-only

#include "twt-time-share.h"

namespace ns3
{

namespace
{

/// In so many beacon intervals, neighbours hear of a new plan, make their own and move it.
constexpr uint32_t SETTLING_BEACONS = 3;
/// Among more, one PPDU of a station that heeds no schedule outlasts a share of a usual interval.
constexpr uint32_t MOST_NEIGHBOURS = 8;

} // namespace

bool
TwtTimeShare::Follow(const TwtNeighbourGroups& neighbours)
{
    Time shortest = Time::Max();
    double taken = 0;
    for (const TwtGroup& group : neighbours.heard)
    {
        shortest = Min(shortest, group.interval);
        taken += group.duration.GetSeconds() / group.interval.GetSeconds();
    }
    const auto before = std::pair(GetNeighbours(), GetNeighbourInterval());
    const bool settled = ++m_beacons >= SETTLING_BEACONS && !neighbours.heard.empty();
    if (neighbours.aps > m_aps || (m_abandoned && neighbours.aps < m_aps))
    {
        m_abandoned = (m_abandoned && neighbours.aps > m_aps) || neighbours.aps > MOST_NEIGHBOURS;
        m_aps = neighbours.aps;
    }
    else if (settled && (m_interval.IsZero() || shortest < m_interval))
    {
        m_interval = shortest;
    }
    else if (settled && taken > 1 - 0.5 / (1 + m_aps))
    {
        // Not half of its share is free. Short periods would then only be lost to the neighbours'
        // frames, where long ones give its stations the time to get through.
        m_abandoned = true;
    }
    if (before == std::pair(GetNeighbours(), GetNeighbourInterval()))
    {
        return false;
    }
    m_beacons = 0;
    return true;
}

uint32_t
TwtTimeShare::GetNeighbours() const
{
    return m_abandoned ? 0 : m_aps;
}

Time
TwtTimeShare::GetNeighbourInterval() const
{
    return m_abandoned ? Time() : m_interval;
}

} // namespace ns3
