// SPDX-License-Identifier: GPL-2.0-only

#include "twt-scheduler-manager.h"

#include "../../compat/twt-compat.h"
#include "../../planning/twt-replanning.h"
#include "../ap/twt-access-point.h"
#include "../common/twt-device-setup.h"
#include "../common/twt-overrides.h"
#include "twt-constant-rate.h"
#include "twt-run-recorder.h"

#include "ns3/channel.h"
#include "ns3/he-configuration.h"
#include "ns3/log.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/twt-device-model.h"
#include "ns3/twt-error.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-utils.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtSchedulerManager");

namespace
{

void
CheckAp(Ptr<WifiMac> mac)
{
    TwtCheckDevice(mac);
    if (!DynamicCast<TwtApFrameExchangeManager>(mac->GetFrameExchangeManager()))
    {
        TwtRefuse("the device ",
                  mac->GetAddress(),
                  " cannot become a TWT AP; make it an ns3::ApWifiMac with TwtMacHelper in place "
                  "of WifiMacHelper");
    }
    if (twtcompat::HasGcrManager(mac))
    {
        TwtRefuse("the AP ",
                  mac->GetAddress(),
                  " sends groupcast with retries, which sleeping stations cannot follow; remove "
                  "its GcrManager, as each of them gets an acknowledged copy");
    }
    if (mac->GetObject<TwtSchedulerManager>())
    {
        TwtRefuse("the AP ", mac->GetAddress(), " has TWT already; install TWT on it once");
    }
}

/// Stock stations, of any BSS, are as prone to mistake our HE MU PPDUs as those with TWT.
void
PrepareBystanders(Ptr<WifiPhy> ap)
{
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        for (uint32_t i = 0; i < (*node)->GetNDevices(); ++i)
        {
            if (const auto device = DynamicCast<WifiNetDevice>((*node)->GetDevice(i));
                device && device->GetMac() && device->GetHeConfiguration() &&
                device->GetMac()->GetTypeOfStation() == STA &&
                device->GetPhy()->GetChannel() == ap->GetChannel() &&
                !TwtFindStationManager(device->GetMac()))
            {
                twtcompat::PrepareForMuPpdus(device->GetPhy());
            }
        }
    }
}

} // namespace

TwtSchedulerManager::TwtSchedulerManager() = default;
TwtSchedulerManager::~TwtSchedulerManager() = default;

void
TwtSchedulerManager::DoInitialize()
{
    Prepare();
    Object::DoInitialize();
}

void
TwtSchedulerManager::DoDispose()
{
    PrintAudit();
    m_recorder.reset();
    m_replanEvent.Cancel();
    m_learnEvent.Cancel();
    m_declaredEvent.Cancel();
    m_ap.reset();
    m_channel = nullptr;
    m_problem = {};
    m_fading = nullptr;
    m_stations.clear();

    m_mac = nullptr;
    Object::DoDispose();
}

void
TwtSchedulerManager::Attach(Ptr<WifiMac> mac)
{
    NS_LOG_FUNCTION(this << mac);
    CheckAp(mac);
    m_mac = mac;
    m_recorder = std::make_unique<TwtRunRecorder>(mac);
    const auto stock = mac->GetObject<MultiUserScheduler>();
    const auto own = CreateObject<TwtMultiUserScheduler>();
    mac->AggregateObject(own);
    StaticCast<TwtApFrameExchangeManager>(mac->GetFrameExchangeManager())
        ->SetSchedulers(own, stock);
    mac->AggregateObject(this);
}

void
TwtSchedulerManager::CheckUnprepared() const
{
    if (m_ap)
    {
        TwtRefuse("the TWT schedule has been planned already; finish the set-up before the "
                  "simulation starts or the plan is read");
    }
}

