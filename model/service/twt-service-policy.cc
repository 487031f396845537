// SPDX-License-Identifier: GPL-2.0-only

#include "twt-service-policy.h"

#include "../allocation/twt-decision-log.h"
#include "twt-block-policy.h"
#include "twt-exchange-policy.h"

#include "ns3/assert.h"
#include "ns3/twt-error.h"

#include <algorithm>
#include <functional>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtServicePolicy");

void
TwtServicePolicy::Member::ReadGains(const TwtGroupView& view, uint32_t index, double floor)
{
    const double margin = flow.powerMargin;
    view.GetGains(index, floor * margin, gains.data());
    for (auto gain = gains.begin(); margin != 1 && gain != gains.end(); ++gain)
    {
        *gain /= margin;
    }
}

double
TwtServicePolicy::Member::GetPollCredit(double elapsed) const
{
    const double share = TwtPowerAccount::POLL_SHARE * flow.budget * elapsed;
    return budgetEnforced ? std::min(share, account.GetCredit()) : share;
}

std::unique_ptr<TwtServicePolicy>
TwtServicePolicy::Make(const Setup& setup)
{
    if (TwtServiceMode(*setup.allocator).HasBlocks())
    {
        return std::make_unique<TwtBlockPolicy>(setup);
    }
    return std::make_unique<TwtExchangePolicy>(setup);
}

TwtServicePolicy::TwtServicePolicy(Setup setup, double dutyCycle)
    : m_setup(std::move(setup)),
      m_mode(*m_setup.allocator),
      m_blockSeconds(m_setup.block.GetSeconds()),
      m_interval(m_setup.group.interval.GetSeconds()),
      m_dutyCycle(dutyCycle),
      m_downlink(m_setup.link, m_setup.allocator, m_setup.largestPacket > 0)
{
    m_block.rus = m_setup.link->GetLayout().count;
    m_block.powers = &m_setup.link->GetPowers();
    m_step.grants.reserve(m_block.rus);
}

void
TwtServicePolicy::Add(const TwtFlowSpec& flow)
{
    const TwtLinkModel& rateModel = flow.rateModel ? *flow.rateModel : *m_setup.link;
    TwtCheckSameRus(rateModel, *m_setup.link, flow.station);
    const double maxPower = rateModel.GetPowers().GetMaximum();
    Member& member = m_members.emplace_back(
        Member{flow,
               TwtPowerAccount(flow.budget, maxPower, m_blockSeconds, m_interval, m_dutyCycle),
               std::vector<double>(m_block.rus)});
    member.rateModel = &rateModel;
    member.ruLayouts = rateModel.GetRuLayouts();
    member.budgetEnforced = m_mode.EnforcesBudgets();
    if (!flow.declared)
    {
        // An undeclared packet has no deadline. The one that stands in for it counts from the end
        // of the next period.
        member.flow.deadline += m_interval + m_setup.group.duration.GetSeconds();
    }
    TwtCandidate& candidate = m_block.candidates.emplace_back();
    candidate.station = flow.station;
    candidate.weight = flow.weight;
    candidate.powers = &rateModel.GetPowers();
    candidate.ruLayouts = member.ruLayouts;
    m_downlink.Add(flow.weight, flow.maxMcs, flow.powerMargin, member.ruLayouts, flow.station);
}

void
TwtServicePolicy::Remove(uint32_t member)
{
    NS_ASSERT(member < m_members.size());
    m_members.erase(m_members.begin() + member);
    m_block.candidates.erase(m_block.candidates.begin() + member);
    m_downlink.Remove(member);
}

void
TwtServicePolicy::NotifyDownlinkResult(uint32_t member, bool succeeded)
{
    m_downlink.NotifyResult(member, succeeded);
}

void
TwtServicePolicy::CountUplink()
{
    if (m_setup.downlink && m_step.direction == TwtDirection::UPLINK && !m_step.grants.empty())
    {
        m_downlink.NotifyUplink(
            m_step.airtime,
            std::count_if(m_block.candidates.begin(),
                          m_block.candidates.end(),
                          [](const TwtCandidate& station) { return station.held > 0; }));
    }
}

double
TwtServicePolicy::GetShortestDeadline(uint32_t member) const
{
    return std::min(m_members[member].flow.deadline, m_members[member].flow.downlinkDeadline);
}

void
TwtServicePolicy::ResetStep()
{
    m_step.kind = TwtServiceStep::WAIT;
    m_step.direction = TwtDirection::UPLINK;
    m_step.grants.clear();
    m_step.acks.clear();
    m_step.airtime = 0;
    m_step.more = true;
    m_step.member.reset();
}

