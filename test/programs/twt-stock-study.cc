// SPDX-License-Identifier: GPL-2.0-only

// A study with stock applications, watched by both TwtResultsHelper and FlowMonitor. It prints a
// line for each of FlowMonitor's flows, which test_scripts.py sets beside the result files.

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/flow-monitor-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-helper.h"
#include "ns3/network-module.h"
#include "ns3/twt-helper.h"
#include "ns3/twt-mac-helper.h"
#include "ns3/twt-results-helper.h"
#include "ns3/yans-wifi-helper.h"

using namespace ns3;

namespace
{

struct Options
{
    std::string mode{"twt"};
    std::string out;
    bool ipv6{false};
    bool tcp{false};
    bool amsdu{false};
    bool watch{true};
    double wireLoss{0};
    double seconds{2};
    double distance{3};
    uint32_t bytes{200};
    uint32_t ownSeed{0};
    Time period{MilliSeconds(10)};
    Time deadline;
    Time abort;
};

/// Returns the AP's device, then the stations'.
NetDeviceContainer
InstallWifi(const Options& options, const NodeContainer& nodes)
{
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator",
                                  "DeltaX",
                                  DoubleValue(options.distance));
    mobility.Install(nodes);
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    WifiHelper wifi;
    const bool adhoc = options.mode == "adhoc";
    wifi.SetStandard(adhoc ? WIFI_STANDARD_80211a : WIFI_STANDARD_80211ax);
    phy.Set("ChannelSettings", StringValue("{36, 20, BAND_5GHZ, 0}"));
    TwtMacHelper twtMac;
    WifiMacHelper stockMac;
    WifiMacHelper& mac = options.mode == "twt" ? twtMac : stockMac;
    NetDeviceContainer devices;
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        mac.SetType(adhoc    ? "ns3::AdhocWifiMac"
                    : i == 0 ? "ns3::ApWifiMac"
                             : "ns3::StaWifiMac",
                    "BE_MaxAmsduSize",
                    UintegerValue(options.amsdu ? 3839 : 0));
        devices.Add(wifi.Install(phy, mac, nodes.Get(i)));
    }
    wifi.AssignStreams(devices, 0);
    if (options.mode == "twt")
    {
        TwtHelper twt;
        twt.SetAttribute("Broadcast", BooleanValue(false));
        TwtStationProfile profile;
        profile.agreements = {{MilliSeconds(20), MilliSeconds(4)}};
        twt.Install(devices.Get(0), NetDeviceContainer(devices.Get(1), devices.Get(2)), profile);
    }
    return devices;
}

/// Returns the addresses of the server and of the two stations.
std::vector<Address>
AssignAddresses(bool ipv6, const NetDeviceContainer& wired, const NetDeviceContainer& wireless)
{
    if (!ipv6)
    {
        const auto far = Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(wired);
        const auto near = Ipv4AddressHelper("10.0.1.0", "255.255.255.0").Assign(wireless);
        Ipv4GlobalRoutingHelper::PopulateRoutingTables();
        return {far.GetAddress(1), near.GetAddress(1), near.GetAddress(2)};
    }
    auto far = Ipv6AddressHelper("2001:1::", 64).Assign(wired);
    auto near = Ipv6AddressHelper("2001:2::", 64).Assign(wireless);
    for (Ipv6InterfaceContainer* subnet : {&far, &near})
    {
        subnet->SetForwarding(0, true);
        subnet->SetDefaultRouteInAllNodes(0);
    }
    return {far.GetAddress(1, 1), near.GetAddress(1, 1), near.GetAddress(2, 1)};
}

Address
MakeSocket(const Address& host, uint16_t port)
{
    return Ipv4Address::IsMatchingType(host)
               ? Address(InetSocketAddress(Ipv4Address::ConvertFrom(host), port))
               : Address(Inet6SocketAddress(Ipv6Address::ConvertFrom(host), port));
}

template <typename Classifier>
void
PrintFlows(Ptr<FlowMonitor> monitor, Ptr<Classifier> classifier)
{
    for (const auto& [id, stats] : monitor->GetFlowStats())
    {
        const auto flow = classifier->FindFlow(id);
        std::cout << "flow " << flow.sourcePort << ' ' << flow.destinationPort << ' '
                  << stats.txPackets << ' ' << stats.rxPackets << ' '
                  << stats.delaySum.GetNanoSeconds() << '\n';
    }
}

} // namespace