std::pair<TwtProblem, TwtRadio>
TwtSchedulerManager::Grow(Ptr<WifiMac> mac, const TwtStationProfile& profile) const
{
    TwtProblem problem = m_problem;
    TwtRadio radio = m_ap->GetParameters().radio;
    TwtStationProfile& added = problem.stations.emplace_back(TwtCompleteProfile(profile, mac));
    added.device = profile.device ? profile.device : added.device;
    TwtUplinkChannel::CheckPosition(mac->GetWifiPhy());
    if (profile.twt)
    {
        TwtCheckStation(mac, m_mac, radio);
    }
    if (profile.twt && TwtCountStreams(mac) < radio.streams)
    {
        radio.streams = TwtCountStreams(mac);
        problem.link = radio.MakeLinkModel(m_block);
    }
    const auto station = static_cast<uint32_t>(m_stations.size());
    problem.groups.empty() ? problem.CheckStations() : problem.Check();
    if (profile.group && *profile.group < problem.groups.size())
    {
        problem.CheckDevice(station, problem.groups[*profile.group]);
    }
    return {problem, radio};
}

void
TwtSchedulerManager::CheckNewStation(Ptr<WifiMac> mac, const TwtStationProfile& profile) const
{
    if (std::count(m_stations.begin(), m_stations.end(), mac) > 0)
    {
        TwtRefuse("the station ",
                  mac->GetAddress(),
                  " cannot be added; attach a TwtStationManager to it, and add it once");
    }
    if (profile.device)
    {
        profile.device->Check();
    }
    if (m_ap)
    {
        Grow(mac, profile);
    }
}

void
TwtSchedulerManager::AddStation(Ptr<WifiMac> mac, const TwtStationProfile& profile)
{
    if (profile.twt && !TwtFindStationManager(mac))
    {
        TwtRefuse("the station ",
                  mac->GetAddress(),
                  " cannot be added; attach a TwtStationManager to it, and add it once");
    }
    CheckNewStation(mac, profile); // a refusal must leave the running network as it was
    if (profile.device)
    {
        TwtDeviceModel::Install(mac->GetWifiPhy(), *profile.device);
    }
    if (!m_ap)
    {
        m_stations.push_back(mac);
        m_problem.stations.push_back(profile);
        return;
    }

    TwtRadio radio;
    std::tie(m_problem, radio) = Grow(mac, profile);
    m_stations.push_back(mac);
    if (radio.streams < m_ap->GetParameters().radio.streams)
    {
        const auto link = StaticCast<const TwtMcsLinkModel>(m_problem.link);
        m_ap->SetRadio(radio, link, TwtFindLargestPacket(m_problem.allocator, *link));
        for (const auto& each : m_stations)
        {
            TwtTellLargestPacket(each, m_ap->GetParameters().largestPacket);
        }
        NoteStreams();
    }
    SetUpStation(m_ap->GetParameters(), mac, profile.twt);
    m_problem.channel = GetKnownChannel();
    const bool placed = profile.group && *profile.group < m_problem.groups.size();
    m_plan.partition.push_back(
        placed ? *profile.group
        : !m_problem.groups.empty()
            ? TwtPlaceNewStation(m_problem, *MakeGrouping(), m_plan.partition)
            : 0);
    Register(m_stations.size() - 1);
    StartLearning();
}

void
TwtSchedulerManager::SetFading(Ptr<const TwtChannelModel> fading)
{
    CheckUnprepared();
    m_fading = fading;
}

void
TwtSchedulerManager::SetProtection(const TwtProtection& protection)
{
    CheckUnprepared();
    protection.Check();
    m_protection = protection;
}

void
TwtSchedulerManager::SetPowerLevels(std::vector<double> levels)
{
    CheckUnprepared();
    m_powerLevels = std::move(levels);
}

int64_t
TwtSchedulerManager::AssignStreams(int64_t stream)
{
    CheckUnprepared();
    m_stream = stream;
    return 2;
}

const TwtAirSchedule&
TwtSchedulerManager::GetSchedule()
{
    Prepare();
    return m_schedule;
}

const TwtPlan&
TwtSchedulerManager::GetPlan()
{
    Prepare();
    return m_plan;
}

std::optional<TwtAgreement>
TwtSchedulerManager::GetAgreement(uint32_t station) const
{
    if (!m_ap || m_ap->GetStations().GetAgreements(station).empty())
    {
        return std::nullopt;
    }
    return m_ap->GetStations().GetAgreements(station).back();
}

bool
TwtSchedulerManager::IsMember(uint32_t station) const
{
    return GetAgreement(station).has_value();
}

