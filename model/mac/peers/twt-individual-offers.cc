// SPDX-License-Identifier: GPL-2.0-only

#include "twt-individual-offers.h"

#include "../../schedule/twt-individual-terms.h"

namespace ns3
{

namespace
{

/// The periods of all groups and of all individual agreements but one, and maybe but its station's.
std::vector<TwtGroup>
ListTaken(const TwtIndividualOffers::Schedule& schedule,
          uint32_t station,
          const TwtAgreement& asked,
          bool own)
{
    std::vector<TwtGroup> taken = schedule.groups;
    for (uint32_t other = 0; other < schedule.stations.size(); ++other)
    {
        const TwtAgreementState& state = *schedule.stations[other];
        // A suspended agreement keeps its place, and so does one that is being moved.
        for (const auto& agreements : {state.GetTargets(),
                                       state.GetSuspended(),
                                       TwtSubtract(state.GetServed(), state.GetTargets())})
        {
            for (const TwtAgreement& agreement : agreements)
            {
                if (agreement.individual && (agreement.trigger || !asked.trigger) &&
                    (other != station || (own && agreement.id != asked.id)))
                {
                    taken.push_back(agreement.periods);
                }
            }
        }
    }
    return taken;
}

} // namespace

TwtIndividualOffers::TwtIndividualOffers(Time block)
    : m_shortest(TwtGetShortestTriggered(block))
{
}

std::optional<TwtAgreement>
TwtIndividualOffers::FindTerms(const Schedule& schedule,
                               uint32_t station,
                               const TwtAgreement& asked) const
{
    return TwtFindIndividualTerms(asked, ListTaken(schedule, station, asked, false), m_shortest);
}

TwtIndividualOffers::Offer
TwtIndividualOffers::Make(const Schedule& schedule,
                          uint32_t station,
                          TwtSetupCommand command,
                          const TwtAgreement& asked)
{
    Request& request = m_requests[{station, asked.id}];
    // A Demand for the times that the AP has just named is no wish of the station's own.
    request.flexible = command != TwtSetupCommand::DEMAND ||
                       (request.flexible && request.offer && request.offer->HasSameTerms(asked));
    Offer offer{FindTerms(schedule, station, asked), {}};
    if (!offer.terms && request.flexible && asked.trigger)
    {
        offer = MakeRoom(schedule, station, asked);
    }
    else if (offer.terms && command == TwtSetupCommand::REQUEST)
    {
        // A Request leaves the offset to the AP, which also keeps the station's own periods apart.
        offer.terms = TwtSpreadTerms(*offer.terms, ListTaken(schedule, station, asked, true));
    }
    request.offer = offer.terms;
    return offer;
}

TwtIndividualOffers::Offer
TwtIndividualOffers::MakeRoom(const Schedule& schedule, uint32_t station, const TwtAgreement& asked)
{
    std::vector<TwtGroup> fixed = schedule.groups;
    std::vector<uint32_t> owners;
    std::vector<TwtAgreement> movable;
    for (uint32_t other = 0; other < schedule.stations.size(); ++other)
    {
        const auto& targets = schedule.stations[other]->GetTargets();
        for (const TwtAgreement& target : targets)
        {
            if (other == station || !target.individual || !target.trigger)
            {
                continue;
            }
            if (m_requests[{other, target.id}].flexible && targets.size() == 1 &&
                target.periods.interval == asked.periods.interval)
            {
                owners.push_back(other);
                movable.push_back(target);
            }
            else
            {
                fixed.push_back(target.periods);
            }
        }
    }
    const auto packed = TwtPackIndividualTerms(movable, asked, fixed, m_shortest);
    Offer offer{packed.empty() ? std::nullopt : std::optional(packed.back()), {}};
    for (std::size_t i = 0; offer.terms && i < owners.size(); ++i)
    {
        if (!packed[i].HasSameTerms(movable[i]))
        {
            offer.moves[owners[i]] = packed[i];
        }
    }
    return offer;
}

} // namespace ns3
