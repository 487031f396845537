// SPDX-License-Identifier: GPL-2.0-only

#include "twt-scheduler-setup.h"

#include "../../compat/twt-compat.h"
#include "../../planning/twt-replanning.h"
#include "../common/twt-declaration.h"
#include "../common/twt-device-setup.h"
#include "../common/twt-overrides.h"
#include "twt-constant-rate.h"

#include "ns3/he-configuration.h"
#include "ns3/twt-allocator.h"
#include "ns3/twt-device-model.h"
#include "ns3/twt-error.h"
#include "ns3/twt-unknown-traffic.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-utils.h"

namespace ns3
{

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
    if (mac->GetObject<TwtMultiUserScheduler>())
    {
        TwtRefuse("the AP ", mac->GetAddress(), " has TWT already; install TWT on it once");
    }
}

/// Stock stations, of any BSS, are as prone to mistake our HE MU PPDUs as those with TWT.
void
PrepareBystanders(Ptr<WifiMac> ap)
{
    for (const auto& mac : TwtListMacs(ap))
    {
        if (mac->GetDevice()->GetHeConfiguration() && mac->GetTypeOfStation() == STA &&
            !TwtFindStationManager(mac))
        {
            twtcompat::PrepareForMuPpdus(mac->GetWifiPhy());
        }
    }
}

} // namespace

TwtSchedulerSetup::TwtSchedulerSetup(const TwtSchedulerSettings& settings, Ptr<WifiMac> mac)
    : m_settings(settings),
      m_mac(mac)
{
    CheckAp(mac);
    const auto stock = mac->GetObject<MultiUserScheduler>();
    const auto own = CreateObject<TwtMultiUserScheduler>();
    mac->AggregateObject(own);
    for (uint8_t link = 0; link < mac->GetNLinks(); ++link)
    {
        StaticCast<TwtApFrameExchangeManager>(mac->GetFrameExchangeManager(link))
            ->SetSchedulers(own, stock);
    }
}

const std::vector<Ptr<WifiMac>>&
TwtSchedulerSetup::GetStations() const
{
    return m_stations;
}

const std::vector<std::string>&
TwtSchedulerSetup::GetPeriodNotes() const
{
    return m_periodNotes;
}

bool
TwtSchedulerSetup::HasDeclaringChosenAllocator() const
{
    return m_declaringChoseAllocator;
}

TwtRadio
TwtSchedulerSetup::FitRadio(const TwtAccessPoint& ap, Ptr<WifiMac> station)
{
    const auto& known = ap.GetPeers().GetProblem().stations;
    TwtRadio radio = ap.GetParameters().radio;
    radio.streams = std::min(radio.streams, TwtCountStreams(station));
    if (std::none_of(known.begin(), known.end(), std::mem_fn(&TwtStationProfile::twt)))
    {
        TwtReadStationPower(station, radio);
    }
    return radio;
}

void
TwtSchedulerSetup::Check(const TwtAccessPoint* ap,
                         Ptr<WifiMac> mac,
                         const TwtStationProfile& profile) const
{
    const auto known = static_cast<uint32_t>(std::find(m_stations.begin(), m_stations.end(), mac) -
                                             m_stations.begin());
    if (known < m_stations.size() &&
        (ap == nullptr || ap->GetPeers().GetCapabilities(known).declared))
    {
        TwtRefuse("the station ",
                  mac->GetAddress(),
                  " cannot be added; attach a TwtStationManager to it, and add it once");
    }
    if (profile.device)
    {
        profile.device->Check();
    }
    if (ap == nullptr)
    {
        return; // the rest is checked when the AP is made
    }
    m_channel->CheckPosition(mac->GetWifiPhy());
    TwtProblem problem = ap->GetPeers().GetProblem();
    problem.groups = ap->GetSchedule().GetPeriods();
    problem.stations.resize(std::max<std::size_t>(problem.stations.size(), known + 1));
    problem.stations[known] = TwtCompleteProfile(profile, mac);
    problem.stations[known].device =
        profile.device ? profile.device : problem.stations[known].device;
    if (profile.twt)
    {
        const TwtRadio radio = FitRadio(*ap, mac);
        TwtCheckChannel(mac, m_mac, radio);
        if (radio.streams < ap->GetParameters().radio.streams)
        {
            problem.link = radio.MakeLinkModel(m_settings.block);
        }
    }
    for (TwtStationProfile& station : problem.stations)
    {
        station.rateModel = problem.link;
    }
    problem.groups.empty() ? problem.CheckStations() : problem.Check();
    if (profile.group && *profile.group < problem.groups.size())
    {
        problem.CheckDevice(known, problem.groups[*profile.group]);
    }
}

