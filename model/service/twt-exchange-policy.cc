// SPDX-License-Identifier: GPL-2.0-only

#include "twt-exchange-policy.h"

#include "twt-airtime-fairness.h"
#include "twt-exchange-member.h"
#include "twt-exchange-poller.h"

#include "ns3/assert.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace ns3
{

namespace
{

/// Members are sent to sleep one by one, ahead of data, only while so many of the longest PPDUs
/// still fit the period. Doing so always loses a fifth of the packets under overload.
constexpr double LONG_PERIOD_PPDUS = 2;
/// The joules that stand for no limit.
constexpr double UNLIMITED_CREDIT = 1e9;

} // namespace

TwtExchangePolicy::TwtExchangePolicy(const Setup& setup)
    : TwtServicePolicy(setup,
                       setup.group.duration.GetSeconds() / setup.group.interval.GetSeconds()),
      m_ruLayouts(setup.link->GetRuLayouts()),
      m_duration(setup.group.duration.GetSeconds())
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
    m_states.emplace_back(m_members.back(), m_setup);
    m_block.candidates.back().powers = &m_members.back().ruLayouts->GetRateModel(0).GetPowers();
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
    return m_states[member].HasEnded();
}

void
TwtExchangePolicy::NotifyResponse(uint32_t member,
                                  uint32_t delivered,
                                  uint32_t least,
                                  uint32_t most)
{
    const auto& timing = m_ruLayouts->GetTiming();
    const double began = m_now + timing.poll[1] - timing.wait;
    m_states[member].NotifyResponse(m_members[member].flow, m_now, began, delivered, least, most);
}

void
TwtExchangePolicy::NotifySilence(uint32_t member)
{
    m_states[member].NotifySilence(GetTime().start);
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
        const TwtMcsLinkModel& model = m_members[member].ruLayouts->GetRateModel(ru);
        const auto rates =
            model.GetRates(m_members[member].flow.packetSize, std::max(m_block.airtime, 0.0));
        if (!rates.empty() &&
            rates.front().snr <= model.GetPowers().AtMost(power) * GetGain(member, ru))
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
        m_members[member].ruLayouts->GetRateModel(0).GetAirtime(m_members[member].flow.packetSize,
                                                                m_ruLayouts->GetMcsCount() - 1,
                                                                1);
    return m_block.candidates[member].credit / shortest;
}

TwtExchangeTime
TwtExchangePolicy::GetTime() const
{
    return {{m_now, m_end - m_duration, m_duration, m_interval},
            m_end,
            m_block.left,
            m_blockSeconds};
}

const TwtServiceStep&
TwtExchangePolicy::Next(double now, double periodStart, TwtGroupView& view)
{
    ResetStep();
    m_step.until = now;
    ReadMembers(now, periodStart, view);
    PrepareCandidates(false, view);
    const bool downlinkFirst = ReadDownlink(view);
    const bool longPeriod = m_block.left > LONG_PERIOD_PPDUS * m_ruLayouts->GetTiming().longest;
    const bool busy =
        (downlinkFirst && longPeriod && DismissIdle(view)) ||
        (downlinkFirst && m_downlink.Allocate(m_step)) ||
        (!m_closed && (Poll(view) || (longPeriod && EndPeriod(true)) || Allocate(view))) ||
        (!downlinkFirst && m_downlink.Allocate(m_step));
    CountUplink();
    if (!busy)
    {
        EndOrWait();
    }
    for (uint32_t i = 0;
         (m_step.kind == TwtServiceStep::END || !m_step.more) && i < m_states.size();
         ++i)
    {
        if (m_step.EndsPeriodFor(i))
        {
            m_states[i].EndPeriod();
        }
    }
    return m_step;
}

void
TwtExchangePolicy::EndOrWait()
{
    // Members that are awake only for bursts that were turned down have nothing to wait for.
    const auto mayLeave = [](const TwtExchangeMember& state) {
        return state.HasEnded() || state.GetStatus().optional;
    };
    m_closed = m_closed || (m_mode.TurnsBurstsDown() &&
                            std::all_of(m_states.begin(), m_states.end(), mayLeave));
    if (!EndPeriod(false))
    {
        const bool over = (m_closed && !m_downlink.HasData()) ||
                          std::all_of(m_states.begin(),
                                      m_states.end(),
                                      std::mem_fn(&TwtExchangeMember::HasEnded));
        m_step.until = over ? m_end : std::min(m_now + m_blockSeconds, m_end);
    }
}

void
TwtExchangePolicy::ReadMembers(double now, double periodStart, const TwtGroupView& view)
{
    const bool begins = std::exchange(m_end, periodStart + m_duration) != periodStart + m_duration;
    m_now = now;
    m_closed = m_closed && !begins;
    m_block.left = m_end - now - TwtServiceStep::GUARD + m_ruLayouts->GetTiming().wait;
    for (uint32_t i = 0; i < m_states.size(); ++i)
    {
        m_states[i].Read(view, i);
        m_members[i].flow.packetSize = m_states[i].GetStatus().packetSize;
        if (begins)
        {
            m_states[i].BeginPeriod(m_members[i].flow, GetTime());
        }
    }
}

