// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_INDIVIDUAL_OFFERS_H
#define TWT_INDIVIDUAL_OFFERS_H

#include "../../schedule/twt-agreement-state.h"

#include "ns3/twt-element.h"

#include <map>

namespace ns3
{

/// @addtogroup twt-mac-peers
/// @{

/// Finds room for the individual agreements that the stations on a link ask for.
class TwtIndividualOffers
{
  public:
    /// What the periods must keep clear of.
    struct Schedule
    {
        std::vector<TwtGroup> groups;
        std::vector<const TwtAgreementState*> stations; ///< by their numbers
    };

    /// An answer to a request.
    struct Offer
    {
        std::optional<TwtAgreement> terms; ///< nothing if there is no room
        std::map<uint32_t, TwtAgreement>
            moves; ///< of other stations' only agreements, to make room
    };

    /// The block is the time between triggers.
    explicit TwtIndividualOffers(Time block);

    Offer Make(const Schedule& schedule,
               uint32_t station,
               TwtSetupCommand command,
               const TwtAgreement& asked);
    /// The nearest terms to those of a station's agreement that can be served, if any.
    std::optional<TwtAgreement> FindTerms(const Schedule& schedule,
                                          uint32_t station,
                                          const TwtAgreement& asked) const;

  private:
    /// A station's last request for a flow.
    struct Request
    {
        std::optional<TwtAgreement> offer; ///< its answer
        bool flexible{false}; ///< it has demanded no times, so the AP may move its periods
    };

    /// Moves the periods of flexible stations together, if a request then fits.
    Offer MakeRoom(const Schedule& schedule, uint32_t station, const TwtAgreement& asked);

    Time m_shortest;
    std::map<std::pair<uint32_t, uint8_t>, Request> m_requests; ///< by station and flow
};

/// @}

} // namespace ns3

#endif /* TWT_INDIVIDUAL_OFFERS_H */
