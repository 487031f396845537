// SPDX-License-Identifier: GPL-2.0-only

#include "twt-sta-link.h"

#include "../../compat/twt-compat.h"
#include "../../compat/twt-multi-link.h"
#include "../../frames/twt-management-body.h"
#include "../../schedule/twt-agreement-state.h"
#include "../../schedule/twt-link-use.h"
#include "../common/twt-declaration.h"

#include "ns3/log.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtStaLink");

namespace
{

/// The end of the period of an individual agreement that holds a time; that time if none does.
Time
GetIndividualPeriodEnd(const std::vector<TwtAgreement>& agreements, Time time)
{
    const TwtAgreement* present = TwtFindPresent(agreements, time);
    return present != nullptr && present->individual ? present->GetPeriodEnd(time) : time;
}

} // namespace

TwtStaLink::TwtStaLink(const TwtStaSettings& settings,
                       Ptr<TwtStaFrameExchangeManager> feManager,
                       TwtDeadlineQueue& queue,
                       TwtStationSetup& setup,
                       Listener& listener)
    : m_settings(settings),
      m_feManager(feManager),
      m_queue(queue),
      m_listener(listener),
      m_setup(setup),
      m_power(feManager),
      m_termination(feManager, queue, [this] { m_power.Update(); })
{
    twtcompat::PrepareForMuPpdus(feManager->GetPhy());

    m_feManager->Connect(this, settings.listenInterval);
    m_power.AddWakeReason([this]() -> std::optional<TwtDozeSchedule::PowerState> {
        if (m_bridgeEnd)
        {
            return {{true, Time::Max(), "packets that cannot wait for its new terms"}};
        }
        if (m_setup.IsNegotiating() && (!m_dozes || m_setup.Uses(*m_feManager)))
        {
            return {{true, Time::Max(), "its management frames"}};
        }
        if (!m_dozes)
        {
            return std::nullopt;
        }
        // Any time will do that is far off, and that stays the same for long.
        return {{false, Hours(Div(Simulator::Now(), Hours(1)) + 2), "a use for this link"}};
    });
    m_power.SetPeriodSource([this] {
        return EndsPeriodsEarly() ? std::optional(m_termination.GetPowerState()) : std::nullopt;
    });
    m_power.SetSkipping([this] { return SkipsPeriods() ? m_earliestStart : Time::Min(); });
    m_power.SetAttendance([this](const TwtAgreement& agreement, Time start) {
        return GetDevice().wholePeriod ? start : m_attendance.GetNextStart(agreement, start);
    });
}

TwtStaLink::~TwtStaLink()
{
    m_periodEvent.Cancel();
    m_backlogEvent.Cancel();
    m_dropEvent.Cancel();

    m_feManager->Connect(nullptr);
}

void
TwtStaLink::Configure(uint32_t maxMissedBeacons)
{
    const uint16_t listenInterval = GetDevice().GetTwtListenInterval(m_settings.listenInterval);
    m_feManager->Connect(this, listenInterval);
    m_beaconsToLoss = maxMissedBeacons + listenInterval - 1;
    // The station stays awake from half of the limit on, so that it never leaves an AP unheard.
    m_power.Configure({m_settings.wakeLead,
                       m_settings.beaconTimeout,
                       maxMissedBeacons / 2,
                       listenInterval,
                       m_settings.skipSignals});
}

void
TwtStaLink::SetBeaconLoss(Time loss)
{
    m_beaconLoss = loss;
}

void
TwtStaLink::Update()
{
    m_power.Update();
}

bool
TwtStaLink::Dozes(const TwtStaFrameExchangeManager& link) const
{
    return m_dozes && &link == PeekPointer(m_feManager);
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
        BridgeGap();
        m_termination.NotifyQueue();
    }
}

const TwtDeviceProfile&
TwtStaLink::GetDevice() const
{
    return TwtDeviceModel::Get(m_feManager->GetPhy())->GetProfile();
}

