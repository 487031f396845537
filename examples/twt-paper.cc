// SPDX-License-Identifier: GPL-2.0-only

// The scenario of Roy et al.: video and CBR stations in three broadcast TWT groups, over a
// channel that fades by resource unit and block.

#include "ns3/boolean.h"
#include "ns3/command-line.h"
#include "ns3/twt-network.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    TwtScenario scenario;
    uint32_t stations = 8;
    double averagePower = 0.05;
    std::string allocator = "ns3::TwtDppAllocator";
    std::string grouping = "ns3::TwtGreedyGrouping";
    bool enforceBudget = true;
    bool slotted = false;
    std::string pcap;

    CommandLine cmd(__FILE__);
    cmd.AddValue("stations", "Stations; of each eight, 3 send video, 3 CBR-1, 2 CBR-2", stations);
    cmd.AddValue("duration", "Measured time", scenario.duration);
    cmd.AddValue("averagePower", "Each station's power budget, in watts", averagePower);
    cmd.AddValue("allocator", "Type of the TwtAllocator", allocator);
    cmd.AddValue("grouping", "Type of the TwtGrouping", grouping);
    cmd.AddValue("enforceBudget", "Keep the budgets in runs of usual length", enforceBudget);
    cmd.AddValue("slotted", "Run the paper's block model, not ns-3's MAC and PHY", slotted);
    cmd.AddValue("pcap", "File for the AP's capture", pcap);
    cmd.Parse(argc, argv);

    scenario.AddMixedLoad(stations, averagePower);
    scenario.allocator = ObjectFactory(allocator, "EnforceBudget", BooleanValue(enforceBudget));
    scenario.grouping = ObjectFactory(grouping);

    if (slotted)
    {
        scenario.RunSlotted(scenario.Plan()).Print(std::cout);
        return 0;
    }
    TwtNetwork network(scenario);
    if (!pcap.empty())
    {
        network.EnablePcap(pcap);
    }
    network.Run().Print(std::cout);
    return 0;
}
