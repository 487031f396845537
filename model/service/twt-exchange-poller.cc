// SPDX-License-Identifier: GPL-2.0-only

#include "twt-exchange-poller.h"

#include "../allocation/twt-decision-log.h"

#include <algorithm>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtExchangePoller");

namespace
{

/// A report above MCS 0 is sent 3 dB above its threshold. Where the AP measures a fading channel,
/// that buys 3% more timely packets.
constexpr double REPORT_HEADROOM = 2;
/// Above this MCS a report is no more than a symbol shorter. On such a channel, the limit saves 3%
/// of the energy.
constexpr int MAX_REPORT_MCS = 7;

} // namespace

TwtExchangePoller::TwtExchangePoller(const TwtServicePolicy::Setup& setup,
                                     std::vector<TwtServicePolicy::Member>& members,
                                     std::vector<TwtExchangeMember>& states,
                                     const TwtExchangeTime& time,
                                     const TwtGroupView& view)
    : m_ruLayouts(*setup.link->GetRuLayouts()),
      m_restricted(setup.group.restricted.has_value()),
      m_members(members),
      m_states(states),
      m_time(time),
      m_view(view)
{
}

bool
TwtExchangePoller::Poll(TwtServiceStep& step)
{
    const std::vector<uint32_t> unknown = ListUnknown();
    const auto isUrgent = [this](uint32_t i) {
        return m_states[i].IsPollUrgent(m_members[i].flow);
    };
    if (unknown.empty() || !(m_restricted || IsDue(unknown.front()) ||
                             std::any_of(unknown.begin(), unknown.end(), isUrgent)))
    {
        return false;
    }
    std::vector<uint32_t> free = m_ruLayouts.GetSizes().front().rus;
    for (auto member = unknown.begin(); member != unknown.end() && !free.empty(); ++member)
    {
        const auto grant = MakeGrant(*member, free);
        if (!grant)
        {
            TWT_LOG_STATION(
                m_members[*member].flow.station,
                " is not polled: a report needs more power than its radio or its budget allows");
            continue;
        }
        const double airtime = std::max(step.airtime, GetAirtime(*member, grant->ru, grant->mcs));
        if (airtime + m_ruLayouts.GetTiming().poll[step.grants.size() + 1] <= m_time.left)
        {
            step.kind = TwtServiceStep::POLL;
            step.airtime = airtime;
            step.grants.push_back(*grant);
            m_states[*member].NotifyPoll(m_time.now);
            free.erase(std::find(free.begin(), free.end(), grant->ru));
        }
    }
    return !step.grants.empty();
}

std::vector<uint32_t>
TwtExchangePoller::ListUnknown() const
{
    std::vector<uint32_t> unknown;
    for (uint32_t i = 0; i < m_states.size(); ++i)
    {
        if (m_states[i].NeedsPoll(m_members[i].flow, m_time))
        {
            unknown.push_back(i);
        }
    }
    const auto due = [this](uint32_t i) {
        return std::pair(std::max(m_states[i].GetUnknownFrom(), m_states[i].GetLastPoll()) +
                             m_members[i].flow.deadline,
                         i);
    };
    std::sort(unknown.begin(), unknown.end(), [&due](uint32_t a, uint32_t b) {
        return due(a) < due(b);
    });
    return unknown;
}

bool
TwtExchangePoller::IsDue(uint32_t member) const
{
    const double deadline = m_states[member].GetUnknownFrom() + m_members[member].flow.deadline;
    const double longest = m_ruLayouts.GetTiming().longest;
    const double nextChance =
        m_time.left > longest ? m_time.now + longest : m_time.start + m_time.interval;
    if (deadline < nextChance)
    {
        return true;
    }
    // A burst that a poll found would be served after those with earlier deadlines, so the poll can
    // wait for as long as they take.
    double ahead = 0;
    for (uint32_t i = 0; i < m_states.size(); ++i)
    {
        for (const TwtKnownBurst& burst : m_states[i].GetBursts())
        {
            const double need =
                m_members[i].ruLayouts->GetRateModel(0).GetAirtime(m_members[i].flow.packetSize,
                                                                   m_ruLayouts.GetMcsCount() - 1,
                                                                   burst.packets);
            ahead += m_time.now + burst.slack <= deadline && need <= burst.service ? need : 0;
        }
    }
    return ahead < std::min(m_time.left, longest);
}

std::optional<TwtGrant>
TwtExchangePoller::MakeGrant(uint32_t member, const std::vector<uint32_t>& free)
{
    TwtServicePolicy::Member& station = m_members[member];
    station.ReadGains(m_view, member, m_states[member].GetGainFloor());
    station.account.AdvanceTo(m_time.now);
    const auto getGain = [&](uint32_t ru) { return m_ruLayouts.GetGain(ru, station.gains.data()); };
    const uint32_t ru = *std::max_element(free.begin(), free.end(), [&](uint32_t a, uint32_t b) {
        return getGain(a) < getGain(b);
    });

    const auto& thresholds = station.ruLayouts->GetThresholds(0);
    const TwtPowerSet& powers = station.ruLayouts->GetRateModel(ru).GetPowers();
    const double credit = station.GetPollCredit(m_time.now - m_states[member].GetLastPoll());
    for (int mcs = std::min(MAX_REPORT_MCS, station.flow.maxMcs); mcs >= 0; --mcs)
    {
        const double needed = thresholds[mcs] * (mcs > 0 ? REPORT_HEADROOM : 1) / getGain(ru);
        // Only a response can correct a measured gain, so one that seems too low is tried too.
        const double power = powers.AtLeast(
            mcs > 0 || m_view.KnowsGains(member) ? needed : std::min(needed, powers.GetMaximum()));
        if (power * GetAirtime(member, ru, mcs) <= credit)
        {
            return TwtGrant{member, ru, power, 0, mcs};
        }
    }
    return std::nullopt;
}

double
TwtExchangePoller::GetAirtime(uint32_t member, uint32_t ru, int mcs) const
{
    return m_members[member].ruLayouts->GetRateModel(ru).GetReportAirtime(
        mcs,
        m_states[member].GetStatus().tids);
}

} // namespace ns3
