// SPDX-License-Identifier: GPL-2.0-only

#include "twt-block-policy.h"

#include "ns3/assert.h"

#include <algorithm>
#include <utility>

namespace ns3
{

TwtBlockPolicy::TwtBlockPolicy(const Setup& setup)
    : TwtServicePolicy(setup, setup.group.GetDutyCycle(setup.block)),
      m_blocksSeconds(static_cast<double>(setup.group.GetBlocks(setup.block)) * m_blockSeconds),
      m_timeline(setup.group, setup.block, setup.link->GetRuLayouts()),
      m_poller(setup.link->GetMaxAirtime())
{
    NS_ASSERT(setup.exactBacklogs || setup.link->GetRuLayouts() != nullptr);
}

void
TwtBlockPolicy::Add(const TwtFlowSpec& flow)
{
    TwtServicePolicy::Add(flow);
    if (!m_setup.exactBacklogs)
    {
        m_poller.Add(m_members.back(), -m_setup.group.interval.GetNanoSeconds());
    }
    m_rates.emplace_back();
    TwtCandidate& candidate = m_block.candidates.back();
    candidate.powerCap = m_members.back().rateModel->GetPowers().GetMaximum();
    // The paper holds its baselines to the average in every block, though they mostly sleep.
    candidate.steadyPower =
        std::min(m_mode.EnforcesBudgets() ? flow.budget / m_dutyCycle : flow.budget,
                 candidate.powerCap);
    m_lastUse.resize(m_block.rus + m_members.size());
    m_ratesAirtime = 0;
}

void
TwtBlockPolicy::Remove(uint32_t member)
{
    TwtServicePolicy::Remove(member);
    if (!m_setup.exactBacklogs)
    {
        m_poller.Remove(member);
    }
    m_rates.erase(m_rates.begin() + member);
    m_ratesAirtime = 0;
}

void
TwtBlockPolicy::SetPacketSize(uint32_t member, uint32_t packetSize)
{
    if (std::exchange(m_members[member].flow.packetSize, packetSize) != packetSize)
    {
        m_ratesAirtime = 0;
    }
}

const TwtServiceStep&
TwtBlockPolicy::Next(double now, double periodStart, TwtGroupView& view)
{
    if (m_setup.exactBacklogs && !m_setup.downlink)
    {
        return DecideUplink(now, m_setup.link->GetMaxAirtime(), view);
    }
    ResetStep();
    if (m_setup.exactBacklogs)
    {
        NextOnBacklogs({now, periodStart, m_blocksSeconds, m_interval}, view);
    }
    else
    {
        NextOnReports({now, periodStart, m_setup.group.duration.GetSeconds(), m_interval}, view);
    }
    CountUplink();
    return m_step;
}

const TwtServiceStep&
TwtBlockPolicy::DecideUplink(double now, double airtime, TwtGroupView& view)
{
    ResetStep();
    ReadBacklogs(view);
    m_step.until = now + m_blockSeconds;
    Allocate(now, airtime);
    return m_step;
}

void
TwtBlockPolicy::NextOnBacklogs(const TwtPeriodTime& time, TwtGroupView& view)
{
    ReadBacklogs(view);
    m_step.until = time.now + m_blockSeconds;
    const bool downlinkFirst = ReadDownlink(time, view);
    if (!(downlinkFirst && m_downlink.Allocate(m_step)) &&
        !Allocate(time.now, m_setup.link->GetMaxAirtime()) && !downlinkFirst)
    {
        m_downlink.Allocate(m_step);
    }
}

void
TwtBlockPolicy::NextOnReports(const TwtPeriodTime& time, TwtGroupView& view)
{
    ReadRestricted(view);
    m_timeline.MoveTo(time.now, time.start, std::min<std::size_t>(m_members.size(), m_block.rus));
    const bool downlinkFirst = ReadDownlink(time, view);
    if (downlinkFirst && m_downlink.Allocate(m_step))
    {
        return;
    }
    if (m_timeline.HasBlocksLeft())
    {
        DecideOnReports(time.now, view);
    }
    if (m_step.kind == TwtServiceStep::WAIT)
    {
        if (!downlinkFirst && m_downlink.Allocate(m_step))
        {
            return; // the uplink may still have the rest of this block
        }
        m_timeline.SkipBlock();
    }
    const bool last = !m_timeline.HasBlocksLeft();
    if (last && m_step.kind == TwtServiceStep::DATA && m_downlink.HasData())
    {
        m_step.until = time.now; // the downlink gets what the uplink leaves of its last block
        return;
    }
    const bool over = last || (m_step.kind == TwtServiceStep::END && !m_step.member);
    m_step.until =
        TwtBlockTimeline::ToSpan(over ? m_timeline.GetPeriodEndNs() : m_timeline.GetBlockStartNs());
}

void
TwtBlockPolicy::DecideOnReports(double now, TwtGroupView& view)
{
    const bool busy = ReadReports(now, view);
    const auto end = FindEnd(view);
    if (end && (!busy || m_timeline.CostsNoBlock(m_timeline.GetNullFrameNs())))
    {
        m_step = *end;
        return;
    }
    if (Poll(false))
    {
        return;
    }
    const double limit = std::min(m_setup.link->GetMaxAirtime(), m_timeline.GetAirtimeLeft(false));
    if (limit > 0 && Allocate(now, limit))
    {
        m_timeline.UseBlock(m_step.airtime);
        m_step.more = m_timeline.HasBlocksLeft() || !m_setup.earlyEnd;
        for (uint32_t i = 0; i < m_members.size() && !m_step.more; ++i)
        {
            m_step.more = view.HasPendingFrames(i);
        }
    }
    else if (end)
    {
        m_step = *end;
    }
    else
    {
        Poll(true);
    }
}

bool
TwtBlockPolicy::Poll(bool idle)
{
    return m_mode.PollsBacklogs() && m_poller.Poll(m_members, m_timeline, idle, m_step);
}

std::optional<TwtServiceStep>
TwtBlockPolicy::FindEnd(const TwtGroupView& view) const
{
    if (!m_setup.earlyEnd || !m_mode.PollsBacklogs())
    {
        return std::nullopt;
    }
    // The deadline that lets a packet wait for the end of the next period, less a rounding error
    const double patience = (m_setup.group.interval + m_setup.group.duration).GetSeconds() - 5e-10;
    std::optional<uint32_t> first;
    bool all = true;
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        if (!m_poller.IsDozing(i))
        {
            const bool done = m_poller.IsEmpty(i, m_timeline) &&
                              GetShortestDeadline(i) >= patience && !view.HasPendingFrames(i);
            first = done && !first ? i : first;
            all = all && done;
        }
    }
    // An EOSP frame to all members is sent only if they then sleep for as long as it takes. One to
    // a single member must save it a whole block.
    const int64_t leastNs = all ? 2 * m_timeline.GetNullFrameNs() : m_setup.block.GetNanoSeconds();
    if (!first || m_timeline.GetPeriodEndNs() - m_timeline.GetNowNs() < leastNs)
    {
        return std::nullopt;
    }
    TwtServiceStep end;
    end.kind = TwtServiceStep::END;
    end.member = all ? std::nullopt : first;
    return end;
}

