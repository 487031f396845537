// SPDX-License-Identifier: GPL-2.0-only

#include "twt-restricted-times.h"

#include "../../frames/twt-management-body.h"

namespace ns3
{

void
TwtRestrictedTimes::ReceiveBeacon(const TwtManagementBody& beacon, Time now)
{
    m_schedules.clear();
    const TwtElement element = beacon.FindTwtElement().value_or(TwtElement());
    for (const TwtBroadcastSet& set : element.sets)
    {
        if (restrictedTwt && set.recommendation == TwtBroadcastSet::RESTRICTED &&
            set.scheduleInfo != 0 && set.interval.mantissa != 0)
        {
            m_schedules.push_back(set.ToGroup(element.longUnit, now));
        }
    }
    while (!m_quiet.empty() && m_quiet.front().second <= now)
    {
        m_quiet.pop_front();
    }
    for (const TwtQuietElement& interval :
         quiet ? beacon.FindQuietElements() : std::vector<TwtQuietElement>())
    {
        m_quiet.push_back(interval.GetInterval(beacon.GetTimestamp(), beacon.GetBeaconInterval()));
    }
}

void
TwtRestrictedTimes::Clear()
{
    m_schedules.clear();
    m_quiet.clear();
}

Time
TwtRestrictedTimes::GetTxopEnd(Time now) const
{
    Time end = Time::Max();
    for (const TwtGroup& schedule : m_schedules)
    {
        end = Min(end, schedule.GetNextStart(now + TimeStep(1)));
    }
    for (const auto& [from, until] : m_quiet)
    {
        end = now < until ? Min(end, Max(from, now)) : end;
    }
    return end;
}

Time
TwtRestrictedTimes::GetQuietEnd(Time now) const
{
    Time end = now;
    for (const auto& [from, until] : m_quiet)
    {
        end = from <= now ? Max(end, until) : end;
    }
    return end;
}

} // namespace ns3
