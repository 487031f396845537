// SPDX-License-Identifier: GPL-2.0-only

#include "twt-sta-link.h"

#include "../../compat/twt-compat.h"
#include "../../frames/twt-management-body.h"
#include "../../schedule/twt-agreement-state.h"

#include "ns3/log.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtStaLink");

TwtStaLink::TwtStaLink(const TwtStaSettings& settings,
                       Ptr<TwtStaFrameExchangeManager> feManager,
                       TwtDeadlineQueue& queue,
                       TwtScsDialog& scs,
                       Listener& listener)
    : m_settings(settings),
      m_feManager(feManager),
      m_queue(queue),
      m_listener(listener),
      m_setup(settings, feManager, queue, scs, *this),
      m_power(feManager)
{
    twtcompat::PrepareForMuPpdus(feManager->GetPhy());
    m_feManager->SetActionListener(&m_setup);
    m_feManager->Connect(this, settings.listenInterval);
    m_power.AddWakeReason([this]() -> std::optional<TwtDozeSchedule::PowerState> {
        if (!m_setup.IsNegotiating())
        {
            return std::nullopt;
        }
        return {{true, Time::Max(), "its management frames"}};
    });
    m_power.SetSkipping([this] { return SkipsPeriods() ? m_earliestStart : Time::Min(); });
}

TwtStaLink::~TwtStaLink()
{
    m_periodEvent.Cancel();
    m_backlogEvent.Cancel();
    m_feManager->SetActionListener(nullptr);
    m_feManager->Connect(nullptr);
}

void
TwtStaLink::Configure(uint32_t maxMissedBeacons)
{
    m_feManager->Connect(this, m_settings.listenInterval);
    m_beaconsToLoss = maxMissedBeacons + m_settings.listenInterval - 1;
    // The station stays awake from half of the limit on, so that it never leaves an AP unheard.
    m_power.Configure({m_settings.wakeLead,
                       m_settings.beaconTimeout,
                       maxMissedBeacons / 2,
                       m_settings.listenInterval,
                       m_settings.skipSignals});
}

TwtStationSetup&
TwtStaLink::GetSetup()
{
    return m_setup;
}

const TwtStationSetup&
TwtStaLink::GetSetup() const
{
    return m_setup;
}

bool
TwtStaLink::SkipsPeriods() const
{
    return m_listener.SkipsPeriods(m_feManager->GetBssid());
}

void
TwtStaLink::NotifyEnqueue(const WifiMpdu& mpdu)
{
    if (mpdu.GetHeader().IsQosData())
    {
        m_feManager->RequireBlockAck(mpdu.GetHeader().GetQosTid());
    }
    m_setup.NotifyEnqueue();
}

void
TwtStaLink::NotifyBacklog(bool holds)
{
    const TwtSkipRule rule(TwtDeviceModel::Get(m_feManager->GetPhy())->GetProfile().wakeTime,
                           m_settings.wakeLead);
    m_earliestStart = holds ? rule.GetEarliestStart(Simulator::Now()) : Time::Max();
    if (const auto& agreements = m_setup.GetAgreements();
        !agreements.empty() && agreements.back().announced && m_backlogEvent.IsExpired() &&
        SkipsPeriods())
    {
        m_backlogEvent = Simulator::ScheduleNow([this] { m_power.Update(); });
    }
}

void
TwtStaLink::NotifyApLost()
{
    m_beaconLoss = Time::Max();
    m_feManager->NotifyApLost();
    m_setup.NotifyApLost();
}

void
TwtStaLink::ReceiveBeacon(Ptr<const WifiMpdu> beacon)
{
    const TwtManagementBody body(beacon->GetHeader(), beacon->GetPacket());
    m_power.ReceiveBeacon(body);
    m_beaconLoss = Simulator::Now() + body.GetBeaconInterval() * m_beaconsToLoss;
    m_setup.ReceiveBeacon(beacon);
}

bool
TwtStaLink::NotifyTrigger(Time end)
{
    if (!twtcompat::MayRespond(end, m_beaconLoss))
    {
        return false;
    }
    // A packet must reach the AP by its deadline, and a microsecond lets it travel 300 m.
    m_queue.ExpireBefore(end + MicroSeconds(1));
    return true;
}

void
TwtStaLink::NotifyPeriodEnd(bool all)
{
    // What the AP says to all its members does not end a period in which the station contends.
    if (const auto* agreement = TwtFindPresent(m_setup.GetAgreements(), Simulator::Now());
        agreement != nullptr && (agreement->trigger || !all))
    {
        NS_LOG_DEBUG(m_feManager->GetAddress() << " is told that its service period has ended");
        m_power.EndPeriod();
    }
}

bool
TwtStaLink::IsOwnRestrictedPeriod(Time time) const
{
    const TwtAgreement* agreement = TwtFindPresent(m_setup.GetAgreements(), time);
    return agreement != nullptr && agreement->periods.restricted &&
           agreement->GetPeriodEnd(time) > time;
}

bool
TwtStaLink::HasManagementFrame(AcIndex ac) const
{
    return m_queue.HasManagement(ac);
}

void
TwtStaLink::NotifyAgreements(const std::vector<TwtAgreement>& before)
{
    const std::vector<TwtAgreement> after = m_setup.GetAgreements();
    m_listener.NotifyAgreements(after);
    m_power.SetAgreements(after);
    m_setup.Negotiate();
    m_feManager->IgnoreGroupAddressed(!after.empty());
    m_periodEvent.Cancel();
    m_periodEvent = Simulator::ScheduleNow(&TwtStaLink::StartPeriod, this);
    for (bool joined : {false, true})
    {
        for (const auto& agreement :
             joined ? TwtSubtract(after, before) : TwtSubtract(before, after))
        {
            NS_LOG_INFO(m_feManager->GetAddress()
                        << (joined ? " has joined " : " has left ") << agreement.ToString());
            m_listener.NotifyMembership(agreement, joined);
        }
    }
}

void
TwtStaLink::NotifyNegotiating()
{
    m_power.Update();
}

void
TwtStaLink::NotifySetupFailed(bool answered)
{
    m_listener.NotifySetupFailed(answered);
}

void
TwtStaLink::NotifyFlowsDeclared(bool taken)
{
    m_listener.NotifyFlowsDeclared(taken);
}

void
TwtStaLink::StartPeriod()
{
    const Time now = Simulator::Now();
    const auto& agreements = m_setup.GetAgreements();
    const TwtAgreement* agreement = TwtFindPresent(agreements, now);
    m_feManager->AllowDataUntil(agreement == nullptr ? Time::Max()
                                : agreement->trigger ? now
                                                     : agreement->GetPeriodEnd(now));
    if (!std::all_of(agreements.begin(), agreements.end(), std::mem_fn(&TwtAgreement::trigger)))
    {
        if (!agreement->trigger && agreement->announced && agreement->GetPeriodEnd(now) > now)
        {
            m_feManager->Announce();
        }
        m_periodEvent = Simulator::Schedule(TwtFindNextStart(agreements, now) - now,
                                            &TwtStaLink::StartPeriod,
                                            this);
    }
}

} // namespace ns3
