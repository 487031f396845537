// SPDX-License-Identifier: GPL-2.0-only

// A station policy of your own is one class too. This one asks for an individual agreement whose
// interval follows the station's load. The AP has been told nothing of the stations.

#include "twt-example-load.h"

#include "ns3/command-line.h"
#include "ns3/twt-helper.h"

#include <iostream>

using namespace ns3;

class FollowLoadPolicy : public TwtStationPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("FollowLoadPolicy")
                                .SetParent<TwtStationPolicy>()
                                .AddConstructor<FollowLoadPolicy>();
        return tid;
    }

    TwtRequest Start(const TwtStationObservation& /* seen */) override
    {
        return WakeEvery(100);
    }

    std::optional<TwtRequest> Decide(const TwtStationObservation& seen) override
    {
        const TwtQueueStatus lately = seen.uplink.Since(seen.previousUplink);
        const bool busy = static_cast<double>(lately.packets) > 80 * seen.elapsed.GetSeconds();
        return WakeEvery(busy || lately.backlog > 10 ? 20 : 100);
    }

  private:
    /// Service periods of 3 TU, with triggers, at an offset that the AP chooses.
    static TwtRequest WakeEvery(int tus)
    {
        const Time tu = MicroSeconds(1024);
        return TwtRequest::Individual({{Time(), tus * tu, 3 * tu}}, TwtSetupCommand::REQUEST);
    }
};

NS_OBJECT_ENSURE_REGISTERED(FollowLoadPolicy);

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    const ExampleBss bss(4);
    TwtHelper twt;
    twt.SetAttribute("Broadcast", BooleanValue(false));
    twt.SetStationPolicy("FollowLoadPolicy", "Interval", TimeValue(MilliSeconds(100)));
    twt.Install(bss.ap);
    twt.InstallStations(bss.stations);

    const ExampleLoad load(bss);
    Simulator::Stop(Seconds(7.5));
    Simulator::Run();
    for (auto station = bss.stations.Begin(); station != bss.stations.End(); ++station)
    {
        const TwtQueueStatus uplink = TwtHelper::GetStationManager(*station)->Observe().uplink;
        std::cout << uplink.delivered << " packets, with a mean delay of "
                  << uplink.GetMeanDelay().GetMilliSeconds() << " ms\n";
    }
    const bool whole = load.Report();
    Simulator::Destroy();
    return whole ? 0 : 1;
}
