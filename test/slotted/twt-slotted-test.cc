// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/boolean.h"
#include "ns3/twt-bernoulli-traffic.h"

#include <deque>

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-slotted");

TWT_TEST(OneStationByHand)
{
    // Awake in blocks 2, 3, 12 and 13. An SNR of 100 at 1 W carries two packets.
    TwtProblem problem = MakeProblem(MakeGroup(2, 10, 2), 1);
    problem.channel = Create<TwtFixedChannel>(std::vector{100.0});
    problem.stations = {{"", 1, 1, 6, MakeBursts({{0, 8}, {8.5, 1}, {12.2, 1}, {19.5, 3}}, 4), {}}};
    const auto stats =
        TwtRunSlotted(problem, {0}, TwtDraws::FromKey(TwtRandom(), 1), MilliSeconds(20)).front();
    // Of the first 8: 2 overflow, 4 go in blocks 2 and 3, and 2 expire. The next counts at
    // block 9 and just makes block 12.
    EXPECT_EQ(stats.flow.generated, 13);
    EXPECT_EQ(stats.flow.Get(TwtOutcome::TIMELY), 6);
    EXPECT_EQ(stats.flow.Get(TwtOutcome::OVERFLOWED), 2);
    EXPECT_EQ(stats.flow.Get(TwtOutcome::EXPIRED), 2);
    EXPECT_EQ(stats.flow.Get(TwtOutcome::QUEUED), 3);
    EXPECT_EQ(stats.flow.timelyBursts, 2);
    EXPECT_NEAR(stats.radio.asleep, 0.016, 1e-12);
    // 2^(2 * 12000 / 4062.5) - 1 = 59.03, and for one packet 6.748
    EXPECT_NEAR(stats.radio.radiated, (2 * 0.5903 + 2 * 0.06748) * 1e-3, 1e-6);
}

/// The model's steps for one station, packet by packet and block by block.
struct PlainQueue
{
    std::deque<int64_t> arrivals;
    std::array<uint64_t, 6> outcomes{};

    void Pop(TwtOutcome outcome)
    {
        arrivals.pop_front();
        ++outcomes[static_cast<int>(outcome)];
    }
};

TWT_TEST(SkippingSleepChangesNothing)
{
    constexpr int blocks = 300;
    std::mt19937 random(1);
    for (int round = 0; round < 40; ++round)
    {
        TwtProblem problem = MakeProblem(MakeGroup(Draw(random, 0, 5), 20, Draw(random, 1, 4)), 2);
        problem.groups.push_back(MakeGroup(10, 40, 5));
        TwtPartition partition;
        std::vector<std::map<int64_t, int>> arrivals(4);
        for (auto& byBlock : arrivals)
        {
            std::vector<std::pair<double, int>> bursts;
            for (int tenths = Draw(random, 0, 50); tenths < 10 * (blocks - 1);
                 tenths += Draw(random, 0, 120))
            {
                bursts.emplace_back(tenths / 10.0, Draw(random, 1, 6));
                byBlock[(tenths + 9) / 10] += bursts.back().second;
            }
            problem.stations.push_back({"",
                                        1,
                                        0.05,
                                        static_cast<uint32_t>(Draw(random, 3, 15)),
                                        MakeBursts(bursts, Draw(random, 1, 30)),
                                        {}});
            partition.push_back(Draw(random, 0, 1));
        }
        std::map<std::pair<uint32_t, int64_t>, TwtAllocationRecord> records;
        const auto note = [&records](const TwtAllocationRecord& record) {
            records[{record.station, record.timeNs / 1'000'000}] = record;
        };
        const auto stats = TwtRunSlotted(problem,
                                         partition,
                                         TwtDraws::FromKey(TwtRandom(round), 4),
                                         MilliSeconds(blocks),
                                         {note, {}});

        for (uint32_t i = 0; i < 4; ++i)
        {
            PlainQueue queue;
            for (int64_t t = 0; t < blocks; ++t)
            {
                const std::size_t backlog = queue.arrivals.size();
                queue.arrivals.insert(queue.arrivals.end(), arrivals[i][t], t);
                while (queue.arrivals.size() > problem.stations[i].buffer)
                {
                    queue.Pop(TwtOutcome::OVERFLOWED);
                }
                if (const auto found = records.find({i, t}); found != records.end())
                {
                    const TwtAllocationRecord& record = found->second;
                    EXPECT(problem.groups[partition[i]].Contains(MilliSeconds(t)));
                    EXPECT_EQ(record.backlog, backlog);
                    EXPECT_EQ(record.packets,
                              std::min<std::size_t>(GetShannonPackets(record.power * record.gain),
                                                    queue.arrivals.size()));
                    for (uint32_t k = 0; k < record.packets; ++k)
                    {
                        queue.Pop(TwtOutcome::TIMELY);
                    }
                }
                while (!queue.arrivals.empty() &&
                       queue.arrivals.front() +
                               problem.stations[i].traffic->GetDeadline().GetMilliSeconds() - 1 <=
                           t)
                {
                    queue.Pop(TwtOutcome::EXPIRED);
                }
            }
            queue.outcomes.back() = queue.arrivals.size();
            for (TwtOutcome outcome : TWT_OUTCOMES)
            {
                EXPECT_EQ(stats[i].flow.Get(outcome), queue.outcomes[static_cast<int>(outcome)]);
            }
        }
    }
}

