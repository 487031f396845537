// SPDX-License-Identifier: GPL-2.0-only

#include "twt-coordinator.h"

#include "ns3/twt-air-schedule.h"
#include "ns3/twt-protection.h"
#include "ns3/twt-stagger.h"

#include <cmath>

namespace ns3
{

namespace
{

/// An overlap counts so many times as much for each of the two groups that is restricted.
constexpr double RESTRICTED_WEIGHT = 4;
/// The lead ahead of a restricted period counts for less than the period. It may be cut short.
constexpr double LEAD_WEIGHT = 0.25;
/// The group of a hidden AP disturbs only the stations between the two.
constexpr double HIDDEN_WEIGHT = 0.25;
/// A move costs a frame for each member, and a delay once. Unless it takes the groups clear, it
/// must gain as much as when one period no longer starts in the last quarter of another.
constexpr double LEAST_GAIN = 0.0625;
/// The most beacons to wait between two moves. So many without a move also reset the wait.
constexpr uint32_t LONGEST_WAIT = 64;

/// A group's periods from when its AP begins to protect them. All APs assume the default lead.
TwtGroup
AddLead(TwtGroup group)
{
    const Time lead = group.restricted ? TwtProtection().txopLimit : Time();
    group.offset -= lead;
    group.duration += lead;
    return group;
}

double
GetPairCost(const TwtGroup& group, Time delay, const TwtGroup& other)
{
    const double weight =
        (group.restricted ? RESTRICTED_WEIGHT : 1) * (other.restricted ? RESTRICTED_WEIGHT : 1);
    return weight *
           (TwtGetOverlapCost(group, delay, other) +
            (weight > 1 ? LEAD_WEIGHT * TwtGetOverlapCost(AddLead(group), delay, AddLead(other))
                        : 0));
}

double
GetCost(const TwtCoordinator::Situation& situation, Time delay)
{
    double cost = 0;
    for (const TwtGroup& group : situation.groups)
    {
        for (const TwtGroup& other : situation.neighbours.heard)
        {
            cost += GetPairCost(group, delay, other);
        }
        for (const TwtGroup& other : situation.neighbours.hidden)
        {
            cost += HIDDEN_WEIGHT * GetPairCost(group, delay, other);
        }
        for (const TwtGroup& own : situation.fixed)
        {
            cost = delay != situation.delay && TwtGetOverlapCost(group, delay, own) > 0 ? HUGE_VAL
                                                                                        : cost;
        }
    }
    return cost;
}

} // namespace

TwtCoordinator::TwtCoordinator(const TwtRandom& random)
    : m_random(random)
{
}

Time
TwtCoordinator::DrawDelay(const std::vector<TwtGroup>& groups)
{
    const Time step = MicroSeconds(TWT_WAKE_TIME_STEP_US);
    int64_t steps = 1;
    for (const TwtGroup& group : groups)
    {
        steps = std::max(steps, Div(group.interval, step));
    }
    return step * static_cast<int64_t>(m_random.GetBits(m_draws++) % steps);
}

Time
TwtCoordinator::FindDelay(const Situation& situation)
{
    const auto getCost = [&situation](Time delay) { return GetCost(situation, delay); };
    const Time best = TwtFindCheapestDelay(situation.groups, situation.delay, getCost);
    const double cost = getCost(best);
    return cost == 0 || cost + LEAST_GAIN <= getCost(situation.delay) ? best : situation.delay;
}

std::optional<Time>
TwtCoordinator::Decide(const Situation& situation)
{
    m_window = ++m_calm > LONGEST_WAIT ? 1 : m_window;
    if (m_wait > 0)
    {
        --m_wait;
        return std::nullopt;
    }
    if (m_settled == situation.neighbours.changes)
    {
        return std::nullopt;
    }
    const Time delay = FindDelay(situation);
    std::vector<TwtGroup> moved = situation.groups;
    for (TwtGroup& group : moved)
    {
        group.offset += delay;
    }
    m_crowded = TwtOverlap(moved, situation.neighbours.heard);
    if (delay == situation.delay)
    {
        m_settled = situation.neighbours.changes;
        return std::nullopt;
    }
    m_settled.reset();
    m_calm = 0;
    m_window = std::min(2 * m_window, LONGEST_WAIT);
    m_wait = m_random.GetBits(m_draws++) % m_window;
    return delay;
}

bool
TwtCoordinator::IsCrowded() const
{
    return m_crowded;
}

} // namespace ns3
