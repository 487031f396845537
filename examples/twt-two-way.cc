// SPDX-License-Identifier: GPL-2.0-only

// Stock applications across a sleeping link: a TCP download, a TCP upload and a ping, with real
// ARP, all starting after TWT has. FlowMonitor reports the flows.

#include "twt-example-bss.h"

#include "ns3/bulk-send-helper.h"
#include "ns3/command-line.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/twt-helper.h"
#include "ns3/uinteger.h"
#if __has_include("ns3/ping-helper.h")
#include "ns3/ping-helper.h"
#else
#include "ns3/v4ping-helper.h"
#endif

#include <iostream>

using namespace ns3;

constexpr uint32_t BYTES = 50000;

Ptr<PacketSink>
Transfer(const ExampleBss& bss, uint32_t from, uint32_t to)
{
    InetSocketAddress server(bss.addresses.GetAddress(to), 5000);
    BulkSendHelper source("ns3::TcpSocketFactory", server);
    source.SetAttribute("MaxBytes", UintegerValue(BYTES));
    source.Install(bss.nodes.Get(from)).Start(Seconds(2));
    return StaticCast<PacketSink>(
        PacketSinkHelper("ns3::TcpSocketFactory", server).Install(bss.nodes.Get(to)).Get(0));
}

void
StartPing(const ExampleBss& bss, uint32_t from, uint32_t to, uint32_t& replies)
{
#if __has_include("ns3/ping-helper.h")
    PingHelper helper(bss.addresses.GetAddress(to));
    helper.SetAttribute("VerboseMode", StringValue("Silent"));
    Callback<void, uint16_t, Time> count([&replies](uint16_t, Time) { ++replies; });
#else
    V4PingHelper helper(bss.addresses.GetAddress(to));
    Callback<void, Time> count([&replies](Time) { ++replies; });
#endif
    ApplicationContainer ping = helper.Install(bss.nodes.Get(from));
    ping.Get(0)->TraceConnectWithoutContext("Rtt", count);
    ping.Start(Seconds(2));
    ping.Stop(Seconds(5.9));
}

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    ExampleBss bss(3);
    TwtHelper twt;
    twt.AddGroup(MilliSeconds(0), MilliSeconds(40), MilliSeconds(8));
    twt.SetStaticArp(false);
    twt.Install(bss.ap, bss.stations);

    auto download = Transfer(bss, 0, 1);
    auto upload = Transfer(bss, 2, 0);
    uint32_t replies = 0;
    StartPing(bss, 0, 3, replies);
    StartPing(bss, 3, 0, replies);
    FlowMonitorHelper flows;
    auto monitor = flows.InstallAll();

    Simulator::Stop(Seconds(6));
    Simulator::Run();
    bool whole = download->GetTotalRx() == BYTES && upload->GetTotalRx() == BYTES && replies == 8;
    for (const auto& [id, flow] : monitor->GetFlowStats())
    {
        std::cout << "Flow " << id << ": " << flow.rxPackets << " of " << flow.txPackets
                  << " packets, mean delay "
                  << (flow.delaySum / std::max(flow.rxPackets, 1U)).As(Time::MS) << '\n';
        whole = whole && flow.rxPackets == flow.txPackets;
    }
    std::cout << replies << " of 8 pings were answered\n";
    Simulator::Destroy();
    return whole ? 0 : 1;
}
