// SPDX-License-Identifier: GPL-2.0-only

#include "twt-station-manager.h"

#include "../../compat/twt-compat.h"
#include "../../frames/twt-management-body.h"
#include "../common/twt-overrides.h"
#include "twt-deadline-queue.h"
#include "twt-sleep-controller.h"

#include "ns3/log.h"
#include "ns3/twt-error.h"
#include "ns3/twt-mcs-link-model.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"

#include <functional>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtStationManager");

TwtStationManager::TwtStationManager() = default;
TwtStationManager::~TwtStationManager() = default;

void
TwtStationManager::DoDispose()
{
    m_negotiationEvent.Cancel();
    m_backlogEvent.Cancel();
    m_periodEvent.Cancel();
    m_beacon = nullptr;
    m_sleep.reset();
    m_queue.reset();
    if (const auto feManager = std::exchange(m_feManager, nullptr); m_mac)
    {
        feManager->SetActionListener(nullptr);
        feManager->Connect(nullptr);
    }
    m_mac = nullptr;
    Object::DoDispose();
}

void
TwtStationManager::Attach(Ptr<WifiMac> mac)
{
    NS_LOG_FUNCTION(this << mac);
    m_feManager = DynamicCast<TwtStaFrameExchangeManager>(mac->GetFrameExchangeManager());
    if (!m_feManager || mac->GetObject<TwtStationManager>())
    {
        TwtRefuse("the device ",
                  mac->GetAddress(),
                  " cannot become a TWT station; make it an ns3::StaWifiMac with TwtMacHelper, and "
                  "install TWT on it once");
    }
    if (twtcompat::HasPowerSaveManager(mac) || m_feManager->HasLegacyListener())
    {
        TwtRefuse("the station ",
                  mac->GetAddress(),
                  " has a PowerSaveManager or its stand-in, which could put it to sleep in its "
                  "service periods; give that only to stations without TWT");
    }
    m_mac = mac;
    mac->AggregateObject(this);
    mac->TraceConnectWithoutContext("DeAssoc",
                                    MakeCallback(&TwtStationManager::NotifyDisassociation, this));
    mac->TraceConnectWithoutContext("MacTx", MakeCallback(&TwtStationManager::CheckSize, this));
    MakeDozeSchedule();
    twtcompat::PrepareForMuPpdus(mac->GetWifiPhy());
    m_feManager->SetActionListener(this);
    m_feManager->Connect(this, m_listenInterval);
    TwtQueueListener& listener = *this;
    m_queue = std::make_unique<TwtDeadlineQueue>(mac, m_buffer, listener);
    const TwtPowerStateSource& source = *this;
    m_sleep =
        std::make_unique<TwtSleepController>(mac->GetWifiPhy(), m_feManager, m_skipSignals, source);
    if (mac->IsInitialized())
    {
        Initialize();
    }
}

void
TwtStationManager::DoInitialize()
{
    // Not before, since scripts often set these attributes after they have installed TWT.
    if (m_mac)
    {
        TwtOverrides::ReadQueues(m_mac, m_buffer);
        m_queue->LiftLimits();
        ConfigureMac();
    }
    Object::DoInitialize();
}

void
TwtStationManager::MakeDozeSchedule()
{
    UintegerValue maxMissed;
    m_mac->GetAttribute("MaxMissedBeacons", maxMissed);
    m_dozeSchedule.emplace(m_wakeLead, m_beaconTimeout, maxMissed.Get() / 2, m_listenInterval);
    m_maxMissedBeacons = maxMissed.Get() + m_listenInterval - 1; // those skipped are not missed
}

void
TwtStationManager::ConfigureMac()
{
    for (const std::string ac : {"BE", "BK", "VI", "VO"})
    {
        // An A-MSDU would merge packets that have different deadlines.
        m_mac->SetAttribute(ac + "_MaxAmsduSize", UintegerValue(0));
        m_mac->SetAttribute(ac + "_MaxAmpduSize", UintegerValue(TwtMcsLinkModel::MAX_AMPDU_BYTES));
    }
    MakeDozeSchedule();
    m_mac->SetAttribute("MaxMissedBeacons", UintegerValue(m_maxMissedBeacons));
}

std::optional<TwtAgreement>
TwtStationManager::GetAgreement() const
{
    const auto& agreements = m_requester.GetAgreements();
    return agreements.empty() ? std::nullopt : std::optional(agreements.back());
}

std::vector<TwtAgreement>
TwtStationManager::GetAgreements() const
{
    return m_requester.GetAgreements();
}

std::optional<uint8_t>
TwtStationManager::GetGroupId() const
{
    const auto agreement = GetAgreement();
    return agreement && !agreement->individual ? std::optional(agreement->id) : std::nullopt;
}

void
TwtStationManager::ReceiveBeacon(Ptr<const WifiMpdu> beacon)
{
    const Time now = Simulator::Now();
    const TwtManagementBody body(beacon->GetHeader(), beacon->GetPacket());
    const TwtDeviceProfile& device = TwtDeviceModel::Get(m_mac->GetWifiPhy())->GetProfile();
    m_requester.SetDevice(device);
    m_dozeSchedule->SetDrift(device.drift);
    m_dozeSchedule->ReceiveBeacon(body.GetTimestamp(), body.GetBeaconInterval());
    m_beaconLoss = now + body.GetBeaconInterval() * m_maxMissedBeacons;
    m_beacon = beacon;
    ReadBeacon();
}

