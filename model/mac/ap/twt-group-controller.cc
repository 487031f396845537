// SPDX-License-Identifier: GPL-2.0-only

#include "twt-group-controller.h"

#include "twt-frame-delivery.h"

#include "ns3/log.h"
#include "ns3/wifi-utils.h"

#include <array>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtGroupController");

TwtGroupController::TwtGroupController(uint32_t index,
                                       const TwtAgreement& agreement,
                                       uint32_t station,
                                       const Inputs& inputs)
    : m_index(index),
      m_terms(agreement),
      m_group(agreement.periods),
      m_width(inputs.peers.GetRadio(station, inputs.bss.link).width),
      m_epoch(inputs.bss.triggerEarly && Simulator::Now() < inputs.bss.origin ? Time()
                                                                              : inputs.bss.origin),
      m_bss(inputs.bss),
      m_peers(inputs.peers),
      m_states(inputs.feManager.GetPowerStates()),
      m_delivery(inputs.delivery),
      m_tracker(inputs.tracker),
      m_channel(inputs.channel),
      m_policy(TwtServicePolicy::Make({m_group,
                                       m_bss.block,
                                       m_peers.GetRateModel(station, m_bss.link),
                                       m_bss.allocator.Create<TwtAllocator>(),
                                       m_bss.earlyEnd,
                                       false,
                                       m_bss.largestPacket})),
      m_view(inputs, m_members, m_group.restricted, m_epoch)
{
    // Members of a broadcast group wake for the periods before its offset too.
    const bool early = m_bss.triggerEarly && !agreement.individual;
    m_group.offset = m_group.GetNextStart(early ? m_epoch : Max(m_group.offset, m_epoch));
}

uint32_t
TwtGroupController::FindMember(uint32_t station) const
{
    return std::find(m_members.begin(), m_members.end(), station) - m_members.begin();
}

void
TwtGroupController::Add(uint32_t station, const TwtPowerAccount* account)
{
    NS_ASSERT_MSG(FindMember(station) == m_members.size(), "A station is a member once");
    m_members.push_back(station);
    const TwtLinkUse& use = m_states[station].GetUse();
    TwtFlowSpec flow = m_peers.GetProfile(station).KeepTids(use.tids).GetFlowSpec(station);
    flow.rateModel = m_peers.GetRateModel(station, m_bss.link);
    flow.Divide(m_states[station].GetAgreements().size() + use.otherAgreements);
    m_policy->Add(flow);
    if (account != nullptr)
    {
        m_policy->GetAccount(m_members.size() - 1).ContinueFrom(*account);
    }
}

std::optional<TwtPowerAccount>
TwtGroupController::Remove(uint32_t station)
{
    const uint32_t member = FindMember(station);
    if (member == m_members.size())
    {
        return std::nullopt;
    }
    CloseExchange();
    const TwtPowerAccount account = m_policy->GetAccount(member);
    m_policy->Remove(member);
    m_members.erase(m_members.begin() + member);
    return account;
}

std::optional<TwtAgreement>
TwtGroupController::GetTerms() const
{
    TwtAgreement terms = m_terms;
    terms.periods = m_group;
    return m_members.empty() ? std::nullopt : std::optional(terms);
}

Time
TwtGroupController::GetNextAccess() const
{
    const Time now = Simulator::Now();
    if (m_members.empty())
    {
        return Time::Max();
    }
    if (now < m_group.offset)
    {
        return m_group.offset;
    }
    const Time start = m_group.GetLastStart(now);
    Time next = start == m_periodStart ? Max(now, m_due) : now;
    if (next >= start + m_group.duration)
    {
        return start + m_group.interval;
    }
    // Triggers always win the channel, so frames that must contend get the first half to
    // themselves.
    Time half = start + m_group.duration / 2;
    for (uint32_t i = 0; next < half && i < m_members.size(); ++i)
    {
        if (m_delivery.HasContendingFrames(m_members[i]) &&
            m_states[m_members[i]].GetAwakeUntil() > now)
        {
            return half;
        }
    }
    return next;
}

