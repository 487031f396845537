// SPDX-License-Identifier: GPL-2.0-only

#include "twt-exhaustive-grouping.h"

#include "ns3/twt-error.h"
#include "ns3/uinteger.h"

#include <cmath>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtExhaustiveGrouping);

namespace
{

/// A set of stations, one bit each.
using Set = uint32_t;

std::vector<uint32_t>
List(Set set)
{
    std::vector<uint32_t> members;
    for (uint32_t station = 0; set >> station != 0; ++station)
    {
        if ((set >> station & 1) != 0)
        {
            members.push_back(station);
        }
    }
    return members;
}

} // namespace

TypeId
TwtExhaustiveGrouping::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtExhaustiveGrouping")
            .SetParent<TwtGrouping>()
            .SetGroupName("Twt")
            .AddConstructor<TwtExhaustiveGrouping>()
            .AddAttribute(
                "MaxEvaluations",
                "The largest problem to take on: L groups and M stations need L * 2^M evaluations.",
                UintegerValue(16384),
                MakeUintegerAccessor(&TwtExhaustiveGrouping::m_maxEvaluations),
                MakeUintegerChecker<uint32_t>(1, 1U << 24));
    return tid;
}

TwtPartition
TwtExhaustiveGrouping::Choose(const TwtProblem& problem, const TwtGroupValue& value) const
{
    TwtPartition partition(problem.stations.size());
    const auto groups = static_cast<uint32_t>(problem.groups.size());
    if (groups == 1)
    {
        return partition;
    }
    if (std::ldexp(groups, static_cast<int>(partition.size())) > m_maxEvaluations)
    {
        TwtRefuse("exhaustive grouping of ",
                  partition.size(),
                  " stations in ",
                  groups,
                  " groups is too large; use greedy grouping, or at most ",
                  std::floor(std::log2(std::max(m_maxEvaluations / groups, 1U))),
                  " stations");
    }

    // best[set] is the most that the groups so far make of a set; share[group][set] is the
    // part of the set that the group takes to reach it.
    const Set sets = Set{1} << partition.size();
    std::vector<double> best(sets);
    std::vector<double> alone(sets);
    std::vector<std::vector<Set>> share(groups, std::vector<Set>(sets));
    for (uint32_t group = 0; group < groups; ++group)
    {
        for (Set set = 1; set < sets; ++set)
        {
            alone[set] = value(group, List(set));
        }
        // Descending, so that the smaller sets still hold their values without this group.
        for (Set set = sets - 1; set > 0; --set)
        {
            for (Set part = set; part > 0; part = group == 0 ? 0 : (part - 1) & set)
            {
                if (const double total = alone[part] + best[set ^ part];
                    group == 0 || IsHigher(total, best[set]))
                {
                    best[set] = total;
                    share[group][set] = part;
                }
            }
        }
    }

    Set rest = sets - 1;
    for (uint32_t group = groups; group-- > 0;)
    {
        for (uint32_t station : List(share[group][rest]))
        {
            partition[station] = group;
        }
        rest ^= share[group][rest];
    }
    return partition;
}

} // namespace ns3
