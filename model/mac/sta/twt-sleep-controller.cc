// SPDX-License-Identifier: GPL-2.0-only

#include "twt-sleep-controller.h"

#include "../../compat/twt-compat.h"

namespace ns3
{

TwtSleepController::TwtSleepController(Ptr<WifiPhy> phy,
                                       Ptr<TwtStaFem> fem,
                                       bool filtered,
                                       std::function<TwtWakeSchedule::Advice()> advise)
    : m_enrols(filtered),
      m_phy(phy),
      m_fem(fem),
      m_advise(std::move(advise))
{
}

TwtSleepController::~TwtSleepController()
{
    m_event.Cancel();
}

void
TwtSleepController::SetAsleepUntil(Time until)
{
    if (until > Simulator::Now() && std::exchange(m_enrols, false))
    {
        m_sleeper = TwtSignalFilter::Enrol(m_phy);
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
    auto advice = m_advise();
    if (advice.awake && m_sleeper != nullptr && now < m_sleeper->skipped)
    {
        // Woken ahead of time, it waits out any signal that it was spared and cannot sense.
        advice.until = m_sleeper->skipped;
    }
    else if (advice.awake && m_phy->IsStateSleep())
    {
        m_phy->ResumeFromSleep();
        m_fem->ResumeData();
    }
    else if (!advice.awake && !m_phy->IsStateSleep())
    {
        // At the instant a frame or one of its fields ends, the PHY reads as idle though it is not
        // done. So it must be idle at two looks in a row.
        if (!m_phy->IsStateIdle() || m_fem->IsInExchange())
        {
            advice.until = Min(advice.until, now + m_phy->GetDelayUntilIdle() + MicroSeconds(2));
        }
        else if (std::exchange(m_lastIdle, now) == now - TimeStep(1))
        {
            twtcompat::Sleep(m_phy);
        }
        else
        {
            advice.until = now + TimeStep(1);
        }
    }
    SetAsleepUntil(!advice.awake && m_phy->IsStateSleep() ? advice.until : Time());
    if (advice.until != Time::Max())
    {
        m_event = Simulator::Schedule(advice.until - now, &TwtSleepController::Update, this);
    }
}

} // namespace ns3
