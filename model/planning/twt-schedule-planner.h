// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SCHEDULE_PLANNER_H
#define TWT_SCHEDULE_PLANNER_H

#include "twt-grouping.h"

namespace ns3
{

/// @addtogroup twt-planning
/// @{

/**
 * Chooses the Target Wake Time (TWT) groups themselves, as well as their members.
 *
 * It simulates candidate schedules in the slotted engine to choose the number of groups and their
 * offsets, intervals and durations. Frames can carry these times without rounding. Enable it with
 * TwtHelper::PlanGroups(). A subclass may override Plan().
 */
class TwtSchedulePlanner : public Object
{
  public:
    /// The fraction of time that is set aside for beacons when the attribute MaxAwake limits the
    /// time awake.
    static constexpr double BEACON_SHARE = 0.01;

    static TypeId GetTypeId();

    /// Creates a planner from a factory, with a random stream for its simulations; -1 picks an
    /// unused one. Throws TwtConfigError if the factory's type is not a TwtSchedulePlanner.
    static Ptr<TwtSchedulePlanner> Make(const ObjectFactory& factory, int64_t stream);
    /// Returns the groups and their members for a problem, whose own groups are not read. Throws
    /// TwtConfigError if the problem cannot work.
    virtual TwtPlan Plan(TwtProblem problem) const;

    /// Returns the attribute MaxAwake: the largest fraction of time that any station may be awake.
    double GetMaxAwake() const
    {
        return m_maxAwake;
    }

  private:
    /// Plans groups that take at most `share` of the time, and of `interval` unless that is 0.
    TwtPlan PlanWithin(TwtProblem problem, double share, Time interval) const;

    Time m_horizon;
    double m_maxAwake{1};
    double m_sleepWorth{0};
    bool m_restricted{false};
    bool m_individual{true};
    uint32_t m_threads{0};
    int64_t m_stream{-1};
};

/// @}

} // namespace ns3

#endif /* TWT_SCHEDULE_PLANNER_H */