Time
TwtStaLink::GetReadyTime() const
{
    return TwtSkipRule(GetDevice().wakeTime, m_settings.wakeLead)
        .GetEarliestStart(Simulator::Now());
}

void
TwtStaLink::NotifyBacklog(bool holds)
{
    m_earliestStart = holds ? GetReadyTime() : Time::Max();
    m_attendance.SetBacklog(m_earliestStart);
    if (EndsPeriodsEarly())
    {
        m_termination.NotifyQueue();
        return;
    }
    if (!holds && std::exchange(m_bridgeEnd, std::nullopt))
    {
        m_periodEvent.Cancel();
        m_periodEvent = Simulator::ScheduleNow(&TwtStaLink::StartPeriod, this);
        ScheduleUpdate();
    }
    for (const TwtAgreement& agreement : m_agreements)
    {
        if (agreement.announced && agreement.individual)
        {
            m_attendance.Enter(agreement, Simulator::Now());
        }
        if (agreement.announced && (agreement.individual || SkipsPeriods()))
        {
            ScheduleUpdate();
        }
    }
}

void
TwtStaLink::NotifyMoreData(bool more)
{
    m_termination.NotifyData();
    m_attendance.SetIndicated(more ? GetReadyTime() : Time::Max());
}

void
TwtStaLink::NotifyDownlinkState(std::optional<bool> more)
{
    m_termination.NotifyMoreData(more);
}

void
TwtStaLink::NotifyAwake()
{
    m_termination.NotifyAwake();
}

void
TwtStaLink::NotifyMediumBusy(const WifiMacHeader& header)
{
    m_termination.NotifyMediumBusy(header);
}

void
TwtStaLink::NotifyAccess()
{
    m_termination.NotifyAccess();
}

bool
TwtStaLink::EndsPeriodsEarly() const
{
    return m_termination.IsActive();
}

void
TwtStaLink::ScheduleUpdate()
{
    if (m_backlogEvent.IsExpired())
    {
        m_backlogEvent = Simulator::ScheduleNow([this] { m_power.Update(); });
    }
}

void
TwtStaLink::BridgeGap()
{
    if (m_bridgeEnd < m_gapEnd && Simulator::Now() < m_gapEnd && m_queue.CannotWaitUntil(m_gapEnd))
    {
        m_bridgeEnd = m_gapEnd;
        m_periodEvent.Cancel();
        m_periodEvent = Simulator::ScheduleNow(&TwtStaLink::StartPeriod, this);
        ScheduleUpdate();
    }
}

void
TwtStaLink::NotifyApLost()
{
    m_beaconLoss = Time::Max();
    m_feManager->NotifyApLost();
}

void
TwtStaLink::ReceiveBeacon(Ptr<const WifiMpdu> beacon)
{
    const TwtManagementBody body(beacon->GetHeader(), beacon->GetPacket());
    m_power.ReceiveBeacon(body);
    const bool indicated = m_feManager->IsIndicated(body);
    m_attendance.SetIndicated(indicated ? GetReadyTime() : Time::Max());
    if (indicated)
    {
        m_termination.NotifyIndicated();
    }
    m_listener.NotifyBeacon(Simulator::Now() + body.GetBeaconInterval() * m_beaconsToLoss);
    m_setup.ReceiveBeacon(m_feManager, beacon);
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
    if (const auto* agreement = TwtFindPresent(m_agreements, Simulator::Now());
        agreement != nullptr && (agreement->trigger || !all) && !GetDevice().wholePeriod)
    {
        NS_LOG_DEBUG(m_feManager->GetAddress() << " is told that its service period has ended");
        m_power.EndPeriod();
    }
}

bool
TwtStaLink::IsOwnRestrictedPeriod(Time time) const
{
    const TwtAgreement* agreement = TwtFindPresent(m_agreements, time);
    return agreement != nullptr && agreement->periods.restricted &&
           agreement->GetPeriodEnd(time) > time;
}

