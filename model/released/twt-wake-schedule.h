// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_WAKE_SCHEDULE_H
#define TWT_WAKE_SCHEDULE_H

#include "ns3/twt-doze-schedule.h"

namespace ns3
{

/// @addtogroup twt-released
/// @{

/// Now TwtDozeSchedule.
class TwtWakeSchedule : public TwtDozeSchedule
{
  public:
    /// Now PowerState.
    struct Advice
    {
        bool awake;
        Time until;
    };

    using TwtDozeSchedule::TwtDozeSchedule;

    /// Now ReceiveBeacon().
    void HearBeacon(Time timestamp, Time interval)
    {
        ReceiveBeacon(timestamp, interval);
    }

    /// Now GetPowerState().
    Advice Advise(const std::vector<TwtAgreement>& agreements, Time now) const
    {
        const PowerState state = GetPowerState(agreements, now);
        return {state.awake, state.until};
    }
};

/// @}

} // namespace ns3

#endif /* TWT_WAKE_SCHEDULE_H */
