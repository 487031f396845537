// SPDX-License-Identifier: GPL-2.0-only

#include "twt-test-bss.h"

#include "ns3/error-model.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/mobility-model.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/string.h"
#include "ns3/twt-mac-helper.h"
#include "ns3/twt-traffic-helper.h"
#include "ns3/wifi-net-device.h"
#include "ns3/yans-wifi-helper.h"

namespace ns3
{

TwtTestBss::TwtTestBss(const Options& options)
    : nodes(1 + options.stations),
      m_loss(CreateObject<MatrixPropagationLossModel>())
{
    if (options.positions)
    {
        MobilityHelper mobility;
        mobility.SetPositionAllocator("ns3::GridPositionAllocator");
        mobility.Install(nodes);
    }
    m_loss->SetDefaultLoss(60);
    const auto channel = CreateObject<MultiModelSpectrumChannel>();
    channel->AddPropagationLossModel(m_loss);
    SpectrumWifiPhyHelper spectrum;
    spectrum.SetChannel(channel);
    spectrum.Set("ChannelSettings",
                 StringValue("{0, " + std::to_string(options.width) + ", BAND_5GHZ, 0}"));
    YansWifiPhyHelper yans;
    yans.SetChannel(YansWifiChannelHelper::Default().Create());
    const WifiPhyHelper& phy = options.yans ? static_cast<WifiPhyHelper&>(yans) : spectrum;

    WifiHelper wifi;
    wifi.SetStandard(options.standard);
    TwtMacHelper twtMac;
    WifiMacHelper stockMac;
    WifiMacHelper& mac = options.twtMac ? twtMac : stockMac;
    mac.SetType("ns3::ApWifiMac");
    ap = wifi.Install(phy, mac, nodes.Get(0)).Get(0);
    mac.SetType("ns3::StaWifiMac");
    for (uint32_t i = 1; i < nodes.GetN(); ++i)
    {
        stations.Add(wifi.Install(phy, mac, nodes.Get(i)));
    }
    wifi.AssignStreams(NetDeviceContainer(ap, stations), 1000);

    InternetStackHelper internet;
    internet.Install(nodes);
    internet.AssignStreams(nodes, 5000);
    addresses =
        Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(NetDeviceContainer(ap, stations));
    m_sink = TwtTrafficHelper(InetSocketAddress(addresses.GetAddress(0), 9))
                 .InstallSink(nodes.Get(0))
                 .Get(0);
    twt.AddGroup(MilliSeconds(3), MilliSeconds(30), MilliSeconds(4));
}

TwtTestBss::~TwtTestBss()
{
    Simulator::Destroy();
}

void
TwtTestBss::SetLoss(uint32_t station, double loss) const
{
    m_loss->SetLoss(nodes.Get(0)->GetObject<MobilityModel>(),
                    nodes.Get(1 + station)->GetObject<MobilityModel>(),
                    loss);
}

void
TwtTestBss::SetErrorRate(Ptr<NetDevice> device, double rate, int64_t stream)
{
    const auto errors = CreateObject<RateErrorModel>();
    errors->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
    errors->SetRate(rate);
    errors->AssignStreams(stream);
    StaticCast<WifiNetDevice>(device)->GetPhy()->SetPostReceptionErrorModel(errors);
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
    TwtTrafficHelper::AssignStreams(sources, 100 * nodes.Get(1)->GetNApplications());
    return sources;
}

std::vector<TwtStationStats>
TwtTestBss::Run(Time start, Time end)
{
    TwtHelper::AssignStreams(NetDeviceContainer(ap), 0);
    m_monitor = std::make_unique<TwtMonitor>(stations, m_sink, start);
    Simulator::Stop(end);
    Simulator::Run();
    return m_monitor->Finish();
}

} // namespace ns3
