// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_NEGOTIATION_H
#define TWT_NEGOTIATION_H

#include "ns3/twt-setup-requester.h"

namespace ns3
{

/// @addtogroup twt-released
/// @{

/// An earlier form of TwtSetupRequester, kept for existing programs. In that class Wish() is called
/// SetRequest(), and the Hear methods begin with Receive.
class TwtNegotiation : public TwtSetupRequester
{
  public:
    void Wish(TwtSetupCommand command, const TwtAgreement& agreement)
    {
        SetRequest(command, agreement);
    }

    Effect HearBeacon(const std::optional<TwtElement>& element, bool responder, Time now)
    {
        return ReceiveBeacon(element, responder, now);
    }

    Effect HearSetup(const TwtSetupHeader& setup, Time now)
    {
        return ReceiveSetup(setup, now);
    }

    void HearTeardown(const TwtTeardownHeader& teardown)
    {
        ReceiveTeardown(teardown);
    }
};

/// @}

} // namespace ns3

#endif /* TWT_NEGOTIATION_H */