void
TwtSchedulerManager::Prepare()
{
    if (m_ap)
    {
        return;
    }
    NS_LOG_FUNCTION(this);
    if (!m_mac || m_stations.empty())
    {
        TwtRefuse("the TwtSchedulerManager has no AP or no stations; attach it to an AP, and add "
                  "at least one");
    }
    if (!m_problem.groups.empty() && (m_autoGroups || !m_broadcast))
    {
        TwtRefuse("groups were added, though AutoGroups is set or Broadcast is not; leave one of "
                  "them out");
    }
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        m_problem.stations[i] = TwtCompleteProfile(m_problem.stations[i], m_stations[i]);
    }
    m_problem.allocator = ChooseAllocator();
    m_declaringChoseAllocator = m_allocator.GetTypeId() == TwtAllocator::GetTypeId() &&
                                !HasChosenBlocks() && !HasUndeclared();
    m_problem.block = m_block;
    TwtOverrides::ReadAp(m_mac);
    TwtBssParameters bss = MakeParameters();
    const TwtFading fading{m_fading,
                           TwtCountBlocks(m_coherence, m_block),
                           TwtRandom::FromStream(m_stream < 0 ? -1 : m_stream + 1),
                           bss.origin,
                           m_block,
                           TwtRicianChannel::Make({m_kFactor, m_doppler, m_coherenceBandwidth},
                                                  m_coherence,
                                                  m_block,
                                                  bss.radio)};
    m_channel = Create<TwtUplinkChannel>(m_mac->GetWifiPhy(), bss.radio, bss.link, fading);
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        SetUpStation(bss, m_stations[i], m_problem.stations[i].twt);
    }
    m_problem.link = bss.link;
    m_problem.channel = GetKnownChannel();
    m_problem.apPower = DbmToW(bss.dataPower) * m_channel->GetDownlinkRatio(0);
    m_problem.earlyEnd = m_earlyEnd;
    m_problem.lateStart = m_protection.txopLimit;
    m_problem.hidesFades = m_channel->HidesFades(m_measuredChannel);
    for (TwtSchedulerManager* other : FindNeighbours())
    {
        m_recorder->AddNeighbour(*other->m_recorder);
    }
    MakePlan();
    PlaceGroups(bss.origin);
    bss.groups = MakeAgreements();

    m_channel->Install(m_mac->GetWifiPhy());
    PrepareBystanders(m_mac->GetWifiPhy());
    TwtApListener& listener = *this;
    m_ap = std::make_unique<TwtAccessPoint>(m_mac, std::move(bss), m_channel, listener);
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        Register(i);
    }
    for (const std::string& note : m_schedule.notes)
    {
        Note(note, std::count(m_plan.notes.begin(), m_plan.notes.end(), note) == 0 || TrustsPlan());
    }
    NoteStreams();
    if (Simulator::Now().IsZero())
    {
        // ns-3's static set-up associates stations in the first instant of the run.
        Simulator::Schedule(TimeStep(1), &TwtRequireBeacons, m_mac, m_stations);
    }
    m_lastReplan = m_ap->GetParameters().origin;
    StartLearning();
    if (m_replanInterval.IsStrictlyPositive())
    {
        m_replanEvent =
            Simulator::Schedule(Max(m_lastReplan - Simulator::Now(), Time()) + m_replanInterval,
                                &TwtSchedulerManager::ReplanRegularly,
                                this);
    }
}

