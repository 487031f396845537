// SPDX-License-Identifier: GPL-2.0-only

#include "twt-membership.h"

#include <algorithm>

namespace ns3
{

void
TwtMembership::Want(const std::optional<TwtAgreement>& agreement)
{
    m_wanted = agreement;
    m_failures = 0;
}

std::optional<TwtMembership::Errand>
TwtMembership::GetErrand() const
{
    const auto isWanted = [this](const TwtAgreement& other) {
        return m_wanted->HasSameName(other);
    };
    if (m_wanted && (!m_current || !m_current->HasSameTerms(*m_wanted) ||
                     std::any_of(m_doubtful.begin(), m_doubtful.end(), isWanted)))
    {
        return Errand{false, *m_wanted};
    }
    if (!m_doubtful.empty())
    {
        return Errand{true, m_doubtful.front()};
    }
    return m_current && !m_wanted ? std::optional(Errand{true, *m_current}) : std::nullopt;
}

Time
TwtMembership::GetChance(Time from) const
{
    // A station that has gone should cost little air, so the tries thin out.
    from += m_failures < 4 ? Time() : MilliSeconds(std::min(m_failures - 3, 20U) * 50);
    // It may sleep by any agreement that it might hold, so those take turns.
    const std::size_t turn = m_failures % (1 + m_doubtful.size());
    const std::optional<TwtAgreement> agreement = turn == 0 ? m_current : m_doubtful[turn - 1];
    return agreement ? agreement->GetNextStart(from) : from;
}

void
TwtMembership::Forget(const TwtAgreement& agreement)
{
    m_doubtful.erase(std::remove_if(m_doubtful.begin(),
                                    m_doubtful.end(),
                                    [&agreement](const TwtAgreement& other) {
                                        return agreement.HasSameName(other);
                                    }),
                     m_doubtful.end());
}

void
TwtMembership::NotifyAccept(const TwtAgreement& agreement, bool solicited, bool acknowledged)
{
    m_failures = acknowledged ? 0 : m_failures + 1;
    Forget(agreement);
    // A station that asked with no agreement has heard the Accept, or is awake and asks again.
    if (!acknowledged && (!solicited || m_current))
    {
        m_doubtful.push_back(agreement);
        return;
    }
    if (m_current && !m_current->HasSameName(agreement))
    {
        Forget(*m_current);
        m_doubtful.push_back(*m_current);
    }
    m_current = agreement;
}

void
TwtMembership::NotifyTeardown(const TwtAgreement& agreement, bool acknowledged)
{
    m_failures = acknowledged ? 0 : m_failures + 1;
    if (!m_current || !m_current->HasSameName(agreement))
    {
        if (acknowledged)
        {
            Forget(agreement);
        }
    }
    else if (acknowledged)
    {
        Forget(agreement);
        m_current.reset();
    }
    else
    {
        Forget(agreement); // it may be gone at the station, so it would have to be made again
        m_doubtful.push_back(agreement);
    }
}

} // namespace ns3
