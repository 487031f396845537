// SPDX-License-Identifier: GPL-2.0-only

#include "twt-exchange-scheduler.h"

#include "twt-burst-estimate.h"

#include "ns3/twt-error.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

namespace
{

/// For the signal to travel, and the PPDU's length to round.
constexpr double GUARD = 4e-6;
/// A frame that sends one member to sleep must spare it this many times its own length.
constexpr double RELEASE_GAIN = 20;

} // namespace

struct TwtExchangeScheduler::Member
{
    Flow flow;
    TwtPowerAccount account;
    TwtBurstEstimate estimate;
    std::vector<double> gains;
    std::vector<TwtKnownBurst> bursts{};
    double lastPolled{-1e9};
    bool released{false};

    bool IsListening() const
    {
        return flow.reachable && !released;
    }
};

TwtExchangeScheduler::TwtExchangeScheduler(const TwtGroup& group,
                                           Time block,
                                           Ptr<const TwtLinkModel> link,
                                           Ptr<TwtAllocator> allocator,
                                           bool earlyEnd)
    : m_link(link),
      m_menu(link->GetMenu()),
      m_allocator(allocator),
      m_earlyEnd(earlyEnd),
      m_interval(group.interval.GetSeconds()),
      m_duration(group.duration.GetSeconds())
{
    m_block.menu = m_menu;
    m_block.rus = link->GetLayout().count;
    m_block.powers = &link->GetPowers();
    m_block.length = block.GetSeconds();
    m_block.closes = earlyEnd;
}

TwtExchangeScheduler::~TwtExchangeScheduler() = default;

void
TwtExchangeScheduler::Add(const Flow& flow)
{
    m_members.push_back({flow,
                         TwtPowerAccount(flow.budget,
                                         m_block.powers->GetMaximum(),
                                         m_block.length,
                                         m_interval,
                                         m_duration / m_interval),
                         TwtBurstEstimate(flow.deadline, flow.period, flow.burstPackets),
                         std::vector<double>(m_block.rus)});
    m_block.candidates.emplace_back();
}

void
TwtExchangeScheduler::Remove(uint32_t member)
{
    m_members.erase(m_members.begin() + member);
    m_block.candidates.erase(m_block.candidates.begin() + member);
}

TwtExchangeScheduler::Flow&
TwtExchangeScheduler::GetFlow(uint32_t member)
{
    return m_members[member].flow;
}

TwtPowerAccount&
TwtExchangeScheduler::GetAccount(uint32_t member)
{
    return m_members[member].account;
}

bool
TwtExchangeScheduler::IsReleased(uint32_t member) const
{
    return m_members[member].released;
}

void
TwtExchangeScheduler::Hear(uint32_t member, uint32_t delivered, uint32_t least, uint32_t most)
{
    m_members[member].estimate.Hear(m_now + m_menu->GetTiming().poll[1] - m_menu->GetTiming().wait,
                                    delivered,
                                    least,
                                    most);
}

const TwtStep&
TwtExchangeScheduler::Next(double now, double periodStart, const GainSource& gains)
{
    if (periodStart + m_duration != m_end)
    {
        m_end = periodStart + m_duration;
        m_closed = false;
        for (Member& member : m_members)
        {
            member.released = false;
        }
    }
    m_now = now;
    m_gains = &gains;
    m_step.kind = TwtStep::WAIT;
    m_step.grants.clear();
    m_step.more = true;
    m_block.left = m_end - now - GUARD + m_menu->GetTiming().wait;
    Survey(false);
    if (!m_closed &&
        (Poll() || (m_block.left > 2 * m_menu->GetTiming().longest && Release(true)) || Allocate()))
    {
        return m_step;
    }
    if (!Release(false))
    {
        const bool over = m_closed || std::all_of(m_members.begin(),
                                                  m_members.end(),
                                                  [](const Member& m) { return m.released; });
        m_step.until = over ? m_end : std::min(now + m_block.length, m_end);
    }
    return m_step;
}

double
TwtExchangeScheduler::GetService(double until) const
{
    const double start = m_end - m_duration;
    const double periods = std::floor((until - start) / m_interval);
    return periods * m_duration + std::min(until - start - periods * m_interval, m_duration) -
           (m_now - start);
}

void
TwtExchangeScheduler::ReadGains(uint32_t member)
{
    (*m_gains)(m_members[member].flow.station, m_members[member].gains.data());
}

