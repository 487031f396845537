// SPDX-License-Identifier: GPL-2.0-only

#include "twt-peer-power-state.h"

#include "ns3/simulator.h"

namespace ns3
{

const TwtAgreement*
TwtPeerPowerState::GetAgreement() const
{
    return m_agreements.size() == 1 ? m_agreements.data()
                                    : TwtFindPresent(m_agreements, Simulator::Now());
}

uint8_t
TwtPeerPowerState::GetRestrictedTids(TwtDirection direction) const
{
    const TwtAgreement* agreement = GetAgreement();
    if (agreement == nullptr || !agreement->periods.restricted)
    {
        return 0;
    }
    const TwtTidBitmaps& tids = *agreement->periods.restricted;
    return direction == TwtDirection::UPLINK ? tids.uplink : tids.downlink;
}

Time
TwtPeerPowerState::GetAwakeUntil() const
{
    const Time now = Simulator::Now();
    if (m_mode != TwtPowerMode::TWT)
    {
        return m_mode == TwtPowerMode::ACTIVE ? Time::Max() : now;
    }
    // Under an announced agreement, the AP cannot count on a station that it has not heard.
    const TwtAgreement& agreement = *GetAgreement();
    const bool mayBeAsleep =
        agreement.individual ? agreement.announced && m_lastRx < agreement.periods.GetLastStart(now)
                             : MaySkipPeriod(now);
    return IsDozing() || mayBeAsleep ? now : agreement.GetPeriodEnd(now);
}

bool
TwtPeerPowerState::IsDozing() const
{
    return Simulator::Now() < m_dozeEnd;
}

bool
TwtPeerPowerState::SkipsPeriods() const
{
    return m_skips && m_agreements.size() == 1 && m_agreements.front().announced &&
           !m_agreements.front().individual;
}

bool
TwtPeerPowerState::MaySkipPeriod(Time time) const
{
    return SkipsPeriods() &&
           m_agreements.front().IsOptional(m_agreements.front().periods.GetLastStart(time));
}

Time
TwtPeerPowerState::GetLastRx() const
{
    return m_lastRx;
}

void
TwtPeerPowerState::EnterPowerSave()
{
    NS_ASSERT_MSG(m_mode == TwtPowerMode::ACTIVE, "A station has TWT or power save, not both");
    m_mode = TwtPowerMode::POWER_SAVE;
}

void
TwtPeerPowerState::SetAgreements(const std::vector<TwtAgreement>& agreements)
{
    m_agreements = agreements;
    m_mode = TwtFollowAgreements(m_mode, !agreements.empty());
}

void
TwtPeerPowerState::SetSkipsPeriods(bool skips)
{
    m_skips = skips;
}

void
TwtPeerPowerState::SetDozeEnd(Time end)
{
    m_dozeEnd = end;
}

void
TwtPeerPowerState::NotifyRx()
{
    m_lastRx = Simulator::Now();
}

} // namespace ns3
