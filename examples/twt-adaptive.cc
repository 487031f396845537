// SPDX-License-Identifier: GPL-2.0-only

// The planner chooses the groups and the adaptive allocator the RUs, for the paper's mixed load.
// Always-on EDCA with RTS runs beside them. It is not tuned; for a fair rival, use twt compare.

#include "ns3/command-line.h"
#include "ns3/twt-network.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    uint32_t stations = 8;
    TwtScenario scenario;
    scenario.duration = Seconds(1);
    CommandLine command(__FILE__);
    command.AddValue("stations", "How many", stations);
    command.AddValue("duration", "Measured time", scenario.duration);
    command.Parse(argc, argv);

    scenario.AddMixedLoad(stations);
    scenario.fading = nullptr;
    scenario.radio.maxPower = 0.1;
    scenario.autoGroups = true;
    scenario.allocator = ObjectFactory("ns3::TwtAdaptiveAllocator");
    for (TwtAccess access : {TwtAccess::TWT, TwtAccess::EDCA_RTS})
    {
        scenario.access = access;
        const TwtResults results = TwtNetwork(scenario).Run();
        std::cout << (access == TwtAccess::TWT ? "TWT:  " : "EDCA: ")
                  << results.GetTimelyRate(false) << " timely packets/s, awake "
                  << 100 * results.GetMeanAwakeFraction() << "% of the time, "
                  << 1e3 * results.GetEnergyPerTimely().value_or(0) << " mJ a packet\n";
    }
    return 0;
}
