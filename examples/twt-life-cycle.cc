// SPDX-License-Identifier: GPL-2.0-only

// Agreements come and go while the traffic flows: a station is moved, one tears down, one changes
// to an individual agreement, and one is added late. No packet is lost.

#include "twt-example-bss.h"

#include "ns3/command-line.h"
#include "ns3/twt-cbr-traffic.h"
#include "ns3/twt-helper.h"
#include "ns3/twt-monitor.h"
#include "ns3/twt-traffic-helper.h"

#include <iostream>

using namespace ns3;

void
Report(Ptr<TwtSchedulerManager> manager, const char* trace)
{
    manager->TraceConnectWithoutContext(
        trace,
        Callback<void, Mac48Address, uint8_t>([trace](Mac48Address station, uint8_t id) {
            std::cout << Simulator::Now().As(Time::S) << ' ' << trace << ' ' << +id << " of "
                      << station << '\n';
        }));
}

int
main(int argc, char* argv[])
{
    std::string pcap;
    CommandLine command(__FILE__);
    command.AddValue("pcap", "File for the AP's capture", pcap);
    command.Parse(argc, argv);

    ExampleBss bss(4);
    if (!pcap.empty())
    {
        SpectrumWifiPhyHelper phy;
        phy.SetPcapDataLinkType(WifiPhyHelper::DLT_IEEE802_11_RADIO);
        phy.EnablePcap(pcap, bss.ap, true, true);
    }
    TwtTrafficHelper traffic(InetSocketAddress(bss.addresses.GetAddress(0), 5000));
    ApplicationContainer sources;
    for (uint32_t i = 1; i < bss.nodes.GetN(); ++i)
    {
        sources.Add(traffic.Install(bss.nodes.Get(i), TwtCbrTraffic::Cbr1()));
    }
    sources.Start(Seconds(1));
    sources.Stop(Seconds(4));

    TwtHelper twt;
    twt.SetAllocator("ns3::TwtDppAllocator");
    twt.AddGroup(MilliSeconds(0), MilliSeconds(50), MilliSeconds(4));
    twt.AddGroup(MilliSeconds(10), MilliSeconds(50), MilliSeconds(6));
    NetDeviceContainer early(bss.stations.Get(0));
    early.Add(NetDeviceContainer(bss.stations.Get(1), bss.stations.Get(2)));
    auto manager = twt.Install(bss.ap, early);
    Report(manager, "Accepted");
    Report(manager, "Ended");

    auto station = [&bss](uint32_t i) { return TwtHelper::GetStationManager(bss.stations.Get(i)); };
    Simulator::Schedule(Seconds(1.5), [&] { manager->Move(0, 1); });
    Simulator::Schedule(Seconds(2), [&] { station(1)->Teardown(); });
    Simulator::Schedule(Seconds(2.5), [&] {
        TwtAgreement terms;
        terms.periods = {Seconds(2.53), MilliSeconds(100), MilliSeconds(5)};
        terms.trigger = false; // it contends in its periods
        station(2)->RequestIndividual(terms);
    });
    Simulator::Schedule(Seconds(3), [&] { twt.Add(bss.ap, bss.stations.Get(3)); });
    Simulator::Schedule(Seconds(3.5), [&] { manager->Replan(); });

    TwtMonitor monitor(bss.stations, traffic.InstallSink(bss.nodes.Get(0)).Get(0), Seconds(1));
    Simulator::Stop(Seconds(4.2));
    Simulator::Run();
    bool whole = true;
    for (const TwtStationStats& stats : monitor.Finish())
    {
        std::cout << stats.flow.Get(TwtOutcome::TIMELY) << " of " << stats.flow.generated
                  << " packets in time, " << stats.radio.asleep << " s asleep\n";
        whole = whole && stats.flow.Get(TwtOutcome::TIMELY) == stats.flow.generated;
    }
    Simulator::Destroy();
    return whole ? 0 : 1;
}
