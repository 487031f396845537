// SPDX-License-Identifier: GPL-2.0-only

#include "twt-greedy-grouping.h"

#include <numeric>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtGreedyGrouping);

namespace
{

/// A group as it fills.
struct Bin
{
    double dutyCycle{0};
    std::vector<uint32_t> members;
    double value{0};
    std::vector<double> valueWith; ///< by station, if it joined
};

std::vector<uint32_t>
With(std::vector<uint32_t> members, uint32_t station)
{
    members.insert(std::upper_bound(members.begin(), members.end(), station), station);
    return members;
}

} // namespace

TypeId
TwtGreedyGrouping::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtGreedyGrouping")
                            .SetParent<TwtGrouping>()
                            .SetGroupName("Twt")
                            .AddConstructor<TwtGreedyGrouping>();
    return tid;
}

TwtPartition
TwtGreedyGrouping::Choose(const TwtProblem& problem, const TwtGroupValue& value) const
{
    TwtPartition partition(problem.stations.size());
    if (problem.groups.size() == 1)
    {
        return partition;
    }
    std::vector<uint32_t> unplaced;
    std::vector<uint32_t> undeclared;
    for (uint32_t station = 0; station < partition.size(); ++station)
    {
        (problem.stations[station].IsUndeclared() ? undeclared : unplaced).push_back(station);
    }

    std::vector<Bin> bins;
    const auto evaluate = [&](uint32_t group) {
        std::vector<std::vector<uint32_t>> sets(unplaced.size());
        std::transform(unplaced.begin(), unplaced.end(), sets.begin(), [&](uint32_t station) {
            return With(bins[group].members, station);
        });
        const std::vector<double> values = value.GetEach(group, sets);
        for (std::size_t i = 0; i < unplaced.size(); ++i)
        {
            bins[group].valueWith[unplaced[i]] = values[i];
        }
    };
    for (uint32_t group = 0; group < problem.groups.size(); ++group)
    {
        bins.push_back({problem.groups[group].GetDutyCycle(problem.block),
                        {},
                        0,
                        std::vector<double>(partition.size())});
        evaluate(group);
    }

    const auto gain = [&bins](uint32_t station, uint32_t group) {
        return bins[group].valueWith[station] - bins[group].value;
    };
    while (!unplaced.empty())
    {
        uint32_t bestStation = unplaced.front();
        uint32_t bestGroup = 0;
        for (uint32_t station : unplaced)
        {
            for (uint32_t group = 0; group < bins.size(); ++group)
            {
                const double best = gain(bestStation, bestGroup);
                if (IsHigher(gain(station, group), best) ||
                    (!IsHigher(best, gain(station, group)) &&
                     bins[group].dutyCycle < bins[bestGroup].dutyCycle))
                {
                    bestStation = station;
                    bestGroup = group;
                }
            }
        }
        partition[bestStation] = bestGroup;
        unplaced.erase(std::find(unplaced.begin(), unplaced.end(), bestStation));
        Bin& bin = bins[bestGroup];
        bin.members = With(bin.members, bestStation);
        bin.value = bin.valueWith[bestStation];
        evaluate(bestGroup); // the other groups have not changed
    }
    std::vector<uint32_t> counts(bins.size());
    std::transform(bins.begin(), bins.end(), counts.begin(), [&problem](const Bin& bin) {
        return std::count_if(bin.members.begin(), bin.members.end(), [&problem](uint32_t station) {
            return problem.stations[station].JoinsGroup();
        });
    });
    for (uint32_t station : undeclared)
    {
        partition[station] = TwtFindRoomiestGroup(problem, station, counts);
        ++counts[partition[station]];
    }
    return partition;
}

uint32_t
TwtFindRoomiestGroup(const TwtProblem& problem,
                     uint32_t station,
                     const std::vector<uint32_t>& members)
{
    const TwtDeviceProfile device = problem.stations[station].GetDevice();
    std::vector<double> shares;
    for (const TwtGroup& group : problem.groups)
    {
        const double dutyCycle = group.duration.GetSeconds() / group.interval.GetSeconds();
        shares.push_back(
            device.FindObjection(group).empty() ? dutyCycle / (members[shares.size()] + 1) : 0);
    }
    return std::max_element(shares.begin(), shares.end()) - shares.begin();
}

} // namespace ns3
