// SPDX-License-Identifier: GPL-2.0-only

#include "twt-negotiation.h"

namespace ns3
{

void
TwtNegotiation::HearAnnouncement(const TwtElement& element)
{
    if (m_state == State::LISTENING)
    {
        m_state = State::ASKING;
        m_wanted = element;
        m_wanted.membership = true;
        m_wanted.sets.resize(1);
        m_wanted.sets.front().command = TwtSetupCommand::REQUEST;
    }
}

TwtSetupHeader
TwtNegotiation::MakeRequest()
{
    TwtSetupHeader request;
    m_token = m_token % UINT8_MAX + 1; // never 0
    request.dialogToken = m_token;
    request.element = m_wanted;
    request.element.sets.front().request = true;
    return request;
}

bool
TwtNegotiation::HearResponse(const TwtSetupHeader& response, Time now)
{
    const TwtBroadcastSet& set = response.element.sets.front();
    // The answer to an earlier try is as good as any, so the token is not compared.
    if (m_state != State::ASKING || set.request || !response.element.membership)
    {
        return false;
    }
    if (set.command == TwtSetupCommand::REJECT)
    {
        m_state = State::REJECTED;
        return true;
    }
    if (set.command < TwtSetupCommand::ACCEPT || set.interval.mantissa == 0 || set.duration == 0)
    {
        return false;
    }
    m_wanted = response.element;
    m_wanted.sets.resize(1);
    if (set.command == TwtSetupCommand::ACCEPT)
    {
        m_state = State::MEMBER;
        m_group = set.ToGroup(response.element.longUnit, now);
    }
    m_wanted.sets.front().command = TwtSetupCommand::DEMAND;
    return true;
}

TwtSetupHeader
TwtAnswerRequest(const TwtSetupHeader& request, const std::optional<TwtElement>& planned)
{
    TwtSetupHeader response;
    response.dialogToken = request.dialogToken;
    response.element = planned.value_or(request.element);
    response.element.membership = true;
    response.element.sets.resize(1);
    TwtBroadcastSet& set = response.element.sets.front();
    set.request = false;
    if (!planned)
    {
        set.command = TwtSetupCommand::REJECT;
    }
    else
    {
        set.command = set.id == request.element.sets.front().id ? TwtSetupCommand::ACCEPT
                                                                : TwtSetupCommand::DICTATE;
    }
    return response;
}

} // namespace ns3