void
TwtExchangePolicy::PrepareCandidates(bool optimistic, const TwtGroupView& view)
{
    const TwtExchangeTime time = GetTime();
    // The TB PPDU starts after the trigger, which takes a little under half of the exchange's
    // overhead.
    const double ppduStart = m_now + m_ruLayouts->GetTiming().basic[1] / 2;
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        Member& member = m_members[i];
        TwtExchangeMember& state = m_states[i];
        TwtCandidate& candidate = m_block.candidates[i];
        candidate.backlog = state.ListBursts(time, ppduStart, optimistic);
        candidate.held = std::min(candidate.backlog, state.GetStatus().limit);
        if (candidate.held == 0)
        {
            continue;
        }
        if (candidate.packetSize != member.flow.packetSize)
        {
            candidate.packetSize = member.flow.packetSize;
            candidate.thresholds =
                &member.ruLayouts->GetThresholds(candidate.packetSize, member.flow.maxMcs);
        }
        member.ReadGains(view, i, state.GetGainFloor());
        member.account.AdvanceTo(m_now);
        candidate.gains = member.gains.data();
        candidate.bursts = &state.GetBursts();
        candidate.share = state.GetDeliveredShare();
        candidate.declared = member.flow.declared;
        candidate.powerQueue = member.account.GetQueue();
        candidate.powerPrice = member.account.GetPrice();
        candidate.credit = m_mode.EnforcesBudgets() ? member.account.GetCredit() : UNLIMITED_CREDIT;
    }
    TwtWeighForFairness(m_members, m_states, m_block);
}

bool
TwtExchangePolicy::ReadDownlink(TwtGroupView& view)
{
    const TwtExchangeTime time = GetTime();
    m_downlink.Begin(time);
    ReadRestricted(view);
    bool anyUnpolled = false;
    double service = HUGE_VAL; // until the uplink's first deadline
    for (uint32_t i = 0; i < m_states.size() && m_setup.downlink; ++i)
    {
        const TwtExchangeMember& state = m_states[i];
        const TwtFlowSpec& flow = m_members[i].flow;
        if (!state.HasEnded())
        {
            OfferDownlink(i, view);
        }
        anyUnpolled = anyUnpolled || state.IsUnpolled(time);
        if (!state.GetBursts().empty() && flow.declared)
        {
            service = std::min(service, state.GetBursts().front().service);
        }
        else if (state.GetBursts().empty() ? state.IsUnpolled(time) : !flow.saturated)
        {
            // A poll is due in this period, as are packets with no deadline.
            service = std::min(service, m_end - m_now);
        }
    }
    return m_downlink.HasData() &&
           OrderRestricted(anyUnpolled).value_or(m_downlink.GoesFirst(service));
}

bool
TwtExchangePolicy::Poll(const TwtGroupView& view)
{
    return TwtExchangePoller(m_setup, m_members, m_states, GetTime(), view).Poll(m_step);
}

bool
TwtExchangePolicy::Allocate(const TwtGroupView& view)
{
    const auto& timing = m_ruLayouts->GetTiming();
    m_block.airtime = std::min(timing.longest, m_block.left - timing.basic[1]);
    const auto run = [this] {
        return m_block.airtime > 0 &&
               std::any_of(m_block.candidates.begin(),
                           m_block.candidates.end(),
                           [](const TwtCandidate& station) { return station.held > 0; }) &&
               RunAllocator();
    };
    if (!run())
    {
        // With nothing else to send, bursts that have probably expired are worth a try.
        PrepareCandidates(true, view);
        if (!run())
        {
            return false;
        }
    }
    if (const char* fault = m_block.FindLayoutFault(m_step.grants))
    {
        RefuseGrant(fault, "see TwtAllocator::ChoosesLayout()");
    }
    m_step.airtime = m_block.GetAirtime(m_step.grants);
    const auto& rus = m_ruLayouts->GetRus();
    for (const TwtGrant& grant : m_step.grants)
    {
        m_states[grant.candidate].NotifyGrant(m_now,
                                              grant.packets,
                                              m_step.airtime * rus[grant.ru].units /
                                                  rus.front().units);
    }
    m_closed = IsLastTrigger();
    m_step.more = !m_closed;
    return true;
}

bool
TwtExchangePolicy::IsLastTrigger() const
{
    const double length = m_ruLayouts->GetTiming().basic[m_step.grants.size()];
    if (!m_setup.earlyEnd || m_block.IsTooShort(m_block.left - m_step.airtime - length))
    {
        return m_setup.earlyEnd;
    }
    std::vector<uint32_t> granted(m_members.size());
    for (const TwtGrant& grant : m_step.grants)
    {
        granted[grant.candidate] = grant.packets;
    }
    const TwtExchangeTime time = GetTime();
    for (uint32_t i = 0; i < m_states.size(); ++i)
    {
        if (!m_states[i].IsDoneAfter(m_members[i].flow, time, granted[i]))
        {
            return false;
        }
    }
    return true;
}

bool
TwtExchangePolicy::DismissIdle(const TwtGroupView& view)
{
    bool any = false;
    for (uint32_t i = 0; i < m_states.size(); ++i)
    {
        const TwtExchangeMember& state = m_states[i];
        any = any || (state.IsListening() && state.GetBursts().empty() &&
                      state.CanDoze(m_members[i].flow, GetTime()));
    }
    return any && !m_closed && !m_setup.group.restricted && (Poll(view) || EndPeriod(true));
}

bool
TwtExchangePolicy::EndPeriod(bool singly)
{
    const TwtExchangeTime time = GetTime();
    std::optional<uint32_t> first;
    bool all = true;
    for (uint32_t i = 0; i < m_states.size(); ++i)
    {
        if (const TwtExchangeMember& state = m_states[i]; !state.HasEnded())
        {
            const bool done =
                state.CanDoze(m_members[i].flow, time) && (state.GetBursts().empty() || m_closed);
            first = done && !first ? i : first;
            all = all && done;
        }
    }
    if (!first || (singly && all) || m_block.left < m_ruLayouts->GetTiming().release)
    {
        return false;
    }
    m_step.kind = TwtServiceStep::END;
    m_step.member = all ? std::nullopt : first;
    return true;
}

} // namespace ns3
