// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SCHEDULE_PLANNER_H
#define TWT_SCHEDULE_PLANNER_H

#include "twt-grouping.h"

namespace ns3
{

/// @addtogroup twt-planning
/// @{

/**
 * Chooses the groups themselves, as well as their members: how many there are, and their offsets,
 * intervals and durations, all exact on the air. A subclass may override Plan().
 */
class TwtSchedulePlanner : public Object
{
  public:
    /// The share of the time that is kept for beacons under a cap on the time awake.
    static constexpr double BEACON_SHARE = 0.01;

    static TypeId GetTypeId();

    /// Makes the factory's planner, with a random stream for its trials; -1 picks an unused one.
    static Ptr<TwtSchedulePlanner> Make(const ObjectFactory& factory, int64_t stream);
    /// Plans for a problem, whose own groups are not read. Throws TwtConfigError if it cannot work.
    virtual TwtPlan Plan(TwtProblem problem) const;

    /// The attribute MaxAwake.
    double GetMaxAwake() const
    {
        return m_maxAwake;
    }

  private:
    /// The plan whose groups take at most a share of the time, and of an interval unless that is 0.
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
