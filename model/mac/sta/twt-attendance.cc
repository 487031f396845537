// SPDX-License-Identifier: GPL-2.0-only

#include "twt-attendance.h"

#include <utility>

namespace ns3
{

namespace
{

/// The frame that announces the station may be lost, so it tries in so many periods before it waits
/// for the next TIM.
constexpr uint32_t MAX_FETCHES = 3;

} // namespace

TwtAttendance::TwtAttendance()
{
    m_entered.fill(Time::Min());
}

void
TwtAttendance::SetBacklog(Time ready)
{
    m_backlog = ready;
}

void
TwtAttendance::SetIndicated(Time ready)
{
    // A period that an earlier indication has led it to wake for stays one to attend.
    m_indicated = ready == Time::Max() ? ready : Min(ready, m_indicated);
    m_fetches = 0;
}

bool
TwtAttendance::Enter(const TwtAgreement& agreement, Time now)
{
    const Time start = agreement.periods.GetLastStart(now);
    if (agreement.GetPeriodEnd(now) == now || GetNextStart(agreement, start) != start)
    {
        return false;
    }
    if (std::exchange(m_entered.at(agreement.id), start) != start && ++m_fetches >= MAX_FETCHES)
    {
        m_indicated = Time::Max();
    }
    return true;
}

Time
TwtAttendance::GetNextStart(const TwtAgreement& agreement, Time start) const
{
    if (m_entered.at(agreement.id) == start)
    {
        return start;
    }
    // A station that contends can join a period that has begun. A trigger may have passed it by.
    const Time late = agreement.trigger ? Time() : agreement.periods.duration - TimeStep(1);
    const Time from = Min(m_backlog == Time::Max() ? m_backlog : m_backlog - late, m_indicated);
    return from == Time::Max() ? from : agreement.GetNextStart(Max(from, start));
}

} // namespace ns3