void
TwtServicePolicy::ReadRestricted(const TwtGroupView& view)
{
    // Where all TIDs are restricted, none goes before another.
    const bool some = m_setup.group.restricted && !(*m_setup.group.restricted == TwtTidBitmaps());
    for (uint32_t i = 0; some && i < m_members.size(); ++i)
    {
        m_members[i].restrictedUplink = view.HoldsRestricted(i, TwtDirection::UPLINK);
        m_members[i].restrictedDownlink = view.HoldsRestricted(i, TwtDirection::DOWNLINK);
    }
}

bool
TwtServicePolicy::Any(bool Member::*flag) const
{
    return m_setup.group.restricted &&
           std::any_of(m_members.begin(), m_members.end(), std::mem_fn(flag));
}

void
TwtServicePolicy::OfferDownlink(uint32_t member, TwtGroupView& view)
{
    const Member& station = m_members[member];
    if (!station.restrictedDownlink && Any(&Member::restrictedDownlink))
    {
        TWT_LOG_STATION(station.flow.station,
                        " gets no downlink: others' restricted TIDs go first");
    }
    else if (m_mode.EnforcesBudgets() && !station.account.MayAcknowledge(m_downlink.GetNow()))
    {
        TWT_LOG_STATION(station.flow.station,
                        " gets no downlink: its power budget has no room for a BlockAck");
    }
    else
    {
        m_downlink.Read(member, view);
    }
}

std::optional<bool>
TwtServicePolicy::OrderRestricted(bool anyUnpolled) const
{
    const auto& tids = m_setup.group.restricted;
    if (!tids || *tids == TwtTidBitmaps())
    {
        return std::nullopt;
    }
    const bool downlink = Any(&Member::restrictedDownlink);
    const bool uplink = Any(&Member::restrictedUplink) || (anyUnpolled && tids->uplink != 0);
    return uplink == downlink ? std::nullopt : std::optional(downlink);
}

bool
TwtServicePolicy::RunAllocator()
{
    if (!Any(&Member::restrictedUplink))
    {
        return TryAllocator();
    }
    std::vector<uint32_t> held;
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        held.push_back(m_block.candidates[i].held);
        m_block.candidates[i].held *= m_members[i].restrictedUplink ? 1 : 0;
    }
    const bool granted = TryAllocator();
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        m_block.candidates[i].held = held[i];
    }
    return granted || TryAllocator();
}

bool
TwtServicePolicy::TryAllocator()
{
    auto& grants = m_step.grants;
    NS_ASSERT_MSG(grants.empty(), "A step is one exchange");
    m_setup.allocator->Allocate(m_block, grants);
    grants.erase(std::remove_if(grants.begin(),
                                grants.end(),
                                [](const TwtGrant& grant) { return grant.packets == 0; }),
                 grants.end());
    m_step.kind = grants.empty() ? TwtServiceStep::WAIT : TwtServiceStep::DATA;
    return !grants.empty();
}

void
TwtServicePolicy::RefuseGrant(const char* fault, const char* fix) const
{
    TwtRefuse("a grant of ",
              m_setup.allocator->GetInstanceTypeId().GetName(),
              " ",
              fault,
              "; ",
              fix);
}

TwtAllocationRecord
TwtServicePolicy::Describe(const TwtGrant& grant, uint32_t group, int64_t timeNs) const
{
    const TwtCandidate& station = m_block.candidates[grant.candidate];
    if (m_step.direction == TwtDirection::DOWNLINK)
    {
        const TwtRuLayouts& layouts = *m_setup.link->GetRuLayouts();
        const TwtDownlinkCandidate& receiver = m_downlink.GetCandidate(grant.candidate);
        uint32_t held = 0;
        for (const TwtQueuedBurst& burst : receiver.bursts)
        {
            held += burst.packets;
        }
        return {timeNs,
                group,
                station.station,
                layouts.GetRus()[grant.ru].index,
                layouts.GetRateModel(grant.ru).GetLayout().tones,
                grant.mcs,
                grant.power,
                grant.packets,
                m_step.airtime,
                held,
                held,
                layouts.GetGain(grant.ru, receiver.gains.data()),
                0,
                TwtDirection::DOWNLINK};
    }
    const Ru ru = GetRu(grant.ru);
    return {timeNs,
            group,
            station.station,
            ru.index,
            ru.tones,
            grant.mcs,
            grant.power,
            grant.packets,
            m_step.airtime,
            station.backlog,
            station.held,
            GetGain(grant.candidate, grant.ru),
            station.powerQueue};
}

const char*
TwtServicePolicy::ExplainNoGrant(uint32_t member) const
{
    if (m_block.candidates[member].held == 0 && m_mode.PollsBacklogs())
    {
        return "it is not known to hold packets";
    }
    if (!CanDeliver(member, HUGE_VAL))
    {
        return "no RU carries a packet of its size, on its channel and in the time left";
    }
    if (!CanDeliver(member, GetPowerCap(member)))
    {
        return "it has used up its power budget";
    }
    return m_step.kind == TwtServiceStep::DATA
               ? "the allocator preferred other members"
               : "the allocator found no grant worth its power in the time left";
}

} // namespace ns3