void
TwtExchangeScheduler::Survey(bool hopeful)
{
    const double start = m_now + m_menu->GetTiming().basic[1] / 2; // of the PPDU, or a little after
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        Member& member = m_members[i];
        TwtCandidate& candidate = m_block.candidates[i];
        member.bursts.clear();
        candidate.backlog = 0;
        for (const auto& burst : member.estimate.GetBursts(m_now))
        {
            if (const double deadline = hopeful ? burst.latest : burst.GetDeadline();
                deadline > start && member.IsListening())
            {
                member.bursts.push_back({burst.packets, deadline - start, GetService(deadline)});
                candidate.backlog += burst.packets;
            }
        }
        candidate.held = std::min(candidate.backlog, member.flow.limit);
        if (candidate.held == 0)
        {
            continue;
        }
        if (candidate.packetSize != member.flow.packetSize)
        {
            candidate.packetSize = member.flow.packetSize;
            candidate.thresholds = &m_menu->GetThresholds(candidate.packetSize);
        }
        ReadGains(i);
        member.account.AdvanceTo(m_now);
        candidate.station = member.flow.station;
        candidate.weight = member.flow.weight;
        candidate.gains = member.gains.data();
        candidate.bursts = &member.bursts;
        candidate.powerQueue = member.account.GetQueue();
        candidate.powerPrice = member.account.GetPrice();
        candidate.credit = m_allocator->IsBudgetEnforced() ? member.account.GetCredit() : 1e9;
    }
}

bool
TwtExchangeScheduler::ShouldPoll(const std::vector<uint32_t>& doubtful) const
{
    const Member& first = m_members[doubtful.front()];
    const double deadline = first.estimate.GetDoubt() + first.flow.deadline;
    const double longest = m_menu->GetTiming().longest;
    const double nextChance =
        m_block.left > longest ? m_now + longest : m_end - m_duration + m_interval;
    if (deadline - first.flow.deadline / 3 < nextChance)
    {
        return true;
    }
    // A new burst would wait for those that are due before it, so its poll can wait too.
    double ahead = 0;
    for (const Member& member : m_members)
    {
        for (const TwtKnownBurst& burst : member.bursts)
        {
            const double need = m_menu->GetLink(0).GetAirtime(member.flow.packetSize,
                                                              TwtRuMenu::MCS_COUNT - 1,
                                                              burst.packets);
            ahead += m_now + burst.slack <= deadline && need <= burst.service ? need : 0;
        }
    }
    return ahead < std::min(m_block.left, longest);
}

std::optional<TwtGrant>
TwtExchangeScheduler::MakePollGrant(uint32_t member, const std::vector<uint32_t>& free)
{
    constexpr double margin = 2;
    Member& station = m_members[member];
    ReadGains(member);
    station.account.AdvanceTo(m_now);
    const auto gain = [&](uint32_t ru) { return m_menu->GetGain(ru, station.gains.data()); };
    const uint32_t ru = *std::max_element(free.begin(), free.end(), [&](uint32_t a, uint32_t b) {
        return gain(a) < gain(b);
    });
    const TwtMcsLinkModel& link = m_menu->GetLink(ru);
    const auto& thresholds = m_menu->GetThresholds(0);
    double allowed =
        TwtPowerAccount::POLL_SHARE * station.flow.budget * (m_now - station.lastPolled);
    allowed =
        m_allocator->IsBudgetEnforced() ? std::min(allowed, station.account.GetCredit()) : allowed;
    // Above MCS 7 a report is no more than a symbol shorter.
    for (int mcs = 7; mcs >= 0; --mcs)
    {
        const double power =
            m_block.powers->AtLeast(thresholds[mcs] * (mcs > 0 ? margin : 1) / gain(ru));
        if (power * link.GetReportAirtime(0, station.flow.tids) <= allowed)
        {
            return TwtGrant{member, ru, power, 0, mcs};
        }
    }
    return std::nullopt;
}

bool
TwtExchangeScheduler::Poll()
{
    std::vector<uint32_t> doubtful;
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        const Member& member = m_members[i];
        const double doubt = member.estimate.GetDoubt();
        // Each is asked once in a period, unless it cannot wait for the next.
        const double asked = CanRest(i) ? m_end - m_duration : m_now - m_block.length;
        if (member.IsListening() && member.bursts.empty() && doubt < m_now &&
            member.lastPolled < asked)
        {
            doubtful.push_back(i);
        }
    }
    const auto due = [this](uint32_t i) {
        return std::pair(std::max(m_members[i].estimate.GetDoubt(), m_members[i].lastPolled) +
                             m_members[i].flow.deadline,
                         i);
    };
    std::sort(doubtful.begin(), doubtful.end(), [&due](uint32_t a, uint32_t b) {
        return due(a) < due(b);
    });
    if (doubtful.empty() || !ShouldPoll(doubtful))
    {
        return false;
    }
    std::vector<uint32_t> free = m_menu->GetSizes().front().rus;
    m_step.airtime = 0;
    for (auto member = doubtful.begin(); member != doubtful.end() && !free.empty(); ++member)
    {
        const auto grant = MakePollGrant(*member, free);
        const double airtime =
            grant ? m_menu->GetLink(grant->ru).GetReportAirtime(grant->mcs,
                                                                m_members[*member].flow.tids)
                  : HUGE_VAL;
        if (std::max(m_step.airtime, airtime) +
                m_menu->GetTiming().poll[m_step.grants.size() + 1] <=
            m_block.left)
        {
            m_step.airtime = std::max(m_step.airtime, airtime);
            m_step.grants.push_back(*grant);
            m_members[*member].lastPolled = m_now;
            free.erase(std::find(free.begin(), free.end(), grant->ru));
        }
    }
    m_step.kind = m_step.grants.empty() ? TwtStep::WAIT : TwtStep::POLL;
    return !m_step.grants.empty();
}

