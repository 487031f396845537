// SPDX-License-Identifier: GPL-2.0-only

#include "twt-setup-response.h"

#include <algorithm>
#include <numeric>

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

std::vector<TwtAgreement>
TwtPackIndividualTerms(std::vector<TwtAgreement> movable,
                       const TwtAgreement& asked,
                       std::vector<TwtGroup> fixed,
                       Time shortest)
{
    if (movable.empty())
    {
        return {};
    }
    const Time anchor = movable.front().periods.offset;
    std::vector<std::size_t> order(movable.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
        return movable[a].periods.GetNextStart(anchor) < movable[b].periods.GetNextStart(anchor);
    });
    order.push_back(movable.size());
    movable.push_back(asked);

    TwtGroup free{anchor, asked.periods.interval, Time()};
    for (std::size_t i : order)
    {
        movable[i].periods.offset = free.GetNextStart(movable[i].periods.offset);
        const auto placed = TwtFindIndividualTerms(movable[i], fixed, shortest);
        if (!placed)
        {
            return {};
        }
        movable[i] = *placed;
        fixed.push_back(placed->periods);
        free.offset = placed->periods.offset + placed->periods.duration;
    }
    return movable;
}

} // namespace ns3
