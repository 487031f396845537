// SPDX-License-Identifier: GPL-2.0-only

#include "twt-exchange-scheduler.h"

#include "ns3/twt-exchange-policy.h"
#include "ns3/twt-problem.h"

namespace ns3
{

namespace
{

TwtFlowSpec
ToSpec(const TwtExchangeScheduler::Flow& flow)
{
    return {flow.station,
            flow.weight,
            flow.budget,
            flow.packetSize,
            flow.deadline,
            flow.period,
            flow.burstPackets};
}

} // namespace

/// The policy, with the flows as its view.
struct TwtExchangeScheduler::Policy : TwtExchangePolicy, TwtGroupView
{
    using TwtExchangePolicy::HasEnded;
    using TwtExchangePolicy::TwtExchangePolicy;

    const TwtServiceStep& Decide(double now, double periodStart, const GainSource& gains)
    {
        for (uint32_t i = 0; i < flows.size(); ++i)
        {
            m_members[i].flow = ToSpec(flows[i]);
            m_block.candidates[i].station = flows[i].station;
            m_block.candidates[i].weight = flows[i].weight;
        }
        source = &gains;
        return Next(now, periodStart, *this);
    }

    Status GetStatus(uint32_t member) const override
    {
        const Flow& flow = flows[member];
        return {flow.packetSize, flow.reachable ? flow.tids : 0, flow.limit};
    }

    Backlog GetBacklog(uint32_t /* member */) override
    {
        return {};
    }

    bool HasPendingFrames(uint32_t member) const override
    {
        return flows[member].needed;
    }

    void GetGains(uint32_t member, double /* floor */, double* gains) const override
    {
        (*source)(flows[member].station, gains);
    }

    std::vector<Flow> flows;
    const GainSource* source{nullptr};
};

TwtExchangeScheduler::TwtExchangeScheduler(const TwtGroup& group,
                                           Time block,
                                           Ptr<const TwtLinkModel> link,
                                           Ptr<TwtAllocator> allocator,
                                           bool earlyEnd)
    : m_policy(std::make_unique<Policy>(
          TwtServicePolicy::Setup{group, block, link, allocator, earlyEnd}))
{
}

TwtExchangeScheduler::~TwtExchangeScheduler() = default;

void
TwtExchangeScheduler::Add(const Flow& flow)
{
    m_policy->Add(ToSpec(flow));
    m_policy->flows.push_back(flow);
}

void
TwtExchangeScheduler::Remove(uint32_t member)
{
    m_policy->Remove(member);
    m_policy->flows.erase(m_policy->flows.begin() + member);
}

TwtPowerAccount&
TwtExchangeScheduler::GetAccount(uint32_t member)
{
    return m_policy->GetAccount(member);
}

TwtExchangeScheduler::Flow&
TwtExchangeScheduler::GetFlow(uint32_t member)
{
    return m_policy->flows[member];
}

bool
TwtExchangeScheduler::IsReleased(uint32_t member) const
{
    return m_policy->HasEnded(member);
}

const TwtStep&
TwtExchangeScheduler::Next(double now, double periodStart, const GainSource& gains)
{
    static_assert(int{TwtStep::TRIGGER} == TwtServiceStep::DATA &&
                  int{TwtStep::RELEASE} == TwtServiceStep::END);
    const TwtServiceStep& step = m_policy->Decide(now, periodStart, gains);
    m_step = {static_cast<TwtStep::Kind>(step.kind),
              step.grants,
              step.airtime,
              step.more,
              step.member,
              step.until};
    return m_step;
}

void
TwtExchangeScheduler::Hear(uint32_t member, uint32_t delivered, uint32_t least, uint32_t most)
{
    m_policy->NotifyResponse(member, delivered, least, most);
}

TwtAllocationRecord
TwtExchangeScheduler::Describe(const TwtGrant& grant, uint32_t group, int64_t timeNs) const
{
    return m_policy->Describe(grant, group, timeNs);
}

TwtExchangeScheduler::Flow
TwtDescribeFlow(uint32_t station, const TwtStationProfile& profile)
{
    const TwtFlowSpec spec = profile.GetFlowSpec(station);
    return {station,
            spec.weight,
            spec.budget,
            spec.packetSize,
            spec.deadline,
            spec.period,
            spec.burstPackets};
}

} // namespace ns3
