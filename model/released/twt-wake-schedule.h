// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_WAKE_SCHEDULE_H
#define TWT_WAKE_SCHEDULE_H

#include "ns3/twt-doze-schedule.h"

namespace ns3
{

/// @addtogroup twt-released
/// @{

/// An earlier form of TwtDozeSchedule, kept for existing programs.
class TwtWakeSchedule : public TwtDozeSchedule
{
  public:
    /// An earlier form of TwtDozeSchedule::PowerState.
    struct Advice
    {
        bool awake;
        Time until;
    };

    using TwtDozeSchedule::TwtDozeSchedule;

    /// An earlier name of ReceiveBeacon().
    void HearBeacon(Time timestamp, Time interval)
    {
        ReceiveBeacon(timestamp, interval);
    }

    /// An earlier form of GetPowerState().
    Advice Advise(const std::vector<TwtAgreement>& agreements, Time now) const
    {
        const PowerState state = GetPowerState(agreements, now);
        return {state.awake, state.until};
    }
};

/// @}

} // namespace ns3

#endif /* TWT_WAKE_SCHEDULE_H */
