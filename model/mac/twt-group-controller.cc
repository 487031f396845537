// SPDX-License-Identifier: GPL-2.0-only

#include "twt-group-controller.h"

#include "ns3/log.h"

#include <cmath>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtGroupController");

namespace
{

/// Polls may take this share of a station's power budget.
constexpr double POLL_BUDGET = 0.1;

/// A poll that could be made.
struct PollOffer
{
    TwtGrant grant;
    double score{0};
};

} // namespace

TwtGroupController::TwtGroupController(const TwtApContext& context,
                                       uint32_t index,
                                       const TwtGroup& group,
                                       Ptr<TwtAllocator> allocator)
    : m_context(context),
      m_index(index),
      m_group(group),
      m_blocks(group.GetBlocks(context.block)),
      m_needsBacklogs(allocator->UsesBacklog()),
      m_scheduler(group, context.block, context.link, allocator),
      m_lastLength(context.block)
{
}

void
TwtGroupController::Add(uint32_t station, const TwtStationProfile& profile)
{
    if (m_memberOf.emplace(station, m_members.size()).second)
    {
        const uint32_t bytes = profile.traffic->GetPacketSize();
        m_scheduler.Add(station, profile.weight, profile.averagePower, bytes);
        m_members.push_back(
            {station,
             profile.averagePower,
             {bytes + TwtMcsLinkModel::MPDU_OVERHEAD, profile.traffic->GetDeadline()},
             m_context.origin - m_group.interval});
    }
}

void
TwtGroupController::Hear(Time now, uint32_t station, uint8_t tid, uint8_t queueSize, bool hasData)
{
    if (const auto member = m_memberOf.find(station); member != m_memberOf.end())
    {
        m_members[member->second].backlog.Hear(now, m_exchange, tid, queueSize, hasData);
    }
}

Time
TwtGroupController::GetDue() const
{
    return m_periodStart + m_context.block * m_block;
}

Time
TwtGroupController::GetNextAttempt(Time now) const
{
    if (m_members.empty())
    {
        return Time::Max();
    }
    if (now < m_group.offset)
    {
        return m_group.offset;
    }
    const Time start = m_group.GetLastStart(now);
    const bool begun = start == m_periodStart;
    if (now >= start + m_context.block * m_blocks || (begun && m_block >= m_blocks))
    {
        return start + m_group.interval;
    }
    return begun ? Max(now, GetDue()) : now;
}

std::optional<TwtTrigger>
TwtGroupController::Next(Time now)
{
    if (GetNextAttempt(now) > now)
    {
        return std::nullopt;
    }
    if (const Time start = m_group.GetLastStart(now); start != m_periodStart)
    {
        m_periodStart = start;
        m_block = 0;
        m_polled = false;
    }
    m_block = std::max(m_block, Div(now - m_periodStart, m_context.block));
    ++m_exchange;

    const uint32_t busy = Survey(now);
    if (auto poll = Poll(now, busy, false))
    {
        return poll;
    }
    auto trigger = Allocate(now);
    if (!trigger)
    {
        if (auto poll = Poll(now, busy, true))
        {
            return poll;
        }
    }
    ++m_block;
    return trigger;
}

uint32_t
TwtGroupController::Survey(Time now)
{
    m_context.uplink->SetBlock(Div(now - m_context.origin, m_context.block));
    uint32_t busy = 0;
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        Member& member = m_members[i];
        member.tids = m_context.countTids(member.station);
        if (member.tids > 0)
        {
            m_context.uplink->GetGains(member.station, m_scheduler.GetGains(i));
        }
        else
        {
            std::fill_n(m_scheduler.GetGains(i), m_context.link->GetLayout().count, 0.0);
        }
        const uint32_t held = member.backlog.Get(now);
        m_scheduler.SetBacklog(i, held, held);
        m_scheduler.GetAccount(i).AdvanceTo((now - m_context.origin).GetSeconds());
        busy += held > 0 ? 1 : 0;
    }
    return busy;
}

