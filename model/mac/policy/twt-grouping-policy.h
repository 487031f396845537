// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_GROUPING_POLICY_H
#define TWT_GROUPING_POLICY_H

#include "../../planning/twt-replanning.h"
#include "twt-ap-policy.h"

namespace ns3
{

/// @addtogroup twt-mac-policy
/// @{

/**
 * Keeps the groups that the user has given, and has a TwtGrouping sort the stations into them. With
 * the greedy grouping, this is the paper's scheduler.
 */
class TwtGroupingPolicy : public TwtApPolicy
{
  public:
    static TypeId GetTypeId();

    std::optional<TwtSchedule> Start(const TwtApObservation& observation) override;
    std::optional<TwtSchedule> Decide(const TwtApObservation& observation) override;
    /// Sorts the members that respond again, and moves them if that gains enough.
    std::optional<TwtSchedule> Replan(const TwtApObservation& observation) override;
    std::optional<TwtSchedule> FollowDeclaredFlows(const TwtApObservation& observation) override;
    std::optional<uint32_t> Admit(const TwtApObservation& observation, uint32_t station) override;
    Time GetInterval() const override;
    TwtPlan GetPlan() const override;

  protected:
    /// The traffic of each station over a span of time.
    struct Measurement
    {
        Time span;
        std::vector<TwtMeasuredTraffic> traffic;
    };

    /// The traffic since the last call, over the part of that time which lies after the StartTime.
    Measurement Measure(const TwtApObservation& observation);

    TwtPlan m_plan;

  private:
    Ptr<TwtGrouping> MakeGrouping() const;

    ObjectFactory m_grouping;
    bool m_measuredTraffic{false};
    Time m_measured;                        ///< when Measure() was last called
    std::vector<TwtStationStatus> m_counts; ///< at that time
};

/// @}

} // namespace ns3

#endif /* TWT_GROUPING_POLICY_H */
