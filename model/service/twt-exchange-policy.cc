// SPDX-License-Identifier: GPL-2.0-only

#include "twt-exchange-policy.h"

#include "twt-burst-estimate.h"

#include "ns3/assert.h"

#include <cmath>
#include <utility>

namespace ns3
{

namespace
{

/// A frame that sends one member to sleep must spare it this many times its own length.
constexpr double END_GAIN = 20;
/// The share of the air that a member has had which still counts a period later.
constexpr double AIRTIME_MEMORY = 0.95;
/// The time over which the share of a member's packets that were delivered is taken.
constexpr double SHARE_SECONDS = 2;
/// How often in a period a poll is repeated that had no answer.
constexpr uint32_t POLL_RETRIES = 2;
/// What a saturated flow's packet counts for while others that have a deadline wait.
constexpr double SATURATED_WORTH = 0.01;

/// The gain of the bands at which 26 tones carry a payload in the longest PPDU.
double
FindFloor(const TwtLinkModel& link, uint32_t bytes)
{
    constexpr int mcs = 2;
    const TwtRuLayouts& layouts = *link.GetRuLayouts();
    const uint32_t ru = layouts.Find(26, 0);
    const std::vector<double> ones(link.GetLayout().count, 1);
    return 1.001 * layouts.GetLink(ru).GetThreshold(mcs, bytes) /
           layouts.GetLink(ru).GetPowers().GetMaximum() / layouts.GetGain(ru, ones.data());
}

} // namespace

struct TwtExchangePolicy::State
{
    TwtBurstEstimate estimate;
    std::vector<TwtKnownBurst> bursts{};
    TwtGroupView::Status status{};
    bool hasPendingFrames{false};
    double lastPolled{-1e9};
    double airtime{0};                   ///< recent seconds of the whole channel that it has had
    bool ended{false};                   ///< its period
    std::optional<double> unanswered{};  ///< while a poll is, when it was polled before that
    uint32_t retries{0};                 ///< of polls in this period
    std::optional<double> asleepSince{}; ///< if it may sleep, it has no packets from after this
    double arrived{0};                   ///< recent packets
    double delivered{0};                 ///< of those

