// SPDX-License-Identifier: GPL-2.0-only

#include "twt-block-policy.h"

#include "ns3/assert.h"

namespace ns3
{

// The part of TwtBlockPolicy that fits polls and early ends between its allocations.

namespace
{

double
ToSpan(int64_t ns)
{
    return NanoSeconds(std::max<int64_t>(ns, 0)).GetSeconds();
}

} // namespace

void
TwtBlockPolicy::NextOnReports(double now, double periodStart, TwtGroupView& view)
{
    m_nowNs = TwtToNanoSeconds(now);
    if (const int64_t startNs = TwtToNanoSeconds(periodStart); startNs != m_periodStartNs)
    {
        m_periodStartNs = startNs;
        m_periodEndNs = startNs + m_setup.group.duration.GetNanoSeconds();
        m_nextBlock = 0;
        m_polled = false;
    }
    NS_ASSERT_MSG(m_nowNs >= m_periodStartNs && m_nowNs < m_periodEndNs,
                  "A step must lie in its period");
    m_nextBlock = std::max(m_nextBlock, (m_nowNs - m_periodStartNs) / m_blockNs);
    const bool downlinkFirst =
        ReadDownlink({now, periodStart, m_setup.group.duration.GetSeconds(), m_interval}, view);
    if (downlinkFirst && m_downlink.Allocate(m_step))
    {
        return;
    }
    const int64_t block = m_nextBlock;
    if (m_nextBlock < m_blocks)
    {
        DecideInBlock(now, view);
    }
    if (m_step.kind == TwtServiceStep::WAIT && !downlinkFirst && m_downlink.Allocate(m_step))
    {
        m_nextBlock = block; // the uplink may have the rest of it
        return;
    }
    const bool over =
        m_nextBlock >= m_blocks || (m_step.kind == TwtServiceStep::END && !m_step.member);
    // What the uplink leaves of its last block can go to the downlink.
    const bool spare =
        m_nextBlock >= m_blocks && m_step.kind == TwtServiceStep::DATA && m_downlink.HasData();
    m_step.until = spare ? now : ToSpan(over ? m_periodEndNs : GetBlockStartNs());
}

void
TwtBlockPolicy::DecideInBlock(double now, TwtGroupView& view)
{
    const uint32_t busy = ReadMembers(now, view);
    const auto end = FindEnd(view);
    if (end && (busy == 0 || CostsNoBlock(GetNullFrameNs())))
    {
        m_step = *end;
        return;
    }
    if (Poll(busy, false))
    {
        return;
    }
    const double limit = std::min(m_setup.link->GetMaxAirtime(), GetAirtimeLeft(false));
    if (limit > 0 && Allocate(now, limit))
    {
        m_lastLengthNs = TwtToNanoSeconds(m_step.airtime) + GetOverheadNs(false) +
                         TwtToNanoSeconds(GetTiming().longestWait);
        m_step.more = ++m_nextBlock < m_blocks || !m_setup.earlyEnd;
        for (uint32_t i = 0; i < m_members.size() && !m_step.more; ++i)
        {
            m_step.more = view.HasPendingFrames(i);
        }
    }
    else if (end)
    {
        m_step = *end;
    }
    else if (!Poll(busy, true))
    {
        ++m_nextBlock;
    }
}

uint32_t
TwtBlockPolicy::ReadMembers(double now, TwtGroupView& view)
{
    const TwtLinkModel& link = *m_setup.link;
    uint32_t busy = 0;
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        Member& member = m_members[i];
        State& state = m_states[i];
        state.status = view.GetStatus(i);
        state.backlog = view.GetBacklog(i);
        state.measured = !view.KnowsGains(i) && state.status.tids > 0;
        SetPacketSize(i, state.status.packetSize);
        if (state.floor == 0)
        {
            // A member that has declared no uplink may be sized for a packet that fits no block.
            const auto rates = link.GetRates(member.flow.packetSize, link.GetMaxAirtime());
            state.floor = (rates.empty() ? GetPollLink().GetThreshold(0, 0) : rates.front().snr) /
                          link.GetPowers().GetMaximum() * (1 + 1e-6);
        }
        const bool reachable = state.status.tids > 0;
        if (reachable)
        {
            ReadGains(i, state.floor, view);
        }
        else
        {
            std::fill(member.gains.begin(), member.gains.end(), 0.0);
        }
        TwtCandidate& candidate = m_block.candidates[i];
        candidate.backlog = reachable ? state.backlog.earlier : 0;
        candidate.held = reachable ? state.backlog.least : 0;
        member.account.AdvanceTo(now);
        busy += candidate.held > 0 ? 1 : 0;
    }
    return busy;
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
        if (const State& state = m_states[i]; !state.status.dozing)
        {
            const bool done = state.backlog.most == 0 &&
                              state.backlog.reportedNs > m_periodStartNs &&
                              GetShortestDeadline(i) >= patience && !view.HasPendingFrames(i);
            first = done && !first ? i : first;
            all = all && done;
        }
    }
    if (!first || m_periodEndNs - m_nowNs < (all ? 2 * GetNullFrameNs() : m_blockNs))
    {
        return std::nullopt;
    }
    TwtServiceStep end;
    end.kind = TwtServiceStep::END;
    end.member = all ? std::nullopt : first;
    return end;
}

const TwtMcsLinkModel&
TwtBlockPolicy::GetPollLink() const
{
    const TwtRuLayouts& layouts = *m_setup.link->GetRuLayouts();
    return layouts.GetRateModel(layouts.Find(m_setup.link->GetLayout().tones, 0));
}

