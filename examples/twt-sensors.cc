// SPDX-License-Identifier: GPL-2.0-only

// Battery sensors on a Yans PHY, each with an individual agreement without triggers, as in the chip
// makers' samples. One of them takes a second agreement for a while, and one pauses its own.

#include "ns3/command-line.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/string.h"
#include "ns3/twt-cbr-traffic.h"
#include "ns3/twt-helper.h"
#include "ns3/twt-mac-helper.h"
#include "ns3/twt-monitor.h"
#include "ns3/twt-traffic-helper.h"
#include "ns3/uinteger.h"
#include "ns3/yans-wifi-helper.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    std::string pcap;
    CommandLine command(__FILE__);
    command.AddValue("pcap", "File for the AP's capture", pcap);
    command.Parse(argc, argv);

    const NodeContainer apNode(1);
    const NodeContainer sensorNodes(3);
    const NodeContainer nodes(apNode, sensorNodes);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", StringValue("3"));
    mobility.Install(nodes);
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    phy.Set("ChannelSettings", StringValue("{36, 20, BAND_5GHZ, 0}"));
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211ax);
    TwtMacHelper mac;
    mac.SetType("ns3::ApWifiMac");
    const NetDeviceContainer ap = wifi.Install(phy, mac, apNode);
    mac.SetType("ns3::StaWifiMac");
    const NetDeviceContainer sensors = wifi.Install(phy, mac, sensorNodes);
    InternetStackHelper().Install(nodes);
    const Ipv4InterfaceContainer addresses =
        Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(NetDeviceContainer(ap, sensors));
    if (!pcap.empty())
    {
        phy.SetPcapDataLinkType(WifiPhyHelper::DLT_IEEE802_11_RADIO);
        phy.EnablePcap(pcap, ap.Get(0), true, true);
    }

    // Each sensor asks for 8 ms in every second, and the AP spreads them.
    TwtStationProfile sensor;
    sensor.agreements = {{Seconds(1), MicroSeconds(8192)}};
    sensor.device = TwtDeviceProfile::Esp32C6();
    sensor.listenInterval = 100;
    TwtHelper twt;
    twt.SetAttribute("Broadcast", BooleanValue(false));
    twt.Install(ap.Get(0), sensors, sensor);

    // Changes during the run
    const auto first = TwtHelper::GetStationManager(sensors.Get(0));
    const auto second = TwtHelper::GetStationManager(sensors.Get(1));
    TwtAgreement faster;
    faster.id = 1;
    faster.periods = {Seconds(11), MilliSeconds(100), MilliSeconds(2)};
    faster.trigger = false;
    Simulator::Schedule(Seconds(10), [&] { first->RequestIndividual(faster); });
    Simulator::Schedule(Seconds(20), [&] { first->TeardownFlow(1); });
    Simulator::Schedule(Seconds(30), [&] { second->Suspend(); });
    Simulator::Schedule(Seconds(31), [&] { second->MoveNextPeriod(0, Seconds(31.5)); });

    const auto report = CreateObject<TwtCbrTraffic>();
    report->SetAttribute("Bytes", UintegerValue(100));
    report->SetAttribute("Period", TimeValue(Seconds(2)));
    report->SetAttribute("Deadline", TimeValue(Seconds(2)));
    const TwtTrafficHelper traffic(InetSocketAddress(addresses.GetAddress(0), 9));
    ApplicationContainer sources;
    for (auto node = sensorNodes.Begin(); node != sensorNodes.End(); ++node)
    {
        sources.Add(traffic.Install(*node, report));
    }
    sources.Start(Seconds(1));
    sources.Stop(Seconds(59));

    TwtMonitor monitor(sensors, traffic.InstallSink(apNode.Get(0)).Get(0), Seconds(1));
    Simulator::Stop(Seconds(61));
    Simulator::Run();
    bool whole = true;
    for (const TwtStationStats& stats : monitor.Finish())
    {
        std::cout << stats.flow.Get(TwtOutcome::TIMELY) << " of " << stats.flow.generated
                  << " packets in time, " << stats.radio.wakes << " wakes, " << stats.radio.asleep
                  << " s asleep\n";
        whole = whole && stats.flow.Get(TwtOutcome::TIMELY) == stats.flow.generated;
    }
    Simulator::Destroy();
    return whole ? 0 : 1;
}
