// SPDX-License-Identifier: GPL-2.0-only

#include "twt-assignment.h"

#include <algorithm>
#include <limits>
#include <numeric>

namespace ns3
{

void
TwtAssignment::Reset(uint32_t rows, uint32_t columns)
{
    m_rowsSeek = rows <= columns;
    m_seekers = static_cast<int>(std::min(rows, columns));
    m_places = static_cast<int>(std::max(rows, columns));
    m_rowStride = m_rowsSeek ? columns : 1;
    m_columnStride = m_rowsSeek ? 1 : rows;
    m_cost.resize(std::size_t{rows} * columns);
    m_seekerPrice.resize(m_seekers);
    m_distance.resize(m_places);
    m_reachedFrom.resize(m_places);
    m_order.resize(m_places);
}

const std::vector<int>&
TwtAssignment::Solve()
{
    m_placePrice.assign(m_places, 0);
    m_placeOf.assign(m_seekers, NONE);
    m_seekerOf.assign(m_places, NONE);
    MatchGreedily();
    for (int seeker = 0; seeker < m_seekers; ++seeker)
    {
        // A seeker whose lowest cost is 0 has no pair with a positive score, and stays unmatched.
        if (m_placeOf[seeker] == NONE && m_seekerPrice[seeker] < 0)
        {
            Augment(seeker, FindPath(seeker));
        }
    }
    for (int seeker = 0; seeker < m_seekers; ++seeker)
    {
        const int place = m_placeOf[seeker];
        if (place != NONE && m_cost[seeker * m_places + place] == 0)
        {
            m_placeOf[seeker] = NONE;
            m_seekerOf[place] = NONE;
        }
    }
    return m_rowsSeek ? m_placeOf : m_seekerOf;
}

void
TwtAssignment::MatchGreedily()
{
    for (int seeker = 0; seeker < m_seekers; ++seeker)
    {
        const double* cost = &m_cost[static_cast<std::size_t>(seeker) * m_places];
        double best = 0;
        for (int place = 0; place < m_places; ++place)
        {
            best = std::min(best, cost[place]);
        }
        m_seekerPrice[seeker] = best;
        for (int place = 0; best < 0 && place < m_places; ++place)
        {
            if (cost[place] == best && m_seekerOf[place] == NONE)
            {
                m_seekerOf[place] = seeker;
                m_placeOf[seeker] = place;
                break;
            }
        }
    }
}

int
TwtAssignment::FindPath(int seeker)
{
    std::fill(m_distance.begin(), m_distance.end(), std::numeric_limits<double>::infinity());
    std::iota(m_order.begin(), m_order.end(), 0);
    m_unsettled = m_places;
    double reached = 0;
    while (true)
    {
        const double* cost = &m_cost[static_cast<std::size_t>(seeker) * m_places];
        const double base = reached - m_seekerPrice[seeker];
        double least = std::numeric_limits<double>::infinity();
        int nearest = 0;
        for (int i = 0; i < m_unsettled; ++i)
        {
            const int place = m_order[i];
            const double distance = base + cost[place] - m_placePrice[place];
            if (distance < m_distance[place])
            {
                m_distance[place] = distance;
                m_reachedFrom[place] = seeker;
            }
            // Of places at the same distance prefer a free one, which ends the search.
            if (m_distance[place] < least ||
                (m_distance[place] == least && m_seekerOf[place] == NONE))
            {
                least = m_distance[place];
                nearest = i;
            }
        }
        const int place = m_order[nearest];
        if (m_seekerOf[place] == NONE)
        {
            return place;
        }
        std::swap(m_order[nearest], m_order[--m_unsettled]);
        reached = least;
        seeker = m_seekerOf[place];
    }
}

void
TwtAssignment::Augment(int seeker, int end)
{
    const double length = m_distance[end];
    m_seekerPrice[seeker] += length;
    for (int i = m_unsettled; i < m_places; ++i)
    {
        const int place = m_order[i];
        const double slack = length - m_distance[place];
        m_seekerPrice[m_seekerOf[place]] += slack;
        m_placePrice[place] -= slack;
    }
    for (int place = end; place != NONE;)
    {
        const int mover = m_reachedFrom[place];
        m_seekerOf[place] = mover;
        std::swap(m_placeOf[mover], place);
    }
}

} // namespace ns3
