// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/twt-module.h"

#include <iostream>

int
main()
{
    ns3::TwtScenario scenario;
    scenario.AddMixedLoad(8);
    scenario.duration = ns3::Seconds(1);
    ns3::TwtNetwork(scenario).Run().Print(std::cout);
}