uint32_t
TwtSchedulerSetup::Declare(TwtAccessPoint* ap, Ptr<WifiMac> mac, const TwtStationProfile& profile)
{
    if (profile.twt && !TwtFindStationManager(mac))
    {
        TwtRefuse("the station ",
                  mac->GetAddress(),
                  " cannot be added; attach a TwtStationManager to it, and add it once");
    }
    Check(ap, mac, profile); // a refusal must leave the running network as it was
    if (profile.device)
    {
        TwtDeviceModel::Install(mac->GetWifiPhy(), *profile.device);
    }
    if (ap == nullptr)
    {
        m_stations.push_back(mac);
        m_profiles.push_back(profile);
        return m_stations.size() - 1;
    }
    if (profile.twt)
    {
        ap->SetRadio(FitRadio(*ap, mac));
    }
    const uint32_t station = Add(*ap, mac, TwtCompleteProfile(profile, mac), true);
    UpdateChannel(*ap);
    return station;
}

uint32_t
TwtSchedulerSetup::AddUndeclared(TwtAccessPoint& ap, Mac48Address address)
{
    // The channel model needs the station's PHY, so that its signals fade like all others.
    const auto macs = TwtListMacs(m_mac);
    const auto mac = std::find_if(macs.begin(), macs.end(), [address](const Ptr<WifiMac>& each) {
        return each->GetAddress() == address;
    });
    NS_ASSERT_MSG(mac != macs.end(), "A frame comes from a device on the channel");
    const TwtRadio radio = FitRadio(ap, *mac);
    TwtCheckChannel(*mac, m_mac, radio);
    m_channel->CheckPosition((*mac)->GetWifiPhy());
    if (m_settings.fading)
    {
        TwtRefuse(
            "the AP's fading model has gains only for the stations that were added to it; add "
            "this one too");
    }
    TwtStationProfile profile;
    profile.name = TwtJoin(address); // its number depends on when it asks
    profile.traffic = CreateObject<TwtUnknownTraffic>();
    ap.SetRadio(radio);
    const uint32_t station = Add(ap, *mac, profile, false);
    UpdateChannel(ap);
    return station;
}

uint32_t
TwtSchedulerSetup::Add(TwtAccessPoint& ap,
                       Ptr<WifiMac> mac,
                       const TwtStationProfile& profile,
                       bool declared)
{
    TwtPeerTable::Capabilities capabilities{declared};
    capabilities.moreDataAck = profile.twt && TwtDeclaration::Get(mac)->moreDataAck &&
                               !TwtDeviceModel::Get(mac->GetWifiPhy())->GetProfile().wholePeriod;
    capabilities.dropsBursts = TwtDeclaration::Get(mac)->dropsBursts;
    capabilities.readsDeadlines = TwtDeclaration::Get(mac)->readsDeadlines;
    if (declared && profile.twt)
    {
        const TwtRadio& radio = ap.GetParameters().radio;

        TwtCheckChannel(mac, m_mac, radio);
        TwtSetUpStation(mac, radio.minPower);
        capabilities.skipsPeriods = TwtDeclaration::Get(mac)->skipsPeriods;
    }
    if (!ap.GetPeers().Find(mac->GetAddress()))
    {
        m_channel->AddStation(mac->GetWifiPhy());
        TwtOverrides::Set(mac,
                          "has no position, or its AP has none, so the channel applies no loss to "
                          "it; install a mobility model for true rates and powers",
                          !TwtUplinkChannel::HasPosition(mac->GetWifiPhy()) ||
                              !TwtUplinkChannel::HasPosition(m_mac->GetWifiPhy()));
        m_stations.resize(std::max<std::size_t>(m_stations.size(), ap.GetPeers().GetN() + 1), mac);
    }
    const TwtRadio& typical = ap.GetParameters().radio;
    const uint32_t station =
        ap.SetStation(mac->GetAddress(),
                      profile,
                      capabilities,
                      profile.twt ? TwtReadStationRadio(mac, m_mac, typical) : typical);
    ShareProfile(ap, station);
    TwtDeclaration::Get(mac)->hasFlows |= !profile.IsUndeclared();
    return station;
}

