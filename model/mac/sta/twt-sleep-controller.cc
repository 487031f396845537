// SPDX-License-Identifier: GPL-2.0-only

#include "twt-sleep-controller.h"

#include "../../compat/radio/twt-energy-state-filter.h"
#include "../../compat/twt-compat.h"

#include "ns3/log.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtSleepController");

TwtSleepController::TwtSleepController(Ptr<TwtStaFrameExchangeManager> feManager,
                                       const TwtPowerStateSource& source)
    : m_phy(feManager->GetPhy()),
      m_feManager(feManager),
      m_source(source),
      m_device(TwtDeviceModel::Get(m_phy))
{
    // An energy model gets its device profile in the first instant of the run, so wait for that.
    Simulator::Schedule(TimeStep(1), &TwtGuardEnergyModel, m_phy);
}

TwtSleepController::~TwtSleepController()
{
    m_event.Cancel();
}

void
TwtSleepController::SetSkipSignals(bool skip)
{
    m_skipSignals = skip;
}

void
TwtSleepController::SetAsleepUntil(Time until)
{
    if (until > Simulator::Now() && m_skipSignals && m_sleeper == nullptr)
    {
        m_sleeper = TwtSignalFilter::Register(m_phy);
    }
    if (m_sleeper != nullptr)
    {
        m_sleeper->notice =
            m_source.WakesAtAnyTime() ? m_device->GetProfile().wakeTime : Time::Max();
        m_sleeper->SleepUntil(until);
        const bool spared = m_source.IsTriggered() && !m_device->GetProfile().MetersOverhearing();
        m_sleeper->bssid = spared ? std::optional(m_feManager->GetBssid()) : std::nullopt;
    }
}

Time
TwtSleepController::Wake(const TwtDozeSchedule::PowerState& state)
{
    const Time now = Simulator::Now();
    if (const Time wakeTime = m_device->GetProfile().wakeTime;
        !m_up && wakeTime.IsStrictlyPositive())
    {
        m_up = now + wakeTime;
        m_device->NotifyWaking();
    }
    if (m_sleeper != nullptr)
    {
        m_sleeper->Rejoin();
    }
    // The PHY cannot sense a signal that the channel kept from it while it slept, so a station that
    // wakes early waits for that signal to end.
    if (Time up = Max(m_up.value_or(now), m_sleeper != nullptr ? m_sleeper->skipped : now);
        now < up)
    {
        return up;
    }
    NS_LOG_DEBUG(m_feManager->GetAddress() << " wakes for " << state.reason);
    m_up.reset();
    m_feManager->ResumeFromSleep();
    return state.awake ? state.until : now + TimeStep(1);
}

Time
TwtSleepController::Sleep(const TwtDozeSchedule::PowerState& state)
{
    const Time now = Simulator::Now();
    if (state.until - now <= m_device->GetProfile().GetShortestSleep())
    {
        NS_LOG_LOGIC(m_feManager->GetAddress() << " stays awake through a gap that is too short");
        return state.until;
    }
    if (!m_phy->IsStateIdle() || m_feManager->IsInExchange())
    {
        NS_LOG_LOGIC(m_feManager->GetAddress()
                     << " stays awake until the medium and its exchange let it sleep");
        return Min(state.until, now + m_phy->GetDelayUntilIdle() + MicroSeconds(2));
    }
    if (!twtcompat::TrySleep(m_phy, m_lastIdle))
    {
        return now + TimeStep(1);
    }
    NS_LOG_DEBUG(m_feManager->GetAddress()
                 << " sleeps for " << TwtFormat(state.until - now) << ", until " << state.reason);
    return state.until - m_device->GetProfile().wakeTime;
}

void
TwtSleepController::Update()
{
    m_event.Cancel();
    if (m_phy->IsStateOff())
    {
        return;
    }
    const Time now = Simulator::Now();
    const auto state = m_source.GetPowerState();
    Time next = state.until;
    if (m_phy->IsStateSleep())
    {
        const Time wake = state.until - m_device->GetProfile().wakeTime;
        next = state.awake || m_up || now >= wake ? Wake(state) : wake;
    }
    else if (!state.awake)
    {
        next = Sleep(state);
    }
    SetAsleepUntil(!m_phy->IsStateSleep()
                       ? Time()
                       : m_up.value_or(state.awake ? Time() : Min(state.until, state.earliest)));
    next = m_phy->IsStateSleep() ? Min(next, state.earliest) : next;
    NS_ASSERT_MSG(next > now, "The next look must be later, or time would stand still");
    if (next != Time::Max())
    {
        m_event = Simulator::Schedule(next - now, &TwtSleepController::Update, this);
    }
}

} // namespace ns3
