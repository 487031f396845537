// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_WAKE_SCHEDULE_H
#define TWT_WAKE_SCHEDULE_H

#include "ns3/twt-group.h"

namespace ns3
{

/// When a member must be awake: in its service periods, and for each beacon.
class TwtWakeSchedule
{
  public:
    /// What the radio should do now.
    struct Advice
    {
        bool awake; ///< or asleep
        Time until; ///< when to ask again at the latest
    };

    /**
     * @param lead how early to wake
     * @param beaconTimeout how long to wait for a beacon
     * @param maxMissed after this many missed in a row, the station stays awake for the next
     */
    TwtWakeSchedule(Time lead, Time beaconTimeout, uint32_t maxMissed);

    /// Notes a received beacon by its timestamp and interval.
    void HearBeacon(Time timestamp, Time interval);
    /// The advice for a member of the group.
    Advice Advise(const TwtGroup& group, Time now) const;

  private:
    Time m_lead;
    Time m_beaconTimeout;
    uint32_t m_maxMissed;
    TwtGroup m_beacons; ///< the waits for beacons, from the next one on
};

} // namespace ns3

#endif /* TWT_WAKE_SCHEDULE_H */