    bool IsListening() const
    {
        return status.tids > 0 && !ended;
    }
};

TwtExchangePolicy::TwtExchangePolicy(const Setup& setup)
    : TwtServicePolicy(setup,
                       setup.group.duration.GetSeconds() / setup.group.interval.GetSeconds()),
      m_ruLayouts(setup.link->GetRuLayouts()),
      m_duration(setup.group.duration.GetSeconds()),
      m_countsBursts(setup.allocator->CountsBursts()),
      m_shareMemory(std::exp(-m_interval / SHARE_SECONDS)),
      m_floor(setup.largestPacket > 0 ? FindFloor(*setup.link, setup.largestPacket) : 0)
{
    NS_ASSERT(m_ruLayouts != nullptr);
    m_block.ruLayouts = m_ruLayouts;
    m_block.powers = &m_ruLayouts->GetLink(0).GetPowers(); // a narrower RU may allow less
    m_block.length = m_blockSeconds;
    m_block.closes = setup.earlyEnd;
}

TwtExchangePolicy::~TwtExchangePolicy() = default;

void
TwtExchangePolicy::Add(const TwtFlowSpec& flow)
{
    TwtServicePolicy::Add(flow);
    m_states.push_back(
        {TwtBurstEstimate(m_members.back().flow.deadline, flow.period, flow.burstPackets)});
}

void
TwtExchangePolicy::Remove(uint32_t member)
{
    TwtServicePolicy::Remove(member);
    m_states.erase(m_states.begin() + member);
}

bool
TwtExchangePolicy::HasEnded(uint32_t member) const
{
    return m_states[member].ended;
}

void
TwtExchangePolicy::NotifyResponse(uint32_t member,
                                  uint32_t delivered,
                                  uint32_t least,
                                  uint32_t most)
{
    const auto& timing = m_ruLayouts->GetTiming();
    State& state = m_states[member];
    state.estimate.NotifyReport(m_now + timing.poll[1] - timing.wait, delivered, least, most);
    state.unanswered.reset();
    state.delivered += delivered;
    state.ended = state.ended || (state.status.optional && most == 0);
    state.asleepSince = state.status.optional && most == 0 ? std::optional(m_now) : std::nullopt;
}

void
TwtExchangePolicy::NotifySilence(uint32_t member)
{
    State& state = m_states[member];
    state.estimate.NotifyReport(state.asleepSince.value_or(m_end - m_duration), 0, 0, 0);
    state.unanswered.reset();
    state.ended = true;
}

bool
TwtExchangePolicy::SolicitsReports() const
{
    return true;
}

std::unique_ptr<TwtStepClock>
TwtExchangePolicy::MakeClock(int64_t endNs) const
{
    return TwtStepClock::MakeContinuous(m_setup.group,
                                        m_ruLayouts->GetTiming(),
                                        m_members.size(),
                                        endNs);
}

TwtServicePolicy::Ru
TwtExchangePolicy::GetRu(uint32_t ru) const
{
    return {m_ruLayouts->GetRus()[ru].index, m_ruLayouts->GetLink(ru).GetLayout().tones};
}

double
TwtExchangePolicy::GetGain(uint32_t member, uint32_t ru) const
{
    return m_ruLayouts->GetGain(ru, m_members[member].gains.data());
}

bool
TwtExchangePolicy::CanDeliver(uint32_t member, double power) const
{
    for (uint32_t ru = 0; ru < m_ruLayouts->GetRus().size(); ++ru)
    {
        const auto rates = m_ruLayouts->GetLink(ru).GetRates(m_members[member].flow.packetSize,
                                                             std::max(m_block.airtime, 0.0));
        if (!rates.empty() &&
            rates.front().snr <=
                m_ruLayouts->GetLink(ru).GetPowers().AtMost(power) * GetGain(member, ru))
        {
            return true;
        }
    }
    return false;
}

double
TwtExchangePolicy::GetPowerCap(uint32_t member) const
{
    const double shortest = m_ruLayouts->GetLink(0).GetAirtime(m_members[member].flow.packetSize,
                                                               m_ruLayouts->GetMcsCount() - 1,
                                                               1);
    return m_block.candidates[member].credit / shortest;
}

const TwtServiceStep&
TwtExchangePolicy::Next(double now, double periodStart, TwtGroupView& view)
{
    const auto& timing = m_ruLayouts->GetTiming();
    m_now = now;
    m_view = &view;
    ResetStep();
    m_step.until = now;
    ReadMembers(periodStart);
    m_block.left = m_end - now - TwtServiceStep::GUARD + timing.wait;
    PrepareCandidates(false);
    const bool downlinkFirst = ReadDownlink(view);
    const bool busy =
        (downlinkFirst && m_downlink.Allocate(m_step)) ||
        (!m_closed &&
         (Poll() || (m_block.left > 2 * timing.longest && EndPeriod(true)) || Allocate())) ||
        (!downlinkFirst && m_downlink.Allocate(m_step));
    CountUplink();
    // Members whose bursts were turned down have nothing to wait for.
    m_closed = m_closed || (!busy && m_countsBursts &&
                            std::all_of(m_states.begin(), m_states.end(), [](const State& s) {
                                return s.ended || s.status.optional;
                            }));
    if (!busy && !EndPeriod(false))
    {
        const bool over =
            (m_closed && !m_downlink.HasData()) ||
            std::all_of(m_states.begin(), m_states.end(), [](const State& s) { return s.ended; });
        m_step.until = over ? m_end : std::min(now + m_block.length, m_end);
    }
    else if (m_step.kind == TwtServiceStep::END || !m_step.more)
    {
        for (uint32_t i = 0; i < m_states.size(); ++i)
        {
            m_states[i].ended = m_states[i].ended || m_step.EndsPeriodFor(i);
        }
    }
    return m_step;
}

void
TwtExchangePolicy::ReadMembers(double periodStart)
{
    const bool begins = std::exchange(m_end, periodStart + m_duration) != periodStart + m_duration;
    m_closed = m_closed && !begins;
    for (uint32_t i = 0; i < m_states.size(); ++i)
    {
        State& state = m_states[i];
        state.status = m_view->GetStatus(i);
        state.hasPendingFrames = m_view->HasPendingFrames(i);
        m_members[i].flow.packetSize = state.status.packetSize;
        if (const auto before = std::exchange(state.unanswered, std::nullopt);
            before && state.retries++ < POLL_RETRIES)
        {
            state.lastPolled = *before;
        }
        if (begins)
        {
            BeginPeriod(i);
        }
    }
}

void
TwtExchangePolicy::BeginPeriod(uint32_t member)
{
    State& state = m_states[member];
    state.ended = false;
    state.retries = 0;
    state.airtime *= AIRTIME_MEMORY;
    state.arrived = state.arrived * m_shareMemory + state.estimate.TakeArrivals();
    state.delivered *= m_shareMemory;
    if (!state.status.optional)
    {
        state.asleepSince.reset();
        return;
    }
    constexpr double lead = 20e-6;
    const double wake = m_end - m_duration - m_members[member].flow.wakeTime - lead;
    const bool empty = state.estimate.GetBursts(m_now, wake).empty();
    state.asleepSince = std::max(wake, state.asleepSince.value_or(wake));
    state.ended = empty && state.estimate.GetEarliestArrival() >= wake;
}

TwtPeriodTime
TwtExchangePolicy::GetTime() const
{
    return {m_now, m_end - m_duration, m_duration, m_interval};
}

bool
TwtExchangePolicy::ReadDownlink(TwtGroupView& view)
{
    m_downlink.Begin(GetTime());
    ReadRestricted(view);
    bool unasked = false;
    double service = HUGE_VAL;
    for (uint32_t i = 0; i < m_states.size() && m_setup.downlink; ++i)
    {
        const State& state = m_states[i];
        const TwtFlowSpec& flow = m_members[i].flow;
        if (!state.ended)
        {
            OfferDownlink(i, view);
        }
        unasked = unasked || (state.IsListening() && state.lastPolled < m_end - m_duration);
        if (!state.bursts.empty() && flow.declared)
        {
            service = std::min(service, state.bursts.front().service);
        }
        else if (state.bursts.empty() ? state.IsListening() && state.lastPolled < m_end - m_duration
                                      : !flow.saturated)
        {
            service = std::min(service, m_end - m_now); // a poll, or packets with no deadline
        }
    }
    return m_downlink.HasData() && OrderRestricted(unasked).value_or(m_downlink.GoesFirst(service));
}

void
TwtExchangePolicy::PrepareCandidates(bool optimistic)
{
    const double start =
        m_now + m_ruLayouts->GetTiming().basic[1] / 2; // of the PPDU, or just after
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        Member& member = m_members[i];
        State& state = m_states[i];
        TwtCandidate& candidate = m_block.candidates[i];
        state.bursts.clear();
        candidate.backlog = 0;
        for (const auto& burst : state.estimate.GetBursts(
                 m_now,
                 state.status.optional ? state.asleepSince.value_or(m_end - m_duration) : m_now))
        {
            if (const double deadline = optimistic ? burst.latest : burst.GetDeadline();
                deadline > start && state.IsListening())
            {
                state.bursts.push_back(
                    {burst.packets, deadline - start, GetTime().GetService(deadline), burst.begun});
                candidate.backlog += burst.packets;
            }
        }
        candidate.held = std::min(candidate.backlog, state.status.limit);
        if (candidate.held == 0)
        {
            continue;
        }
        if (candidate.packetSize != member.flow.packetSize)
        {
            candidate.packetSize = member.flow.packetSize;
            candidate.thresholds = &m_ruLayouts->GetThresholds(candidate.packetSize);
        }
        m_view->GetGains(i, m_floor, member.gains.data());
        member.account.AdvanceTo(m_now);
        candidate.gains = member.gains.data();
        candidate.bursts = &state.bursts;
        candidate.share = (state.delivered + 1) / (state.arrived + 1);
        candidate.declared = member.flow.declared;
        candidate.powerQueue = member.account.GetQueue();
        candidate.powerPrice = member.account.GetPrice();
        candidate.credit = m_setup.allocator->IsBudgetEnforced() ? member.account.GetCredit() : 1e9;
    }
    WeighUndeclared();
}

