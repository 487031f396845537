// SPDX-License-Identifier: GPL-2.0-only

#include "twt-exchange-state.h"

#include <algorithm>
#include <utility>

namespace ns3
{

// The part of TwtExchangePolicy that asks members for their backlogs.

bool
TwtExchangePolicy::MayHoldHigher(uint32_t member) const
{
    // Where a poll fills most of a period, one in every period would leave no time for data.
    return m_states[member].status.mayHoldHigher &&
           m_states[member].lastGranted > m_states[member].lastPolled &&
           m_states[member].lastPolled <
               std::max(m_end - m_duration, m_now - m_members[member].flow.deadline / 3);
}

std::vector<uint32_t>
TwtExchangePolicy::FindUnknown() const
{
    std::vector<uint32_t> unknown;
    for (uint32_t i = 0; i < m_states.size(); ++i)
    {
        const State& state = m_states[i];
        // Each is asked once in a period, unless it cannot wait for the next.
        const double asked = CanWait(i) ? m_end - m_duration : m_now - m_block.length;
        if (state.IsListening() &&
            (state.bursts.empty()
                 ? (state.status.optional || state.estimate.GetUnknownFrom() < m_now) &&
                       (state.lastPolled < asked || state.mayHoldMore)
                 : MayHoldHigher(i)))
        {
            unknown.push_back(i);
        }
    }
    const auto due = [this](uint32_t i) {
        return std::pair(std::max(m_states[i].estimate.GetUnknownFrom(), m_states[i].lastPolled) +
                             m_members[i].flow.deadline,
                         i);
    };
    std::sort(unknown.begin(), unknown.end(), [&due](uint32_t a, uint32_t b) {
        return due(a) < due(b);
    });
    return unknown;
}

bool
TwtExchangePolicy::IsPollDue(uint32_t member) const
{
    const double lifetime = m_members[member].flow.deadline;
    const double deadline = m_states[member].estimate.GetUnknownFrom() + lifetime;
    const double longest = m_ruLayouts->GetTiming().longest;
    const double nextAccess =
        m_block.left > longest ? m_now + longest : m_end - m_duration + m_interval;
    if (deadline - lifetime / 3 < nextAccess)
    {
        return true;
    }
    // A new burst would wait for those that are due before it, so its poll can wait too.
    double ahead = 0;
    for (uint32_t i = 0; i < m_states.size(); ++i)
    {
        for (const TwtKnownBurst& burst : m_states[i].bursts)
        {
            const double need =
                m_ruLayouts->GetRateModel(0).GetAirtime(m_members[i].flow.packetSize,
                                                        m_ruLayouts->GetMcsCount() - 1,
                                                        burst.packets);
            ahead += m_now + burst.slack <= deadline && need <= burst.service ? need : 0;
        }
    }
    return ahead < std::min(m_block.left, longest);
}

std::optional<TwtGrant>
TwtExchangePolicy::MakePollGrant(uint32_t member, const std::vector<uint32_t>& free)
{
    constexpr double margin = 2;
    ReadGains(member, m_floor, *m_view);
    m_members[member].account.AdvanceTo(m_now);
    const uint32_t ru = *std::max_element(free.begin(), free.end(), [&](uint32_t a, uint32_t b) {
        return GetGain(member, a) < GetGain(member, b);
    });

    const auto& thresholds = m_ruLayouts->GetThresholds(0);
    const double allowed = GetPollCredit(member, m_now - m_states[member].lastPolled);
    // Above MCS 7 a report is no more than a symbol shorter.
    for (int mcs = std::min(7, m_members[member].flow.maxMcs); mcs >= 0; --mcs)
    {
        const TwtPowerSet& powers = m_ruLayouts->GetRateModel(ru).GetPowers();
        const double needed = thresholds[mcs] * (mcs > 0 ? margin : 1) / GetGain(member, ru);
        // Only a response can correct a measured gain, so one that seems too low is tried too.
        const double power = powers.AtLeast(
            mcs > 0 || m_view->KnowsGains(member) ? needed : std::min(needed, powers.GetMaximum()));
        if (power *
                m_ruLayouts->GetRateModel(ru).GetReportAirtime(mcs, m_states[member].status.tids) <=
            allowed)
        {
            return TwtGrant{member, ru, power, 0, mcs};
        }
    }
    return std::nullopt;
}

bool
TwtExchangePolicy::Poll()
{
    const std::vector<uint32_t> unknown = FindUnknown();
    const auto isUrgent = [this](uint32_t i) {
        return m_setup.group.restricted || !m_members[i].flow.declared ||
               !m_states[i].bursts.empty() || m_states[i].status.optional ||
               m_states[i].mayHoldMore;
    };
    if (unknown.empty() ||
        !(IsPollDue(unknown.front()) || std::any_of(unknown.begin(), unknown.end(), isUrgent)))
    {
        return false;
    }
    std::vector<uint32_t> free = m_ruLayouts->GetSizes().front().rus;
    for (auto member = unknown.begin(); member != unknown.end() && !free.empty(); ++member)
    {
        const auto grant = MakePollGrant(*member, free);
        if (!grant)
        {
            continue;
        }
        const double airtime = std::max(
            m_step.airtime,
            m_ruLayouts->GetRateModel(grant->ru).GetReportAirtime(grant->mcs,
                                                                  m_states[*member].status.tids));
        if (airtime + m_ruLayouts->GetTiming().poll[m_step.grants.size() + 1] <= m_block.left)
        {
            m_step.kind = TwtServiceStep::POLL;
            m_step.airtime = airtime;
            m_step.grants.push_back(*grant);
            m_states[*member].unanswered = std::exchange(m_states[*member].lastPolled, m_now);
            m_states[*member].mayHoldMore = false;
            free.erase(std::find(free.begin(), free.end(), grant->ru));
        }
    }
    return !m_step.grants.empty();
}

} // namespace ns3
