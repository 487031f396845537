// SPDX-License-Identifier: GPL-2.0-only

#include "twt-downlink-search.h"

#include "ns3/twt-ru-layouts.h"

#include <cmath>
#include <tuple>
#include <utility>

namespace ns3
{

TwtDownlinkSearch::TwtDownlinkSearch(const TwtDownlinkBlock& block)
    : m_block(block)
{
    constexpr double many = 1e6; // bytes; so many that rounding up to symbols is negligible
    const auto& timing = block.ruLayouts->GetTiming();
    for (uint32_t i = 0; i < block.candidates.size(); ++i)
    {
        if (const TwtGrant alone{i, 0, 0, 0, block.FindMcs(i, 0)}; alone.mcs >= 0)
        {
            const double empty = block.GetAirtime(alone, block.GetLoad(alone, 0).bytes);
            m_users.push_back({alone,
                               empty + timing.sifs + block.GetAckAirtime({alone}) + timing.wait,
                               block.GetAirtime(alone, many) / many});
        }
    }
    m_timely = CanMeetDeadlines();
    const auto rank = [this](const User& user) {
        const double service = GetFirstBurst(user).service;
        return std::tuple(m_timely || std::isinf(service) ? service : 0,
                          m_block.candidates[user.alone.candidate].airtime,
                          user.alone.candidate);
    };
    std::sort(m_users.begin(), m_users.end(), [&rank](const User& a, const User& b) {
        return rank(a) < rank(b);
    });
}

double
TwtDownlinkSearch::GetNeed(const User& user, const TwtQueuedBurst& burst)
{
    return user.perByte * burst.packets * TwtMcsLinkModel::GetSubframeBytes(burst.packetSize);
}

const TwtQueuedBurst&
TwtDownlinkSearch::GetFirstBurst(const User& user) const
{
    return m_block.candidates[user.alone.candidate].bursts.front();
}

const TwtDownlinkSearch::User&
TwtDownlinkSearch::FindUser(const TwtGrant& grant) const
{
    return *std::find_if(m_users.begin(), m_users.end(), [&grant](const User& user) {
        return user.alone.candidate == grant.candidate;
    });
}

bool
TwtDownlinkSearch::CanMeetDeadlines() const
{
    // The time that each has left, and the airtime that it needs
    std::vector<std::pair<double, double>> jobs;
    for (const User& user : m_users)
    {
        double overhead = user.overhead;
        for (const TwtQueuedBurst& burst : m_block.candidates[user.alone.candidate].bursts)
        {
            if (std::isfinite(burst.slack))
            {
                jobs.emplace_back(burst.service, GetNeed(user, burst) + std::exchange(overhead, 0));
            }
        }
    }
    std::sort(jobs.begin(), jobs.end());
    double busy = 0;
    return std::all_of(jobs.begin(), jobs.end(), [&busy](const auto& job) {
        return (busy += job.second) <= job.first;
    });
}

double
TwtDownlinkSearch::GetLimit(const std::vector<TwtGrant>& grants) const
{
    double limit = m_block.GetLongest(grants);
    double room = HUGE_VAL;
    double busy = m_users.front().overhead;
    for (std::size_t i = 0; i < m_users.size() && m_timely; ++i)
    {
        const TwtQueuedBurst& burst = GetFirstBurst(m_users[i]);
        if (i < grants.size())
        {
            limit = std::min(limit, burst.slack);
        }
        else if (std::isfinite(burst.slack))
        {
            busy += m_users[i].overhead + GetNeed(m_users[i], burst);
            room = std::min(room, burst.service - busy);
        }
    }
    // The most urgent user always gets time for its first burst, whatever that costs the others.
    TwtQueuedBurst first = GetFirstBurst(m_users.front());
    first.packets = std::isfinite(first.slack) ? first.packets : 1;
    return std::min(limit,
                    std::max(room, m_users.front().overhead + GetNeed(m_users.front(), first)));
}

double
TwtDownlinkSearch::Fill(std::vector<TwtGrant>& grants, double airtime) const
{
    // A shorter PPDU may be in time for packets that the longer had to leave out.
    for (bool shortened : {false, true})
    {
        double used = 0;
        for (TwtGrant& grant : grants)
        {
            const auto load = m_block.GetLoad(grant, airtime);
            grant.packets = load.packets;
            used =
                std::max(used, load.packets > 0 ? m_block.GetAirtime(grant, load.bytes) : HUGE_VAL);
        }
        if (std::isinf(used))
        {
            return 0;
        }
        airtime = shortened ? airtime : std::min(used, airtime);
    }
    return airtime;
}

double
TwtDownlinkSearch::ServeAlone(std::vector<TwtGrant>& grants) const
{
    const User& user = m_users.front();
    grants = {user.alone};
    const double limit = GetLimit(grants);
    double best = Fill(grants, limit);
    const auto getRate = [&user](const TwtGrant& grant, double airtime) {
        return airtime > 0 ? grant.packets / (airtime + user.overhead) : 0;
    };
    std::vector<TwtGrant> shorter = grants;
    for (const TwtQueuedBurst& burst : m_block.candidates[user.alone.candidate].bursts)
    {
        if (burst.slack >= limit)
        {
            break;
        }
        if (const double airtime = Fill(shorter, burst.slack);
            getRate(shorter.front(), airtime) > getRate(grants.front(), best))
        {
            best = airtime;
            grants = shorter;
        }
    }
    return best;
}

std::vector<TwtGrant>
TwtDownlinkSearch::Match(uint32_t size)
{
    const std::vector<uint32_t>& rus = m_block.ruLayouts->GetSizes()[size].rus;
    const auto getMcs = [&](uint32_t row, uint32_t column) {
        return m_block.FindMcs(m_users[row].alone.candidate, rus[column]);
    };
    std::vector<TwtGrant> grants;
    // The slowest user sets the PPDU's length. Scoring the square root of the MCS prefers a
    // matching with even MCSs to one with a high sum.
    m_assignment.ForEachMatch(
        rus.size(),
        rus.size(),
        [&](uint32_t row, uint32_t column) { return std::sqrt(getMcs(row, column) + 1); },
        [&](uint32_t row, uint32_t column) {
            grants.push_back(
                {m_users[row].alone.candidate, rus[column], 0, 0, getMcs(row, column)});
        });
    return grants.size() == rus.size() ? grants : std::vector<TwtGrant>();
}

double
TwtDownlinkSearch::GetSaving(const std::vector<TwtGrant>& grants, double airtime) const
{
    const auto& timing = m_block.ruLayouts->GetTiming();
    const double length = airtime + timing.sifs + m_block.GetAckAirtime(grants) + timing.wait;
    double apart = 0;
    for (const TwtGrant& grant : grants)
    {
        const User& user = FindUser(grant);
        TwtQueuedBurst rest = GetFirstBurst(user);
        rest.packets -= std::min(rest.packets, grant.packets);
        if (m_timely && rest.packets > 0 && std::isfinite(rest.slack) &&
            length + user.overhead + GetNeed(user, rest) > rest.service)
        {
            return -1;
        }
        // Sharing the PPDU saves a user a whole exchange only if that empties its queue.
        const auto load = m_block.GetLoad(grant, airtime);
        const double need = user.perByte * (load.bytes - m_block.GetLoad(grant, 0).bytes);
        apart += need + user.overhead * (load.all ? 1 : need / timing.longest);
    }
    return apart - length;
}

double
TwtDownlinkSearch::Run(std::vector<TwtGrant>& grants)
{
    double airtime = 0;
    while (!m_users.empty() && (airtime = ServeAlone(grants)) == 0)
    {
        m_users.erase(m_users.begin());
        grants.clear();
    }
    double best = 0;
    const auto& sizes = m_block.ruLayouts->GetSizes();
    for (uint32_t size = sizes.size() - 2; size > 0 && sizes[size].rus.size() <= m_users.size();
         --size)
    {
        std::vector<TwtGrant> shared = Match(size);
        const double limit = shared.empty() ? 0 : GetLimit(shared);
        for (std::size_t i = 0; i < shared.size(); ++i)
        {
            // The length that would empty each user is tried.
            const double length = Fill(
                shared,
                std::min(limit,
                         m_block.GetAirtime(shared[i], m_block.GetLoad(shared[i], limit).bytes)));
            if (const double saving = length > 0 ? GetSaving(shared, length) : 0; saving > best)
            {
                best = saving;
                airtime = length;
                grants = shared;
            }
        }
    }
    return airtime;
}

} // namespace ns3
