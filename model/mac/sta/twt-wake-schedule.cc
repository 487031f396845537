// SPDX-License-Identifier: GPL-2.0-only

#include "twt-wake-schedule.h"

namespace ns3
{

TwtWakeSchedule::TwtWakeSchedule(Time lead,
                                 Time beaconTimeout,
                                 uint32_t maxMissed,
                                 uint32_t listenInterval)
    : m_lead(lead),
      m_beaconTimeout(beaconTimeout),
      m_maxMissed(maxMissed),
      m_listenInterval(listenInterval)
{
}

void
TwtWakeSchedule::HearBeacon(Time timestamp, Time interval)
{
    // ns-3 stamps a beacon when it is queued, so the stamp is its target transmission time.
    m_beacons = {timestamp + interval * m_listenInterval, interval, m_beaconTimeout};
}

void
TwtWakeSchedule::EndPeriod(Time now)
{
    m_ended = now;
}

TwtWakeSchedule::Advice
TwtWakeSchedule::Advise(const std::vector<TwtAgreement>& agreements, Time now) const
{
    const Time soon = now + m_lead;
    // ns-3 aborts if a station gives up its AP while asleep.
    if (agreements.empty() || m_beacons.interval.IsZero() ||
        soon >= m_beacons.offset + m_beacons.interval * m_maxMissed)
    {
        return {true, Time::Max()};
    }
    Time awakeUntil =
        soon >= m_beacons.offset ? m_beacons.GetLastStart(soon) + m_beacons.duration : now;
    Time next = m_beacons.GetNextStart(Max(soon + TimeStep(1), m_beacons.offset));
    for (const TwtAgreement& agreement : agreements)
    {
        const Time start = agreement.periods.GetLastStart(soon);
        // While it is moved, a station cannot tell which of its two periods the AP has ended.
        if (agreement.GetNextStart(start) == start && (start > m_ended || agreements.size() > 1))
        {
            awakeUntil = Max(awakeUntil, start + agreement.periods.duration);
        }
        next = Min(next, agreement.GetNextStart(soon + TimeStep(1)));
    }
    return now < awakeUntil ? Advice{true, awakeUntil} : Advice{false, next - m_lead};
}

} // namespace ns3