void
TwtExchangePolicy::WeighUndeclared()
{
    // A saturated flow's backlog would pass for packets that have its station's other deadlines.
    const auto sharesAir = [this](uint32_t i) {
        const TwtFlowSpec& flow = m_members[i].flow;
        return !flow.declared ||
               (flow.backlogged && (flow.oneTid || m_states[i].status.mayHoldHigher));
    };
    double least = HUGE_VAL;
    bool deadlines = false;
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        m_block.candidates[i].weight = m_members[i].flow.weight;
        deadlines = deadlines || (!sharesAir(i) && m_block.candidates[i].held > 0);
        if (sharesAir(i) && m_block.candidates[i].held > 0)
        {
            least = std::min(least, m_states[i].airtime / m_members[i].flow.weight);
        }
    }
    for (uint32_t i = 0; i < m_members.size() && least < HUGE_VAL; ++i)
    {
        if (const TwtFlowSpec& flow = m_members[i].flow; sharesAir(i) && flow.weight > 0)
        {
            // Steep, since the allocator would otherwise prefer whoever sends packets fastest.
            const double share =
                (least + m_block.length) / (m_states[i].airtime / flow.weight + m_block.length);
            m_block.candidates[i].weight =
                flow.weight * flow.packetSize / 1500 * std::pow(std::min(share, 1.0), 8) *
                (flow.backlogged && deadlines && (flow.saturated || !flow.oneTid) ? SATURATED_WORTH
                                                                                  : 1);
        }
    }
}