int
main(int argc, char* argv[])
{
    Options options;
    CommandLine command(__FILE__);
    command.AddValue("mode", "twt, stock or adhoc", options.mode);
    command.AddValue("out", "Folder for the result files", options.out);
    command.AddValue("ipv6", "In place of IPv4", options.ipv6);
    command.AddValue("tcp", "Adds a download", options.tcp);
    command.AddValue("amsdu", "Senders make A-MSDUs", options.amsdu);
    command.AddValue("watch", "Installs the TwtResultsHelper", options.watch);
    command.AddValue("wireLoss", "The share of packets that the wire loses", options.wireLoss);
    command.AddValue("seconds", "Of traffic", options.seconds);
    command.AddValue("distance", "Metres between nodes", options.distance);
    command.AddValue("bytes", "Of a UDP packet", options.bytes);
    command.AddValue("period", "Between UDP packets", options.period);
    command.AddValue("deadline", "Of the uplink, if not 0", options.deadline);
    command.AddValue("ownSeed", "The run number, if not 0", options.ownSeed);
    command.AddValue("abort", "When to abort, if not 0", options.abort);
    command.Parse(argc, argv);
    RngSeedManager::SetRun(options.ownSeed > 0 ? options.ownSeed : RngSeedManager::GetRun());

    const NodeContainer nodes(3);
    const NodeContainer server(1);
    const NetDeviceContainer wireless = InstallWifi(options, nodes);
    SimpleNetDeviceHelper wire;
    wire.SetNetDevicePointToPointMode(!options.ipv6);
    wire.SetChannelAttribute("Delay", StringValue("2ms"));
    const NetDeviceContainer wired = wire.Install(NodeContainer(nodes.Get(0), server.Get(0)));
    const auto errors =
        CreateObjectWithAttributes<RateErrorModel>("ErrorRate",
                                                   DoubleValue(options.wireLoss),
                                                   "ErrorUnit",
                                                   StringValue("ERROR_UNIT_PACKET"));
    errors->AssignStreams(1000);
    wired.Get(1)->SetAttribute("ReceiveErrorModel", PointerValue(errors));
    InternetStackHelper().Install(NodeContainer(nodes, server));
    const auto hosts = AssignAddresses(options.ipv6, wired, wireless);

    // Station 1 sends to port 1, and station 2 is sent to at port 2 and over TCP at port 3.
    const Time start = Seconds(3);
    const Address any =
        options.ipv6 ? Address(Ipv6Address::GetAny()) : Address(Ipv4Address::GetAny());
    ApplicationContainer sources;
    for (const auto& [from, to, host, port] : {std::tuple{nodes.Get(1), server.Get(0), hosts[0], 1},
                                               {server.Get(0), nodes.Get(2), hosts[2], 2}})
    {
        PacketSinkHelper("ns3::UdpSocketFactory", MakeSocket(any, port)).Install(to);
        UdpClientHelper client(host, port);
        client.SetAttribute("Interval", TimeValue(options.period));
        client.SetAttribute("PacketSize", UintegerValue(options.bytes));
        client.SetAttribute("MaxPackets", UintegerValue(UINT32_MAX));
        sources.Add(client.Install(from));
    }
    Ptr<PacketSink> download;
    if (options.tcp)
    {
        download =
            StaticCast<PacketSink>(PacketSinkHelper("ns3::TcpSocketFactory", MakeSocket(any, 3))
                                       .Install(nodes.Get(2))
                                       .Get(0));
        sources.Add(
            BulkSendHelper("ns3::TcpSocketFactory", MakeSocket(hosts[2], 3)).Install(server));
    }
    sources.Start(start);
    sources.Stop(start + Seconds(options.seconds));

    if (options.tcp) // the connection is to be made at the first try
    {
        errors->Disable();
        Simulator::Schedule(start + MilliSeconds(100), &ErrorModel::Enable, errors);
    }

    FlowMonitorHelper flows;
    const Ptr<FlowMonitor> monitor = flows.InstallAll();
    TwtResultsHelper results;
    if (options.deadline.IsStrictlyPositive())
    {
        results.SetDeadline(1, options.deadline);
    }
    if (options.watch)
    {
        results.Install(options.out, start);
    }
    if (options.abort.IsStrictlyPositive())
    {
        Simulator::Schedule(options.abort, [] { NS_FATAL_ERROR("the study gives up"); });
    }
    Simulator::Stop(start + Seconds(options.seconds + 2));
    Simulator::Run();
    if (options.watch)
    {
        results.Finish();
    }
    options.ipv6 ? PrintFlows(monitor, DynamicCast<Ipv6FlowClassifier>(flows.GetClassifier6()))
                 : PrintFlows(monitor, DynamicCast<Ipv4FlowClassifier>(flows.GetClassifier()));
    std::cout << "downloaded " << (download ? download->GetTotalRx() : 0) << '\n';
    Simulator::Destroy();
}
