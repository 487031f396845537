// SPDX-License-Identifier: GPL-2.0-only

#include "twt-fixed-grouping.h"

#include "ns3/twt-error.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtFixedGrouping);

TypeId
TwtFixedGrouping::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtFixedGrouping")
                            .SetParent<TwtGrouping>()
                            .SetGroupName("Twt")
                            .AddConstructor<TwtFixedGrouping>();
    return tid;
}

TwtPartition
TwtFixedGrouping::Choose(const TwtProblem& problem, const TwtGroupValue& /* value */) const
{
    TwtPartition partition;
    for (uint32_t station = 0; station < problem.stations.size(); ++station)
    {
        const auto group =
            problem.stations[station].JoinsGroup() ? problem.stations[station].group : 0;
        if (!group || *group >= problem.groups.size())
        {
            TwtRefuse("the grouping is fixed, but ",
                      problem.Describe(station),
                      " is in none of the ",
                      problem.groups.size(),
                      " groups; set its group");
        }
        partition.push_back(*group);
    }
    return partition;
}

} // namespace ns3