void
TwtSchedulerSetup::SetProfile(TwtAccessPoint& ap, uint32_t station, TwtStationProfile profile)
{
    const TwtPeerTable& peers = ap.GetPeers();
    TwtProblem problem = peers.GetProblem();
    profile.device = problem.stations[station].device;
    profile.listenInterval = problem.stations[station].listenInterval;
    profile.rateModel = problem.stations[station].rateModel;
    profile.agreements = problem.stations[station].agreements;
    problem.stations[station] = profile;
    problem.CheckStations();
    ap.SetStation(peers.GetAddress(station),
                  profile,
                  peers.GetCapabilities(station),
                  peers.GetRadio(station));
}

void
TwtSchedulerSetup::SetFlows(TwtAccessPoint& ap,
                            uint32_t station,
                            const std::vector<Ptr<TwtTraffic>>& flows)
{
    TwtStationProfile profile = ap.GetPeers().GetProfile(station);
    profile.traffic =
        flows.empty() ? Ptr<TwtTraffic>(CreateObject<TwtUnknownTraffic>()) : flows.front();
    profile.moreTraffic.assign(flows.begin() + (flows.empty() ? 0 : 1), flows.end());
    profile.ipv6 = false; // the MSDU sizes of a request include the IP header
    SetProfile(ap, station, profile);
}

void
TwtSchedulerSetup::ShareProfile(const TwtAccessPoint& ap, uint32_t station) const
{
    if (const TwtStationProfile& profile = ap.GetPeers().GetProfile(station);
        profile.twt && (ap.GetPeers().GetCapabilities(station).declared || !profile.IsUndeclared()))
    {
        TwtDeclaration::Get(m_stations[station])->onlySends[m_mac->GetAddress()] =
            profile.OnlySends();
    }
}

ObjectFactory
TwtSchedulerSetup::ChooseAllocator()
{
    ObjectFactory chosen = m_settings.allocator;
    if (chosen.GetTypeId() == TwtAllocator::GetTypeId())
    {
        // One RU for each station and block starves most traffic, unless somebody has sized the
        // blocks for it: the user, or a plan that knows all flows.
        const bool blocksChosen = m_settings.block != MilliSeconds(1) || m_settings.ruTones != 52;
        const bool allDeclared =
            !m_profiles.empty() && TwtCountGuessed(m_profiles) == 0 &&
            std::all_of(m_profiles.begin(), m_profiles.end(), [](const TwtStationProfile& profile) {
                return profile.agreements.empty();
            });
        m_declaringChoseAllocator = !blocksChosen && allDeclared;
        chosen.SetTypeId(blocksChosen || allDeclared ? "ns3::TwtDppAllocator"
                                                     : "ns3::TwtAdaptiveAllocator");
    }
    return chosen;
}

TwtRadio
TwtSchedulerSetup::MakeRadio(const TwtProblem& problem)
{
    TwtRadio radio;
    radio.ruTones = m_settings.ruTones;
    radio.minPower = DbmToW(m_settings.minPower);
    radio.powerLevels = m_settings.powerLevels;
    radio.controlRate = m_settings.controlRate;
    radio.maxErrorRate = m_settings.maxErrorRate;
    radio.streams = TwtCountStreams(m_mac);
    Ptr<WifiMac> first; // with TWT
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        if (problem.stations[i].twt)
        {
            first = first ? first : m_stations[i];
            radio.streams = std::min(radio.streams, TwtCountStreams(m_stations[i]));
        }
    }
    // Until it has a station, the AP assumes radios like its own, and HE PPDUs, which all can take.
    radio.eht = first && twtcompat::IsEht(m_mac) && twtcompat::IsEht(first);
    TwtReadStationPower(first ? first : m_mac, radio);
    TwtSetUpAp(m_mac, radio);
    m_periodNotes = TwtOverrides::ListForPeriods(m_mac);
    if (m_settings.constantRate)
    {
        const TwtConstantRate constant(m_mac, m_stations, problem, radio);
        radio.mcs = constant.mcs;
        m_periodNotes.insert(m_periodNotes.end(), constant.notes.begin(), constant.notes.end());
    }
    return radio;
}

