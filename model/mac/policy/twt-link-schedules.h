// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_LINK_SCHEDULES_H
#define TWT_LINK_SCHEDULES_H

#include "twt-ap-policy.h"

#include <map>

namespace ns3
{

/// @addtogroup twt-mac-policy
/// @{

/// Cuts a multi-link AP's observation into one for each link, and joins the links' schedules again.
class TwtLinkSchedules
{
  public:
    /// Sets, for each station and link, the TIDs to serve; see TwtPlanLinks().
    void SetTids(std::vector<TwtTidToLink> tids);
    const std::vector<TwtTidToLink>& GetTids() const;
    /// Whether a station is to be served on a link.
    bool Uses(uint32_t station, uint8_t link) const;
    /// Whether some station's TID is to be served on a link and on another too.
    bool SharesFlows(uint8_t link) const;

    /// A link's problem, in which stations have only the flows for that link, or else no TWT.
    TwtProblem Cut(TwtProblem problem, uint8_t link) const;
    /// The same for an observation, which has only the link's groups.
    TwtApObservation Cut(TwtApObservation observation, uint8_t link) const;
    /// The places of a link's groups among all.
    static std::vector<uint32_t> ListPlaces(const std::vector<TwtGroup>& groups, uint8_t link);

    /// The whole schedule, given the new ones of some links and the one that stands.
    TwtSchedule Join(const std::vector<std::optional<TwtSchedule>>& parts, TwtSchedule whole);

  private:
    /// Replaces a link's groups, in their places as far as there are any.
    static void SetGroups(TwtSchedule& whole, uint8_t link, const std::vector<TwtGroup>& groups);
    void SetMemberships(TwtSchedule& whole, uint8_t link, const TwtSchedule& part) const;

    std::vector<TwtTidToLink> m_tids;
    /// The individual agreements that each link last gave each station.
    std::map<uint8_t, std::vector<std::vector<TwtIndividualTerms>>> m_agreements;
};

/// @}

} // namespace ns3

#endif /* TWT_LINK_SCHEDULES_H */
