// SPDX-License-Identifier: GPL-2.0-only

#include "twt-setup-response.h"

namespace ns3
{

TwtSetupResponse
TwtMakeSetupResponse(TwtSetupCommand command,
                     const TwtAgreement& asked,
                     const std::optional<TwtAgreement>& offer)
{
    if (!offer)
    {
        return {TwtSetupCommand::REJECT, asked};
    }
    if (asked.individual ? command == TwtSetupCommand::REQUEST || offer->HasSameTerms(asked)
                         : offer->HasSameName(asked))
    {
        return {TwtSetupCommand::ACCEPT, *offer};
    }
    return {command == TwtSetupCommand::SUGGEST ? TwtSetupCommand::ALTERNATE
                                                : TwtSetupCommand::DICTATE,
            *offer};
}

} // namespace ns3
