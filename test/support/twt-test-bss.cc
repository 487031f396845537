// SPDX-License-Identifier: GPL-2.0-only

#include "twt-test-bss.h"

#include "../../model/compat/twt-multi-link.h"
#include "twt-test-problem.h"

#include "ns3/bridge-helper.h"
#include "ns3/double.h"
#include "ns3/error-model.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/mobility-model.h"
#include "ns3/simple-channel.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/spectrum-channel.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/ssid.h"
#include "ns3/string.h"
#include "ns3/twt-mac-helper.h"
#include "ns3/twt-traffic-helper.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/yans-wifi-helper.h"

#include <numeric>

namespace ns3
{

TwtTestBss::TwtTestBss(const Options& options)
    : nodes(1 + options.stations),
      m_options(options),
      m_number(options.neighbour != nullptr ? options.neighbour->m_number + 1 : 0),
      m_loss(options.neighbour != nullptr ? options.neighbour->m_loss
                                          : CreateObject<MatrixPropagationLossModel>()),
      m_channels(options.neighbour != nullptr ? options.neighbour->m_channels
                                              : std::vector<Ptr<SpectrumChannel>>()),
      m_ip(TwtJoin("10.0.", m_number, ".0").c_str(), "255.255.255.0")
{
    if (options.positions)
    {
        MobilityHelper mobility;
        mobility.SetPositionAllocator("ns3::GridPositionAllocator",
                                      "MinY",
                                      DoubleValue(5 * m_number));
        mobility.SetMobilityModel("ns3::ConstantVelocityMobilityModel");
        mobility.Install(nodes);
    }
    m_loss->SetDefaultLoss(60);
    while (m_channels.size() < options.links)
    {
        m_channels.push_back(ObjectFactory(options.spectrumChannel).Create<SpectrumChannel>());
        m_channels.back()->AddPropagationLossModel(
            options.loss ? options.loss : Ptr<PropagationLossModel>(m_loss));
    }
    if (options.yans)
    {
        m_yansChannel = options.neighbour != nullptr ? options.neighbour->m_yansChannel
                                                     : YansWifiChannelHelper::Default().Create();
        m_yansChannel->SetPropagationLossModel(m_channels.front()->GetPropagationLossModel());
    }
    ap = Install(nodes.Get(0), "ns3::ApWifiMac", options.standard, options.twtMac).Get(0);
    for (uint32_t i = 1; i < nodes.GetN(); ++i)
    {
        stations.Add(Install(nodes.Get(i), "ns3::StaWifiMac", options.standard, options.twtMac));
    }
    Ptr<NetDevice> apInterface = ap;
    if (options.bridged)
    {
        m_wire = CreateObject<SimpleChannel>();
        const NetDeviceContainer ports(ap, SimpleNetDeviceHelper().Install(nodes.Get(0), m_wire));
        apInterface = BridgeHelper().Install(nodes.Get(0), ports).Get(0);
    }
    addresses = m_ip.Assign(NetDeviceContainer(apInterface, stations));
    m_sink = TwtTrafficHelper(InetSocketAddress(addresses.GetAddress(0), 9))
                 .InstallSink(nodes.Get(0))
                 .Get(0);
    twt.SetAllocator("ns3::TwtDppAllocator");
    twt.SetAttribute("PrintNotes", BooleanValue(false));
    twt.AddGroup(MilliSeconds(3), MilliSeconds(30), MilliSeconds(4));
}

void
TwtTestBss::ResetHelper()
{
    twt = TwtHelper();
    twt.SetAttribute("PrintNotes", BooleanValue(false));
}

NetDeviceContainer
TwtTestBss::Install(const NodeContainer& some,
                    const char* type,
                    WifiStandard standard,
                    bool twtMac) const
{
    const uint32_t node = some.Get(0)->GetId() - nodes.Get(0)->GetId();
    std::vector<uint8_t> links(standard == WIFI_STANDARD_80211be ? m_options.links : 1);
    std::iota(links.begin(), links.end(), 0);
    links =
        m_options.stationLinks.count(node - 1) > 0 ? m_options.stationLinks.at(node - 1) : links;
    SpectrumWifiPhyHelper spectrum(links.size());
    if (links.size() == 1)
    {
        spectrum.SetChannel(m_channels.at(links.front()));
    }
    YansWifiPhyHelper yans;
    yans.SetChannel(m_yansChannel);
    WifiPhyHelper& phy = m_options.yans ? static_cast<WifiPhyHelper&>(yans) : spectrum;
    constexpr std::array bands{"BAND_5GHZ", "BAND_6GHZ", "BAND_2_4GHZ"};
    for (std::size_t i = 0; i < links.size(); ++i)
    {
        phy.Set(i,
                "ChannelSettings",
                StringValue(TwtJoin("{",
                                    links[i] == 0 ? +m_options.channel : 0,
                                    ", ",
                                    links[i] == 2 ? 20 : m_options.width,
                                    ", ",
                                    bands.at(links[i]),
                                    ", 0}")));
        if (links.size() > 1)
        {
            twtcompat::SetLinkChannel(spectrum,
                                      i,
                                      links[i] == 0   ? WIFI_PHY_BAND_5GHZ
                                      : links[i] == 1 ? WIFI_PHY_BAND_6GHZ
                                                      : WIFI_PHY_BAND_2_4GHZ,
                                      m_channels.at(links[i]));
        }
    }
    phy.SetErrorRateModel(m_options.errorModel);
    phy.Set("TxPowerStart", DoubleValue(m_options.power));
    phy.Set("TxPowerEnd", DoubleValue(m_options.power));
    for (const char* name :
         {"Antennas", "MaxSupportedTxSpatialStreams", "MaxSupportedRxSpatialStreams"})
    {
        phy.Set(name, UintegerValue(m_options.streams));
    }
    if (m_options.setPhy && node > 0)
    {
        m_options.setPhy(phy, node - 1);
    }
    WifiHelper wifi;
    wifi.SetStandard(standard);
    if (m_options.rateManager == std::string("ns3::ConstantRateWifiManager"))
    {
        wifi.SetRemoteStationManager(m_options.rateManager,
                                     "DataMode",
                                     StringValue(m_options.dataMode),
                                     "ControlMode",
                                     StringValue("OfdmRate12Mbps"));
    }
    else
    {
        wifi.SetRemoteStationManager(m_options.rateManager);
    }
    TwtMacHelper ours;
    ours.SetDtimPeriod(m_options.dtimPeriod);
    WifiMacHelper stock;
    WifiMacHelper& mac = twtMac ? ours : stock;
    mac.SetType(type,
                "Ssid",
                SsidValue(Ssid(m_number == 0   ? "first"
                               : m_number == 1 ? "second"
                                               : TwtJoin("bss", m_number))),
                "QosSupported",
                BooleanValue(true));

    if (m_options.stockScheduler)
    {
        mac.SetMultiUserScheduler("ns3::RrMultiUserScheduler");
    }
    NetDeviceContainer devices = wifi.Install(phy, mac, some);
    const int64_t stream = 1000 + 100 * some.Get(0)->GetId();
    wifi.AssignStreams(devices, stream);
    InternetStackHelper internet;
    internet.Install(some);
    internet.AssignStreams(some, stream + 50);
    return devices;
}

Ptr<Node>
TwtTestBss::AddStranger(WifiStandard standard, bool twtMac)
{
    const NodeContainer node(1);
    MobilityHelper().Install(node);
    node.Get(0)->GetObject<MobilityModel>()->SetPosition({0, -1.0 * node.Get(0)->GetId(), 0});
    addresses.Add(m_ip.Assign(Install(node, "ns3::StaWifiMac", standard, twtMac)));
    return node.Get(0);
}

Ptr<Node>
TwtTestBss::AddWiredHost()
{
    const NodeContainer host(1);
    InternetStackHelper internet;
    internet.Install(host);
    internet.AssignStreams(host, 1050 + 100 * host.Get(0)->GetId());
    SimpleNetDeviceHelper wire;
    if (m_wire)
    {
        addresses.Add(m_ip.Assign(wire.Install(host, m_wire)));
        return host.Get(0);
    }
    wire.SetNetDevicePointToPointMode(true);
    const auto ends = Ipv4AddressHelper(TwtJoin("10.1.", m_number, ".0").c_str(), "255.255.255.0")
                          .Assign(wire.Install(NodeContainer(NodeContainer(nodes.Get(0)), host)));
    const auto route = [](const std::pair<Ptr<Ipv4>, uint32_t>& from, Ipv4Address gateway) {
        Ipv4StaticRoutingHelper()
            .GetStaticRouting(from.first)
            ->SetDefaultRoute(gateway, from.second);
    };
    for (uint32_t i = 1; i < addresses.GetN(); ++i)
    {
        route(addresses.Get(i), addresses.GetAddress(0));
    }
    route(ends.Get(1), ends.GetAddress(0));
    addresses.Add(ends.Get(1));
    return host.Get(0);
}

void
TwtTestBss::SetErrorRates(double rate, Time start) const
{
    const NetDeviceContainer devices(ap, stations);
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        Simulator::Schedule(start, &TwtTestBss::SetErrorRate, devices.Get(i), rate, 50 + i);
    }
}

