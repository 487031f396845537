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

std::optional<TwtAgreement>
TwtFindIndividualTerms(TwtAgreement asked, const std::vector<TwtGroup>& taken, Time shortest)
{
    TwtGroup& periods = asked.periods;
    periods.duration = asked.trigger ? Max(periods.duration, shortest) : periods.duration;
    if (periods.duration.IsZero() ||
        periods.duration > Min(periods.interval, MicroSeconds(255 * 1024)) ||
        periods.interval > Minutes(30))
    {
        return std::nullopt;
    }
    periods = TwtRoundIndividual(periods);
    const Time limit = periods.offset + periods.interval;
    for (std::size_t i = 0; asked.trigger && i < taken.size();)
    {
        if (const auto clash = TwtFindClash(periods, taken[i]))
        {
            const Time time = MicroSeconds(*clash);
            periods.offset +=
                taken[i].GetLastStart(time) + taken[i].duration - periods.GetLastStart(time);
            if (periods.offset >= limit)
            {
                return std::nullopt;
            }
            i = 0;
        }
        else
        {
            ++i;
        }
    }
    return asked;
}

} // namespace ns3
