// SPDX-License-Identifier: GPL-2.0-only

#include "twt-neighbour-protector.h"

#include "ns3/simulator.h"

namespace ns3
{

void
TwtNeighbourProtector::Update(const TwtNeighbourTable& table)
{
    m_groups = table.ListActive();
    m_txopLimit = table.GetTxopLimit();
}

const std::vector<TwtNeighbourTable::ActiveGroup>&
TwtNeighbourProtector::GetGroups() const
{
    return m_groups;
}

Time
TwtNeighbourProtector::GetTxopLimit() const
{
    return m_txopLimit;
}

Time
TwtNeighbourProtector::GetNextStart(Time time) const
{
    Time next = Time::Max();
    for (const auto& [periods, ap] : m_groups)
    {
        next = Min(next, periods.GetNextStart(time + TimeStep(1)));
    }
    return next;
}

Time
TwtNeighbourProtector::GetLastEnd(Time time) const
{
    Time last = Time::Min();
    for (const auto& [periods, ap] : m_groups)
    {
        last = Max(last, periods.GetLastStart(time - TimeStep(1)) + periods.duration);
    }
    return last;
}

void
TwtNeighbourProtector::NotifyTxop(Time limit)
{
    const Time now = Simulator::Now();
    for (const auto& [periods, ap] : m_groups)
    {
        // It matters if a further TXOP would reach into the period.
        const Time start = periods.GetLastStart(now + limit);
        if (now < start + periods.duration && m_released[ap] < start && !IsDue())
        {
            m_due = ap;
            m_dueUntil = start + periods.duration;
        }
    }
}

void
TwtNeighbourProtector::NotifyCfEnd(Mac48Address ap)
{
    m_released[ap] = Simulator::Now();
    m_dueUntil = ap == m_due ? Time() : m_dueUntil;
}

bool
TwtNeighbourProtector::IsDue() const
{
    return Simulator::Now() < m_dueUntil;
}

std::optional<std::pair<Mac48Address, Time>>
TwtNeighbourProtector::TakeDue()
{
    const Time end = std::exchange(m_dueUntil, Time());
    return Simulator::Now() < end ? std::optional(std::pair(m_due, end)) : std::nullopt;
}

} // namespace ns3
