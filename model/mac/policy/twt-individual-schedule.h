// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_INDIVIDUAL_SCHEDULE_H
#define TWT_INDIVIDUAL_SCHEDULE_H

#include "../../planning/twt-individual-planner.h"

#include "ns3/twt-ap-policy.h"

namespace ns3
{

/// @addtogroup twt-mac-policy
/// @{

/// Makes an AP's schedules of individual agreements, from its observations and a
/// TwtIndividualPlanner.
class TwtIndividualSchedule
{
  public:
    /// Whether an AP's first schedule is of this kind; see TwtStartsIndividual().
    static bool SuitsStart(const TwtProblem& problem,
                           const TwtApObservation& observation,
                           const TwtSchedulePlanner& planner);

    /// Takes in the present flows. Returns why groups would do better, or nothing.
    std::string SetProblem(const TwtProblem& problem,
                           const TwtApObservation& observation,
                           bool inGroups);
    /// The schedule, unless it is as before. Its one group is for the stations that get no
    /// agreements.
    std::optional<TwtSchedule> Make(const TwtApObservation& observation, const TwtGroup& group);

    /// Whether Make() should be called regularly, to follow the times of the downlink.
    bool FollowsDownlink() const;
    /// The stations that the last schedule has left in power save.
    std::vector<uint32_t> ListInPowerSave() const;

  private:
    TwtIndividualPlanner m_planner;
    bool m_followsDownlink{false};
    std::vector<bool> m_given; ///< by station, whether it has had agreements
};

/// @}

} // namespace ns3

#endif /* TWT_INDIVIDUAL_SCHEDULE_H */
