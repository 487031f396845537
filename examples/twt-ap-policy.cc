// SPDX-License-Identifier: GPL-2.0-only

// An AP policy of your own is one class with one method. This one keeps quiet stations in a group
// that wakes seldom, and moves busy ones to a second group that is sized for their number.

#include "twt-example-load.h"

#include "ns3/command-line.h"
#include "ns3/twt-helper.h"

#include <iostream>

using namespace ns3;

class BusyGroupPolicy : public TwtApPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("BusyGroupPolicy").SetParent<TwtApPolicy>().AddConstructor<BusyGroupPolicy>();
        return tid;
    }

    std::optional<TwtSchedule> Decide(const TwtApObservation& seen) override
    {
        const Time tu = MicroSeconds(1024);
        TwtSchedule schedule{{{Time(), 100 * tu, 4 * tu}}};
        int busy = 0;
        for (std::size_t i = 0; i < seen.stations.size(); ++i)
        {
            const uint64_t packets = seen.stations[i].uplinkPackets -
                                     seen.previous[i].uplinkPackets +
                                     seen.stations[i].uplinkBacklog;
            const bool isBusy = static_cast<double>(packets) > 80 * seen.elapsed.GetSeconds();
            schedule.memberships.push_back({isBusy ? 1U : 0U});
            busy += isBusy ? 1 : 0;
        }
        if (busy > 0)
        {
            schedule.groups.push_back({5 * tu, 20 * tu, std::min(2 * busy, 14) * tu});
        }
        return schedule;
    }
};

NS_OBJECT_ENSURE_REGISTERED(BusyGroupPolicy);

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    const ExampleBss bss(4);
    TwtHelper twt;
    twt.AddGroup(Time(), MicroSeconds(102400), MicroSeconds(4096)); // until the first decision
    twt.SetPolicy("BusyGroupPolicy", "Interval", TimeValue(MilliSeconds(250)));
    const auto ap = twt.Install(bss.ap, bss.stations);

    const ExampleLoad load(bss);
    Simulator::Stop(Seconds(7.5));
    Simulator::Run();
    for (const TwtQueueStatus& uplink : ap->Observe().oracleUplink)
    {
        std::cout << uplink.delivered << " packets, with a mean delay of "
                  << uplink.GetMeanDelay().GetMilliSeconds() << " ms\n";
    }
    const bool whole = load.Report();
    Simulator::Destroy();
    return whole ? 0 : 1;
}
