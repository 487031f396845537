// SPDX-License-Identifier: GPL-2.0-only

#include "twt-inspect-periods.h"

namespace ns3
{

TwtAgreement
TwtGetTerms(const TwtBroadcastSet& set, bool longUnit, std::optional<int64_t> tsf)
{
    return {set.ToGroup(longUnit, MicroSeconds(tsf.value_or(0))),
            false,
            set.id,
            set.trigger,
            !set.unannounced};
}

Time
TwtGetGap(const TwtGroup& periods, Time length, Time t)
{
    if (periods.interval.IsZero())
    {
        return Max(Max(periods.offset - t, t - periods.offset - length), Time());
    }
    const Time phase = t - periods.GetLastStart(t);
    return Max(Min(phase - length, periods.interval - phase), Time());
}

bool
TwtAreAlike(const TwtAgreement& a, const TwtAgreement& b)
{
    return a.HasSameName(b) && a.trigger == b.trigger && a.announced == b.announced &&
           a.periods.restricted == b.periods.restricted &&
           a.periods.interval == b.periods.interval && a.periods.duration == b.periods.duration &&
           TwtGetGap(a.periods, Time(), b.periods.offset) <
               MicroSeconds(a.individual ? 1 : TWT_WAKE_TIME_STEP_US);
}

} // namespace ns3
