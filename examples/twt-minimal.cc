// SPDX-License-Identifier: GPL-2.0-only

// A plain 802.11ax script with stock applications. The lines marked "TWT" are all that it
// takes to make its stations sleep between triggered service periods.

#include "ns3/command-line.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/ssid.h"
#include "ns3/string.h"
#include "ns3/twt-helper.h"     // TWT
#include "ns3/twt-mac-helper.h" // TWT

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);

    NodeContainer ap(1);
    NodeContainer stations(4);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", StringValue("3"));
    mobility.Install(NodeContainer(ap, stations));

    auto channel = CreateObject<MultiModelSpectrumChannel>();
    channel->AddPropagationLossModel(CreateObject<LogDistancePropagationLossModel>());
    SpectrumWifiPhyHelper phy;
    phy.SetChannel(channel);
    phy.Set("ChannelSettings", StringValue("{36, 20, BAND_5GHZ, 0}"));
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211ax);

    TwtMacHelper mac; // TWT: in place of WifiMacHelper
    mac.SetType("ns3::ApWifiMac", "Ssid", SsidValue(Ssid("lab")));
    NetDeviceContainer apDevice = wifi.Install(phy, mac, ap);
    mac.SetType("ns3::StaWifiMac", "Ssid", SsidValue(Ssid("lab")));
    NetDeviceContainer staDevices = wifi.Install(phy, mac, stations);

    TwtHelper twt; // TWT
    twt.AddGroup(MilliSeconds(0),
                 MilliSeconds(50),
                 MilliSeconds(5));            // TWT: offset, interval, duration
    twt.Install(apDevice.Get(0), staDevices); // TWT

    InternetStackHelper().Install(NodeContainer(ap, stations));
    auto addresses = Ipv4AddressHelper("10.0.0.0", "255.255.255.0")
                         .Assign(NetDeviceContainer(apDevice, staDevices));
    InetSocketAddress server(addresses.GetAddress(0), 5000);
    auto sink = PacketSinkHelper("ns3::UdpSocketFactory", server).Install(ap).Get(0);
    OnOffHelper source("ns3::UdpSocketFactory", server);
    source.SetConstantRate(DataRate("400kbps"), 1000);
    ApplicationContainer sources = source.Install(stations);
    sources.Start(Seconds(1));
    sources.Stop(Seconds(3.01));

    Simulator::Stop(Seconds(3.2));
    Simulator::Run();
    const uint64_t packets = StaticCast<PacketSink>(sink)->GetTotalRx() / 1000;
    std::cout << "The AP received " << packets << " of 400 packets\n";
    Simulator::Destroy();
    return packets == 400 ? 0 : 1;
}
