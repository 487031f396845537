// SPDX-License-Identifier: GPL-2.0-only

#include "twt-agreement-state.h"

#include <algorithm>
#include <utility>

namespace ns3
{

namespace
{

/// The one that has an agreement's name, or null.
const TwtAgreement*
Find(const std::vector<TwtAgreement>& agreements, const TwtAgreement& named)
{
    const auto found =
        std::find_if(agreements.begin(), agreements.end(), [&named](const TwtAgreement& other) {
            return named.HasSameName(other);
        });
    return found == agreements.end() ? nullptr : &*found;
}

void
Remove(std::vector<TwtAgreement>& agreements, const TwtAgreement& named)
{
    while (const TwtAgreement* found = Find(agreements, named))
    {
        agreements.erase(agreements.begin() + (found - agreements.data()));
    }
}

} // namespace

std::vector<TwtAgreement>
TwtSubtract(std::vector<TwtAgreement> some, const std::vector<TwtAgreement>& others)
{
    for (const TwtAgreement& other : others)
    {
        some.erase(
            std::remove_if(some.begin(),
                           some.end(),
                           [&other](const TwtAgreement& one) { return one.HasSameTerms(other); }),
            some.end());
    }
    return some;
}

void
TwtAgreementState::Follow(const std::vector<TwtAgreement>& served,
                          std::vector<TwtAgreement> suspended)
{
    for (const TwtAgreement& agreement : served)
    {
        const TwtAgreement* old = Find(m_served, agreement);
        if (old == nullptr || old->periods.offset != agreement.periods.offset)
        {
            Remove(m_targets, agreement);
            m_targets.push_back(agreement);
        }
    }
    for (const TwtAgreement& agreement : suspended)
    {
        Remove(m_targets, agreement);
        Remove(m_unconfirmed, agreement);
    }
    m_served = served;
    m_suspended = std::move(suspended);
}

void
TwtAgreementState::EndSuspended()
{
    m_unconfirmed.insert(m_unconfirmed.end(), m_suspended.begin(), m_suspended.end());
    m_suspended.clear();
}

void
TwtAgreementState::SetTargets(std::vector<TwtAgreement> agreements)
{
    m_targets = std::move(agreements);
    m_failures = 0;
    for (const TwtAgreement& target : m_targets)
    {
        Remove(m_suspended, target);
    }
}

std::optional<TwtAgreementState::PendingFrame>
TwtAgreementState::GetPendingFrame() const
{
    for (const TwtAgreement& target : m_targets)
    {
        if (const TwtAgreement* served = Find(m_served, target);
            served == nullptr || !served->HasSameTerms(target) ||
            Find(m_unconfirmed, target) != nullptr)
        {
            return PendingFrame{false, target};
        }
    }
    if (!m_unconfirmed.empty())
    {
        return PendingFrame{true, m_unconfirmed.front()};
    }
    for (const TwtAgreement& served : m_served)
    {
        if (Find(m_targets, served) == nullptr)
        {
            return PendingFrame{true, served};
        }
    }
    return std::nullopt;
}

std::vector<TwtAgreement>
TwtAgreementState::ListTried() const
{
    // It may sleep by any agreement that it might hold, so those take turns.
    std::vector<TwtAgreement> tried = m_served;
    const std::size_t served = std::max<std::size_t>(m_served.size(), 1);
    if (const std::size_t turn = m_failures % (served + m_unconfirmed.size()); turn >= served)
    {
        tried = {m_unconfirmed[turn - served]};
    }
    else if (m_failures > 0 && !m_served.empty())
    {
        tried = {m_served[turn]};
    }
    else if (!m_served.empty())
    {
        // One that has just been replaced may have a period long before the new one does. Until
        // its Teardown, the station would wait there for triggers that no longer come.
        tried.insert(tried.end(), m_unconfirmed.begin(), m_unconfirmed.end());
    }
    return tried;
}

std::optional<uint8_t>
TwtAgreementState::FindTxLink(Time time) const
{
    for (const TwtAgreement& agreement : ListTried())
    {
        if (agreement.GetNextStart(time) == time)
        {
            return agreement.periods.link;
        }
    }
    return std::nullopt;
}

Time
TwtAgreementState::GetNextTxTime(Time from, bool skips) const
{
    // A station that has gone should cost little air, so the tries thin out.
    from += m_failures < 4 ? Time() : MilliSeconds(std::min(m_failures - 3, 20U) * 50);
    Time next = Time::Max();
    for (const TwtAgreement& agreement : ListTried())
    {
        next =
            Min(next, skips ? agreement.GetNextRequiredStart(from) : agreement.GetNextStart(from));
    }
    return next == Time::Max() ? from : next;
}

void
TwtAgreementState::NotifyAccept(const TwtAgreement& agreement, bool solicited, bool acknowledged)
{
    m_failures = acknowledged ? 0 : m_failures + 1;
    // A station that asked with no agreement has heard the Accept, or is awake and asks again.
    if (!acknowledged && (!solicited || !m_served.empty()))
    {
        // It may also hold the terms of an earlier try, by the same name.
        m_unconfirmed = TwtSubtract(m_unconfirmed, {agreement});
        m_unconfirmed.push_back(agreement);
        return;
    }
    Remove(m_unconfirmed, agreement);

    Remove(m_served, agreement);
    for (const TwtAgreement& old : std::exchange(m_served, {}))
    {
        const bool wanted = Find(m_targets, old) != nullptr;
        if (!wanted)
        {
            Remove(m_unconfirmed, old);
        }
        (wanted ? m_served : m_unconfirmed).push_back(old);
    }
    m_served.push_back(agreement);
}

void
TwtAgreementState::Drop(const std::function<bool(const TwtAgreement&)>& ended)
{
    for (auto* agreements : {&m_served, &m_targets, &m_unconfirmed, &m_suspended})
    {
        agreements->erase(std::remove_if(agreements->begin(), agreements->end(), ended),
                          agreements->end());
    }
}

void
TwtAgreementState::NotifyTeardown(const TwtAgreement& agreement, bool acknowledged)
{
    m_failures = acknowledged ? 0 : m_failures + 1;
    if (acknowledged)
    {
        Remove(m_unconfirmed, agreement);
        Remove(m_served, agreement);
    }
    else if (Find(m_served, agreement) != nullptr)
    {
        // It may be gone at the station, so it would have to be made again.
        m_unconfirmed = TwtSubtract(m_unconfirmed, {agreement});
        m_unconfirmed.push_back(agreement);
    }
}

} // namespace ns3
