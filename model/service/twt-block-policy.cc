// SPDX-License-Identifier: GPL-2.0-only

#include "twt-block-policy.h"

#include "ns3/assert.h"

#include <utility>

namespace ns3
{

TwtBlockPolicy::TwtBlockPolicy(const Setup& setup)
    : TwtServicePolicy(setup, setup.group.GetDutyCycle(setup.block)),
      m_blockNs(setup.block.GetNanoSeconds()),
      m_blocks(setup.group.GetBlocks(setup.block)),
      m_lastLengthNs(m_blockNs)
{
    NS_ASSERT(setup.exactBacklogs || setup.link->GetRuLayouts() != nullptr);
}

void
TwtBlockPolicy::Add(const TwtFlowSpec& flow)
{
    TwtServicePolicy::Add(flow);
    m_states.push_back({-m_setup.group.interval.GetNanoSeconds()});
    TwtCandidate& candidate = m_block.candidates.back();
    candidate.powerCap = m_block.powers->GetMaximum();
    // The paper holds its baselines to the average in every block, though they mostly sleep.
    candidate.steadyPower =
        std::min(m_setup.allocator->IsBudgetEnforced() ? flow.budget / m_dutyCycle : flow.budget,
                 candidate.powerCap);
    m_lastUse.resize(m_block.rus + m_members.size());
    m_ratesAirtime = 0;
}

void
TwtBlockPolicy::Remove(uint32_t member)
{
    TwtServicePolicy::Remove(member);
    m_states.erase(m_states.begin() + member);
    m_ratesAirtime = 0;
}

void
TwtBlockPolicy::SetPacketSize(uint32_t member, uint32_t packetSize)
{
    if (std::exchange(m_members[member].flow.packetSize, packetSize) != packetSize)
    {
        m_states[member].floor = 0;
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
    if (!m_setup.exactBacklogs)
    {
        ReadRestricted(view);
        NextOnReports(now, periodStart, view);
        CountUplink();
        return m_step;
    }
    ReadExactly(view);
    m_step.until = now + m_blockSeconds;
    const bool downlinkFirst =
        ReadDownlink({now, periodStart, static_cast<double>(m_blocks) * m_blockSeconds, m_interval},
                     view);
    if (!(downlinkFirst && m_downlink.Allocate(m_step)) &&
        !Allocate(now, m_setup.link->GetMaxAirtime()) && !downlinkFirst)
    {
        m_downlink.Allocate(m_step);
    }
    CountUplink();
    return m_step;
}

const TwtServiceStep&
TwtBlockPolicy::DecideUplink(double now, double airtime, TwtGroupView& view)
{
    ResetStep();
    ReadExactly(view);
    m_step.until = now + m_blockSeconds;
    Allocate(now, airtime);
    return m_step;
}

void
TwtBlockPolicy::ReadExactly(TwtGroupView& view)
{
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        const TwtGroupView::Backlog backlog = view.GetBacklog(i);
        m_block.candidates[i].backlog = backlog.earlier;
        m_block.candidates[i].held = backlog.least;
        ReadGains(i, 0, view);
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
        OfferDownlink(i, time.now, view);

        saturated = saturated && m_members[i].flow.saturated;
    }
    // Blocks know no ages of packets, so the uplink's are all due in this period. An allocator that
    // ignores backlogs cannot tell whether any is.
    saturated = saturated || !m_mode.PollsBacklogs();
    return m_downlink.HasData() &&
           OrderRestricted(!m_setup.exactBacklogs && !m_polled)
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
               : TwtStepClock::MakeContinuous(m_setup.group, GetTiming(), m_members.size(), endNs);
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
    const auto& rates = m_states[member].rates;
    return !rates.empty() && rates.front().snr <= m_block.powers->AtMost(power) *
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
        m_step.airtime =
            std::max(m_step.airtime,
                     m_setup.link->GetAirtime(m_members[grant.candidate].flow.packetSize,
                                              grant.mcs,
                                              grant.packets));
    }
    return true;
}

void
TwtBlockPolicy::PrepareCandidates(double now, double airtime)
{
    const bool enforced = m_setup.allocator->IsBudgetEnforced();
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        Member& member = m_members[i];
        TwtCandidate& candidate = m_block.candidates[i];
        if (airtime != m_ratesAirtime)
        {
            m_states[i].rates =
                m_setup.link->GetRatesUpTo(member.flow.maxMcs, member.flow.packetSize, airtime);
            candidate.rates = &m_states[i].rates;
            candidate.gains = member.gains.data();
        }
        member.account.AdvanceTo(now);
        candidate.powerQueue = member.account.GetQueue();
        if (enforced)
        {
            candidate.powerPrice = member.account.GetPrice();
            candidate.powerCap =
                std::min(member.account.GetCredit() / airtime, m_block.powers->GetMaximum());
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
        m_block.powers->AtLeast(grant.power) != grant.power)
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
