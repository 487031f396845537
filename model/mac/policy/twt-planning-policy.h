// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_PLANNING_POLICY_H
#define TWT_PLANNING_POLICY_H

#include "twt-grouping-policy.h"
#include "twt-individual-schedule.h"

namespace ns3
{

/// @addtogroup twt-mac-policy
/// @{

/**
 * Chooses the whole schedule. Where the settings and the load allow, a TwtIndividualPlanner gives
 * each station agreements of its own, and follows what the stations report. Otherwise a
 * TwtSchedulePlanner chooses groups and their members. While some member has declared no traffic,
 * the policy then measures its load and plans again when that changes much. With an Interval it
 * only regroups, as its parent does.
 */
class TwtPlanningPolicy : public TwtGroupingPolicy
{
  public:
    static TypeId GetTypeId();

    std::optional<TwtSchedule> Start(const TwtApObservation& observation) override;
    std::optional<TwtSchedule> Decide(const TwtApObservation& observation) override;
    std::optional<TwtSchedule> FollowDeclaredFlows(const TwtApObservation& observation) override;
    std::optional<TwtSchedule> FollowNeighbours(const TwtApObservation& observation) override;
    void NotifyStationsChanged(const TwtApObservation& observation) override;
    std::optional<TwtSchedule> Replan(const TwtApObservation& observation) override;
    std::optional<uint32_t> Admit(const TwtApObservation& observation, uint32_t station) override;
    Time GetInterval() const override;
    TwtPlan GetPlan() const override;

    /// The planner's MaxAwake.
    double GetMaxAwake() const;
    /// Whether the present plan is one for measured loads.
    bool IsLearnt() const;
    /// Whether it is one of individual agreements.
    bool IsIndividual() const;
    /// The stations that such a plan has left in power save.
    std::vector<uint32_t> ListInPowerSave() const;

  private:
    Ptr<TwtSchedulePlanner> MakePlanner() const;
    /// Plans for the declared flows, and for a guess at the others.
    TwtPlan PlanForProfiles(TwtProblem problem) const;
    /// Plans for the loads since the last call, if they have changed much.
    std::optional<TwtSchedule> Learn(const TwtApObservation& observation);
    TwtSchedule Adopt(const TwtPlan& plan);

    /// Chooses between groups and individual agreements for the present flows, and plans for them.
    std::optional<TwtSchedule> PlanEither(const TwtApObservation& observation);

    ObjectFactory m_planner;
    bool m_mayBeIndividual{false}; ///< the first plan was of individual agreements
    std::optional<TwtIndividualSchedule> m_individual; ///< while the plan is of that kind
    bool m_stationsChanged{false};                     ///< since it was made
    TwtPlan m_basePlan; ///< for the profiles; it returns whenever no learnt plan does better
    bool m_learning{false};
    bool m_learnt{false};
    std::vector<double> m_plannedLoads; ///< packets a second of each station, at the last planning
};

/// @}

} // namespace ns3

#endif /* TWT_PLANNING_POLICY_H */
