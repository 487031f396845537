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

/// @}

} // namespace ns3

#endif /* TWT_SETUP_RESPONSE_H */