std::optional<TwtTrigger>
TwtGroupController::Poll(Time now, uint32_t busy, bool idle)
{
    if (!m_needsBacklogs)
    {
        return std::nullopt;
    }
    const TwtMcsLinkModel& link = *m_context.link;
    const std::size_t rus = link.GetLayout().count;
    const TwtRate rate = link.GetReportRate();
    const auto most =
        std::max_element(m_members.begin(), m_members.end(), [](const Member& a, const Member& b) {
            return a.tids < b.tids;
        });
    TwtTrigger trigger{m_index,
                       true,
                       link.GetReportAirtime(rate.mcs, std::max(most->tids, 1U)),
                       {}};

    // A member is in doubt if it is not known to hold anything and was not asked in this block.
    std::vector<PollOffer> offers;
    bool overdue = false;
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        const Member& member = m_members[i];
        const Time last = Max(member.lastPolled, member.backlog.GetLastHeard());
        if (member.backlog.Get(now) > 0 || last >= GetDue())
        {
            continue;
        }
        const double allowed = POLL_BUDGET * member.budget * (now - member.lastPolled).GetSeconds();
        for (uint32_t ru = 0; ru < rus; ++ru)
        {
            const double power = link.GetPowers().AtLeast(rate.snr / m_scheduler.GetGains(i)[ru]);
            const double energy = power * trigger.airtime;
            const bool affordable = energy <= allowed && m_scheduler.CanSpend(i, energy);
            // The longest unheard go first, each on the RU that costs it least.
            offers.push_back({{i, ru, power, 0, rate.mcs},
                              affordable ? (now - last).GetSeconds() *
                                               (1 - 0.5 * power / link.GetPowers().GetMaximum())
                                         : 0});
            overdue = overdue || (affordable && last < m_periodStart);
        }
    }
    if (trigger.airtime > GetAirtimeLeft(now, true) ||
        !(idle || IsWorthPolling(now, busy, overdue, trigger.airtime)))
    {
        return std::nullopt;
    }
    m_assignment.ForEachMatch(
        offers.size() / rus,
        rus,
        [&](uint32_t row, uint32_t ru) { return offers[row * rus + ru].score; },
        [&](uint32_t row, uint32_t ru) {
            const PollOffer& offer = offers[row * rus + ru];
            trigger.users.push_back(MakeUser(offer.grant, trigger.airtime));
            m_members[offer.grant.candidate].lastPolled = now;
        });
    if (trigger.users.empty())
    {
        return std::nullopt;
    }
    NS_LOG_DEBUG("Group " << m_index + 1 << " polls " << trigger.users.size() << " stations");
    m_polled = true;
    return trigger;
}

bool
TwtGroupController::IsWorthPolling(Time now, uint32_t busy, bool overdue, double airtime) const
{
    // Members not heard in this period get one poll, and more while RUs would go unused.
    if (overdue && (!m_polled || busy < m_context.link->GetLayout().count))
    {
        return true;
    }
    // Otherwise a poll must cost no block.
    const Time end = now + Seconds(airtime) + GetOverhead(true) + m_context.radio.GetAccessDelay();
    return end < GetDue() + m_context.block / 2 &&
           end + m_lastLength * (m_blocks - m_block) <= m_periodStart + m_group.duration;
}

std::optional<TwtTrigger>
TwtGroupController::Allocate(Time now)
{
    const double limit = std::min(m_context.link->GetMaxAirtime(), GetAirtimeLeft(now, false));
    if (limit <= 0)
    {
        return std::nullopt;
    }
    const Time elapsed = now - m_context.origin;
    const auto& grants = m_scheduler.Decide(elapsed.GetSeconds(), limit);
    if (grants.empty())
    {
        return std::nullopt;
    }
    TwtTrigger trigger{m_index, false, m_scheduler.GetAirtime(), {}};
    for (TwtGrant grant : grants)
    {
        grant.power = trigger.users.emplace_back(MakeUser(grant, trigger.airtime)).power;
        m_context.onAllocation(m_scheduler.Describe(grant, m_index, elapsed.GetNanoSeconds()));
    }
    NS_LOG_DEBUG("Group " << m_index + 1 << " triggers " << grants.size() << " stations in block "
                          << m_block);
    m_lastLength = Seconds(trigger.airtime) + GetOverhead(false) + m_context.radio.GetAccessDelay();
    return trigger;
}

TwtTrigger::User
TwtGroupController::MakeUser(const TwtGrant& grant, double airtime)
{
    const uint32_t station = m_members[grant.candidate].station;
    const TwtPowerRequest request =
        m_context.uplink->Request(station, grant.power, m_context.apPower);
    m_context.uplink->SetRu(station, grant.ru);
    m_scheduler.GetAccount(grant.candidate).Charge(request.power * airtime);
    return {station, grant.ru, grant.mcs, request.targetRssi, request.power};
}

Time
TwtGroupController::GetOverhead(bool poll) const
{
    return m_context.radio.GetOverhead(
        std::min<uint32_t>(m_members.size(), m_context.link->GetLayout().count),
        poll);
}

double
TwtGroupController::GetAirtimeLeft(Time now, bool poll) const
{
    const Time propagation = MicroSeconds(3); // three trips of 300 m
    return (m_periodStart + m_group.duration - now - GetOverhead(poll) - propagation).GetSeconds();
}

} // namespace ns3
