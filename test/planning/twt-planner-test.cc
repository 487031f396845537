// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/planning/twt-local-search.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/double.h"
#include "ns3/twt-air-schedule.h"
#include "ns3/twt-saturated-traffic.h"
#include "ns3/twt-scenario.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-planner");

TwtScenario
MakeScenario(const char* allocator)
{
    TwtScenario scenario;
    scenario.fading = nullptr;
    scenario.duration = Seconds(5);
    scenario.autoGroups = true;
    scenario.planner.Set("Horizon", TimeValue(Seconds(2)));
    scenario.allocator = ObjectFactory(allocator);
    return scenario;
}

std::string
Show(const TwtPlan& plan)
{
    std::string text;
    for (std::size_t i = 0; i < plan.groups.size(); ++i)
    {
        text += TwtJoin(plan.groups[i].offset,
                        plan.groups[i].interval,
                        plan.groups[i].duration,
                        std::hexfloat,
                        plan.predicted[i],
                        " ");
    }
    return std::accumulate(
        plan.partition.begin(),
        plan.partition.end(),
        text,
        [](const std::string& all, uint32_t group) { return TwtJoin(all, group); });
}

TWT_TEST(PlansAreExactOnAirKeepTheCapAndIgnoreTheThreads)
{
    std::mt19937 random(1);
    for (int round = 0; round < 8; ++round)
    {
        m_context = TwtJoin("round ", round);
        TwtScenario scenario =
            MakeScenario(round % 2 == 0 ? "ns3::TwtAdaptiveAllocator" : "ns3::TwtDppAllocator");
        for (int i = Draw(random, 1, 7); i > 0; --i)
        {
            const int period = Draw(random, 10, 300);
            scenario.stations.push_back(
                {"", 1, 0.05, 500, MakeCbr(Draw(random, 100, 20000), period, period), {}});
        }
        const double cap = round < 2 ? 1 : Draw(random, 3, 50) / 100.0;
        scenario.planner.Set("MaxAwake", DoubleValue(cap));
        scenario.planner.Set("Threads", UintegerValue(1));
        const TwtPlan plan = scenario.Plan();
        EXPECT(TwtAirSchedule::Round(plan.groups, scenario.block).notes.empty());
        for (const TwtGroup& group : plan.groups)
        {
            EXPECT_IN(group.duration.GetSeconds() / group.interval.GetSeconds(),
                      0,
                      cap < 1 ? cap - 0.01 + 1e-9 : 1);
        }
        scenario.planner.Set("Threads", UintegerValue(5));
        EXPECT_EQ(Show(scenario.Plan()), Show(plan));
    }
}

TWT_TEST(ALightLoadIsCarriedMostlyAsleep)
{
    for (const char* allocator : {"ns3::TwtAdaptiveAllocator", "ns3::TwtDppAllocator"})
    {
        m_context = allocator;
        TwtScenario scenario = MakeScenario(allocator);
        scenario.stations.assign(4, {"", 1, 0.05, 500, MakeCbr(200, 20, 20), {}});
        scenario.stations.insert(scenario.stations.end(),
                                 6,
                                 {"", 1, 0.05, 500, MakeCbr(1500, 500, 500), {}});
        const TwtResults results = scenario.RunSlotted(scenario.Plan());
        EXPECT_IN(results.GetTotal().Get(TwtOutcome::EXPIRED), 0, 5); // of 1,060
        EXPECT_IN(results.GetMeanAwakeFraction(), 0, 0.07);
        EXPECT(results.notes.empty());
    }
}

TWT_TEST(AHeavyLoadThatCanWaitLongStillGetsEnoughPeriods)
{
    TwtScenario scenario = MakeScenario("ns3::TwtAdaptiveAllocator");
    scenario.stations = {{"", 1, 1, 500, CreateObject<TwtSaturatedTraffic>(), {}}};
    const auto getRate = [&scenario] {
        return scenario.RunSlotted(scenario.Plan()).GetTotal().Get(TwtOutcome::TIMELY) / 5;
    };
    EXPECT_IN(getRate(), 9500, 10'500); // the channel carries about 104 packets in 10 ms
    scenario.stations.front().traffic = MakeCbr(30'000, 10, 20'000);
    EXPECT_IN(getRate(), 1900, 2000);
}

TWT_TEST(DeadlinesThatCannotBeMetAreNamed)
{
    // The channel carries about 104 packets in 10 ms.
    TwtScenario scenario = MakeScenario("ns3::TwtAdaptiveAllocator");
    scenario.stations = {{"huge", 1, 1, 500, MakeCbr(300'000, 100, 10), {}},
                         {"small", 1, 1, 500, MakeCbr(1500, 100, 100), {}}};
    EXPECT_EQ(scenario.Plan().notes.size(), 1);
    EXPECT_EQ(
        scenario.Plan().notes.at(0).find(
            "the deadline of station 1 (huge) cannot be met, even with the channel to itself"),
        0);
    scenario.stations.assign(3, {"large", 1, 1, 500, MakeCbr(75'000, 10, 20), {}});
    EXPECT(scenario.Plan().notes.at(0).find("cannot be met in this plan") != std::string::npos);
}

TWT_TEST(LocalSearchMendsABadPlan)
{
    // A station is worth 1 in the group of its parity, and a group needs 4 ms and pays for more.
    const TwtTrialValues values = [](const std::vector<TwtEvaluator::Trial>& trials) {
        std::vector<double> result;
        for (const auto& [group, members] : trials)
        {
            const uint32_t parity = group.offset.IsZero() ? 0 : 1;
            result.push_back(static_cast<double>(
                                 std::count_if(members.begin(),
                                               members.end(),
                                               [parity](uint32_t m) { return m % 2 == parity; })) -
                             100 * std::abs(group.duration.GetSeconds() - 4.096e-3));
        }
        return result;
    };
    const Time step = MicroSeconds(1024);
    TwtCandidateSchedule plan{{{Time(), step * 20, step * 8}, {step * 10, step * 20, step * 2}},
                              {{1, 2, 3, 5}, {0, 4}}};
    TwtImprovePlan(plan, {1024, 1}, values, 1e-6);
    EXPECT(plan.members == std::vector<std::vector<uint32_t>>({{0, 2, 4}, {1, 3, 5}}));
    EXPECT_EQ(plan.groups[0].duration, step * 4);
    EXPECT_NEAR(plan.groups[1].duration.GetMicroSeconds(), 4096, 256);
}

TWT_TEST(GreedyGroupingIgnoresTheThreads)
{
    TwtScenario scenario;
    scenario.AddMixedLoad(11);
    scenario.grouping.Set("Threads", UintegerValue(1));
    const TwtPlan alone = scenario.Plan();
    scenario.grouping.Set("Threads", UintegerValue(7));
    EXPECT(scenario.Plan().partition == alone.partition &&
           scenario.Plan().predicted == alone.predicted);
}

} // namespace

} // namespace ns3