bool
TwtGroupController::IsInPeriod() const
{
    return !m_members.empty() && m_group.Contains(Simulator::Now());
}

Time
TwtGroupController::GetLastStep() const
{
    return m_lastStep;
}

TwtTxDecision
TwtGroupController::Next()
{
    const Time now = Simulator::Now();
    m_periodStart = m_group.GetLastStart(now);
    m_lastStep = now;
    TwtTxDecision decision;
    decision.overloaded = CloseExchange();
    decision.periodEnd = m_periodStart + m_group.duration;
    NS_ASSERT_MSG(now >= m_group.offset && now < decision.periodEnd, "A step must lie in a period");

    const auto elapsed = [this](Time time) { return (time - m_epoch).GetSeconds(); };
    const TwtServiceStep& step = m_policy->Next(elapsed(now), elapsed(m_periodStart), m_view);
    Log(step);
    m_due = step.until + 1e-6 >= elapsed(decision.periodEnd) ? decision.periodEnd
                                                             : m_epoch + Seconds(step.until);
    decision.tooLong = m_view.TakeTooLong();
    if (step.direction == TwtDirection::DOWNLINK)
    {
        MakeDownlink(step, decision);
    }
    else if (!step.grants.empty())
    {
        MakeTrigger(step, decision);
    }
    decision.endsAll = step.kind == TwtServiceStep::END && !step.member;
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        if (step.EndsPeriodFor(i) && !m_states[m_members[i]].IsDozing())
        {
            decision.ended.push_back(m_members[i]);
        }
    }
    return decision;
}

void
TwtGroupController::MakeTrigger(const TwtServiceStep& step, TwtTxDecision& decision)
{
    NS_ASSERT_MSG(step.direction == TwtDirection::UPLINK, "A trigger solicits the uplink");
    const Time now = Simulator::Now();
    TwtTrigger trigger{m_index,
                       step.kind == TwtServiceStep::POLL,
                       step.airtime,
                       {},
                       step.more,
                       m_width,
                       m_bss.link};
    for (TwtGrant grant : step.grants)
    {
        const uint32_t station = m_members[grant.candidate];
        NS_ASSERT_MSG(!m_states[station].IsDozing(), "A station that sleeps cannot be triggered");
        const auto [ru, tones] = m_policy->GetRu(grant.ru);
        const auto [targetRssi, power] = m_channel.Request(station, grant.power);
        m_policy->GetAccount(grant.candidate).Charge(power * step.airtime);
        trigger.users.push_back({station,
                                 ru,
                                 grant.mcs,
                                 targetRssi,
                                 power,
                                 tones,
                                 grant.packets,
                                 m_view.GetFirstTid(station)});
        if (!trigger.poll)
        {
            grant.power = power;
            decision.allocations.push_back(
                m_policy->Describe(grant,
                                   m_index,
                                   now.GetNanoSeconds() - m_bss.origin.GetNanoSeconds()));
        }
    }
    m_tracker.NotifyTrigger(trigger);
    m_open = trigger;
    decision.trigger = std::move(trigger);
}

void
TwtGroupController::MakeDownlink(const TwtServiceStep& step, TwtTxDecision& decision)
{
    TwtDownlinkPpdu ppdu{step.airtime, {}, m_width};
    for (std::size_t i = 0; i < step.grants.size(); ++i)
    {
        const TwtGrant& grant = step.grants[i];
        const TwtGrant& ack = step.acks[i];
        const TwtAllocationRecord& record = decision.allocations.emplace_back(
            m_policy->Describe(grant, m_index, (Simulator::Now() - m_bss.origin).GetNanoSeconds()));
        decision.allocations.back().power = DbmToW(m_bss.dataPower);
        m_policy->GetAccount(grant.candidate)
            .ChargeBlockAck((Simulator::Now() - m_epoch).GetSeconds(), ack.power * step.ackAirtime);
        m_tracker.NotifyDownlink(record.station);
        ppdu.users.push_back({record.station,
                              record.ru,
                              record.tones,
                              grant.mcs,
                              grant.packets,
                              ack.mcs,
                              m_channel.RequestBlockAck(
                                  record.station,
                                  ack.power,
                                  m_bss.rateModel->GetRuLayouts()->Find(record.tones, record.ru))});
    }
    m_openDownlink = ppdu;
    decision.downlink = std::move(ppdu);
}

