// SPDX-License-Identifier: GPL-2.0-only

#include "twt-doze-schedule.h"

#include <algorithm>
#include <cmath>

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
TwtDozeSchedule::Configure(Time lead,
                           Time beaconTimeout,
                           uint32_t maxMissed,
                           uint32_t listenInterval)
{
    m_lead = lead;
    m_beaconTimeout = beaconTimeout;
    m_maxMissed = maxMissed;
    m_listenInterval = listenInterval;
}

void
TwtDozeSchedule::ReceiveBeacon(Time timestamp, Time interval)
{
    // ns-3 stamps a beacon when it is queued, so the stamp is its target transmission time.
    m_lastBeacon = timestamp;
    m_beacons = {timestamp + interval * m_listenInterval - m_beaconLead,
                 interval,
                 m_beaconLead + m_beaconTimeout};
}

void
TwtDozeSchedule::EndPeriod(Time now)
{
    m_ended = now;
}

void
TwtDozeSchedule::SetDrift(double drift)
{
    m_drift = drift;
}

void
TwtDozeSchedule::SetBeaconLead(Time lead)
{
    m_beaconLead = lead;
}

Time
TwtDozeSchedule::GetDrift(Time time) const
{
    return NanoSeconds(
        std::ceil(m_drift * static_cast<double>((time - m_lastBeacon).GetNanoSeconds())));
}

Time
TwtDozeSchedule::GetSoon(Time now) const
{
    return now + m_lead + GetDrift(now);
}

Time
TwtDozeSchedule::GetWakeTime(Time target) const
{
    const auto ahead = static_cast<double>((target - m_lead - m_lastBeacon).GetNanoSeconds());
    return m_drift == 0 ? target - m_lead
                        : m_lastBeacon + NanoSeconds(std::ceil(ahead / (1 + m_drift)));
}

TwtDozeSchedule::PowerState
TwtDozeSchedule::GetBeaconState(Time now) const
{
    const Time soon = GetSoon(now);
    // A station must not give up its AP without having listened for it.
    if (m_beacons.interval.IsZero() || soon >= m_beacons.offset + m_beacons.interval * m_maxMissed)
    {
        return {true, Time::Max(), "any beacon, having missed several"};
    }
    const Time end =
        soon >= m_beacons.offset ? m_beacons.GetLastStart(soon) + m_beacons.duration : now;
    return {now < end,
            now < end
                ? end
                : GetWakeTime(m_beacons.GetNextStart(Max(soon + TimeStep(1), m_beacons.offset))),
            "a beacon"};
}

TwtDozeSchedule::PowerState
TwtDozeSchedule::GetPowerState(PowerState periods, Time now) const
{
    if (periods.awake)
    {
        return periods;
    }
    if (periods.until != Time::Max() && GetWakeTime(periods.until) <= now)
    {
        return {true, Max(periods.until, now) + TimeStep(1), periods.reason};
    }
    periods.until = periods.until == Time::Max() ? periods.until : GetWakeTime(periods.until);
    const PowerState beacon = GetBeaconState(now);
    return beacon.awake || beacon.until < periods.until ? beacon : periods;
}

TwtDozeSchedule::PowerState
TwtDozeSchedule::GetPowerState(const std::vector<TwtAgreement>& agreements, Time now) const
{
    return GetPowerState(agreements, now, Time::Min());
}

TwtDozeSchedule::PowerState
TwtDozeSchedule::GetPowerState(const std::vector<TwtAgreement>& agreements,
                               Time now,
                               Time skipsBefore) const
{
    return GetPowerState(agreements, now, skipsBefore, nullptr);
}

TwtDozeSchedule::PowerState
TwtDozeSchedule::GetPowerState(const std::vector<TwtAgreement>& agreements,
                               Time now,
                               Time skipsBefore,
                               const Attendance& attendance) const
{
    if (agreements.empty() || m_beacons.interval.IsZero())
    {
        return {true, Time::Max(), "lack of an agreement"};
    }
    const Time soon = GetSoon(now);
    PowerState state = GetBeaconState(now);
    const auto skips = [&](const TwtAgreement& agreement, Time start) {
        return start < skipsBefore && agreements.size() == 1 && agreement.IsOptional(start);
    };
    const auto getAttended = [&](const TwtAgreement& agreement, Time start) {
        return attendance && agreement.individual && agreement.announced
                   ? attendance(agreement, start)
                   : start;
    };
    // Where two of its periods overlap, as in a move, a station cannot tell which the AP has ended.
    const bool unclear =
        agreements.size() > 1 && m_ended != Time::Min() &&
        std::count_if(agreements.begin(), agreements.end(), [this](const TwtAgreement& agreement) {
            return agreement.GetPeriodEnd(m_ended) > m_ended;
        }) > 1;
    for (const TwtAgreement& agreement : agreements)
    {
        const Time start = agreement.periods.GetLastStart(soon);
        const Time end = start + agreement.periods.duration +
                         Max(GetDrift(start + agreement.periods.duration), Time());

        if (agreement.GetNextStart(start) == start && !skips(agreement, start) &&
            getAttended(agreement, start) == start && (start > m_ended || unclear) &&
            end > (state.awake ? state.until : now))
        {
            state = {true, end, "a service period"};
        }
        const Time first = agreement.GetNextStart(soon + TimeStep(1));
        Time next = getAttended(agreement, first);
        if (next == Time::Max())
        {
            continue;
        }
        // Pass over the periods that it skips. The next beacon, or a period that it must attend,
        // ends the search.
        while (!state.awake && GetWakeTime(next) < state.until && skips(agreement, next))
        {
            next += agreement.periods.interval;
        }
        if (const Time wake = GetWakeTime(next);
            !state.awake && wake < state.until && !skips(agreement, next))
        {
            state = {false, wake, "a service period"};
        }
        state.earliest = skips(agreement, first) ? GetWakeTime(first) : state.earliest;
    }
    return state;
}

} // namespace ns3