void
TwtStationManager::NotifyDisassociation([[maybe_unused]] Mac48Address ap)
{
    NS_LOG_INFO(m_mac->GetAddress() << " has lost its AP " << ap);
    m_beaconLoss = Time::Max();
    m_beacon = nullptr;
    m_tries = 0;
    m_feManager->NotifyApLost();
    const auto before = m_requester.GetAgreements();
    m_requester.Reset();
    m_scs.Reset();
    m_scsTries = 0;
    NotifyAgreements(before);
}

void
TwtStationManager::StartPeriod()
{
    const Time now = Simulator::Now();
    const auto& agreements = m_requester.GetAgreements();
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
                                            &TwtStationManager::StartPeriod,
                                            this);
    }
}

bool
TwtStationManager::NotifyTrigger(Time end)
{
    if (!twtcompat::MayRespond(end, m_beaconLoss))
    {
        return false;
    }
    m_queue->ExpireBefore(end + MicroSeconds(1)); // with 300 m to travel
    return true;
}

void
TwtStationManager::NotifyPeriodEnd(bool all)
{
    if (const auto* agreement = TwtFindPresent(m_requester.GetAgreements(), Simulator::Now());
        agreement != nullptr && (agreement->trigger || !all))
    {
        NS_LOG_DEBUG(m_mac->GetAddress() << " is told that its service period has ended");
        m_dozeSchedule->EndPeriod(Simulator::Now());
        m_sleep->Update();
    }
}

TwtDozeSchedule::PowerState
TwtStationManager::GetPowerState() const
{
    return IsNegotiating()
               ? TwtDozeSchedule::PowerState{true, Time::Max(), "its management frames"}
               : m_dozeSchedule->GetPowerState(m_requester.GetAgreements(),
                                               Simulator::Now(),
                                               SkipsPeriods() ? m_busySince : Time::Min());
}

bool
TwtStationManager::SkipsPeriods() const
{
    return m_skipPeriods || (m_scs.OnlySends() && !m_flows);
}

bool
TwtStationManager::IsTriggered() const
{
    const auto& agreements = m_requester.GetAgreements();
    return !agreements.empty() &&
           std::all_of(agreements.begin(), agreements.end(), std::mem_fn(&TwtAgreement::trigger)) &&
           !IsNegotiating();
}

bool
TwtStationManager::IsOwnRestrictedPeriod(Time time) const
{
    const TwtAgreement* agreement = TwtFindPresent(m_requester.GetAgreements(), time);
    return agreement != nullptr && agreement->periods.restricted &&
           agreement->GetPeriodEnd(time) > time;
}

bool
TwtStationManager::HasManagementFrame(AcIndex ac) const
{
    return m_queue->HasManagement(ac);
}

void
TwtStationManager::NotifyBacklog(bool holds)
{
    // A period is of use only if the radio can be up for its start.
    m_busySince = holds ? Simulator::Now() +
                              TwtDeviceModel::Get(m_mac->GetWifiPhy())->GetProfile().wakeTime +
                              m_wakeLead
                        : Time::Max();
    if (const auto agreement = GetAgreement();
        SkipsPeriods() && agreement && agreement->announced && m_backlogEvent.IsExpired())
    {
        m_backlogEvent = Simulator::ScheduleNow([this] { m_sleep->Update(); });
    }
}

Time
TwtStationManager::GetWaitForPeriod() const
{
    const Time now = Simulator::Now();
    const auto agreement = GetAgreement();
    return agreement ? agreement->GetNextStart(now) - now : Time();
}

Time
TwtStationManager::GetSecondChance() const
{
    const auto agreement = GetAgreement();
    return agreement ? agreement->periods.interval + agreement->periods.duration : Time();
}

void
TwtStationManager::NotifyDrop(Ptr<const Packet> packet, TwtOutcome reason)
{
    NS_LOG_DEBUG(m_mac->GetAddress()
                 << " drops packet " << packet->GetUid() << ": " << TwtGetName(reason));
    m_dropTrace(packet, reason);
}

void
TwtStationManager::CheckSize(Ptr<const Packet> packet) const
{
    // The packet has all its headers but the MAC's 26 bytes and the FCS.
    const uint32_t mpdu = packet->GetSize() + 30;
    if (mpdu > m_maxPacketSize + TwtMcsLinkModel::MPDU_OVERHEAD)
    {
        TwtRefuse(m_mac->GetAddress(),
                  " was given a packet like a UDP payload of ",
                  mpdu - TwtMcsLinkModel::MPDU_OVERHEAD,
                  " bytes, and no grant can carry more than ",
                  m_maxPacketSize,
                  "; lengthen the block or widen the RU");
    }
}

void
TwtStationManager::NotifyEnqueue(Ptr<const WifiMpdu> mpdu)
{
    if (mpdu->GetHeader().IsQosData())
    {
        m_feManager->RequireBlockAck(mpdu->GetHeader().GetQosTid());
    }
    if (m_negotiationEvent.IsExpired() && IsNegotiating())
    {
        m_negotiationEvent = Simulator::ScheduleNow(&TwtStationManager::Negotiate, this);
    }
}

} // namespace ns3
