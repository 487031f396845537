// SPDX-License-Identifier: GPL-2.0-only

#include "twt-peer-power-state.h"

#include "ns3/simulator.h"

#include <algorithm>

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
        return m_mode == TwtPowerMode::ACTIVE || m_inUapsdPeriod ? Time::Max() : now;
    }
    if (EndsPeriodsEarly())
    {
        // A station that waits asks again every 20 ms, so one that is long silent has gone.
        const Time silence = MilliSeconds(50);
        bool awake = m_awaitsMoreData && now - silence < m_lastRx;
        for (const TwtAgreement& agreement : m_agreements)
        {
            const Time start = agreement.periods.GetLastStart(now);
            awake = awake || (!agreement.announced && agreement.GetPeriodEnd(now) > now &&
                              start > m_released);
        }
        return awake ? now + silence : now;
    }
    Time until = now;
    for (const TwtAgreement& agreement : m_agreements)
    {
        // Under an announced agreement, the AP cannot count on a station that it has not heard.
        const bool mayBeAsleep =
            agreement.individual
                ? agreement.announced && m_lastRx < agreement.periods.GetLastStart(now)
                : MaySkipPeriod(now);
        until = mayBeAsleep ? until : Max(until, agreement.GetPeriodEnd(now));
    }
    return IsDozing() ? now : until;
}

bool
TwtPeerPowerState::IsUnannounced(Time time) const
{
    const TwtAgreement* agreement = TwtFindPresent(m_agreements, time);
    return agreement != nullptr && agreement->individual && agreement->announced &&
           m_lastRx < agreement->periods.GetLastStart(time);
}

Time
TwtPeerPowerState::GetListenGap() const
{
    return m_listenGap.value_or(Time());
}

bool
TwtPeerPowerState::IsManaged() const
{
    return m_listenGap.has_value();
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
TwtPeerPowerState::Manage(Time listenGap)
{
    m_listenGap = listenGap;
}

void
TwtPeerPowerState::SetPowerSave(bool enabled)
{
    NS_ASSERT_MSG(m_mode != TwtPowerMode::TWT, "A station has TWT or power save, not both");
    m_mode = enabled ? TwtPowerMode::POWER_SAVE : TwtPowerMode::ACTIVE;
}

void
TwtPeerPowerState::SetUapsdPeriod(bool open)
{
    m_inUapsdPeriod = open;
}

void
TwtPeerPowerState::SetAgreements(const std::vector<TwtAgreement>& agreements)
{
    m_agreements = agreements;
    m_mode = TwtFollowAgreements(m_mode, !agreements.empty() || m_use.dozes);
}

void
TwtPeerPowerState::SetUse(const TwtLinkUse& use)
{
    m_use = use;
    m_mode = TwtFollowAgreements(m_mode, !m_agreements.empty() || use.dozes);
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

bool
TwtPeerPowerState::HasMoreDataAck() const
{
    return m_moreDataAck;
}

bool
TwtPeerPowerState::EndsPeriodsEarly() const
{
    return m_moreDataAck && TwtAllowEarlyTermination(m_agreements);
}

void
TwtPeerPowerState::SetMoreDataAck(bool supported)
{
    m_moreDataAck = supported;
}

void
TwtPeerPowerState::NotifyRx(bool awaitsMoreData)
{
    m_lastRx = Simulator::Now();
    m_awaitsMoreData = m_awaitsMoreData || awaitsMoreData;
}

void
TwtPeerPowerState::NotifyMoreData(bool more)
{
    m_awaitsMoreData = more;
    m_released = more ? m_released : Simulator::Now();
}

bool
TwtPeerPowerStates::HasSleeper() const
{
    return std::any_of(m_states.begin(), m_states.end(), [](const auto& entry) {
        return entry.second.GetMode() != TwtPowerMode::ACTIVE;
    });
}

} // namespace ns3
