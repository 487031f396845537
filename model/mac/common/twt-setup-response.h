// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SETUP_RESPONSE_H
#define TWT_SETUP_RESPONSE_H

#include "ns3/twt-setup-header.h"

namespace ns3
{

/// @addtogroup twt-mac-common
/// @{

/// The AP's response to a request.
struct TwtSetupResponse
{
    TwtSetupCommand command;
    TwtAgreement terms;
};

/**
 * Answers a request with the terms that the AP can offer, if any. They are accepted if they are
 * those asked for, or if the station left an individual agreement's times to the AP. Otherwise a
 * Suggest gets them as an Alternate, and any other request as a Dictate.
 */
TwtSetupResponse TwtMakeSetupResponse(TwtSetupCommand command,
                                      const TwtAgreement& asked,
                                      const std::optional<TwtAgreement>& offer);

/**
 * The nearest terms to an individual request that the AP can serve. Periods with triggers are made
 * long enough for one, and moved on until they meet no others; none if there is no such place.
 */
std::optional<TwtAgreement> TwtFindIndividualTerms(TwtAgreement asked,
                                                   const std::vector<TwtGroup>& taken,
                                                   Time shortest);

/**
 * Lays agreements of one interval back to back, in their order on the timeline, and a request
 * behind them. Returns them all, the request last, or none if they do not fit between the fixed
 * periods.
 */
std::vector<TwtAgreement> TwtPackIndividualTerms(std::vector<TwtAgreement> movable,
                                                 const TwtAgreement& asked,
                                                 std::vector<TwtGroup> fixed,
                                                 Time shortest);

/// @}

} // namespace ns3

#endif /* TWT_SETUP_RESPONSE_H */
