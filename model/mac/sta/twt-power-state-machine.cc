// SPDX-License-Identifier: GPL-2.0-only

#include "twt-power-state-machine.h"

#include "../../frames/twt-management-body.h"

namespace ns3
{

TwtPowerStateMachine::TwtPowerStateMachine(Ptr<TwtStaFrameExchangeManager> feManager)
    : m_getEarliestStart(&Time::Min),
      m_device(TwtDeviceModel::Get(feManager->GetPhy())),
      m_schedule(Time(), Time(), 0),
      m_sleep(feManager, *this)
{
}

void
TwtPowerStateMachine::Configure(const Parameters& parameters)
{
    m_schedule.Configure(parameters.wakeLead,
                         parameters.beaconTimeout,
                         parameters.maxMissedBeacons,
                         parameters.listenInterval);
    m_listenInterval = parameters.listenInterval;
    m_sleep.SetSkipSignals(parameters.skipSignals);
}

void
TwtPowerStateMachine::AddWakeReason(WakeReason reason)
{
    m_reasons.push_back(std::move(reason));
}

void
TwtPowerStateMachine::SetSkipping(std::function<Time()> getEarliestStart)
{
    m_getEarliestStart = std::move(getEarliestStart);
}

void
TwtPowerStateMachine::SetAttendance(TwtDozeSchedule::Attendance attendance)
{
    m_attendance = std::move(attendance);
}

void
TwtPowerStateMachine::SetPeriodSource(WakeReason source)
{
    m_periodSource = std::move(source);
}

TwtPowerMode
TwtPowerStateMachine::GetMode() const
{
    return m_mode;
}

void
TwtPowerStateMachine::EnterPowerSave()
{
    NS_ASSERT_MSG(m_mode == TwtPowerMode::ACTIVE, "A station has TWT or power save, not both");
    m_mode = TwtPowerMode::POWER_SAVE;
}

void
TwtPowerStateMachine::SetAgreements(const std::vector<TwtAgreement>& agreements)
{
    m_agreements = agreements;
    m_mode = TwtFollowAgreements(m_mode, !agreements.empty());
}

void
TwtPowerStateMachine::ReceiveBeacon(const TwtManagementBody& beacon)
{
    m_schedule.SetDrift(m_device->GetProfile().drift);
    m_schedule.SetBeaconLead(
        m_mode == TwtPowerMode::POWER_SAVE ? Time() : m_device->GetProfile().twtBeaconLead);
    m_schedule.ReceiveBeacon(beacon.GetTimestamp(), beacon.GetBeaconInterval());
}

void
TwtPowerStateMachine::EndPeriod()
{
    m_schedule.EndPeriod(Simulator::Now());
    Update();
}

void
TwtPowerStateMachine::Update()
{
    m_sleep.Update();
}

std::optional<TwtDozeSchedule::PowerState>
TwtPowerStateMachine::FindWakeReason() const
{
    for (const WakeReason& reason : m_reasons)
    {
        if (auto state = reason())
        {
            return state;
        }
    }
    return std::nullopt;
}

TwtDozeSchedule::PowerState
TwtPowerStateMachine::GetPowerState() const
{
    if (const auto state = FindWakeReason())
    {
        return *state;
    }
    if (const auto periods = m_periodSource ? m_periodSource() : std::nullopt)
    {
        return m_schedule.GetPowerState(*periods, Simulator::Now());
    }
    switch (m_mode)
    {
    case TwtPowerMode::POWER_SAVE:
        return m_schedule.GetBeaconState(Simulator::Now());
    case TwtPowerMode::TWT:
        return m_schedule.GetPowerState(m_agreements,
                                        Simulator::Now(),
                                        m_getEarliestStart(),
                                        m_attendance);
    default:
        return {true, Time::Max(), "lack of an agreement"};
    }
}

bool
TwtPowerStateMachine::WakesAtAnyTime() const
{
    // As in legacy power save, a station that skips beacons is taken to wake too seldom to matter.
    return m_listenInterval == 1 && m_periodSource && m_periodSource();
}

bool
TwtPowerStateMachine::IsTriggered() const
{
    return m_mode == TwtPowerMode::TWT &&
           std::all_of(m_agreements.begin(),
                       m_agreements.end(),
                       std::mem_fn(&TwtAgreement::trigger)) &&
           !FindWakeReason();
}

} // namespace ns3
