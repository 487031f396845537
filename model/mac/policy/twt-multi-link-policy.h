// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_MULTI_LINK_POLICY_H
#define TWT_MULTI_LINK_POLICY_H

#include "twt-link-schedules.h"

namespace ns3
{

/// @addtogroup twt-mac-policy
/// @{

/**
 * Runs a built-in policy at a multi-link AP. It chooses the links of each station, and gives each
 * link an instance of that policy, which sees only the link's stations, flows and groups.
 */
class TwtMultiLinkPolicy : public TwtApPolicy
{
  public:
    static TypeId GetTypeId();

    /// Takes the policies of the links, by their IDs, and connects them. Call it after Connect().
    void SetPolicies(std::vector<Ptr<TwtApPolicy>> policies);

    std::optional<TwtSchedule> Start(const TwtApObservation& observation) override;
    std::optional<TwtSchedule> Decide(const TwtApObservation& observation) override;
    std::optional<TwtSchedule> Replan(const TwtApObservation& observation) override;
    std::optional<TwtSchedule> FollowDeclaredFlows(const TwtApObservation& observation) override;
    std::optional<TwtSchedule> FollowNeighbours(const TwtApObservation& observation) override;
    void NotifyStationsChanged(const TwtApObservation& observation) override;
    std::optional<uint32_t> Admit(const TwtApObservation& observation, uint32_t station) override;
    Time GetInterval() const override;
    TwtPlan GetPlan() const override;

  private:
    using Method = std::optional<TwtSchedule> (TwtApPolicy::*)(const TwtApObservation&);

    void DoDispose() override;
    /// Chooses links for all stations, or else only for those that are new.
    void ChooseLinks(const TwtApObservation& observation, bool all);
    /// Asks the policy of each link, and joins their schedules.
    std::optional<TwtSchedule> Ask(Method method, const TwtApObservation& observation);
    /// Finds groups for the stations that a schedule leaves with nothing on one of their links.
    void AdmitLeftOut(TwtSchedule& schedule, TwtApObservation observation);
    TwtProblem GetPart(uint8_t link) const;

    std::vector<Ptr<TwtApPolicy>> m_policies;
    std::vector<Time> m_decided;                            ///< when each last decided
    std::vector<std::vector<TwtStationProfile>> m_profiles; ///< as each last asked for them
    bool m_plans{false};                                    ///< they choose the groups too
    bool m_moved{false}; ///< links were chosen since the last schedule
    TwtLinkSchedules m_schedules;
    std::vector<TwtGroup> m_groups; ///< of the last schedule
};

/// @}

} // namespace ns3

#endif /* TWT_MULTI_LINK_POLICY_H */
