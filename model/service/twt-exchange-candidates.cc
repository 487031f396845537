// SPDX-License-Identifier: GPL-2.0-only

#include "twt-exchange-state.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

// The part of TwtExchangePolicy that describes the members to the allocator.

namespace
{

/// What a saturated flow's packet counts for while others that have a deadline wait.
constexpr double SATURATED_WORTH = 0.01;

} // namespace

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
            candidate.thresholds =
                &m_ruLayouts->GetThresholds(candidate.packetSize, member.flow.maxMcs);
        }
        ReadGains(i, m_floor, *m_view);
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

} // namespace ns3
