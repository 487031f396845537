// SPDX-License-Identifier: GPL-2.0-only

#include "twt-round-robin-grouping.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtRoundRobinGrouping);

TypeId
TwtRoundRobinGrouping::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtRoundRobinGrouping")
                            .SetParent<TwtGrouping>()
                            .SetGroupName("Twt")
                            .AddConstructor<TwtRoundRobinGrouping>();
    return tid;
}

TwtPartition
TwtRoundRobinGrouping::Choose(const TwtProblem& problem, const TwtGroupValue& /* value */) const
{
    TwtPartition partition(problem.stations.size());
    const std::size_t size = (partition.size() + problem.groups.size() - 1) / problem.groups.size();
    for (std::size_t station = 0; station < partition.size(); ++station)
    {
        partition[station] = static_cast<uint32_t>(station / size);
    }
    return partition;
}

} // namespace ns3
