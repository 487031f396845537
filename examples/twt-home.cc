// SPDX-License-Identifier: GPL-2.0-only

// A home with stock applications only: battery sensors that report to a server, a call, and a
// download. TwtResultsHelper gives it result files, with or without TWT:
//
//   twt-home --out=home && twt report home

#include "ns3/bulk-send-helper.h"
#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/data-rate.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/string.h"
#include "ns3/twt-helper.h"
#include "ns3/twt-mac-helper.h"
#include "ns3/twt-power-save-helper.h"
#include "ns3/twt-results-helper.h"
#include "ns3/uinteger.h"

using namespace ns3;

namespace
{

constexpr uint16_t SENSOR_PORT = 5683;
constexpr uint16_t CALL_PORT = 5004;
constexpr uint16_t DOWNLOAD_PORT = 80;

InetSocketAddress
GetSocket(Ptr<Node> node, uint16_t port)
{
    return {node->GetObject<Ipv4>()->GetAddress(1, 0).GetLocal(), port};
}

void
SetGateway(const NodeContainer& nodes, Ipv4Address gateway)
{
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        Ipv4StaticRoutingHelper()
            .GetStaticRouting((*node)->GetObject<Ipv4>())
            ->SetDefaultRoute(gateway, 1);
    }
}

/// Sends a packet of so many bytes in every period, from a time on.
void
AddUdpFlow(Ptr<Node> from, const Address& to, uint32_t bytes, Time period, Time start)
{
    OnOffHelper source("ns3::UdpSocketFactory", to);
    source.SetConstantRate(DataRate(std::llround(8 * bytes / period.GetSeconds())), bytes);
    source.Install(from).Start(start);
}

void
AddSink(Ptr<Node> node, const std::string& protocol, uint16_t port)
{
    PacketSinkHelper(protocol, InetSocketAddress(Ipv4Address::GetAny(), port)).Install(node);
}

} // namespace

int
main(int argc, char* argv[])
{
    bool useTwt = true;
    bool powerSave = false;
    uint32_t sensorCount = 4;
    uint32_t download = 2'000'000;
    double seconds = 5;
    Time interval = MilliSeconds(20);
    std::string out;
    CommandLine command(__FILE__);
    command.AddValue("twt", "The sensors and the phone use TWT", useTwt);
    command.AddValue("powerSave", "Without TWT, they use legacy power save", powerSave);
    command.AddValue("sensors", "How many sensors there are", sensorCount);
    command.AddValue("download", "Bytes that the laptop fetches, if not 0", download);
    command.AddValue("seconds", "How long to measure", seconds);
    command.AddValue("interval", "Between the phone's service periods", interval);
    command.AddValue("out", "Folder for the result files", out);
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(1448));
    command.Parse(argc, argv);

    const NodeContainer server(1);
    const NodeContainer apNode(1);
    const NodeContainer sensorNodes(sensorCount);
    const NodeContainer phoneNode(1);
    const NodeContainer laptopNode(1);
    const NodeContainer home(apNode, sensorNodes, phoneNode, laptopNode);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator",
                                  "DeltaX",
                                  StringValue("2"),
                                  "DeltaY",
                                  StringValue("2"),
                                  "GridWidth",
                                  UintegerValue(4));
    mobility.Install(home);

    const auto channel = CreateObject<MultiModelSpectrumChannel>();
    channel->AddPropagationLossModel(CreateObject<LogDistancePropagationLossModel>());
    SpectrumWifiPhyHelper phy;
    phy.SetChannel(channel);
    phy.Set("ChannelSettings", StringValue("{36, 20, BAND_5GHZ, 0}"));
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211ax);
    TwtMacHelper mac;
    mac.SetType("ns3::ApWifiMac");
    const NetDeviceContainer ap = wifi.Install(phy, mac, apNode);
    mac.SetType("ns3::StaWifiMac");
    const NetDeviceContainer sensors = wifi.Install(phy, mac, sensorNodes);
    const NetDeviceContainer phone = wifi.Install(phy, mac, phoneNode);
    const NetDeviceContainer laptop = wifi.Install(phy, mac, laptopNode);
    const NetDeviceContainer sleepers(sensors, phone);
    const NetDeviceContainer wireless(NetDeviceContainer(ap, sleepers), laptop);
    wifi.AssignStreams(wireless, 0);

    // The server is 5 ms away, behind the AP.
    SimpleNetDeviceHelper wire;
    wire.SetNetDevicePointToPointMode(true);
    wire.SetChannelAttribute("Delay", StringValue("5ms"));
    InternetStackHelper().Install(NodeContainer(server, home));
    Ipv4AddressHelper("192.168.1.0", "255.255.255.0").Assign(wireless);
    Ipv4AddressHelper("10.0.0.0", "255.255.255.0")
        .Assign(wire.Install(NodeContainer(server, apNode)));
    SetGateway(server, "10.0.0.2");
    SetGateway(NodeContainer(sensorNodes, phoneNode, laptopNode), "192.168.1.1");

    if (useTwt)
    {
        // The phone joins a group. Each sensor asks for 2 ms of its own twice a second.
        TwtHelper twt;
        twt.SetDevice(TwtDeviceProfile::Tgax());
        twt.AddGroup(Seconds(0), interval, MilliSeconds(3));
        twt.Install(ap.Get(0), phone);
        TwtStationProfile sensor;
        sensor.agreements = {{MilliSeconds(500), MilliSeconds(2)}};
        for (auto device = sensors.Begin(); device != sensors.End(); ++device)
        {
            twt.Add(ap.Get(0), *device, sensor);
        }
    }
    else if (powerSave)
    {
        TwtPowerSaveHelper legacy;
        legacy.SetDevice(TwtDeviceProfile::Tgax());
        legacy.Install(ap.Get(0), sleepers);
    }

    const Time start = Seconds(1);
    AddSink(server.Get(0), "ns3::UdpSocketFactory", SENSOR_PORT);
    for (uint32_t i = 0; i < sensorCount; ++i)
    {
        AddUdpFlow(sensorNodes.Get(i),
                   GetSocket(server.Get(0), SENSOR_PORT),
                   100,
                   MilliSeconds(500),
                   start + MilliSeconds(37) * i);
    }
    for (const auto& [from, to] : {std::pair{phoneNode, server}, {server, phoneNode}})
    {
        AddSink(to.Get(0), "ns3::UdpSocketFactory", CALL_PORT);
        AddUdpFlow(from.Get(0), GetSocket(to.Get(0), CALL_PORT), 160, MilliSeconds(20), start);
    }
    if (download > 0)
    {
        AddSink(laptopNode.Get(0), "ns3::TcpSocketFactory", DOWNLOAD_PORT);
        BulkSendHelper sender("ns3::TcpSocketFactory", GetSocket(laptopNode.Get(0), DOWNLOAD_PORT));
        sender.SetAttribute("MaxBytes", UintegerValue(download));
        sender.Install(server).Start(start + MilliSeconds(300));
    }

    // Only Install() and Finish() are needed. The rest makes the results say more.
    TwtResultsHelper results;
    results.SetName(sensors, "sensor");
    results.SetName(phone, "phone");
    results.SetName(laptop, "laptop");
    TwtResultsHelper::SetDevice(NetDeviceContainer(sleepers, laptop), TwtDeviceProfile::Tgax());
    results.SetBattery(sensors, 2400); // a coin cell, in joules
    results.SetDeadline(CALL_PORT, MilliSeconds(60));
    results.Install(out, start);
    Simulator::Stop(start + Seconds(seconds));
    Simulator::Run();
    results.Finish();
    Simulator::Destroy();
}