TwtRate
TwtBlockPolicy::ChooseReportRate() const
{
    TwtRate rate = GetPollLink().GetReportRate();
    const double maxPower = m_block.powers->GetMaximum();
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        rate.mcs = std::min(rate.mcs, m_members[i].flow.maxMcs);
        // A member that could send its packets must be able to report them too, as must one whose
        // gains may be wrong.
        const auto& gains = m_members[i].gains;
        const double best = *std::max_element(gains.begin(), gains.end());
        if ((m_states[i].measured || best >= m_states[i].floor * (1 - 1e-9)) &&
            best * maxPower < rate.snr)
        {
            return {0, GetPollLink().GetThreshold(0, 0), 0};
        }
    }
    return rate;
}

bool
TwtBlockPolicy::Poll(uint32_t busy, bool idle)
{
    if (!m_mode.PollsBacklogs())
    {
        return false;
    }
    const TwtMcsLinkModel& link = GetPollLink();
    const std::size_t rus = m_block.rus;
    const TwtRate rate = ChooseReportRate();
    uint32_t tids = 1;
    for (const State& state : m_states)
    {
        tids = std::max(tids, state.status.tids);
    }
    const double airtime = link.GetReportAirtime(rate.mcs, tids);

    // Those are polled that are not known to hold anything and were not asked in this block, and
    // once in a period those that may hold a higher TID.
    std::vector<std::pair<TwtGrant, double>> options; // with their scores
    bool overdue = false;
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        const Member& member = m_members[i];
        const State& state = m_states[i];
        const bool held = m_block.candidates[i].held > 0;
        const int64_t lastNs =
            held ? state.lastPolledNs : std::max(state.lastPolledNs, state.backlog.reportedNs);
        if (held ? !state.status.mayHoldHigher || lastNs >= m_periodStartNs
                 : lastNs >= GetBlockStartNs())
        {
            continue;
        }
        const double allowed = GetPollCredit(i, ToSpan(m_nowNs - m_states[i].lastPolledNs));
        const double age = ToSpan(m_nowNs - lastNs);
        // One that seems out of reach on every RU is tried at full power, once in a period.
        const bool seemsLost = state.measured && lastNs < m_periodStartNs &&
                               *std::max_element(member.gains.begin(), member.gains.end()) *
                                       m_block.powers->GetMaximum() <
                                   rate.snr;
        for (uint32_t ru = 0; ru < rus; ++ru)
        {
            const double needed = rate.snr / member.gains[ru];
            const double power =
                m_block.powers->AtLeast(seemsLost ? m_block.powers->GetMaximum() : needed);
            const bool affordable = power * airtime <= allowed;
            // The oldest reports go first, each on the RU that costs its member least.
            options.emplace_back(TwtGrant{i, ru, power, 0, rate.mcs},
                                 affordable ? age * (1 - 0.5 * power / m_block.powers->GetMaximum())
                                            : 0);
            overdue = overdue || (affordable && lastNs < m_periodStartNs);
        }
    }
    // Members with no report in this period get one poll, and more while RUs would go unused.
    if (airtime > GetAirtimeLeft(true) ||
        !(idle || (overdue && (!m_polled || busy < rus)) ||
          CostsNoBlock(TwtToNanoSeconds(airtime) + GetOverheadNs(true))))
    {
        return false;
    }
    m_assignment.ForEachMatch(
        options.size() / rus,
        rus,
        [&](uint32_t row, uint32_t ru) { return options[row * rus + ru].second; },
        [&](uint32_t row, uint32_t ru) {
            const TwtGrant& grant = m_step.grants.emplace_back(options[row * rus + ru].first);
            m_states[grant.candidate].lastPolledNs = m_nowNs;
        });
    if (m_step.grants.empty())
    {
        return false;
    }
    m_step.kind = TwtServiceStep::POLL;
    m_step.airtime = airtime;
    m_polled = true;
    return true;
}

bool
TwtBlockPolicy::CostsNoBlock(int64_t lengthNs) const
{
    const int64_t endNs = m_nowNs + lengthNs + TwtToNanoSeconds(GetTiming().longestWait);
    return endNs < GetBlockStartNs() + m_blockNs / 2 &&
           endNs + m_lastLengthNs * (m_blocks - m_nextBlock) <= m_periodEndNs;
}

int64_t
TwtBlockPolicy::GetBlockStartNs() const
{
    return m_periodStartNs + m_blockNs * m_nextBlock;
}

const TwtRuLayouts::Timing&
TwtBlockPolicy::GetTiming() const
{
    return m_setup.link->GetRuLayouts()->GetTiming();
}

int64_t
TwtBlockPolicy::GetOverheadNs(bool poll) const
{
    const auto users = std::min<std::size_t>(m_members.size(), m_block.rus);
    return TwtToNanoSeconds((poll ? GetTiming().poll : GetTiming().basic)[users] -
                            GetTiming().wait);
}

int64_t
TwtBlockPolicy::GetNullFrameNs() const
{
    return TwtToNanoSeconds(GetTiming().release - GetTiming().wait);
}

double
TwtBlockPolicy::GetAirtimeLeft(bool poll) const
{
    constexpr int64_t propagationNs = 3000; // three trips of 300 m
    return ToSpan(m_periodEndNs - m_nowNs - GetOverheadNs(poll) - propagationNs);
}

} // namespace ns3
