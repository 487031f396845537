// SPDX-License-Identifier: GPL-2.0-only

#include "twt-network.h"

#include "twt-helper.h"
#include "twt-mac-helper.h"
#include "twt-traffic-helper.h"

#include "ns3/double.h"
#include "ns3/error-rate-model.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/mobility-model.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/string.h"
#include "ns3/twt-error.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-utils.h"

namespace ns3
{

namespace
{

SpectrumWifiPhyHelper
MakePhyHelper(const TwtScenario& scenario)
{
    const TwtRadio& radio = scenario.radio;
    const double power = WToDbm(radio.maxPower);
    // Fading acts on TB PPDUs only. All other frames arrive at -60 dBm, as the paper's do intact.
    const auto loss = CreateObject<MatrixPropagationLossModel>();
    loss->SetDefaultLoss(scenario.fading ? power + 60 : scenario.loss);
    const auto channel = CreateObject<MultiModelSpectrumChannel>();
    channel->AddPropagationLossModel(loss);

    SpectrumWifiPhyHelper phy;
    phy.SetChannel(channel);
    const char* band = radio.band == WIFI_PHY_BAND_2_4GHZ ? "BAND_2_4GHZ"
                       : radio.band == WIFI_PHY_BAND_5GHZ ? "BAND_5GHZ"
                                                          : "BAND_6GHZ";
    phy.Set("ChannelSettings", StringValue(TwtJoin("{0, ", radio.width, ", ", band, ", 0}")));
    phy.Set("TxPowerStart", DoubleValue(power));
    phy.Set("TxPowerEnd", DoubleValue(power));
    phy.Set("RxNoiseFigure",
            DoubleValue(7 + RatioToDb(radio.noiseDensity / TwtRadio().noiseDensity)));
    phy.Set("RxSensitivity", DoubleValue(radio.minRssi));
    phy.SetPreambleDetectionModel("ns3::ThresholdPreambleDetectionModel",
                                  "MinimumRssi",
                                  DoubleValue(radio.minRssi),
                                  "Threshold",
                                  DoubleValue(radio.preambleSnr));
    return phy;
}

Ptr<WifiNetDevice>
AsWifi(Ptr<NetDevice> device)
{
    return StaticCast<WifiNetDevice>(device);
}

} // namespace

TwtNetwork::Session::~Session()
{
    Simulator::Destroy();
}

TwtNetwork::TwtNetwork(const TwtScenario& scenario, const TwtObservers& observers)
    : m_scenario(scenario),
      m_start(MicroSeconds(1024000) * (1 + (scenario.stations.size() + 47) / 64))
{
    m_scenario.shannon = false;
    m_scenario.MakeProblem().Check();
    InstallWifi();
    InstallTwt(observers);
    InstallTraffic(observers);
    m_manager->Prepare();
}

TwtNetwork::~TwtNetwork() = default;

void
TwtNetwork::InstallWifi()
{
    const NodeContainer ap(1);
    const NodeContainer stations(m_scenario.stations.size());
    MobilityHelper().Install(NodeContainer(ap, stations));
    // The distance has no effect, but newer ns-3 applies no loss at all without one.
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        stations.Get(i)->GetObject<MobilityModel>()->SetPosition({1, 1e-3 * i, 0});
    }

    const SpectrumWifiPhyHelper phy = MakePhyHelper(m_scenario);
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211ax);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 StringValue("HeMcs0"),
                                 "ControlMode",
                                 StringValue("HeMcs0"));
    wifi.DisableFlowControl(); // the station's buffer is its only queue
    TwtMacHelper mac;
    mac.SetType("ns3::ApWifiMac", "Ssid", SsidValue(Ssid("twt")));
    m_ap = wifi.Install(phy, mac, ap).Get(0);
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        // Stations that all asked to associate at once would collide again and again.
        mac.SetType("ns3::StaWifiMac",
                    "Ssid",
                    SsidValue(Ssid("twt")),
                    "WaitBeaconTimeout",
                    TimeValue(MilliSeconds(120 + 10 * i)),
                    "AssocRequestTimeout",
                    TimeValue(MilliSeconds(100)));
        m_stations.Add(wifi.Install(phy, mac, stations.Get(i)));
    }
    if (m_scenario.radio.errorModel)
    {
        AsWifi(m_ap)->GetPhy()->SetErrorRateModel(m_scenario.radio.errorModel);
    }
    wifi.AssignStreams(NetDeviceContainer(m_ap, m_stations),
                       TwtScenario::FIRST_STREAM + 2 + stations.GetN());
}

