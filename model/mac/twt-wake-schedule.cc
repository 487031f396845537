// SPDX-License-Identifier: GPL-2.0-only

#include "twt-wake-schedule.h"

namespace ns3
{

TwtWakeSchedule::TwtWakeSchedule(Time lead, Time beaconTimeout, uint32_t maxMissed)
    : m_lead(lead),
      m_beaconTimeout(beaconTimeout),
      m_maxMissed(maxMissed)
{
}

void
TwtWakeSchedule::HearBeacon(Time timestamp, Time interval)
{
    // ns-3 stamps a beacon when it is queued, so the stamp is its target transmission time.
    m_beacons = {timestamp + interval, interval, m_beaconTimeout};
}

TwtWakeSchedule::Advice
TwtWakeSchedule::Advise(const TwtGroup& group, Time now) const
{
    const Time soon = now + m_lead;
    // ns-3 aborts if a station gives up its AP while asleep.
    if (m_beacons.interval.IsZero() || soon >= m_beacons.offset + m_beacons.interval * m_maxMissed)
    {
        return {true, Time::Max()};
    }

    const Time periodStart = group.GetLastStart(soon);
    const Time beaconStart =
        Max(m_beacons.GetLastStart(soon), m_beacons.offset - m_beacons.interval);
    Time awakeUntil = periodStart + group.duration;
    if (beaconStart >= m_beacons.offset)
    {
        awakeUntil = Max(awakeUntil, beaconStart + m_beacons.duration);
    }
    if (now < awakeUntil)
    {
        return {true, awakeUntil};
    }
    return {false, Min(periodStart + group.interval, beaconStart + m_beacons.interval) - m_lead};
}

} // namespace ns3
