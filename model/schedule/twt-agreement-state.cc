// SPDX-License-Identifier: GPL-2.0-only

#include "twt-agreement-state.h"

#include <algorithm>

namespace ns3
{

void
TwtAgreementState::SetTarget(const std::optional<TwtAgreement>& agreement)
{
    m_target = agreement;
    m_failures = 0;
}

std::optional<TwtAgreementState::PendingFrame>
TwtAgreementState::GetPendingFrame() const
{
    const auto isTarget = [this](const TwtAgreement& other) {
        return m_target->HasSameName(other);
    };
    if (m_target && (!m_current || !m_current->HasSameTerms(*m_target) ||
                     std::any_of(m_unconfirmed.begin(), m_unconfirmed.end(), isTarget)))
    {
        return PendingFrame{false, *m_target};
    }
    if (!m_unconfirmed.empty())
    {
        return PendingFrame{true, m_unconfirmed.front()};
    }
    return m_current && !m_target ? std::optional(PendingFrame{true, *m_current}) : std::nullopt;
}

Time
TwtAgreementState::GetNextTxTime(Time from, bool skips) const
{
    // A station that has gone should cost little air, so the tries thin out.
    from += m_failures < 4 ? Time() : MilliSeconds(std::min(m_failures - 3, 20U) * 50);
    // It may sleep by any agreement that it might hold, so those take turns.
    const std::size_t turn = m_failures % (1 + m_unconfirmed.size());
    const std::optional<TwtAgreement> agreement = turn == 0 ? m_current : m_unconfirmed[turn - 1];
    if (!agreement)
    {
        return from;
    }
    return skips ? agreement->GetNextRequiredStart(from) : agreement->GetNextStart(from);
}

void
TwtAgreementState::RemoveUnconfirmed(const TwtAgreement& agreement)
{
    m_unconfirmed.erase(std::remove_if(m_unconfirmed.begin(),
                                       m_unconfirmed.end(),
                                       [&agreement](const TwtAgreement& other) {
                                           return agreement.HasSameName(other);
                                       }),
                        m_unconfirmed.end());
}

void
TwtAgreementState::NotifyAccept(const TwtAgreement& agreement, bool solicited, bool acknowledged)
{
    m_failures = acknowledged ? 0 : m_failures + 1;
    RemoveUnconfirmed(agreement);
    // A station that asked with no agreement has heard the Accept, or is awake and asks again.
    if (!acknowledged && (!solicited || m_current))
    {
        m_unconfirmed.push_back(agreement);
        return;
    }
    if (m_current && !m_current->HasSameName(agreement))
    {
        RemoveUnconfirmed(*m_current);
        m_unconfirmed.push_back(*m_current);
    }
    m_current = agreement;
}

void
TwtAgreementState::NotifyTeardown(const TwtAgreement& agreement, bool acknowledged)
{
    m_failures = acknowledged ? 0 : m_failures + 1;
    if (!m_current || !m_current->HasSameName(agreement))
    {
        if (acknowledged)
        {
            RemoveUnconfirmed(agreement);
        }
    }
    else if (acknowledged)
    {
        RemoveUnconfirmed(agreement);
        m_current.reset();
    }
    else
    {
        RemoveUnconfirmed(
            agreement); // it may be gone at the station, so it would have to be made again
        m_unconfirmed.push_back(agreement);
    }
}

} // namespace ns3
