// SPDX-License-Identifier: GPL-2.0-only

#include "twt-scheduler-setup.h"

#include "../../compat/twt-compat.h"
#include "../../compat/twt-multi-link.h"
#include "../../planning/twt-replanning.h"
#include "../common/twt-declaration.h"
#include "../common/twt-device-setup.h"
#include "../common/twt-overrides.h"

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
                  "its GcrManager, as each sleeping station gets an acknowledged copy anyway");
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
            for (const auto& phy : twtcompat::ListPhys(mac))
            {
                twtcompat::PrepareForMuPpdus(phy);
            }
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
    for (uint8_t link = 0; link < mac->GetNLinks(); ++link)
    {
        const auto own = CreateObject<TwtMultiUserScheduler>();
        if (link == 0)
        {
            mac->AggregateObject(own);
        }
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

void
TwtSchedulerSetup::FitRadios(TwtAccessPoint& ap, Ptr<WifiMac> station) const
{
    std::vector<TwtRadio> radios; // a refusal must come before any change
    for (const TwtLinkSetup& link : m_links)
    {
        radios.push_back(link.FitRadio(ap, station));
    }
    for (std::size_t link = 0; link < radios.size(); ++link)
    {
        ap.SetRadio(link, radios[link]);
    }
}

TwtTidToLink
TwtSchedulerSetup::FindLinks(Ptr<WifiMac> station) const
{
    TwtTidToLink links;
    std::size_t found = 0;
    for (const TwtLinkSetup& link : m_links)
    {
        links.push_back(link.GetTids(station));
        found += TwtFindPhy(station, m_mac->GetWifiPhy(links.size() - 1)) ? 1 : 0;
    }
    // ns-3 would move a radio to a free link in its band, where the AP would not know its rates.
    const auto phys = twtcompat::ListPhys(station);
    const auto aps = twtcompat::ListPhys(m_mac);
    const bool retunes = std::any_of(aps.begin(), aps.end(), [&](const Ptr<WifiPhy>& ap) {
        return !TwtFindPhy(station, ap) &&
               std::any_of(phys.begin(), phys.end(), [&](const Ptr<WifiPhy>& phy) {
                   return phy->GetPhyBand() == ap->GetPhyBand() &&
                          std::none_of(aps.begin(), aps.end(), [&](const Ptr<WifiPhy>& other) {
                              return TwtFindPhy(station, other) == phy;
                          });
               });
    });
    if (found == 0 || retunes)
    {
        TwtRefuse("the station ",
                  station->GetAddress(),
                  " has a radio that is on none of its AP's channels; give it the ChannelSettings "
                  "of one of the AP's links");
    }
    return links;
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
        TwtRefuse("the station ", mac->GetAddress(), " cannot be added a second time; add it once");
    }
    if (profile.device)
    {
        profile.device->Check();
    }
    if (ap == nullptr)
    {
        return; // the rest is checked when the AP is made
    }
    for (const TwtLinkSetup& link : m_links)
    {
        link.CheckPosition(mac);
    }
    FindLinks(mac);
    TwtProblem problem = ap->GetPeers().GetProblem();
    problem.groups = ap->GetSchedule().GetPeriods();
    problem.stations.resize(std::max<std::size_t>(problem.stations.size(), known + 1));
    problem.stations[known] = TwtCompleteProfile(profile, mac);
    problem.stations[known].device =
        profile.device ? profile.device : problem.stations[known].device;
    for (uint8_t link = 0; profile.twt && link < m_links.size(); ++link)
    {
        if (const TwtRadio radio = m_links[link].FitRadio(*ap, mac);
            link == 0 && radio.streams < ap->GetParameters().radio.streams)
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
        TwtRefuse(
            "the station ",
            mac->GetAddress(),
            " cannot be added, since it has no TwtStationManager; add it with TwtHelper::Add()");
    }
    Check(ap, mac, profile); // a refusal must leave the running network as it was
    if (profile.device)
    {
        TwtInstallDevice(mac, *profile.device);
    }
    if (ap == nullptr)
    {
        m_stations.push_back(mac);
        m_profiles.push_back(profile);
        return m_stations.size() - 1;
    }
    if (profile.twt)
    {
        FitRadios(*ap, mac);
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
        return twtcompat::HasAddress(*each->GetDevice()->GetPhy(), address);
    });
    NS_ASSERT_MSG(mac != macs.end(), "A frame comes from a device on the channel");
    for (const TwtLinkSetup& link : m_links)
    {
        link.FitRadio(ap, *mac);
        link.CheckPosition(*mac);
    }
    FindLinks(*mac);
    if (m_settings.fading)
    {
        TwtRefuse("the AP's fading model has gains only for the stations that were added to the "
                  "AP; add every station to it");
    }
    TwtStationProfile profile;
    profile.name = TwtJoin(address); // its number depends on when it asks
    profile.traffic = CreateObject<TwtUnknownTraffic>();
    FitRadios(ap, *mac);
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
    capabilities.moreDataAck =
        profile.twt && TwtDeclaration::Get(mac)->moreDataAck && !TwtGetDevice(mac).wholePeriod;
    capabilities.dropsBursts = TwtDeclaration::Get(mac)->dropsBursts;
    capabilities.readsDeadlines = TwtDeclaration::Get(mac)->readsDeadlines;
    capabilities.links = FindLinks(mac);
    std::vector<TwtRadio> radios;
    for (std::size_t link = 0; link < m_links.size(); ++link)
    {
        radios.push_back(profile.twt ? m_links[link].ReadRadio(ap, mac, declared)
                                     : ap.GetParameters(link).radio);
    }
    if (declared && profile.twt)
    {
        TwtSetUpStation(mac, ap.GetParameters().radio.minPower);
        capabilities.skipsPeriods = TwtDeclaration::Get(mac)->skipsPeriods;
    }
    if (!ap.GetPeers().Find(mac->GetAddress()))
    {
        for (TwtLinkSetup& link : m_links)
        {
            link.AddStation(mac);
        }
        TwtOverrides::Set(mac,
                          "has no position, or its AP has none, so the channel applies no loss to "
                          "it; install a mobility model for true rates and powers",
                          !TwtUplinkChannel::HasPosition(mac->GetDevice()->GetPhy()) ||
                              !TwtUplinkChannel::HasPosition(m_mac->GetWifiPhy()));
        m_stations.resize(std::max<std::size_t>(m_stations.size(), ap.GetPeers().GetN() + 1), mac);
    }
    const uint32_t station = ap.SetStation(mac->GetAddress(), profile, capabilities, radios);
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
    ap.SetProfile(station, profile);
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
        for (const Mac48Address& address : twtcompat::ListAddresses(m_mac))
        {
            TwtDeclaration::Get(m_stations[station])->onlySends[address] = profile.OnlySends();
        }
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
    m_links.clear(); // those of a try that was refused
    std::vector<TwtProblem> problems(m_mac->GetNLinks(), problem);
    std::vector<TwtBssParameters> parameters;
    for (uint8_t link = 0; link < m_mac->GetNLinks(); ++link)
    {
        parameters.push_back(m_links.emplace_back(settings, m_mac, link, m_stations, problems[link])
                                 .GetParameters());
    }
    m_periodNotes = TwtOverrides::ListForPeriods(m_mac);
    m_periodNotes.insert(m_periodNotes.end(),
                         m_links.front().GetNotes().begin(),
                         m_links.front().GetNotes().end());
    auto ap = std::make_unique<TwtAccessPoint>(m_mac,
                                               std::move(parameters),
                                               std::move(problems),
                                               listener);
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
    std::vector<Ptr<TwtUplinkChannel>> channels;
    for (const TwtLinkSetup& link : m_links)
    {
        channels.push_back(link.Start());
    }
    PrepareBystanders(m_mac);
    ap.Start(channels);
    if (Simulator::Now().IsZero())
    {
        // ns-3's static set-up associates stations in the first instant of the run.
        Simulator::Schedule(TimeStep(1), &TwtRequireBeacons, m_mac);
    }
}

void
TwtSchedulerSetup::UpdateChannel(TwtAccessPoint& ap) const
{
    for (const TwtLinkSetup& link : m_links)
    {
        link.UpdateChannel(ap);
    }
}

} // namespace ns3
