// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_DOZE_SCHEDULE_H
#define TWT_DOZE_SCHEDULE_H

#include "ns3/twt-agreement.h"

#include <functional>
#include <vector>

namespace ns3
{

/// @addtogroup twt-mac-sta
/// @{

/// When a station with agreements must be awake: in their service periods, and for beacons.
class TwtDozeSchedule
{
  public:
    /// What the radio should do now.
    struct PowerState
    {
        bool awake;                 ///< false to sleep
        Time until;                 ///< when to ask again at the latest
        const char* reason{""};     ///< for logs: what it is awake for, or will wake for
        Time earliest{Time::Max()}; ///< the earliest time that it may wake, if data comes
    };

    /**
     * @param lead how early to wake
     * @param beaconTimeout how long to wait for a beacon
     * @param maxMissed after this many missed in a row, the station stays awake for the next
     * @param listenInterval it wakes for one beacon in so many, and for each after one it missed
     */
    TwtDozeSchedule(Time lead, Time beaconTimeout, uint32_t maxMissed, uint32_t listenInterval = 1);

    /// Changes the constructor's parameters, from the next beacon on at the latest.
    void Configure(Time lead, Time beaconTimeout, uint32_t maxMissed, uint32_t listenInterval);
    /// Notes a received beacon by its timestamp and interval.
    void ReceiveBeacon(Time timestamp, Time interval);
    /// Widens each listening by this share of the time since the last beacon.
    void SetDrift(double drift);
    /// Has the station listen for so long ahead of each beacon, from the next on.
    void SetBeaconLead(Time lead);
    /// Notes that the AP has ended the present service period.
    void EndPeriod(Time now);
    /// The state for a station with these agreements.
    PowerState GetPowerState(const std::vector<TwtAgreement>& agreements, Time now) const;
    /// The state for a station that skips each optional period that starts before `skipsBefore`;
    /// see TwtAgreement::IsOptional().
    PowerState GetPowerState(const std::vector<TwtAgreement>& agreements,
                             Time now,
                             Time skipsBefore) const;
    /// A function that returns the start of the first period, at or after `start`, that the station
    /// attends under an agreement; Time::Max() if there is none.
    using Attendance = std::function<Time(const TwtAgreement& agreement, Time start)>;
    /// The state for a station that skips optional periods before `skipsBefore`, and attends only
    /// the periods of its announced individual agreements that `attendance` names.
    PowerState GetPowerState(const std::vector<TwtAgreement>& agreements,
                             Time now,
                             Time skipsBefore,
                             const Attendance& attendance) const;
    /// Adds the beacons, the lead and the drift to `periods`, which is the state that the station's
    /// service periods alone would need.
    PowerState GetPowerState(PowerState periods, Time now) const;
    /// The state for a station that wakes for beacons alone.
    PowerState GetBeaconState(Time now) const;

  private:
    /// The latest time that the AP's clock may show now, given the drift, plus the lead.
    Time GetSoon(Time now) const;
    /// The first time at which GetSoon() reaches a target.
    Time GetWakeTime(Time target) const;
    Time GetDrift(Time time) const;

    Time m_lead;
    Time m_beaconTimeout;
    uint32_t m_maxMissed;
    uint32_t m_listenInterval;
    double m_drift{0};
    Time m_beaconLead;
    Time m_lastBeacon;
    TwtGroup m_beacons;        ///< the waits for beacons, from the next one needed on
    Time m_ended{Time::Min()}; ///< periods that began by then are over
};

/// @}

} // namespace ns3

#endif /* TWT_DOZE_SCHEDULE_H */
