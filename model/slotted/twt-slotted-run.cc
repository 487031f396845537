// SPDX-License-Identifier: GPL-2.0-only

#include "twt-slotted-run.h"

#include "twt-slotted-queue.h"

#include "ns3/assert.h"

namespace ns3
{

struct TwtSlottedRun::Member
{
    uint32_t station;
    uint32_t packetSize;
    TwtSlottedQueue queue;
    double transmitting{0}; ///< seconds
};

TwtSlottedRun::TwtSlottedRun(const Setup& setup)
    : m_group(setup.index),
      m_channel(PeekPointer(setup.problem.channel)),
      m_random(setup.draws.channel),
      m_rus(setup.problem.link->GetLayout().count),
      m_blockNs(setup.problem.block.GetNanoSeconds()),
      m_endNs(setup.endNs),
      m_observer(setup.observers.allocation),
      m_policy(TwtServicePolicy::Make({setup.group,
                                       setup.problem.block,
                                       setup.problem.link,
                                       setup.problem.allocator.Create<TwtAllocator>(),
                                       setup.problem.earlyEnd,
                                       true}))
{
    for (uint32_t station : setup.members)
    {
        m_policy->Add(setup.problem.stations[station].GetFlowSpec(station));
    }
    m_clock = m_policy->MakeClock(m_endNs);
    m_members.reserve(setup.members.size());
    for (uint32_t station : setup.members)
    {
        m_members.push_back({station,
                             setup.problem.stations[station].traffic->GetPacketSize(),
                             {setup, station, m_clock->GetTickNs()}});
    }
}

TwtSlottedRun::~TwtSlottedRun() = default;

int64_t
TwtSlottedRun::GetTimeNs() const
{
    return m_clock->GetTimeNs();
}

void
TwtSlottedRun::RunTo(int64_t timeNs)
{
    const int64_t lastNs = std::min(timeNs, INT64_MAX - 1);
    for (int64_t nowNs = GetTimeNs(); nowNs <= lastNs; nowNs = GetTimeNs())
    {
        m_block = nowNs / m_blockNs;
        m_tick = nowNs / m_clock->GetTickNs();
        const auto [now, periodStart] = m_clock->GetNow();
        const TwtServiceStep& step = m_policy->Next(now, periodStart, *this);
        if (const auto ticks = m_clock->GetTicks(step))
        {
            for (const TwtGrant& grant : step.grants)
            {
                Respond(step, grant, *ticks);
            }
        }
        m_clock->Advance(step);
    }
}

void
TwtSlottedRun::Respond(const TwtServiceStep& step, TwtGrant grant, TwtStepClock::Ticks ticks)
{
    NS_ASSERT_MSG(step.direction == TwtDirection::UPLINK, "Only members have queues");
    Member& member = m_members[grant.candidate];
    TwtSlottedQueue& queue = member.queue;
    queue.AdvanceTo(ticks.first);
    queue.Expire(ticks.last);
    grant.packets = std::min(grant.packets, queue.GetHeld());
    if (grant.packets == 0 && !m_policy->SolicitsReports())
    {
        return;
    }
    if (m_observer && grant.packets > 0)
    {
        m_observer(m_policy->Describe(grant, m_group, GetTimeNs()));
    }
    queue.Send(ticks.last, grant.packets);
    m_policy->NotifyResponse(grant.candidate, grant.packets, queue.GetHeld(), queue.GetHeld());
    m_policy->GetAccount(grant.candidate).Charge(grant.power * step.airtime);
    member.transmitting += step.airtime;
}

TwtStationStats
TwtSlottedRun::Finish(uint32_t member)
{
    NS_ASSERT_MSG(GetTimeNs() == INT64_MAX, "The run is not over");
    return {m_members[member].queue.Finish(m_endNs),
            {m_policy->GetAccount(member).GetSpent(),
             m_clock->GetTimeAsleep(member),
             m_members[member].transmitting}};
}

TwtGroupView::Status
TwtSlottedRun::GetStatus(uint32_t member) const
{
    return {m_members[member].packetSize};
}

TwtGroupView::Backlog
TwtSlottedRun::GetBacklog(uint32_t member)
{
    TwtSlottedQueue& queue = m_members[member].queue;
    const uint32_t earlier = queue.AdvanceTo(m_tick);
    return {earlier, queue.GetHeld(), queue.GetHeld(), m_block * m_blockNs};
}

bool
TwtSlottedRun::HasPendingFrames(uint32_t /* member */) const
{
    return false;
}

void
TwtSlottedRun::GetGains(uint32_t member, double /* floor */, double* gains) const
{
    m_channel->GetGains(m_random, m_members[member].station, m_block, m_rus, gains);
}

} // namespace ns3