/// Each station's average power over its budget, in a run of 5 s.
std::vector<double>
GetLoads(const TwtProblem& problem, uint64_t seed)
{
    std::vector<double> loads;
    for (const auto& stats :
         TwtRunSlotted(problem,
                       TwtPartition(problem.stations.size()),
                       TwtDraws::FromKey(TwtRandom(seed), problem.stations.size()),
                       Seconds(5)))
    {
        loads.push_back(stats.radio.radiated / 5 / problem.stations[loads.size()].averagePower);
    }
    return loads;
}

TWT_TEST(EnforcedBudgetsHold)
{
    std::mt19937 random(2);
    const char* types[] = {"ns3::TwtDppAllocator",
                           "ns3::TwtGreedyAllocator",
                           "ns3::TwtRoundRobinAllocator"};
    for (int round = 0; round < 30; ++round)
    {
        m_context = TwtJoin("round ", round);
        TwtProblem problem = MakeMixedProblem(0);
        problem.allocator = ObjectFactory(types[round % 3]);
        const int interval = round % 2 == 0 ? Draw(random, 10, 100) : Draw(random, 100, 3000);
        problem.groups = {MakeGroup(0, interval, Draw(random, 1, interval / 2))};
        for (TwtStationProfile& station : problem.stations)
        {
            station.averagePower = std::pow(10, -Draw(random, 10, 50) / 10.0);
            station.weight = Draw(random, 1, 5);
        }
        for (double load : GetLoads(problem, round))
        {
            EXPECT_IN(load, 0, 1.02);
        }
    }
}

TWT_TEST(BackloggedStationsUseTheirBudgets)
{
    for (double budget : {0.0003, 0.003, 0.03})
    {
        TwtProblem problem = MakeProblem(MakeGroup(0, 1, 1));
        problem.stations.assign(8, {"", 1, budget, 50, CreateObject<TwtBernoulliTraffic>(), {}});
        for (double load : GetLoads(problem, 1))
        {
            EXPECT_IN(load, 0.98, 1.02);
        }
    }
}

TWT_TEST(ThePapersRuleOverspends)
{
    TwtProblem problem = MakeMixedProblem(0.01);
    problem.allocator.Set("EnforceBudget", BooleanValue(false));
    EXPECT_IN(GetLoads(problem, 1).front(), 3, 30);
}

TWT_TEST(ImpossibleProblemsAreRefused)
{
    TwtProblem problem = MakeMixedProblem(0.01);
    EXPECT_REFUSED(
        TwtRunSlotted(problem, TwtPartition(8, 1), TwtDraws::FromKey(TwtRandom(), 8), Seconds(1)),
        "partition does not fit");
    problem.groups = {MakeGroup(0, 100, 50)};
    problem.block = MilliSeconds(40);
    EXPECT_REFUSED(problem.Check(), "deadline of station 1");
    problem.allocator = ObjectFactory("ns3::TwtCbrTraffic");
    EXPECT_REFUSED(problem.Check(), "not a TwtAllocator");
}

} // namespace

} // namespace ns3