Ptr<TwtStationManager>
TwtTestBss::GetManager(uint32_t station) const
{
    return TwtHelper::GetStationManager(stations.Get(station));
}

TwtTestBss::~TwtTestBss()
{
    Simulator::Destroy();
}

void
TwtTestBss::SetLoss(uint32_t station, double loss) const
{
    SetLoss(nodes.Get(0), nodes.Get(1 + station), loss);
}

void
TwtTestBss::SetLoss(Ptr<Node> one, Ptr<Node> other, double loss) const
{
    m_loss->SetLoss(one->GetObject<MobilityModel>(), other->GetObject<MobilityModel>(), loss);
}

void
TwtTestBss::SetErrorRate(Ptr<NetDevice> device, double rate, int64_t stream)
{
    const auto errors = CreateObject<RateErrorModel>();
    errors->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
    errors->SetRate(rate);
    errors->AssignStreams(stream);
    for (const auto& phy : StaticCast<WifiNetDevice>(device)->GetPhys())
    {
        phy->SetPostReceptionErrorModel(errors);
    }
}

Ptr<WifiNetDevice>
TwtTestBss::GetStation(uint32_t station) const
{
    return StaticCast<WifiNetDevice>(stations.Get(station));
}

ApplicationContainer
TwtTestBss::AddTraffic(Ptr<TwtTraffic> traffic, Time start)
{
    ApplicationContainer sources;
    for (uint32_t i = 1; i < nodes.GetN(); ++i)
    {
        sources.Add(TwtTrafficHelper(InetSocketAddress(addresses.GetAddress(0), 9))
                        .Install(nodes.Get(i), traffic));
    }
    sources.Start(start);
    TwtTrafficHelper::AssignStreams(sources,
                                    100 * nodes.Get(1)->GetNApplications() + nodes.Get(0)->GetId());
    return sources;
}

