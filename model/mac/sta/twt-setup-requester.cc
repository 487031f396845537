// SPDX-License-Identifier: GPL-2.0-only

#include "twt-setup-requester.h"

#include <algorithm>

namespace ns3
{

namespace
{

template <typename Item, typename Predicate>
void
EraseIf(std::vector<Item>& items, Predicate predicate)
{
    items.erase(std::remove_if(items.begin(), items.end(), predicate), items.end());
}

} // namespace

TwtSetupRequester::State
TwtSetupRequester::GetState() const
{
    for (State state : {State::ASKING, State::LISTENING, State::REJECTED, State::MEMBER})
    {
        if (std::any_of(m_requests.begin(), m_requests.end(), [state](const Request& request) {
                return request.state == state;
            }))
        {
            return state;
        }
    }
    return State::WITHDRAWN;
}

TwtSetupRequester::Flows
TwtSetupRequester::GetFlows() const
{
    Flows flows;
    for (const Request& request : m_requests)
    {
        if (request.terms.individual && request.state != State::REJECTED)
        {
            flows.set(request.terms.id % TWT_MAX_FLOWS);
        }
    }
    return flows;
}

void
TwtSetupRequester::SetRequest(TwtSetupCommand command, const TwtAgreement& agreement)
{
    EraseIf(m_requests, [&agreement](const Request& request) {
        return !agreement.individual || !request.terms.individual ||
               request.terms.id == agreement.id;
    });
    m_requests.push_back({command, agreement});
    if (agreement.individual)
    {
        m_withdrawn.reset(agreement.id % TWT_MAX_FLOWS);
    }
}

void
TwtSetupRequester::Withdraw()
{
    m_requests.clear();
    Reset();
}

void
TwtSetupRequester::WithdrawFlow(uint8_t flow)
{
    const TwtAgreement named{{}, true, flow};
    EraseIf(m_requests, [&named](const Request& each) { return each.terms.HasSameName(named); });
    m_withdrawn.set(flow);
    ReceiveTeardown(TwtTeardownHeader::For(named));
}

void
TwtSetupRequester::Reset()
{
    for (Request& request : m_requests)
    {
        request.state = State::LISTENING;
    }
    m_agreements.clear();
    m_suspended.clear();
}

void
TwtSetupRequester::Pause()
{
    for (Request& request : m_requests)
    {
        request.state = request.state == State::ASKING ? State::LISTENING : request.state;
    }
}

TwtSetupRequester::Request*
TwtSetupRequester::Find(const TwtAgreement& terms)
{
    // The AP may name another group than the one that was asked for.
    const auto found = std::find_if(m_requests.begin(), m_requests.end(), [&](const Request& each) {
        return terms.individual ? each.terms.HasSameName(terms) : !each.terms.individual;
    });
    return found == m_requests.end() ? nullptr : &*found;
}

TwtSetupRequester::Effect
TwtSetupRequester::ReceiveBeacon(const std::optional<TwtElement>& element,
                                 bool responder,
                                 Time now,
                                 uint8_t link)
{
    Effect effect = Effect::NONE;
    for (Request& request : m_requests)
    {
        if (request.state == State::LISTENING &&
            (request.terms.individual || (element && element->HasOwnSets())))
        {
            const bool begun = Begin(request, element, responder, now);
            request.nextTerms.periods.link =
                request.terms.individual ? request.terms.periods.link : link;
            request.state = begun ? State::ASKING : State::REJECTED;
            effect = begun ? effect : Effect::REFUSED;
        }
    }
    return effect;
}

bool
TwtSetupRequester::Begin(Request& request,
                         const std::optional<TwtElement>& element,
                         bool responder,
                         Time now) const
{
    request.nextCommand = request.command;
    request.nextTerms = request.terms;
    if (element && !request.terms.individual)
    {
        const auto set =
            std::find_if(element->sets.begin(), element->sets.end(), [&](const TwtBroadcastSet& s) {
                return s.scheduleInfo != TwtBroadcastSet::OTHER_BSS &&
                       (request.terms.id == 0 || s.id == request.terms.id) &&
                       (s.interval.mantissa == 0 || Takes(s.ToGroup(element->longUnit, now)));
            });
        responder = set != element->sets.end() && set->interval.mantissa != 0;
        if (responder)
        {
            request.nextTerms = {set->ToGroup(element->longUnit, now),
                                 false,
                                 set->id,
                                 set->trigger,
                                 !set->unannounced};
        }
    }
    return responder && Takes(request.nextTerms.periods);
}

TwtSetupHeader
TwtSetupRequester::MakeRequest(Time now)
{
    const auto asking = std::find_if(m_requests.begin(), m_requests.end(), [](const Request& each) {
        return each.state == State::ASKING;
    });
    const Request& next = asking != m_requests.end() ? *asking : m_requests.at(0);
    TwtSetupHeader request = TwtSetupHeader::Make(next.nextCommand, next.nextTerms, now);
    m_token = m_token % UINT8_MAX + 1; // never 0
    request.dialogToken = m_token;
    return request;
}

TwtSetupRequester::Effect
TwtSetupRequester::ReceiveSetup(const TwtSetupHeader& setup, Time now)
{
    // The answer to an earlier try is as good as any, so the token is not compared.
    const TwtSetupCommand command = setup.GetCommand();
    const TwtAgreement terms = setup.GetAgreement(now);
    const bool usable =
        terms.periods.interval.IsStrictlyPositive() && terms.periods.duration.IsStrictlyPositive();
    if (setup.IsRequest() || command < TwtSetupCommand::ACCEPT ||
        (!usable && command != TwtSetupCommand::REJECT))
    {
        return Effect::NONE;
    }
    if (command == TwtSetupCommand::ACCEPT)
    {
        return ReceiveAccept(terms, setup.dialogToken != 0);
    }
    Request* request = Find(terms);
    if (request == nullptr || request->state != State::ASKING)
    {
        return Effect::NONE;
    }
    if (command == TwtSetupCommand::REJECT || request->command == TwtSetupCommand::DEMAND ||
        !Takes(terms.periods))
    {
        request->state = State::REJECTED;
        return Effect::REFUSED;
    }
    request->nextCommand = TwtSetupCommand::DEMAND;
    request->nextTerms = terms;
    return Effect::COUNTERED;
}

TwtSetupRequester::Effect
TwtSetupRequester::ReceiveAccept(const TwtAgreement& terms, bool solicited)
{
    Request* request = Find(terms);
    if (m_requests.empty() || (terms.individual && m_withdrawn[terms.id % TWT_MAX_FLOWS]) ||
        !Takes(terms.periods))
    {
        if (request != nullptr && request->state == State::ASKING)
        {
            request->state = State::REJECTED;
        }
        return Effect::UNWANTED;
    }
    const bool first = m_agreements.empty() && m_suspended.empty();
    ReceiveTeardown(TwtTeardownHeader::For(terms));
    m_agreements.push_back(terms);
    // New terms that were asked for meanwhile are still to be agreed.
    const bool superseded =
        request != nullptr && terms.individual &&
        (request->state == State::LISTENING || (request->state == State::ASKING && !solicited));
    if (request != nullptr && !superseded)
    {
        request->state = State::MEMBER;
    }
    // An AP may give individual terms in place of the group that was asked for.
    if (Request* group = Find({{}, false});
        group != nullptr && request == nullptr && !solicited && first)
    {
        group->state = State::MEMBER;
    }
    return Effect::ACCEPTED;
}

void
TwtSetupRequester::ReceiveTeardown(const TwtTeardownHeader& teardown)
{
    for (auto* agreements : {&m_agreements, &m_suspended})
    {
        EraseIf(*agreements, [&teardown](const TwtAgreement& each) { return teardown.Ends(each); });
    }
    for (Request& request : m_requests)
    {
        const bool ended =
            request.terms.individual ? teardown.Ends(request.terms) : m_agreements.empty();
        request.state = request.state == State::MEMBER && ended ? State::REJECTED : request.state;
    }
}

void
TwtSetupRequester::ApplyInformation(const TwtInformationHeader& information, Time now)
{
    information.Apply(m_agreements, m_suspended, now);
}

void
TwtSetupRequester::SetDevice(const TwtDeviceProfile& device)
{
    m_device = device;
}

bool
TwtSetupRequester::Takes(const TwtGroup& periods) const
{
    return !periods.interval.IsStrictlyPositive() || m_device.FindObjection(periods).empty();
}

} // namespace ns3
