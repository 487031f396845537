// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_INDIVIDUAL_TERMS_H
#define TWT_INDIVIDUAL_TERMS_H

#include "twt-agreement.h"

#include <map>

namespace ns3
{

/// @addtogroup twt-schedule
/// @{

/// The shortest period with triggers that is of any use: a block, and a poll before it.
Time TwtGetShortestTriggered(Time block);

/**
 * The nearest terms to an individual request that the AP can serve. Periods with triggers are made
 * long enough for one, and moved on until they meet no others; none if there is no such place.
 *
 * Periods of unrelated intervals meet now and then wherever they are put. That is allowed if it is
 * seldom, and the AP then serves them in turn.
 */
std::optional<TwtAgreement> TwtFindIndividualTerms(TwtAgreement asked,
                                                   const std::vector<TwtGroup>& taken,
                                                   Time shortest);

/**
 * Moves terms that the AP can serve clear of further periods, for as long as there is room. Periods
 * without triggers may overlap anything, but carry more if they do not.
 */
TwtAgreement TwtSpreadTerms(TwtAgreement terms, const std::vector<TwtGroup>& taken);

/**
 * Lays agreements of one interval back to back, in their order on the timeline, and a request
 * behind them. Returns them all, the request last, or none if they do not fit between the fixed
 * periods.
 */
std::vector<TwtAgreement> TwtPackIndividualTerms(std::vector<TwtAgreement> movable,
                                                 const TwtAgreement& asked,
                                                 std::vector<TwtGroup> fixed,
                                                 Time shortest);

/// Whether some periods meet others more than seldom.
bool TwtOftenMeets(const TwtGroup& periods, const std::vector<TwtGroup>& others);

/// Grants individual agreements one after another, as an AP would.
class TwtAgreementPlacer
{
  public:
    TwtAgreementPlacer(const std::vector<TwtGroup>& groups, Time block);

    /// The terms for a station's request, which may fix their offset; nothing if there is no room.
    std::optional<TwtAgreement> Place(uint32_t station, TwtAgreement asked, bool fixed);

  private:
    std::vector<TwtGroup> m_groups;
    Time m_shortest;
    std::vector<std::pair<uint32_t, TwtAgreement>> m_placed; ///< with their stations
    std::vector<TwtGroup> m_all; ///< the periods of those and of the groups
    std::map<Time, Time> m_free; ///< by interval, the end of the last periods that it has placed
};

/// @}

} // namespace ns3

#endif /* TWT_INDIVIDUAL_TERMS_H */
