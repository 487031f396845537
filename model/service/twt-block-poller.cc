// SPDX-License-Identifier: GPL-2.0-only

#include "twt-block-poller.h"

#include <algorithm>
#include <climits>
#include <utility>

namespace ns3
{

namespace
{

/// The share by which a report at full power scores less than one that costs nothing. In the
/// paper's scenario, stations radiate 5% less for it.
constexpr double POWER_PENALTY = 0.5;

double
GetBestGain(const TwtServicePolicy::Member& member)
{
    return *std::max_element(member.gains.begin(), member.gains.end());
}

} // namespace

TwtBlockPoller::TwtBlockPoller(double maxAirtime)
    : m_maxAirtime(maxAirtime)
{
}

void
TwtBlockPoller::Add(const Member& member, int64_t lastPolledNs)
{
    const TwtMcsLinkModel& model = member.ruLayouts->GetRateModel(
        member.ruLayouts->Find(member.rateModel->GetLayout().tones, 0));
    m_states.push_back(
        {&model, model.GetReportRate(), {0, model.GetThreshold(0, 0), 0}, lastPolledNs});
}

void
TwtBlockPoller::Remove(uint32_t index)
{
    m_states.erase(m_states.begin() + index);
}

TwtGroupView::Backlog
TwtBlockPoller::Read(uint32_t index,
                     Member& member,
                     const TwtGroupView::Status& status,
                     TwtGroupView& view)
{
    State& state = m_states[index];
    state.status = status;
    state.backlog = view.GetBacklog(index);
    state.measured = !view.KnowsGains(index) && status.tids > 0;
    if (std::exchange(state.packetSize, status.packetSize) != status.packetSize || state.floor == 0)
    {
        // A member that has declared no uplink may be sized for a packet that fits no block.
        const TwtLinkModel& model = *member.rateModel;
        const auto rates = model.GetRates(status.packetSize, m_maxAirtime);
        state.floor = (rates.empty() ? state.lowestRate : rates.front()).snr /
                      model.GetPowers().GetMaximum() * (1 + 1e-6);
    }
    if (status.tids == 0)
    {
        std::fill(member.gains.begin(), member.gains.end(), 0.0);
        return {};
    }
    member.ReadGains(view, index, state.floor);
    return state.backlog;
}

bool
TwtBlockPoller::IsDozing(uint32_t index) const
{
    return m_states[index].status.dozing;
}

bool
TwtBlockPoller::IsEmpty(uint32_t index, const TwtBlockTimeline& time) const
{
    const TwtGroupView::Backlog& backlog = m_states[index].backlog;
    return backlog.most == 0 && backlog.reportedNs > time.GetPeriodStartNs();
}

bool
TwtBlockPoller::HasPolled(const TwtBlockTimeline& time) const
{
    return m_lastPollNs >= time.GetPeriodStartNs();
}

bool
TwtBlockPoller::NeedsLowestRate(const std::vector<Member>& members) const
{
    for (uint32_t i = 0; i < members.size(); ++i)
    {
        // A member that could send its packets must be able to report them too, as must one whose
        // gains may be wrong.
        const State& state = m_states[i];
        const double gain = GetBestGain(members[i]);
        if ((state.measured || gain >= state.floor * (1 - 1e-9)) &&
            gain * members[i].rateModel->GetPowers().GetMaximum() < state.usualRate.snr)
        {
            return true;
        }
    }
    return false;
}

bool
TwtBlockPoller::Poll(const std::vector<Member>& members,
                     const TwtBlockTimeline& time,
                     bool idle,
                     TwtServiceStep& step)
{
    // All reports in a poll have one MCS and one length.
    const auto rate = NeedsLowestRate(members) ? &State::lowestRate : &State::usualRate;
    int mcs = INT_MAX;
    uint32_t tids = 1;
    uint32_t busy = 0;
    for (uint32_t i = 0; i < members.size(); ++i)
    {
        mcs = std::min({mcs, (m_states[i].*rate).mcs, members[i].flow.maxMcs});
        tids = std::max(tids, m_states[i].status.tids);
        busy += m_states[i].HoldsPackets() ? 1 : 0;
    }
    double airtime = 0;
    for (const State& state : m_states)
    {
        airtime = std::max(airtime, state.rateModel->GetReportAirtime(mcs, tids));
    }

    std::vector<std::pair<TwtGrant, double>> options; // with their scores, by member and RU
    bool overdue = false; // a member that can afford a report has sent none in this period
    for (uint32_t i = 0; i < members.size(); ++i)
    {
        const State& state = m_states[i];
        const bool holds = state.HoldsPackets();
        const int64_t lastNs =
            holds ? state.lastPolledNs : std::max(state.lastPolledNs, state.backlog.reportedNs);
        const bool stale = lastNs < time.GetPeriodStartNs();
        // A member that seems empty is polled once a block at most. A busy one is polled once a
        // period, if it may hold a TID that its data frames do not report.
        if (holds ? !state.status.mayHoldHigher || !stale : lastNs >= time.GetBlockStartNs())
        {
            continue;
        }
        const TwtPowerSet& powers = members[i].rateModel->GetPowers();
        const double snr = (state.*rate).snr;
        const double credit = members[i].GetPollCredit(
            TwtBlockTimeline::ToSpan(time.GetNowNs() - state.lastPolledNs));
        const double age = TwtBlockTimeline::ToSpan(time.GetNowNs() - lastNs);
        // One that seems out of reach on every RU is tried at full power, once in a period.
        const bool seemsLost =
            state.measured && stale && GetBestGain(members[i]) * powers.GetMaximum() < snr;
        for (uint32_t ru = 0; ru < members[i].gains.size(); ++ru)
        {
            const double power =
                powers.AtLeast(seemsLost ? powers.GetMaximum() : snr / members[i].gains[ru]);
            const bool affordable = power * airtime <= credit;
            // The oldest reports go first, each on the RU that costs its member least.
            options.emplace_back(
                TwtGrant{i, ru, power, 0, mcs},
                affordable ? age * (1 - POWER_PENALTY * power / powers.GetMaximum()) : 0);
            overdue = overdue || (affordable && stale);
        }
    }
    if (options.empty() || airtime > time.GetAirtimeLeft(true))
    {
        return false;
    }
    // Overdue members get one poll in a period, and more while RUs would go unused.
    const std::size_t rus = members.front().gains.size();
    if (!(idle || (overdue && (!HasPolled(time) || busy < rus)) ||
          time.CostsNoBlock(TwtToNanoSeconds(airtime) + time.GetOverheadNs(true))))
    {
        return false;
    }
    m_assignment.ForEachMatch(
        options.size() / rus,
        rus,
        [&](uint32_t row, uint32_t ru) { return options[row * rus + ru].second; },
        [&](uint32_t row, uint32_t ru) {
            const TwtGrant& grant = step.grants.emplace_back(options[row * rus + ru].first);
            m_states[grant.candidate].lastPolledNs = time.GetNowNs();
        });
    if (step.grants.empty())
    {
        return false;
    }
    step.kind = TwtServiceStep::POLL;
    step.airtime = airtime;
    m_lastPollNs = time.GetNowNs();
    return true;
}

} // namespace ns3
