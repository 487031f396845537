// SPDX-License-Identifier: GPL-2.0-only

#include "twt-doze-schedule.h"

namespace ns3
{

TwtDozeSchedule::TwtDozeSchedule(Time lead,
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
TwtDozeSchedule::ReceiveBeacon(Time timestamp, Time interval)
{
    // ns-3 stamps a beacon when it is queued, so the stamp is its target transmission time.
    m_beacons = {timestamp + interval * m_listenInterval, interval, m_beaconTimeout};
}

void
TwtDozeSchedule::EndPeriod(Time now)
{
    m_ended = now;
}

TwtDozeSchedule::PowerState
TwtDozeSchedule::GetPowerState(const std::vector<TwtAgreement>& agreements, Time now) const
{
    const Time soon = now + m_lead;
    if (agreements.empty() || m_beacons.interval.IsZero())
    {
        return {true, Time::Max(), "lack of an agreement"};
    }
    // A station must not give up its AP without having listened for it.
    if (soon >= m_beacons.offset + m_beacons.interval * m_maxMissed)
    {
        return {true, Time::Max(), "any beacon, having missed several"};
    }
    PowerState awake{true,
                     soon >= m_beacons.offset ? m_beacons.GetLastStart(soon) + m_beacons.duration
                                              : now,
                     "a beacon"};
    PowerState doze{false,
                    m_beacons.GetNextStart(Max(soon + TimeStep(1), m_beacons.offset)) - m_lead,
                    "a beacon"};
    for (const TwtAgreement& agreement : agreements)
    {
        const Time start = agreement.periods.GetLastStart(soon);
        // While it is moved, a station cannot tell which of its two periods the AP has ended.
        if (agreement.GetNextStart(start) == start && (start > m_ended || agreements.size() > 1) &&
            start + agreement.periods.duration > awake.until)
        {
            awake = {true, start + agreement.periods.duration, "a service period"};
        }
        if (const Time wake = agreement.GetNextStart(soon + TimeStep(1)) - m_lead;
            wake < doze.until)
        {
            doze = {false, wake, "a service period"};
        }
    }
    return now < awake.until ? awake : doze;
}

} // namespace ns3