bool
TwtBlockPolicy::ReadReports(double now, TwtGroupView& view)
{
    bool busy = false;
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        const TwtGroupView::Status status = view.GetStatus(i);
        SetPacketSize(i, status.packetSize);
        const TwtGroupView::Backlog backlog = m_poller.Read(i, m_members[i], status, view);
        m_block.candidates[i].backlog = backlog.earlier;
        m_block.candidates[i].held = backlog.least;
        m_members[i].account.AdvanceTo(now);
        busy = busy || backlog.least > 0;
    }
    return busy;
}

void
TwtBlockPolicy::ReadBacklogs(TwtGroupView& view)
{
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        const TwtGroupView::Backlog backlog = view.GetBacklog(i);
        m_block.candidates[i].backlog = backlog.earlier;
        m_block.candidates[i].held = backlog.least;
        m_members[i].ReadGains(view, i, 0);
    }
    ReadRestricted(view);
}

bool
TwtBlockPolicy::ReadDownlink(const TwtPeriodTime& time, TwtGroupView& view)
{
    m_downlink.Begin(time);
    bool saturated = true;
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        OfferDownlink(i, view);
        saturated = saturated && m_members[i].flow.saturated;
    }
    // This policy does not know the ages of uplink packets, so it takes all as due in this period.
    // But none is due if all flows are saturated, or if the AP does not poll and so knows of none.
    saturated = saturated || !m_mode.PollsBacklogs();
    return m_downlink.HasData() &&
           OrderRestricted(!m_setup.exactBacklogs && !m_poller.HasPolled(m_timeline))
               .value_or(m_downlink.GoesFirst(saturated ? HUGE_VAL
                                                        : time.start + time.duration - time.now));
}