std::vector<TwtStationStats>
TwtTestBss::Run(Time start, Time end)
{
    Measure(start);
    Simulator::Stop(end);
    Simulator::Run();
    return Finish();
}

void
TwtTestBss::Measure(Time start)
{
    if (const auto manager =
            StaticCast<WifiNetDevice>(ap)->GetMac()->GetObject<TwtSchedulerManager>();
        manager && !manager->IsPrepared())
    {
        manager->AssignStreams(int64_t{2} * m_number);
    }
    m_monitor = std::make_unique<TwtMonitor>(stations, m_sink, start);
}

std::vector<TwtStationStats>
TwtTestBss::Finish()
{
    return m_monitor->Finish();
}

bool
TwtChangeAtRandom(Ptr<TwtSchedulerManager> manager, std::mt19937& random)
{
    const auto count = static_cast<int>(manager->GetSchedule().groups.size());
    const uint32_t group = Draw(random, 0, std::max(count - 1, 0));
    const uint32_t station =
        Draw(random, 0, static_cast<int>(manager->GetStationStatus().size()) - 1);
    TwtGroup periods{MicroSeconds(5120) * Draw(random, 0, 7), {}, {}};
    periods.interval = MicroSeconds(20480) * Draw(random, 1, 2);
    periods.duration = MicroSeconds(1024) * Draw(random, 3, 5);
    if (const int tids = Draw(random, -255, 255); tids > 0)
    {
        periods.restricted = {static_cast<uint8_t>(tids), static_cast<uint8_t>(tids)};
    }
    const int kind = Draw(random, 0, 8);
    try
    {
        kind < 2    ? manager->AddGroup(periods)
        : kind == 2 ? manager->SetGroup(group, periods)
        : kind == 3 ? manager->RemoveGroup(group)
        : kind == 4 ? manager->Leave(station, group)
        : kind == 5 ? manager->Move(station, group)
                    : manager->Join(station, group);
    }
    catch (const TwtConfigError&)
    {
        return false;
    }
    return true;
}

} // namespace ns3
