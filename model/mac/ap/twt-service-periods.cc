// SPDX-License-Identifier: GPL-2.0-only

#include "twt-service-periods.h"

#include "ns3/wifi-mac.h"

namespace ns3
{

TwtServicePeriods::TwtServicePeriods(const TwtGroupController::Inputs& inputs,
                                     const TwtBroadcastSchedule& schedule,
                                     Ptr<TwtApFrameExchangeManager> feManager,
                                     Ptr<TwtUplinkChannel> channel,
                                     TwtFrameDelivery& delivery,
                                     TwtScheduledDownlink& downlink,
                                     TwtPeriodProtector& protector,
                                     TwtApListener& listener)
    : m_inputs(inputs),
      m_schedule(schedule),
      m_states(feManager->GetPowerStates()),
      m_scheduler(StaticCast<TwtMultiUserScheduler>(feManager->GetOwnScheduler())),
      m_channel(channel),
      m_delivery(delivery),
      m_downlink(downlink),
      m_protector(protector),
      m_listener(listener)
{
    m_scheduler->Start(*this, inputs.bss, inputs.peers, feManager);
    if (const Time wait = inputs.bss.origin - Simulator::Now();
        inputs.bss.triggerEarly && wait.IsStrictlyPositive())
    {
        m_startEvent = Simulator::Schedule(wait, &TwtServicePeriods::StartBudgets, this);
    }
}

TwtServicePeriods::~TwtServicePeriods()
{
    m_startEvent.Cancel();
    m_scheduler->Stop();
}

void
TwtServicePeriods::StartBudgets()
{
    m_controllers.clear();
    m_sorted = false;
    m_accounts.clear();
    for (uint32_t station = 0; station < m_inputs.peers.GetN(); ++station)
    {
        Regroup(station);
    }
}

void
TwtServicePeriods::NotifyGroupsChanged(const std::vector<TwtAgreement>& before)
{
    const auto& groups = m_schedule.GetGroups();
    std::set<uint32_t> stations;
    for (uint32_t i = 0; i < before.size(); ++i)
    {
        if (i < groups.size() && groups[i].HasSameTerms(before[i]))
        {
            continue;
        }
        for (uint32_t station = 0; station < m_inputs.peers.GetN(); ++station)
        {
            for (const TwtAgreement& held : m_states[station].GetAgreements())
            {
                if (held.HasSameName(before[i]))
                {
                    stations.insert(station);
                    Ungroup(station);
                }
            }
        }
        m_controllers.erase(m_controllers.lower_bound({0, false, before[i].id, 0, 0}),
                            m_controllers.upper_bound({0, false, before[i].id, UINT16_MAX, 0}));
        m_sorted = false;
    }
    for (uint32_t station : stations)
    {
        Regroup(station);
    }
    for (auto& [key, controller] : m_controllers)
    {
        if (const auto [owner, individual, id, width, streams] = key; individual)
        {
            controller.SetIndex(GetIndex({}, owner - 1));
        }
    }
}

uint32_t
TwtServicePeriods::GetIndex(const TwtAgreement& agreement, uint32_t station) const
{
    return m_schedule.Find(agreement).value_or(m_schedule.GetGroups().size() + station);
}

void
TwtServicePeriods::Ungroup(uint32_t station)
{
    for (auto& [key, controller] : m_controllers)
    {
        if (const auto account = controller.Remove(station))
        {
            m_accounts.insert_or_assign(station, *account);
        }
    }
    m_controllers.erase(m_controllers.lower_bound({1 + station, false, 0, 0, 0}),
                        m_controllers.lower_bound({2 + station, false, 0, 0, 0}));
    m_sorted = false;
}

void
TwtServicePeriods::Regroup(uint32_t station)
{
    Ungroup(station);
    const auto account = m_accounts.find(station);
    const auto& groups = m_schedule.GetGroups();
    for (const TwtAgreement& agreement : m_states[station].GetAgreements())
    {
        if (!agreement.trigger)
        {
            continue;
        }
        // When its group is retimed or removed, a member keeps to the old times until a frame has
        // told it so. Meanwhile it has a controller of its own.
        const uint32_t index = GetIndex(agreement, station);
        const bool shared = index < groups.size() && groups[index].HasSameTerms(agreement);
        const TwtRadio& radio = m_inputs.peers.GetRadio(station, m_inputs.bss.link);
        const Key key{shared ? 0 : 1 + station,
                      agreement.individual,
                      agreement.id,
                      radio.width,
                      radio.streams};
        TwtAgreement terms = shared ? groups[index] : agreement;
        // Staggering shifts a group's timeline, but must not put off its first period by intervals.
        const Time delay =
            terms.individual ? Time() : Max(m_schedule.GetStart() - m_inputs.bss.origin, Time());
        terms.periods.offset = terms.periods.GetNextStart(terms.periods.offset - delay);
        m_controllers.try_emplace(key, index, terms, station, m_inputs)
            .first->second.Add(station, account == m_accounts.end() ? nullptr : &account->second);
        m_scheduler->ScheduleUpdate();
    }
    NotifyMembersChanged();
}

void
TwtServicePeriods::NotifyMembersChanged()
{
    m_seconds = GetTotalSeconds();
    m_changed = Simulator::Now();
    m_dutyCycle = 0;
    std::vector<TwtAgreement> restricted;
    for (const auto& [key, controller] : m_controllers)
    {
        const auto terms = controller.GetTerms();
        m_dutyCycle +=
            terms ? terms->periods.duration.GetSeconds() / terms->periods.interval.GetSeconds() : 0;
        if (terms && terms->periods.restricted)
        {
            restricted.push_back(*terms);
        }
    }
    m_protector.SetSchedules(std::move(restricted));
}

double
TwtServicePeriods::GetTotalSeconds() const
{
    const Time from = m_inputs.bss.triggerEarly ? m_changed : Max(m_changed, m_inputs.bss.origin);
    return m_seconds + m_dutyCycle * Max(Simulator::Now() - from, Time()).GetSeconds();
}

const std::vector<TwtGroupController*>&
TwtServicePeriods::ListCurrent() const
{
    if (!std::exchange(m_sorted, true))
    {
        m_waiting.clear();
        m_current.clear();
        for (auto& [key, controller] : m_controllers)
        {
            m_current.push_back(&controller);
        }
    }
    while (!m_waiting.empty() && m_waiting.begin()->first <= Simulator::Now())
    {
        m_current.push_back(m_waiting.extract(m_waiting.begin()).mapped());
    }
    for (auto controller = m_current.begin(); controller != m_current.end();)
    {
        if ((*controller)->IsInPeriod())
        {
            ++controller;
            continue;
        }
        m_waiting.emplace((*controller)->GetNextAccess(), *controller);
        controller = m_current.erase(controller);
    }
    return m_current;
}

Time
TwtServicePeriods::GetNextStep() const
{
    Time next = Time::Max();
    for (const TwtGroupController* controller : ListCurrent())
    {
        next = Min(next, controller->GetNextAccess());
    }
    return m_waiting.empty() ? next : Min(next, m_waiting.begin()->first);
}

Time
TwtServicePeriods::GetNextAccess() const
{
    const Time step = GetNextStep();
    return Min(step, m_protector.GetNextAccess(step));
}

std::optional<uint8_t>
TwtServicePeriods::GetPriorityAifsn() const
{
    return m_protector.GetPriorityAifsn();
}

bool
TwtServicePeriods::NeedsBackoff() const
{
    // Two APs with the same periods and no backoff left would collide at the start of every block.
    // An AP that has heard otherwise keeps its priority for restricted periods.
    return m_inputs.tracker.SuspectsCollisions() && !(m_clear && GetPriorityAifsn());
}

TwtTxDecision
TwtServicePeriods::TakeStep()
{
    TwtTxDecision decision;
    std::vector<uint32_t> overloaded;
    // Periods that overlap take turns.
    auto current = ListCurrent();
    std::stable_sort(current.begin(), current.end(), [](const auto* a, const auto* b) {
        return a->GetLastStep() < b->GetLastStep();
    });
    for (TwtGroupController* each : current)
    {
        TwtGroupController& controller = *each;
        if (controller.GetNextAccess() > Simulator::Now())
        {
            continue;
        }
        m_downlink.Collect();
        m_channel->HoldBlock();
        m_protector.NotifyStep(controller.GetTerms().value());
        decision = controller.Next();
        overloaded.insert(overloaded.end(), decision.overloaded.begin(), decision.overloaded.end());
        for (uint32_t station : decision.tooLong)
        {
            m_delivery.LeaveToContention(station);
        }
        if (decision.trigger || decision.downlink || !decision.ended.empty())
        {
            break;
        }
    }
    decision.overloaded = std::move(overloaded);
    if (current.size() > 1)
    {
        // What is said to all would end the other periods too.
        decision.endsAll = false;
        if (decision.trigger)
        {
            decision.trigger->more = true;
        }
    }
    return decision;
}

TwtTxDecision
TwtServicePeriods::Decide()
{
    if (TwtTxDecision protection; (protection.nav = m_protector.Decide(GetNextStep())))
    {
        return protection;
    }
    TwtTxDecision decision = TakeStep();
    for (std::size_t i = 0; decision.downlink && i < decision.downlink->users.size(); ++i)
    {
        m_downlink.Release(decision.downlink->users[i],
                           Simulator::Now() + Seconds(decision.downlink->airtime));
    }
    for (uint32_t station : decision.ended)
    {
        m_states[station].SetDozeEnd(decision.periodEnd);
    }
    for (uint32_t station : decision.overloaded)
    {
        m_listener.NotifyOverload(station);
    }
    for (const TwtAllocationRecord& record : decision.allocations)
    {
        m_listener.NotifyAllocation(record);
    }
    if (decision.trigger)
    {
        m_listener.NotifyTrigger(*decision.trigger);
    }
    return decision;
}

} // namespace ns3
