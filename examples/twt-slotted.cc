// SPDX-License-Identifier: GPL-2.0-only

// The paper's block model alone: plan the groups, run them, and compare with the upper bound.
// It needs nothing of ns-3's wifi module.

#include "ns3/command-line.h"
#include "ns3/twt-bound.h"
#include "ns3/twt-cbr-traffic.h"
#include "ns3/twt-greedy-grouping.h"
#include "ns3/twt-shannon-link-model.h"
#include "ns3/twt-slotted-engine.h"
#include "ns3/twt-video-traffic.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    Time duration = Seconds(5);
    double averagePower = 0.01;
    CommandLine cmd(__FILE__);
    cmd.AddValue("duration", "Length of the run", duration);
    cmd.AddValue("averagePower", "Each station's power budget, in watts", averagePower);
    cmd.Parse(argc, argv);

    TwtProblem problem;
    problem.groups = {{MilliSeconds(2), MilliSeconds(30), MilliSeconds(7)},
                      {MilliSeconds(10), MilliSeconds(90), MilliSeconds(5)}};
    problem.link = Create<TwtShannonLinkModel>(TwtRuLayout{4, 52},
                                               TwtPowerSet(1.0),
                                               problem.block.GetSeconds());
    problem.channel = Create<TwtDiscreteChannel>();
    problem.allocator = ObjectFactory("ns3::TwtDppAllocator");
    for (int i = 0; i < 3; ++i)
    {
        problem.stations.push_back(
            {"camera", 1, averagePower, 500, CreateObject<TwtVideoTraffic>(), {}});
        problem.stations.push_back({"sensor", 1, averagePower, 500, TwtCbrTraffic::Cbr1(), {}});
    }

    const TwtPlan plan = CreateObject<TwtGreedyGrouping>()->Plan(problem);
    const auto draws = TwtDraws::FromStreams(0, problem.stations.size());
    const auto stats = TwtRunSlotted(problem, plan.partition, draws, duration);

    double total = 0;
    for (uint32_t i = 0; i < stats.size(); ++i)
    {
        const double rate =
            static_cast<double>(stats[i].flow.Get(TwtOutcome::TIMELY)) / duration.GetSeconds();
        std::cout << problem.Describe(i) << " in group " << plan.partition[i] + 1 << ": " << rate
                  << " timely packets/s at " << stats[i].radio.radiated / duration.GetSeconds()
                  << " W\n";
        total += rate;
    }
    std::cout << "Total " << total << " of at most "
              << TwtComputeBound(problem, plan.partition, draws, duration) << '\n';
    return 0;
}