bool
TwtExchangePolicy::MayHoldHigher(uint32_t member) const
{
    return m_states[member].status.mayHoldHigher &&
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
                       state.lastPolled < asked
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
            const double need = m_ruLayouts->GetLink(0).GetAirtime(m_members[i].flow.packetSize,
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
    m_view->GetGains(member, m_floor, m_members[member].gains.data());
    m_members[member].account.AdvanceTo(m_now);
    const uint32_t ru = *std::max_element(free.begin(), free.end(), [&](uint32_t a, uint32_t b) {
        return GetGain(member, a) < GetGain(member, b);
    });
    const double airtime =
        m_ruLayouts->GetLink(ru).GetReportAirtime(0, m_states[member].status.tids);
    const auto& thresholds = m_ruLayouts->GetThresholds(0);
    const double allowed = GetPollCredit(member, m_now - m_states[member].lastPolled);
    // Above MCS 7 a report is no more than a symbol shorter.
    for (int mcs = 7; mcs >= 0; --mcs)
    {
        const double power = m_ruLayouts->GetLink(ru).GetPowers().AtLeast(
            thresholds[mcs] * (mcs > 0 ? margin : 1) / GetGain(member, ru));
        if (power * airtime <= allowed)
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
               !m_states[i].bursts.empty() || m_states[i].status.optional;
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
            m_ruLayouts->GetLink(grant->ru).GetReportAirtime(grant->mcs,
                                                             m_states[*member].status.tids));
        if (airtime + m_ruLayouts->GetTiming().poll[m_step.grants.size() + 1] <= m_block.left)
        {
            m_step.kind = TwtServiceStep::POLL;
            m_step.airtime = airtime;
            m_step.grants.push_back(*grant);
            m_states[*member].unanswered = std::exchange(m_states[*member].lastPolled, m_now);
            free.erase(std::find(free.begin(), free.end(), grant->ru));
        }
    }
    return !m_step.grants.empty();
}

