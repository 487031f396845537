// SPDX-License-Identifier: GPL-2.0-only

#include "twt-inspect-restricted.h"

#include <utility>

namespace ns3
{

void
TwtIntrusionLog::Announce(std::vector<TwtAgreement> schedules)
{
    m_schedules = std::move(schedules);
}

void
TwtIntrusionLog::Release(int64_t tsf)
{
    m_released = MicroSeconds(tsf);
}

std::vector<std::pair<uint8_t, Time>>
TwtIntrusionLog::Find(int64_t from, int64_t until) const
{
    std::vector<std::pair<uint8_t, Time>> found;
    for (const TwtAgreement& schedule : m_schedules)
    {
        const Time start = schedule.periods.GetLastStart(MicroSeconds(until - 1));
        const Time end = start + schedule.periods.duration;
        if (MicroSeconds(from) < (m_released >= start ? Min(m_released, end) : end))
        {
            found.emplace_back(schedule.id, MicroSeconds(until) - start);
        }
    }
    return found;
}

bool
TwtIntrusionLog::Count(Mac48Address station, int64_t periodStart)
{
    const auto [last, isFirst] = m_last.try_emplace(station, periodStart);
    const bool isNew = isFirst || std::exchange(last->second, periodStart) != periodStart;
    intrusions += isNew ? 1 : 0;
    return isNew;
}

} // namespace ns3