void
TwtGroupController::CloseDownlink()
{
    const auto ppdu = std::exchange(m_openDownlink, std::nullopt);
    if (!ppdu)
    {
        return;
    }
    m_tracker.Close(*ppdu);
    for (const TwtDownlinkPpdu::User& user : ppdu->users)
    {
        const TwtHeldFrames::List* frames = m_delivery.FindScheduled(user.station);
        const auto isNew = [](const auto& entry) {
            return !entry.second.mpdu->GetHeader().IsRetry();
        };
        const auto lost = frames == nullptr
                              ? 0
                              : std::distance(frames->begin(),
                                              std::find_if(frames->begin(), frames->end(), isNew));
        // A PPDU counts as a success if at most a tenth of its frames must be sent again.
        m_policy->NotifyDownlinkResult(FindMember(user.station), 10 * lost <= user.packets);
    }
}

std::vector<uint32_t>
TwtGroupController::CloseExchange()
{
    CloseDownlink();
    std::vector<uint32_t> overloaded;
    if (const auto trigger = std::exchange(m_open, std::nullopt))
    {
        for (const auto& report : m_tracker.Close(*trigger, m_group.interval))
        {
            const uint32_t member = FindMember(report.station);
            NS_ASSERT_MSG(member < m_members.size(),
                          "An exchange is closed before a member leaves");
            m_policy->GetAccount(member).Charge(report.extraEnergy);
            report.silent ? m_policy->NotifySilence(member)
                          : m_policy->NotifyResponse(member,
                                                     report.delivered,
                                                     report.left.least,
                                                     report.left.most);
            if (report.overloaded)
            {
                overloaded.push_back(report.station);
            }
        }
    }
    return overloaded;
}

void
TwtGroupController::Log(const TwtServiceStep& step) const
{
    if (!g_log.IsEnabled(LOG_DEBUG))
    {
        return;
    }
    const std::array names{"waits", "polls", "triggers", "sends EOSP"};
    NS_LOG_DEBUG(
        "Group " << m_index + 1 << " "
                 << (step.direction == TwtDirection::DOWNLINK ? "sends data" : names.at(step.kind))
                 << ", " << TwtFormat(Simulator::Now() - m_periodStart) << " into its period");
    for (const TwtGrant& grant : step.grants)
    {
        [[maybe_unused]] const TwtAllocationRecord record = m_policy->Describe(grant, m_index, 0);
        NS_LOG_DEBUG(m_peers.GetAddress(m_members[grant.candidate])
                     << " gets RU " << record.ru + 1 << " of " << record.tones << " tones, for "
                     << grant.packets << " packets at MCS " << grant.mcs << " and " << grant.power
                     << " W");
    }
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        const uint32_t station = m_members[i];
        if ((step.kind == TwtServiceStep::DATA || step.kind == TwtServiceStep::WAIT) &&
            step.direction == TwtDirection::UPLINK && !step.Grants(i))
        {
            NS_LOG_DEBUG(m_peers.GetAddress(station) << " gets no RU: " << ExplainNoGrant(i));
        }
        if (step.EndsPeriodFor(i) && !m_states[station].IsDozing())
        {
            NS_LOG_DEBUG(m_peers.GetAddress(station) << " may sleep until its next period");
        }
    }
}

const char*
TwtGroupController::ExplainNoGrant(uint32_t member) const
{
    const uint32_t station = m_members[member];
    if (m_states[station].IsDozing())
    {
        return "its period has been ended";
    }
    if (!m_tracker.MayTrigger(station))
    {
        return "it has stopped responding, and is tried only now and then";
    }
    return m_view.FindBlockAckTids(station).first == 0 ? "it has no Block Ack agreement"
                                                       : m_policy->ExplainNoGrant(member);
}

} // namespace ns3