TwtBssParameters
TwtSchedulerSetup::MakeParameters(const TwtRadio& radio) const
{
    TwtBssParameters bss;
    bss.radio = radio;
    bss.rateModel = radio.MakeLinkModel(m_settings.block);
    bss.origin = TwtGroup{Time(), MicroSeconds(TWT_WAKE_TIME_STEP_US), Time()}.GetNextStart(
        m_settings.startTime);
    bss.block = m_settings.block;
    bss.measuredChannel = m_settings.measuredChannel;
    bss.holdLimit = m_settings.holdLimit;
    bss.protection = m_settings.protection;
    bss.coordination = m_settings.coordination.value_or(TwtCoordination::NONE);
    bss.earlyEnd = m_settings.earlyEnd;
    bss.triggers = TwtCanTrigger(m_mac);
    bss.triggerEarly = m_settings.triggerEarly;
    const auto getPower = [this, phy = m_mac->GetWifiPhy()](double widthMhz) {
        return std::min(
            twtcompat::GetPowerDbm(phy,
                                   m_mac->GetWifiRemoteStationManager()->GetDefaultTxPowerLevel()),
            WToDbm(twtcompat::GetMaxDensity(phy) * widthMhz * 1e6));
    };
    bss.apPower = getPower(twtcompat::NeedsHeTrigger(radio.width) ? radio.width : 20);
    bss.dataPower = getPower(radio.width);
    if (bss.apPower < -20 || bss.apPower > 40)
    {
        TwtRefuse("the AP transmits at ",
                  bss.apPower,
                  " dBm, which a Trigger frame cannot state; use -20 to 40 dBm");
    }
    return bss;
}

std::unique_ptr<TwtAccessPoint>
TwtSchedulerSetup::MakeAccessPoint(TwtApListener& listener)
{
    const TwtSchedulerSettings& settings = m_settings;
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        m_profiles[i] = TwtCompleteProfile(m_profiles[i], m_stations[i]);
        m_profiles[i].rateModel = nullptr; // on the air, rates follow from the radios
    }
    TwtProblem problem;
    problem.block = settings.block;
    problem.stations = m_profiles;
    problem.allocator = ChooseAllocator();
    problem.earlyEnd = settings.earlyEnd;
    problem.beaconInterval = StaticCast<ApWifiMac>(m_mac)->GetBeaconInterval();
    problem.lateStart = settings.protection.txopLimit;
    TwtOverrides::ReadAp(m_mac);
    TwtOverrides::EndFragmentation(m_mac);
    TwtBssParameters bss = MakeParameters(MakeRadio(problem));
    problem.link = bss.rateModel;
    bss.allocator = problem.allocator;
    bss.largestPacket = problem.FindLargestPacket();

    const TwtFading fading{
        settings.fading,
        TwtCountBlocks(settings.coherence, settings.block),
        TwtRandom::FromStream(settings.stream < 0 ? -1 : settings.stream + 1),
        bss.origin,
        settings.block,
        TwtRicianChannel::Make({settings.kFactor, settings.doppler, settings.coherenceBandwidth},
                               settings.coherence,
                               settings.block,
                               bss.radio)};
    m_channel = Create<TwtUplinkChannel>(m_mac->GetWifiPhy(), bss.radio, bss.rateModel, fading);
    auto ap = std::make_unique<TwtAccessPoint>(m_mac, std::move(bss), problem, listener);
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        Add(*ap, m_stations[i], m_profiles[i], true);
    }
    UpdateChannel(*ap);
    return ap;
}

void
TwtSchedulerSetup::Start(TwtAccessPoint& ap)
{
    m_profiles.clear();
    m_channel->Install(m_mac->GetWifiPhy());
    PrepareBystanders(m_mac);
    ap.Start(m_channel);
    if (Simulator::Now().IsZero())
    {
        // ns-3's static set-up associates stations in the first instant of the run.
        Simulator::Schedule(TimeStep(1), &TwtRequireBeacons, m_mac);
    }
}

void
TwtSchedulerSetup::UpdateChannel(TwtAccessPoint& ap) const
{
    const TwtProblem& problem = ap.GetPeers().GetProblem();
    TwtPeerTable::Channel known{m_channel->GetModel(), problem.apPower, problem.hidesFades};
    if (m_settings.measuredChannel)
    {
        // Until a station has been heard, its mean stands for what its association will show.
        std::vector<double> gains =
            TwtFixedChannel::FindMeans(*known.gains, m_stations.size(), *problem.link);
        for (uint32_t i = 0; i < gains.size() && ap.GetLink(i) != nullptr; ++i)
        {
            gains[i] = ap.GetLink(i)->GetChannelKnowledge().GetMeasuredGain(i).value_or(gains[i]);
        }
        known.gains = Create<TwtFixedChannel>(gains);
    }
    if (problem.apPower == 0 && !m_stations.empty())
    {
        // Plans take the first station's downlink and fading to be typical of all.
        known.apPower = DbmToW(ap.GetParameters().dataPower) * m_channel->GetDownlinkRatio(0);
        known.hidesFades = m_channel->HidesFades(m_settings.measuredChannel);
    }
    ap.SetChannel(known);
}

} // namespace ns3
