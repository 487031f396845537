// SPDX-License-Identifier: GPL-2.0-only

// An allocator of your own is one class with one method, and runs in both engines.

#include "ns3/command-line.h"
#include "ns3/twt-network.h"

#include <iostream>

using namespace ns3;

/// Gives each RU to the station with the longest queue that can use it.
class LongestQueueAllocator : public TwtAllocator
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("LongestQueueAllocator")
                                .SetParent<TwtAllocator>()
                                .AddConstructor<LongestQueueAllocator>();
        return tid;
    }

    void Allocate(const TwtBlock& block, std::vector<TwtGrant>& grants) override
    {
        std::vector<bool> served(block.candidates.size());
        for (uint32_t ru = 0; ru < block.rus; ++ru)
        {
            TwtGrant best;
            uint32_t longest = 0;
            for (uint32_t i = 0; i < served.size(); ++i)
            {
                const TwtCandidate& station = block.candidates[i];
                const TwtGrant grant = block.MakeGrant(i, ru, station.steadyPower, station.held);
                if (!served[i] && grant.packets > 0 && station.held > longest)
                {
                    best = grant;
                    longest = station.held;
                }
            }
            if (longest > 0)
            {
                served[best.candidate] = true;
                grants.push_back(best);
            }
        }
    }
};

NS_OBJECT_ENSURE_REGISTERED(LongestQueueAllocator);

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);

    TwtScenario scenario;
    scenario.AddMixedLoad(8);
    scenario.duration = Seconds(2);
    scenario.allocator = ObjectFactory("LongestQueueAllocator");

    const double slotted = scenario.RunSlotted(scenario.Plan()).GetTimelyRate(false);
    const double packet = TwtNetwork(scenario).Run().GetTimelyRate(false);
    std::cout << "Timely packets/s: " << slotted << " in the slotted engine, " << packet
              << " in the packet engine\n";
    return 0;
}