bool
TwtExchangeScheduler::Allocate()
{
    const auto& timing = m_menu->GetTiming();
    for (bool hopeful : {false, true})
    {
        if (hopeful)
        {
            Survey(true);
        }
        const auto users = std::count_if(m_block.candidates.begin(),
                                         m_block.candidates.end(),
                                         [](const TwtCandidate& c) { return c.held > 0; });

        m_block.airtime = std::min(timing.longest, m_block.left - timing.basic[1]);
        if (users > 0 && m_block.airtime > 0)
        {
            m_allocator->Allocate(m_block, m_step.grants);
        }
        auto& grants = m_step.grants;
        grants.erase(std::remove_if(grants.begin(),
                                    grants.end(),
                                    [](const TwtGrant& grant) { return grant.packets == 0; }),
                     grants.end());
        if (!grants.empty())
        {
            Check();
            m_step.kind = TwtStep::TRIGGER;
            m_step.airtime = m_block.GetAirtime(grants);
            DecideMore();
            return true;
        }
    }
    return false;
}

void
TwtExchangeScheduler::Check() const
{
    if (const char* fault = m_block.FindLayoutFault(m_step.grants))
    {
        TwtRefuse("a grant of ",
                  m_allocator->GetInstanceTypeId().GetName(),
                  " ",
                  fault,
                  "; see TwtAllocator::ChoosesLayout()");
    }
}

bool
TwtExchangeScheduler::CanRest(uint32_t member) const
{
    const Member& station = m_members[member];
    return m_earlyEnd && !station.flow.needed &&
           (station.flow.deadline >= m_interval + m_duration ||
            station.estimate.GetNextChange() >= m_end);
}

void
TwtExchangeScheduler::DecideMore()
{
    const auto& overhead = m_menu->GetTiming().basic;
    const bool full =
        m_block.left - m_step.airtime - overhead[m_step.grants.size()] < 2 * overhead[1];
    std::vector<uint32_t> granted(m_members.size());
    for (const TwtGrant& grant : m_step.grants)
    {
        granted[grant.candidate] = grant.packets;
    }
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        const Member& member = m_members[i];
        const bool unasked = granted[i] == 0 && member.estimate.GetDoubt() < m_end - m_duration &&
                             member.lastPolled < m_end - m_duration;
        if (!m_earlyEnd || (!full && member.IsListening() &&
                            (!CanRest(i) || unasked || granted[i] < m_block.candidates[i].backlog)))
        {
            return;
        }
    }
    m_step.more = false;
    m_closed = true;
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        m_members[i].released = m_members[i].released || granted[i] == 0;
    }
}

bool
TwtExchangeScheduler::Release(bool singly)
{
    std::vector<uint32_t> idle;
    bool all = true;
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        if (const Member& member = m_members[i]; !member.released)
        {
            const bool rests = CanRest(i) && (member.bursts.empty() || m_closed);
            all = all && rests;
            if (rests)
            {
                idle.push_back(i);
            }
        }
    }
    if (idle.empty() || (singly && all) ||
        m_block.left < m_menu->GetTiming().release * (all ? 2 : RELEASE_GAIN))
    {
        return false;
    }
    idle.resize(all ? idle.size() : 1);
    for (uint32_t i : idle)
    {
        m_members[i].released = true;
    }
    m_step.kind = TwtStep::RELEASE;
    m_step.member = all ? std::nullopt : std::optional(idle.front());
    return true;
}

TwtAllocationRecord
TwtExchangeScheduler::Describe(const TwtGrant& grant, uint32_t group, int64_t timeNs) const
{
    const TwtCandidate& station = m_block.candidates[grant.candidate];
    return {timeNs,
            group,
            station.station,
            m_menu->GetRus()[grant.ru].index,
            m_menu->GetLink(grant.ru).GetLayout().tones,
            grant.mcs,
            grant.power,
            grant.packets,
            m_step.airtime,
            station.backlog,
            station.held,
            m_menu->GetGain(grant.ru, station.gains),
            station.powerQueue};
}

} // namespace ns3