void
TwtBlockPolicy::NotifyResponse(uint32_t /* member */,
                               uint32_t /* delivered */,
                               uint32_t /* least */,
                               uint32_t /* most */)
{
    // A block's allocation needs only the totals, which the view has.
}

bool
TwtBlockPolicy::SolicitsReports() const
{
    return !m_setup.exactBacklogs;
}

std::unique_ptr<TwtStepClock>
TwtBlockPolicy::MakeClock(int64_t endNs) const
{
    // Whole blocks have no time for polls.
    return m_setup.exactBacklogs
               ? TwtStepClock::MakeSlotted(m_setup.group, m_setup.block, endNs)
               : TwtStepClock::MakeContinuous(m_setup.group,
                                              m_setup.link->GetRuLayouts()->GetTiming(),
                                              m_members.size(),
                                              endNs);
}

TwtServicePolicy::Ru
TwtBlockPolicy::GetRu(uint32_t ru) const
{
    return {ru, m_setup.link->GetLayout().tones};
}

double
TwtBlockPolicy::GetGain(uint32_t member, uint32_t ru) const
{
    return m_members[member].gains[ru];
}

bool
TwtBlockPolicy::CanDeliver(uint32_t member, double power) const
{
    const auto& gains = m_members[member].gains;
    const auto& rates = m_rates[member];
    return !rates.empty() &&
           rates.front().snr <= m_members[member].rateModel->GetPowers().AtMost(power) *
                                    *std::max_element(gains.begin(), gains.end());
}

double
TwtBlockPolicy::GetPowerCap(uint32_t member) const
{
    return m_block.candidates[member].powerCap;
}

bool
TwtBlockPolicy::Allocate(double now, double airtime)
{
    PrepareCandidates(now, airtime);
    if (!RunAllocator())
    {
        return false;
    }
    ++m_allocations;
    for (const TwtGrant& grant : m_step.grants)
    {
        CheckGrant(grant);
        // Every TB PPDU is padded to the longest.
        const Member& member = m_members[grant.candidate];
        m_step.airtime = std::max(
            m_step.airtime,
            member.rateModel->GetAirtime(member.flow.packetSize, grant.mcs, grant.packets));
    }
    return true;
}

void
TwtBlockPolicy::PrepareCandidates(double now, double airtime)
{
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        Member& member = m_members[i];
        TwtCandidate& candidate = m_block.candidates[i];
        if (airtime != m_ratesAirtime)
        {
            m_rates[i] =
                member.rateModel->GetRatesUpTo(member.flow.maxMcs, member.flow.packetSize, airtime);
        }
        candidate.rates = &m_rates[i];
        candidate.gains = member.gains.data();
        member.account.AdvanceTo(now);
        candidate.powerQueue = member.account.GetQueue();
        if (m_mode.EnforcesBudgets())
        {
            candidate.powerPrice = member.account.GetPrice();
            candidate.powerCap = std::min(member.account.GetCredit() / airtime,
                                          member.rateModel->GetPowers().GetMaximum());
        }
    }
    m_ratesAirtime = airtime;
}

void
TwtBlockPolicy::CheckGrant(const TwtGrant& grant)
{
    const char* fix = "give each candidate and RU once, through TwtBlock::MakeGrant()";
    if (grant.candidate >= m_members.size() || grant.ru >= m_block.rus)
    {
        RefuseGrant("names a candidate or an RU that does not exist", fix);
    }
    if (std::exchange(m_lastUse[grant.ru], m_allocations) == m_allocations ||
        std::exchange(m_lastUse[m_block.rus + grant.candidate], m_allocations) == m_allocations)
    {
        RefuseGrant("repeats a candidate or an RU", fix);
    }
    const TwtCandidate& station = m_block.candidates[grant.candidate];
    if (grant.power > station.powerCap * (1 + 1e-9) ||
        m_members[grant.candidate].rateModel->GetPowers().AtLeast(grant.power) != grant.power)
    {
        RefuseGrant("has a power that the station cannot use", fix);
    }
    if (std::none_of(station.rates->begin(), station.rates->end(), [&](const TwtRate& rate) {
            return rate.mcs == grant.mcs && rate.packets >= grant.packets &&
                   rate.snr <= grant.power * station.gains[grant.ru] * (1 + 1e-9);
        }))
    {
        RefuseGrant("asks for more than its RU carries at that power", fix);
    }
}

} // namespace ns3