TwtBssParameters
TwtSchedulerManager::MakeParameters()
{
    TwtBssParameters bss;
    TwtRadio& radio = bss.radio;
    radio.ruTones = m_ruTones;
    radio.minPower = DbmToW(m_minPower);
    radio.powerLevels = m_powerLevels;
    radio.controlRate = m_controlRate;
    radio.maxErrorRate = m_maxErrorRate;
    const auto first = std::find_if(m_problem.stations.begin(),
                                    m_problem.stations.end(),
                                    [](const TwtStationProfile& station) { return station.twt; });
    TwtSetUpAp(m_mac, m_stations[(first - m_problem.stations.begin()) % m_stations.size()], radio);
    radio.streams = CountStreams();
    m_periodNotes = TwtOverrides::ListForPeriods(m_mac);
    if (m_constantRate)
    {
        const TwtConstantRate constant(m_mac, m_stations, m_problem, radio);
        radio.mcs = constant.mcs;
        m_periodNotes.insert(m_periodNotes.end(), constant.notes.begin(), constant.notes.end());
    }
    const Ptr<WifiPhy> phy = m_mac->GetWifiPhy();
    bss.link = radio.MakeLinkModel(m_block);
    bss.origin =
        TwtGroup{Time(), MicroSeconds(TWT_WAKE_TIME_STEP_US), Time()}.GetNextStart(m_startTime);
    bss.block = m_block;
    bss.measuredChannel = m_measuredChannel;
    bss.holdLimit = m_holdLimit;
    bss.protection = m_protection;
    bss.earlyEnd = m_earlyEnd;
    bss.allocator = m_problem.allocator;
    bss.triggerEarly = m_triggerEarly;
    const auto getPower = [&](double widthMhz) {
        return std::min(
            twtcompat::GetPowerDbm(phy,
                                   m_mac->GetWifiRemoteStationManager()->GetDefaultTxPowerLevel()),
            WToDbm(twtcompat::GetMaxDensity(phy) * widthMhz * 1e6));
    };
    bss.apPower = getPower(twtcompat::NeedsHeTrigger(radio.width) ? radio.width : 20);
    bss.dataPower = getPower(radio.width);
    if (std::abs(bss.apPower - 10) > 30)
    {
        TwtRefuse("the AP transmits at ",
                  bss.apPower,
                  " dBm, which a Trigger frame cannot state; use -20 to 40 dBm");
    }
    bss.largestPacket = TwtFindLargestPacket(bss.allocator, *bss.link);
    return bss;
}

void
TwtSchedulerManager::SetUpStation(const TwtBssParameters& bss, Ptr<WifiMac> mac, bool twt) const
{
    if (twt)
    {
        TwtSetUpStation(mac, m_mac, bss.radio);
        TwtTellLargestPacket(mac, bss.largestPacket);
    }
    m_channel->AddStation(mac->GetWifiPhy());
}

uint8_t
TwtSchedulerManager::CountStreams() const
{
    uint8_t streams = TwtCountStreams(m_mac);
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        streams =
            m_problem.stations[i].twt ? std::min(streams, TwtCountStreams(m_stations[i])) : streams;
    }
    return streams;
}

void
TwtSchedulerManager::Register(uint32_t station)
{
    m_recorder->AddStation(m_stations[station], m_problem.stations[station]);
    m_ap->AddStation(m_stations[station]->GetAddress(), m_problem.stations[station]);
    TwtTellSkipping(m_stations[station], m_problem.stations[station].OnlySends());
    if (!m_problem.groups.empty() && m_problem.stations[station].twt)
    {
        Move(station, m_plan.partition[station]); // it may have asked already, and been rejected
    }
}

void
TwtSchedulerManager::NotifyAccepted(Mac48Address station, const TwtAgreement& agreement)
{
    m_acceptedTrace(station, agreement.id);
    if (agreement.trigger)
    {
        NoteAllocator();
        NoteReach(station);
    }
}

void
TwtSchedulerManager::NotifyEnded(Mac48Address station, const TwtAgreement& agreement)
{
    m_endedTrace(station, agreement.id);
}

void
TwtSchedulerManager::NotifyAllocation(const TwtAllocationRecord& record)
{
    (record.direction == TwtDirection::UPLINK ? m_allocationTrace : m_downlinkTrace)(record);
}

void
TwtSchedulerManager::NotifyRestrictedPeriod(const TwtRestrictedPeriod& period)
{
    if (period.start >= m_ap->GetParameters().origin)
    {
        m_protectionStats.Add(period);
    }
    m_restrictedTrace(period);
}

const TwtProtectionStats&
TwtSchedulerManager::GetProtectionStats() const
{
    return m_protectionStats;
}

void
TwtSchedulerManager::NotifyTrigger(const TwtTrigger& trigger)
{
    m_triggerTrace(trigger);
}

} // namespace ns3