bool
TwtExchangePolicy::Allocate()
{
    const auto& timing = m_ruLayouts->GetTiming();
    m_block.airtime = std::min(timing.longest, m_block.left - timing.basic[1]);
    for (bool optimistic : {false, true})
    {
        if (optimistic)
        {
            PrepareCandidates(true);
        }
        const bool held = std::any_of(m_block.candidates.begin(),
                                      m_block.candidates.end(),
                                      [](const TwtCandidate& c) { return c.held > 0; });
        if (held && m_block.airtime > 0 && RunAllocator())
        {
            if (const char* fault = m_block.FindLayoutFault(m_step.grants))
            {
                RefuseGrant(fault, "see TwtAllocator::ChoosesLayout()");
            }
            m_step.airtime = m_block.GetAirtime(m_step.grants);
            for (const TwtGrant& grant : m_step.grants)
            {
                const auto& rus = m_ruLayouts->GetRus();
                m_states[grant.candidate].airtime +=
                    m_step.airtime * rus[grant.ru].units / rus.front().units;
            }
            m_closed = IsLastTrigger();
            m_step.more = !m_closed;
            return true;
        }
    }
    return false;
}

bool
TwtExchangePolicy::CanDoze(uint32_t member) const
{
    return CanWait(member) && !m_states[member].hasPendingFrames &&
           m_members[member].flow.downlinkDeadline >= m_interval + m_duration;
}

bool
TwtExchangePolicy::CanWait(uint32_t member) const
{
    const State& state = m_states[member];
    return m_setup.earlyEnd &&
           (state.status.optional || m_members[member].flow.deadline >= m_interval + m_duration ||
            state.estimate.GetNextChange() >= m_end);
}

bool
TwtExchangePolicy::IsLastTrigger() const
{
    const auto& overhead = m_ruLayouts->GetTiming().basic;
    if (!m_setup.earlyEnd ||
        m_block.left - m_step.airtime - overhead[m_step.grants.size()] < 2 * overhead[1])
    {
        return m_setup.earlyEnd;
    }
    std::vector<uint32_t> granted(m_members.size());
    for (const TwtGrant& grant : m_step.grants)
    {
        granted[grant.candidate] = grant.packets;
    }
    for (uint32_t i = 0; i < m_states.size(); ++i)
    {
        const State& state = m_states[i];
        // A grant for what was left last time may uncover more, which would always be a period
        // behind.
        const bool unasked =
            ((granted[i] == 0 && state.status.optional) ||
             (!state.status.optional && state.estimate.GetUnknownFrom() < m_end - m_duration)) &&
            state.lastPolled < m_end - m_duration;
        // Packets of unknown sizes may not all fit, so the response must say that they did.
        const bool unsure =
            granted[i] > 0 && (!m_members[i].flow.declared || m_members[i].flow.mixed);
        if (state.IsListening() &&
            (!CanDoze(i) || unasked || unsure || granted[i] < m_block.candidates[i].backlog))
        {
            return false;
        }
    }
    return true;
}

bool
TwtExchangePolicy::EndPeriod(bool singly)
{
    std::optional<uint32_t> first;
    bool all = true;
    for (uint32_t i = 0; i < m_states.size(); ++i)
    {
        if (const State& state = m_states[i]; !state.ended)
        {
            const bool done = CanDoze(i) && (state.bursts.empty() || m_closed);
            first = done && !first ? i : first;
            all = all && done;
        }
    }
    if (!first || (singly && all) ||
        m_block.left < m_ruLayouts->GetTiming().release * (all ? 2 : END_GAIN))
    {
        return false;
    }
    m_step.kind = TwtServiceStep::END;
    m_step.member = all ? std::nullopt : first;
    return true;
}

} // namespace ns3
