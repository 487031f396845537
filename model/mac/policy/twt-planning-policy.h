// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_PLANNING_POLICY_H
#define TWT_PLANNING_POLICY_H

#include "twt-grouping-policy.h"

namespace ns3
{

/// @addtogroup twt-mac-policy
/// @{

/**
 * Has a TwtSchedulePlanner choose the groups as well as their members. While some station has
 * declared no traffic, the policy measures its load and plans again when that changes much. With an
 * Interval it only regroups, as its parent does.
 */
class TwtPlanningPolicy : public TwtGroupingPolicy
{
  public:
    static TypeId GetTypeId();

    std::optional<TwtSchedule> Start(const TwtApObservation& observation) override;
    std::optional<TwtSchedule> Decide(const TwtApObservation& observation) override;
    std::optional<TwtSchedule> FollowDeclaredFlows(const TwtApObservation& observation) override;
    void NotifyStationsChanged(const TwtApObservation& observation) override;
    Time GetInterval() const override;
    TwtPlan GetPlan() const override;

    /// The planner's MaxAwake.
    double GetMaxAwake() const;
    /// Whether the present plan is one for measured loads.
    bool IsLearnt() const;

  private:
    Ptr<TwtSchedulePlanner> MakePlanner() const;
    /// Plans for the declared flows, and for a guess at the others.
    TwtPlan PlanForProfiles(TwtProblem problem) const;
    /// Plans for the loads since the last call, if they have changed much.
    std::optional<TwtSchedule> Learn(const TwtApObservation& observation);
    TwtSchedule Adopt(const TwtPlan& plan);

    ObjectFactory m_planner;
    TwtPlan m_basePlan; ///< for the profiles; it returns whenever no learnt plan does better
    bool m_learning{false};
    bool m_learnt{false};
    std::vector<double> m_plannedLoads; ///< packets a second of each station, at the last planning
};

/// @}

} // namespace ns3

#endif /* TWT_PLANNING_POLICY_H */
