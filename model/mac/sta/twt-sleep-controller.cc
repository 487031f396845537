// SPDX-License-Identifier: GPL-2.0-only

#include "twt-sleep-controller.h"

#include "../../compat/twt-compat.h"

#include "ns3/log.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtSleepController");

TwtSleepController::TwtSleepController(Ptr<WifiPhy> phy,
                                       Ptr<TwtStaFrameExchangeManager> feManager,
                                       bool filtered,
                                       const TwtPowerStateSource& source)
    : m_registers(filtered),
      m_phy(phy),
      m_feManager(feManager),
      m_source(source)
{
}

TwtSleepController::~TwtSleepController()
{
    m_event.Cancel();
}

void
TwtSleepController::SetAsleepUntil(Time until)
{
    if (until > Simulator::Now() && std::exchange(m_registers, false))
    {
        m_sleeper = TwtSignalFilter::Register(m_phy);
    }
    if (m_sleeper != nullptr)
    {
        m_sleeper->until = until;
    }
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
    auto state = m_source.GetPowerState();
    if (state.awake && m_sleeper != nullptr && now < m_sleeper->skipped)
    {
        // Woken ahead of time, it waits out any signal that it was spared and cannot sense.
        state.until = m_sleeper->skipped;
    }
    else if (state.awake && m_phy->IsStateSleep())
    {
        NS_LOG_DEBUG(m_feManager->GetAddress() << " wakes for " << state.reason);
        m_phy->ResumeFromSleep();
        m_feManager->ResumeData();
    }
    else if (!state.awake && !m_phy->IsStateSleep())
    {
        if (!m_phy->IsStateIdle() || m_feManager->IsInExchange())
        {
            NS_LOG_LOGIC(m_feManager->GetAddress()
                         << " stays awake until the medium and its exchange let it sleep");
            state.until = Min(state.until, now + m_phy->GetDelayUntilIdle() + MicroSeconds(2));
        }
        else if (twtcompat::TrySleep(m_phy, m_lastIdle))
        {
            NS_LOG_DEBUG(m_feManager->GetAddress() << " sleeps for " << TwtFormat(state.until - now)
                                                   << ", until " << state.reason);
        }
        else
        {
            state.until = now + TimeStep(1);
        }
    }
    SetAsleepUntil(!state.awake && m_phy->IsStateSleep() ? state.until : Time());
    NS_ASSERT_MSG(state.until > now, "The next look must be later, or time would stand still");
    if (state.until != Time::Max())
    {
        m_event = Simulator::Schedule(state.until - now, &TwtSleepController::Update, this);
    }
}

} // namespace ns3
