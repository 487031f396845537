// SPDX-License-Identifier: GPL-2.0-only

#include "twt-setup-requester.h"

#include <algorithm>

namespace ns3
{

void
TwtSetupRequester::SetRequest(TwtSetupCommand command, const TwtAgreement& agreement)
{
    m_requestCommand = command;
    m_request = agreement;
    m_state = State::LISTENING;
}

void
TwtSetupRequester::Withdraw()
{
    m_state = State::WITHDRAWN;
    m_agreements.clear();
}

void
TwtSetupRequester::Reset()
{
    m_state = m_state == State::WITHDRAWN ? m_state : State::LISTENING;
    m_agreements.clear();
}

void
TwtSetupRequester::Pause()
{
    m_state = State::LISTENING;
}

TwtSetupRequester::Effect
TwtSetupRequester::ReceiveBeacon(const std::optional<TwtElement>& element, bool responder, Time now)
{
    if (m_state != State::LISTENING || (!m_request.individual && !element))
    {
        return Effect::NONE;
    }
    m_command = m_requestCommand;
    m_terms = m_request;
    if (element && !m_request.individual)
    {
        const auto set =
            std::find_if(element->sets.begin(), element->sets.end(), [&](const TwtBroadcastSet& s) {
                return (m_request.id == 0 || s.id == m_request.id) &&
                       (s.interval.mantissa == 0 || Takes(s.ToGroup(element->longUnit, now)));
            });
        responder = set != element->sets.end() && set->interval.mantissa != 0;
        if (responder)
        {
            m_terms = {set->ToGroup(element->longUnit, now),
                       false,
                       set->id,
                       set->trigger,
                       !set->unannounced};
        }
    }
    responder = responder && Takes(m_terms.periods);
    m_state = responder ? State::ASKING : State::REJECTED;
    return responder ? Effect::NONE : Effect::REFUSED;
}

TwtSetupHeader
TwtSetupRequester::MakeRequest(Time now)
{
    TwtSetupHeader request = TwtSetupHeader::Make(m_command, m_terms, now);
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
        if (m_state == State::WITHDRAWN || !Takes(terms.periods))
        {
            m_state = m_state == State::ASKING ? State::REJECTED : m_state;
            return Effect::UNWANTED;
        }
        ReceiveTeardown(TwtTeardownHeader::For(terms));
        m_agreements.push_back(terms);
        // An unsolicited Accept of a group leaves a request for an individual agreement open, and
        // the other way round.
        const bool pending = setup.dialogToken == 0 &&
                             (m_state == State::LISTENING || m_state == State::ASKING) &&
                             m_request.individual != terms.individual;
        m_state = pending ? m_state : State::MEMBER;
        return Effect::ACCEPTED;
    }
    if (m_state != State::ASKING)
    {
        return Effect::NONE;
    }
    if (command == TwtSetupCommand::REJECT || m_requestCommand == TwtSetupCommand::DEMAND ||
        !Takes(terms.periods))
    {
        m_state = State::REJECTED;
        return Effect::REFUSED;
    }
    m_command = TwtSetupCommand::DEMAND;
    m_terms = terms;
    return Effect::COUNTERED;
}

void
TwtSetupRequester::ReceiveTeardown(const TwtTeardownHeader& teardown)
{
    m_agreements.erase(std::remove_if(m_agreements.begin(),
                                      m_agreements.end(),
                                      [&teardown](const TwtAgreement& agreement) {
                                          return teardown.Ends(agreement);
                                      }),
                       m_agreements.end());
    m_state = m_state == State::MEMBER && m_agreements.empty() ? State::REJECTED : m_state;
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
