// SPDX-License-Identifier: GPL-2.0-only

// One station sends 200-byte packets at random times, but only in a period of 1.024 ms. Prints the
// mean and the 99th percentile of their delay, in milliseconds. The set-up follows measurements of
// restricted TWT on openwifi, in the repository kaszczech/rtwt-models-evaluation.

#include "twt-example-bss.h"

#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/twt-helper.h"
#include "ns3/twt-monitor.h"
#include "ns3/twt-poisson-traffic.h"
#include "ns3/twt-traffic-helper.h"
#include "ns3/uinteger.h"

#include <iostream>
#include <numeric>

using namespace ns3;

int
main(int argc, char* argv[])
{
    Time interval = MicroSeconds(8192);
    uint32_t packets = 10000;

    CommandLine command(__FILE__);
    command.AddValue("interval", "Between periods", interval);
    command.AddValue("packets", "About so many are sent", packets);

    command.Parse(argc, argv);

    Config::SetDefault("ns3::HeConfiguration::GuardInterval", TimeValue(NanoSeconds(800)));
    const ExampleBss bss(1, "HeMcs2");
    TwtHelper twt;
    twt.SetAttribute("Broadcast", BooleanValue(false));
    twt.Install(bss.ap, bss.stations);
    // That radio has no triggers: a timer opens its queue for the period.
    TwtHelper::GetStationManager(bss.stations.Get(0))
        ->RequestIndividual({{Time(), interval, MicroSeconds(1024)}, true, 0, false, false});
    // It sends one packet an access.
    Config::Set("/NodeList/1/DeviceList/0/$ns3::WifiNetDevice/Mac/BE_MaxAmpduSize",
                UintegerValue(300));

    const Time gap = MilliSeconds(16);
    const auto traffic = CreateObjectWithAttributes<TwtPoissonTraffic>("Bytes",
                                                                       UintegerValue(200),
                                                                       "PacketSize",
                                                                       UintegerValue(200),
                                                                       "Period",
                                                                       TimeValue(gap),
                                                                       "Deadline",
                                                                       TimeValue(Seconds(1)));
    const TwtTrafficHelper helper(InetSocketAddress(bss.addresses.GetAddress(0), 9));
    helper.Install(bss.nodes.Get(1), traffic).Start(Seconds(1));
    std::vector<double> delays;
    TwtMonitor monitor(bss.stations,
                       helper.InstallSink(bss.nodes.Get(0)).Get(0),
                       Seconds(1),
                       [&delays](const TwtPacketRecord& packet) {
                           if (packet.outcome == TwtOutcome::TIMELY)
                           {
                               delays.push_back(
                                   static_cast<double>(packet.timeNs - packet.createdNs) * 1e-6);
                           }
                       });
    Simulator::Stop(Seconds(1) + gap * packets);
    Simulator::Run();
    monitor.Finish();
    Simulator::Destroy();
    if (delays.empty())
    {
        std::cerr << "no packet arrived\n";
        return 1;
    }
    std::sort(delays.begin(), delays.end());
    std::cout << std::accumulate(delays.begin(), delays.end(), 0.0) /
                     static_cast<double>(delays.size())
              << ' ' << delays[delays.size() * 99 / 100] << '\n';
    return 0;
}