void
TwtNetwork::InstallTwt(const TwtObservers& observers)
{
    const TwtRadio& radio = m_scenario.radio;
    TwtHelper twt;
    for (const TwtGroup& group : m_scenario.groups)
    {
        twt.AddGroup(group.offset, group.interval, group.duration);
    }
    twt.SetAttribute("StartTime", TimeValue(m_start));
    twt.SetAttribute("Block", TimeValue(m_scenario.block));
    twt.SetAttribute("RuTones", UintegerValue(radio.ruTones));
    twt.SetAttribute("ControlRate", UintegerValue(radio.controlRate));
    twt.SetAttribute("MaxErrorRate", DoubleValue(radio.maxErrorRate));
    twt.SetAttribute("MinPower", DoubleValue(WToDbm(radio.minPower)));
    twt.SetAttribute("Allocator", ObjectFactoryValue(m_scenario.allocator));
    twt.SetAttribute("Grouping", ObjectFactoryValue(m_scenario.grouping));
    m_manager = twt.Install(m_ap, m_stations, m_scenario.stations);
    m_manager->SetFading(m_scenario.fading);
    m_manager->SetPowerLevels(radio.powerLevels);
    m_manager->AssignStreams(TwtScenario::FIRST_STREAM);
    if (observers.allocation)
    {
        m_manager->TraceConnectWithoutContext(
            "Allocation",
            Callback<void, const TwtAllocationRecord&>(observers.allocation));
    }
}

void
TwtNetwork::InstallTraffic(const TwtObservers& observers)
{
    const NetDeviceContainer devices(m_ap, m_stations);
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        internet.Install(devices.Get(i)->GetNode());
    }
    const auto addresses = Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(devices);

    const TwtTrafficHelper traffic(InetSocketAddress(addresses.GetAddress(0), 5000));
    ApplicationContainer sources;
    for (uint32_t i = 0; i < m_stations.GetN(); ++i)
    {
        sources.Add(traffic.Install(m_stations.Get(i)->GetNode(), m_scenario.stations[i].traffic));
    }
    sources.Start(m_start);
    TwtTrafficHelper::AssignStreams(sources, TwtScenario::FIRST_STREAM + 2);
    m_monitor = std::make_unique<TwtMonitor>(m_stations,
                                             traffic.InstallSink(m_ap->GetNode()).Get(0),
                                             m_start,
                                             observers.packet);
}

void
TwtNetwork::EnablePcap(const std::string& path)
{
    SpectrumWifiPhyHelper phy;
    phy.SetPcapDataLinkType(WifiPhyHelper::DLT_IEEE802_11_RADIO);
    phy.EnablePcap(path, m_ap, true, true);
}

std::optional<uint32_t>
TwtNetwork::FindOutsider() const
{
    for (uint32_t i = 0; i < m_stations.GetN(); ++i)
    {
        if (!m_manager->IsMember(i))
        {
            return i;
        }
    }
    return std::nullopt;
}

TwtResults
TwtNetwork::Run()
{
    // Scheduled first, so that whatever else is due at those instants comes after.
    std::optional<uint32_t> outsider;
    Simulator::Schedule(m_start, [this, &outsider] {
        if (outsider = FindOutsider(); outsider)
        {
            Simulator::Stop();
        }
    });
    Simulator::Stop(m_start + m_scenario.duration);
    Simulator::Run();
    if (outsider)
    {
        TwtRefuse("station ",
                  *outsider + 1,
                  " had not joined its group after ",
                  TwtFormat(m_start),
                  ", so it cannot hear the AP or be heard; lower the channel's loss or raise the "
                  "maximum power");
    }
    if (Simulator::Now() < m_start + m_scenario.duration)
    {
        throw std::runtime_error("the run was stopped early, so it has no results");
    }
    auto stats = m_monitor->Finish();

    const TwtAirSchedule& schedule = m_manager->GetSchedule();
    TwtResults results{m_start, m_scenario.duration, schedule.groups, {}, schedule.notes};
    for (uint32_t i = 0; i < m_stations.GetN(); ++i)
    {
        const auto mac = StaticCast<StaWifiMac>(AsWifi(m_stations.Get(i))->GetMac());
        const uint16_t aid = mac->IsAssociated() ? mac->GetAssociationId() : 0;
        results.stations.push_back({m_scenario.stations[i],
                                    m_manager->GetPlan().partition[i],
                                    std::move(stats[i]),
                                    TwtJoin(mac->GetAddress()),
                                    aid});
    }
    return results;
}

} // namespace ns3
