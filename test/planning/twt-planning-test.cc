// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/twt-exhaustive-grouping.h"
#include "ns3/twt-fixed-grouping.h"
#include "ns3/twt-greedy-grouping.h"
#include "ns3/twt-round-robin-grouping.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-planning");

/// The paper's three groups, whose duty cycles are 23%, 1.3% and 5.6%.
TwtProblem
MakeThreeGroups(std::size_t stations)
{
    TwtProblem problem = MakeMixedProblem(0.05);
    problem.groups = {MakeGroup(2, 30, 7), MakeGroup(16, 150, 2), MakeGroup(10, 90, 5)};
    problem.stations.resize(stations, problem.stations.front());
    return problem;
}

/// An arbitrary value, in few enough steps to make ties.
TwtGroupValue
MakeValue(uint64_t key)
{
    return [key](uint32_t group, const std::vector<uint32_t>& members) {
        uint64_t set = 0;
        for (uint32_t station : members)
        {
            set |= 1U << station;
        }
        return set == 0 ? 0
                        : static_cast<double>(TwtRandom(key).Fork(group).GetBits(set) % 6 +
                                              members.size());
    };
}

std::string
Show(const TwtPartition& partition)
{
    std::string text;
    for (uint32_t group : partition)
    {
        text += TwtJoin(group + 1);
    }
    return text;
}

TWT_TEST(GreedyFollowsItsDefinition)
{
    const TwtProblem problem = MakeThreeGroups(6);
    for (uint64_t key = 0; key < 200; ++key)
    {
        const TwtGroupValue value = MakeValue(key);
        TwtPartition expected(6, 9);
        std::vector<std::vector<uint32_t>> members(3);
        for (int placed = 0; placed < 6; ++placed)
        {
            std::tuple<double, uint32_t, uint32_t> best{-1e9, 0, 0};
            for (uint32_t group : {1, 2, 0}) // by duty cycle
            {
                for (uint32_t station = 0; station < 6; ++station)
                {
                    auto joined = members[group];
                    joined.push_back(station);
                    const double gain = value(group, joined) - value(group, members[group]);
                    best = expected[station] == 9 && gain > std::get<0>(best)
                               ? std::tuple(gain, station, group)
                               : best;
                }
            }
            expected[std::get<1>(best)] = std::get<2>(best);
            members[std::get<2>(best)].push_back(std::get<1>(best));
        }
        EXPECT_EQ(Show(TwtGreedyGrouping().Choose(problem, value)), Show(expected));
    }
}

TWT_TEST(ExhaustiveMatchesBruteForce)
{
    const TwtProblem problem = MakeThreeGroups(5);
    const auto grouping = CreateObject<TwtExhaustiveGrouping>();
    for (uint64_t key = 0; key < 50; ++key)
    {
        const TwtGroupValue value = MakeValue(key);
        const auto total = [&](const TwtPartition& partition) {
            return value(0, problem.GetMembers(partition, 0)) +
                   value(1, problem.GetMembers(partition, 1)) +
                   value(2, problem.GetMembers(partition, 2));
        };
        double best = 0;
        for (uint32_t code = 0; code < 243; ++code)
        {
            best =
                std::max(best,
                         total({code % 3, code / 3 % 3, code / 9 % 3, code / 27 % 3, code / 81}));
        }
        EXPECT_EQ(total(grouping->Choose(problem, value)), best);
    }
    EXPECT_REFUSED(grouping->Choose(MakeThreeGroups(13), nullptr), "at most 12 stations");
    EXPECT_REFUSED(grouping->Choose(MakeThreeGroups(2000), nullptr), "too large");
}

TWT_TEST(RoundRobinAndFixed)
{
    TwtProblem problem = MakeThreeGroups(7);
    EXPECT_EQ(Show(TwtRoundRobinGrouping().Choose(problem, nullptr)), "1112223");
    problem.stations.resize(2);
    problem.stations[0].group = 2;
    EXPECT_REFUSED(TwtFixedGrouping().Choose(problem, nullptr), "station 2 is in none");
    problem.stations[1].group = 0;
    EXPECT_EQ(Show(TwtFixedGrouping().Choose(problem, nullptr)), "31");
}

TWT_TEST(PlanPutsEachFlowWhereItIsServed)
{
    // On a good channel any group serves a sensor in full, so it goes where it sleeps most.
    TwtProblem problem = MakeThreeGroups(4);
    problem.channel = Create<TwtFixedChannel>(std::vector(4, 1e4));
    problem.groups[1].offset = MilliSeconds(16 + 120);
    problem.stations[3].traffic = MakeBursts({{100, 2}, {700, 2}}, 150);
    const TwtPlan plan = CreateObject<TwtGreedyGrouping>()->Plan(problem);
    EXPECT_EQ(Show(plan.partition), "1112");
    EXPECT_NEAR(plan.predicted[1], 4 / 5.0, 1e-9);
}

TWT_TEST(AStationHasTheSameDrawsInEveryEvaluation)
{
    // With an RU each and equal gains on all RUs, stations cannot affect each other.
    TwtProblem problem = MakeThreeGroups(3);
    problem.channel = Create<TwtFixedChannel>(std::vector(3, 1e4));
    const auto draws = TwtDraws::FromKey(TwtRandom(1), 3);
    const auto value = [&](const std::vector<uint32_t>& members) {
        return TwtEvaluateGroup(problem, 0, members, draws, Seconds(2));
    };
    EXPECT_EQ(value({0, 2}), value({0}) + value({2}));
    EXPECT(value({0}) != value({2}));
}

} // namespace

} // namespace ns3
