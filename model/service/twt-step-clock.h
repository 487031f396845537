// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STEP_CLOCK_H
#define TWT_STEP_CLOCK_H

#include "twt-service-step.h"
#include "twt-sleep-account.h"

#include "ns3/twt-group.h"
#include "ns3/twt-ru-layouts.h"

#include <cmath>
#include <memory>

namespace ns3
{

/// @addtogroup twt-service
/// @{

/// Seconds as whole nanoseconds, without the cost of a Time.
inline int64_t
TwtToNanoSeconds(double seconds)
{
    return std::llround(seconds * 1e9);
}

/// Says how long a group's steps take, and who is awake, for an engine that has no MAC to tell it.
class TwtStepClock
{
  public:
    /// The time of a step, in seconds from the start of the schedule.
    struct Now
    {
        double time;
        double periodStart;
    };

    /// The ticks in which a PPDU begins and ends.
    struct Ticks
    {
        int64_t first;
        int64_t last;
    };

    /// Creates a clock in which each step takes whole blocks, and members are awake in all blocks.
    static std::unique_ptr<TwtStepClock> MakeSlotted(const TwtGroup& group,
                                                     Time block,
                                                     int64_t endNs);
    /// Creates a clock in which steps take as long as their frames, with no errors or beacons.
    /// `timing` must outlive the clock.
    static std::unique_ptr<TwtStepClock> MakeContinuous(const TwtGroup& group,
                                                        const TwtRuLayouts::Timing& timing,
                                                        std::size_t members,
                                                        int64_t endNs);
    virtual ~TwtStepClock() = default;

    /// The unit in which arrivals and deadlines count.
    virtual int64_t GetTickNs() const = 0;
    /// The time of the next step; INT64_MAX when the run is over.
    virtual int64_t GetTimeNs() const = 0;
    /// The time of the next step in seconds, as TwtServicePolicy::Next() takes it.
    virtual Now GetNow() const = 0;
    /// When the PPDUs of the next step are sent; nothing if the end of the run would cut it short.
    virtual std::optional<Ticks> GetTicks(const TwtServiceStep& step) const = 0;
    /// Moves the clock past the next step.
    virtual void Advance(const TwtServiceStep& step) = 0;

    /// Between two periods, skips ahead to the period that starts at `startNs`.
    virtual void SkipTo(int64_t /* startNs */)
    {
    }

    /// Lets a member sleep through all of the present period.
    virtual void Skip(uint32_t /* member */)
    {
    }

    /// Lets a member sleep once the present step, which is not yet passed, has ended.
    virtual void Leave(uint32_t /* member */, const TwtServiceStep& /* step */)
    {
    }

    /// Whether a member is awake as the present step begins.
    virtual bool IsAwake(uint32_t /* member */) const
    {
        return true;
    }

    /// Adds a member, whose sleep the clock enters in an account.
    void AddMember(const TwtSleepAccount& account);
    /// A member's sleep account, as it now is.
    TwtSleepAccount& GetAccount(uint32_t member);
    /// How a member slept, once the run is over.
    virtual TwtSleepAccount::Totals Finish(uint32_t member) = 0;

  protected:
    std::vector<TwtSleepAccount> m_accounts; ///< by member
};

/// @}

} // namespace ns3

#endif /* TWT_STEP_CLOCK_H */