bool
TwtStaLink::HasManagementFrame(AcIndex ac) const
{
    return m_queue.HasManagement(ac, m_feManager->GetAddress());
}

void
TwtStaLink::SetAgreements(const std::vector<TwtAgreement>& all, bool bySetup)
{
    const uint8_t link = m_feManager->GetOwnLinkId();
    const auto before = std::exchange(m_agreements, TwtSelectLink(all, link));
    const std::vector<TwtAgreement>& after = m_agreements;
    m_dozes =
        after.empty() && !all.empty() &&
        TwtLinkUse::Find(link, twtcompat::GetTidToLink(m_feManager->GetMac(), m_setup.GetAp()), all)
            .dozes;
    const bool endsEarly = TwtDeclaration::Get(m_feManager->GetMac())->moreDataAck &&
                           !GetDevice().wholePeriod && m_setup.GetFlows().none() &&
                           TwtAllowEarlyTermination(after);
    m_termination.SetAgreements(endsEarly ? after : std::vector<TwtAgreement>());

    m_power.SetAgreements(after);
    const Time now = Simulator::Now();
    const Time next = TwtFindNextStart(after, now);
    const bool gap = !endsEarly && !before.empty() && !after.empty() &&
                     next - now > TwtFindMostFrequent(after)->periods.interval;
    m_gapEnd = gap ? next : Time();
    m_bridgeEnd = gap && m_queue.CannotWaitUntil(next) ? std::optional(next) : std::nullopt;
    // New terms come at the start of a period, ahead of the data. If that did not get the rest of
    // the period, a station that is often given new terms would never send.
    if (const Time end = GetIndividualPeriodEnd(before, now);
        bySetup && !endsEarly && !m_bridgeEnd && m_earliestStart != Time::Max() && !after.empty() &&
        end > now && GetIndividualPeriodEnd(after, now) == now)
    {
        m_bridgeEnd = Min(end, next);
    }
    m_feManager->SetPowerManagement(!after.empty() || m_dozes);
    m_feManager->IgnoreGroupAddressed(!all.empty());
    m_periodEvent.Cancel();
    m_periodEvent = Simulator::ScheduleNow(&TwtStaLink::StartPeriod, this);
}

void
TwtStaLink::StartPeriod()
{
    const Time now = Simulator::Now();
    if (m_bridgeEnd && now >= *m_bridgeEnd)
    {
        m_bridgeEnd.reset();
        ScheduleUpdate();
    }
    if (EndsPeriodsEarly())
    {
        return;
    }
    const auto& agreements = m_agreements;
    Time contendsUntil = agreements.empty() && !m_dozes ? Time::Max() : m_bridgeEnd.value_or(now);
    bool announces = false;
    bool needsEvents = m_bridgeEnd.has_value();
    for (const TwtAgreement& agreement : agreements)
    {
        if (!agreement.individual)
        {
            continue;
        }
        needsEvents = true;
        const Time end = agreement.GetPeriodEnd(now);
        contendsUntil = agreement.trigger ? contendsUntil : Max(contendsUntil, end);
        if (agreement.announced && end > now &&
            (m_attendance.Enter(agreement, now) || GetDevice().wholePeriod))
        {
            announces = announces || !agreement.trigger; // or else its response to a trigger does
        }
        if (GetDevice().dropsAtEnd && end > now)
        {
            m_dropEvent.Cancel();
            m_dropEvent =
                Simulator::Schedule(end - now, [this] { m_queue.ExpireBefore(Time::Max()); });
        }
    }
    m_feManager->AllowDataUntil(contendsUntil);
    if (announces)
    {
        m_feManager->Announce();
    }
    if (needsEvents)
    {
        const Time next = Min(TwtFindNextStart(agreements, now), m_bridgeEnd.value_or(Time::Max()));
        m_periodEvent = Simulator::Schedule(next - now, &TwtStaLink::StartPeriod, this);
    }
}

} // namespace ns3
