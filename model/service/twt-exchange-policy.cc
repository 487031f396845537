// SPDX-License-Identifier: GPL-2.0-only

#include "twt-exchange-policy.h"

#include "twt-exchange-state.h"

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

/// The gain of the bands at which 26 tones carry a payload in the longest PPDU.
double
FindFloor(const TwtLinkModel& link, uint32_t bytes)
{
    const TwtRuLayouts& layouts = *link.GetRuLayouts();
    const int mcs = std::min(2, layouts.GetRateModel(0).GetMaxMcs());
    const uint32_t ru = layouts.Find(26, 0);
    const std::vector<double> ones(link.GetLayout().count, 1);
    return 1.001 * layouts.GetRateModel(ru).GetThreshold(mcs, bytes) /
           layouts.GetRateModel(ru).GetPowers().GetMaximum() / layouts.GetGain(ru, ones.data());
}

} // namespace

TwtExchangePolicy::TwtExchangePolicy(const Setup& setup)
    : TwtServicePolicy(setup,
                       setup.group.duration.GetSeconds() / setup.group.interval.GetSeconds()),
      m_ruLayouts(setup.link->GetRuLayouts()),
      m_duration(setup.group.duration.GetSeconds()),
      m_shareMemory(std::exp(-m_interval / SHARE_SECONDS)),
      m_floor(setup.largestPacket > 0 ? FindFloor(*setup.link, setup.largestPacket) : 0)
{
    NS_ASSERT(m_ruLayouts != nullptr);
    m_block.ruLayouts = m_ruLayouts;
    m_block.powers = &m_ruLayouts->GetRateModel(0).GetPowers(); // a narrower RU may allow less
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
    // A saturated flow replaces its packets once they are acknowledged, which is after its report.
    if (m_members[member].flow.saturated)
    {
        least = std::max(least, delivered);
        most = std::max(most, delivered);
    }
    state.estimate.NotifyReport(m_now + timing.poll[1] - timing.wait, delivered, least, most);
    state.unanswered.reset();
    state.delivered += delivered;
    // A grant for packets of a known size allows for the rounding of the report.
    const TwtFlowSpec& flow = m_members[member].flow;
    state.mayHoldMore = (!flow.declared || flow.mixed) &&
                        delivered >= std::max(state.granted, 1U) && least == 0 && most > 0;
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
    return {m_ruLayouts->GetRus()[ru].index, m_ruLayouts->GetRateModel(ru).GetLayout().tones};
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
        const auto rates = m_ruLayouts->GetRateModel(ru).GetRates(m_members[member].flow.packetSize,
                                                                  std::max(m_block.airtime, 0.0));
        if (!rates.empty() &&
            rates.front().snr <=
                m_ruLayouts->GetRateModel(ru).GetPowers().AtMost(power) * GetGain(member, ru))
        {
            return true;
        }
    }
    return false;
}

double
TwtExchangePolicy::GetPowerCap(uint32_t member) const
{
    const double shortest =
        m_ruLayouts->GetRateModel(0).GetAirtime(m_members[member].flow.packetSize,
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
    const bool longPeriod = m_block.left > 2 * timing.longest;
    const bool busy = (downlinkFirst && longPeriod && DismissIdle()) ||
                      (downlinkFirst && m_downlink.Allocate(m_step)) ||
                      (!m_closed && (Poll() || (longPeriod && EndPeriod(true)) || Allocate())) ||
                      (!downlinkFirst && m_downlink.Allocate(m_step));
    CountUplink();
    // Members whose bursts were turned down have nothing to wait for.
    m_closed = m_closed || (!busy && m_mode.TurnsBurstsDown() &&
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
            OfferDownlink(i, m_now, view);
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
                m_states[grant.candidate].lastGranted = m_now;
                m_states[grant.candidate].granted = grant.packets;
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
            state.lastPolled < m_end - m_duration &&
            (state.status.optional ? granted[i] == 0
                                   : state.estimate.GetUnknownFrom() < m_end - m_duration);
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
TwtExchangePolicy::DismissIdle()
{
    bool any = false;
    for (uint32_t i = 0; i < m_states.size(); ++i)
    {
        any = any || (m_states[i].IsListening() && m_states[i].bursts.empty() && CanDoze(i));
    }
    return any && !m_closed && !m_setup.group.restricted && (Poll() || EndPeriod(true));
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
