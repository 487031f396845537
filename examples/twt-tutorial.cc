// SPDX-License-Identifier: GPL-2.0-only

// The battery life of four sensors: always awake, in legacy power save, with TWT, and in legacy
// power save while sending in batches. The network is that of the example twt-minimal.

#include "twt-example-bss.h"

#include "ns3/command-line.h"
#include "ns3/neighbor-cache-helper.h"
#include "ns3/twt-cbr-traffic.h"
#include "ns3/twt-device-model.h"
#include "ns3/twt-helper.h"
#include "ns3/twt-monitor.h"
#include "ns3/twt-power-save-helper.h"
#include "ns3/twt-results.h"
#include "ns3/twt-traffic-helper.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

#include <iostream>
#include <utility>

using namespace ns3;

TwtResults
Run(const std::string& mode)
{
    const ExampleBss bss(4);
    const Time start = Seconds(1);
    const Time duration = Seconds(10);

    // What a sensor sends, and what it runs on
    TwtStationProfile sensor;
    sensor.traffic = CreateObject<TwtCbrTraffic>();
    sensor.traffic->SetAttribute("Bytes", UintegerValue(200));
    sensor.traffic->SetAttribute("PacketSize", UintegerValue(200));
    sensor.traffic->SetAttribute("Period", TimeValue(MilliSeconds(50)));
    sensor.traffic->SetAttribute("Deadline", TimeValue(MilliSeconds(500)));
    sensor.device = TwtDeviceProfile::Esp32C6();
    sensor.battery = 2.4 * 3600; // 2.4 Wh, in joules

    // How it saves power
    if (mode == "TWT")
    {
        TwtHelper twt;
        twt.SetAllocator("ns3::TwtAdaptiveAllocator");
        twt.PlanGroups();
        twt.SetStationAttribute("ListenInterval", UintegerValue(3));
        twt.Install(bss.ap, bss.stations, sensor);
    }
    else if (mode != "always awake")
    {
        TwtPowerSaveHelper powerSave;
        powerSave.SetDevice(*sensor.device);
        powerSave.SetListenInterval(3);
        powerSave.Install(bss.ap, bss.stations);
    }
    else
    {
        for (auto station = bss.stations.Begin(); station != bss.stations.End(); ++station)
        {
            TwtDeviceModel::Install(StaticCast<WifiNetDevice>(*station)->GetPhy(), *sensor.device);
        }
    }
    const Time hold = MilliSeconds(mode == "legacy power save, in batches" ? 450 : 0);

    // Send, and count. TWT stations get ARP entries from their helper, so give the others theirs
    // too.
    Simulator::Schedule(start - MilliSeconds(100),
                        [&bss] { NeighborCacheHelper().PopulateNeighborCache(bss.addresses); });
    const TwtTrafficHelper traffic(InetSocketAddress(bss.addresses.GetAddress(0), 9));
    const auto sink = traffic.InstallSink(bss.nodes.Get(0)).Get(0);
    for (uint32_t i = 0; i < bss.stations.GetN(); ++i)
    {
        auto source = traffic.Install(bss.stations.Get(i)->GetNode(), sensor.traffic);
        source.Get(0)->SetAttribute("HoldTime", TimeValue(hold));
        source.Start(start);
    }
    TwtMonitor monitor(bss.stations, sink, start);
    Simulator::Stop(start + duration);
    Simulator::Run();
    TwtResults results{start, duration, {}, {}, {}};
    for (const TwtStationStats& stats : monitor.Finish())
    {
        results.stations.push_back({sensor, 0, stats, "", 0});
    }
    Simulator::Destroy();
    return results;
}

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    double shorter = 0;
    for (const char* mode :
         {"always awake", "legacy power save", "TWT", "legacy power save, in batches"})
    {
        const TwtResults results = Run(mode);
        const double days = results.GetShortestBatteryDays().value_or(0);
        std::cout << mode << ": " << results.GetTimelyRate(false)
                  << " timely packets/s, median delay "
                  << 1e3 * results.GetTotal().GetDelayQuantile(0.5).value_or(0)
                  << " ms, battery life " << days << " days\n";
        if (days <= std::exchange(shorter, days))
        {
            return 1;
        }
    }
    return 0;
}
