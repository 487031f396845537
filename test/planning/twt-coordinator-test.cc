// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/planning/twt-coordinator.h"
#include "../../model/planning/twt-time-share.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/boolean.h"
#include "ns3/twt-schedule-planner.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-coordinator");

TwtGroup
MakeInTus(int offset, int interval, int duration, bool restricted = true)
{
    return {MicroSeconds(1024) * offset,
            MicroSeconds(1024) * interval,
            MicroSeconds(1024) * duration,
            restricted ? std::optional(TwtTidBitmaps()) : std::nullopt};
}

Mac48Address
GetApAddress(uint32_t ap)
{
    return {TwtJoin("02:00:00:00:00:", 10 + ap).c_str()};
}

/// APs with one restricted group each, which send beacons in turn and relay what they hear.
struct BeaconingAps
{
    struct Ap
    {
        TwtGroup group;
        TwtCoordinator coordinator;
        TwtNeighbourTable table{};
        Time delay{};
    };

    TwtGroup GetPeriods(uint32_t ap) const
    {
        TwtGroup periods = aps[ap].group;
        periods.offset += aps[ap].delay;
        return periods;
    }

    /// Runs so many beacon intervals, and returns the moves in them.
    uint32_t Run(int intervals, const std::function<bool(uint32_t from, uint32_t to)>& hears)
    {
        const Time interval = MicroSeconds(102400);
        uint32_t moves = 0;
        for (std::size_t beacon = 0; beacon < intervals * aps.size(); ++beacon)
        {
            const auto from = static_cast<uint32_t>(beacon % aps.size());
            Ap& ap = aps[from];
            now += interval / static_cast<int64_t>(aps.size());
            TwtCoordinator::Situation situation{{ap.group}, ap.delay, {}};
            ap.table.Expire(now);
            ap.table.SetOwnGroups({GetPeriods(from)}, now);
            ap.table.Complete(situation.neighbours);
            const auto delay = ap.coordinator.Decide(situation);
            moves += delay ? 1 : 0;
            ap.delay = delay.value_or(ap.delay);
            const std::vector own{GetPeriods(from)};
            ap.table.SetOwnGroups(own, now);
            std::vector<TwtGroup> relayed;
            for (const auto& [periods, owner] : ap.table.ListActive())
            {
                relayed.push_back(periods);
            }
            for (uint32_t to = 0; to < aps.size(); ++to)
            {
                if (to != from && hears(from, to))
                {
                    aps[to].table.ReceiveBeacon(GetApAddress(from),
                                                {own, own, relayed, Time(), interval},
                                                now);
                }
            }
        }
        return moves;
    }

    std::vector<Ap> aps;
    Time now;
};

TWT_TEST(MovesComeToAnEndWhoeverHearsWhom)
{
    for (uint32_t seed : ListSeeds("COORDINATOR", 60))
    {
        m_context = TwtJoin("seed ", seed);
        std::mt19937 random(seed);
        BeaconingAps floor;
        for (int i = Draw(random, 2, 8); i > 0; --i)
        {
            const int interval = seed % 2 == 0 ? 8 << Draw(random, 0, 2) : Draw(random, 8, 32);
            floor.aps.push_back({MakeInTus(Draw(random, 0, 1) * 3, interval, Draw(random, 1, 5)),
                                 TwtCoordinator(TwtRandom(random()))});
        }
        const uint64_t pairs = uint64_t{random()} << 32 | random();
        const int lost = Draw(random, 0, 20); // percent of the beacons
        const auto hears = [&](uint32_t from, uint32_t to) {
            return (pairs >> (8 * std::min(from, to) + std::max(from, to)) & 1) != 0 &&
                   Draw(random, 0, 99) >= lost;
        };
        floor.Run(300, hears);
        EXPECT_EQ(floor.Run(200, hears), 0);
    }
}

TWT_TEST(PeriodsThatFitEndUpClear)
{
    // Up to five periods of 2 TU take 10 of 32, and even the worst placing of four leaves a gap
    // of 6.
    for (uint32_t count = 2; count <= 5; ++count)
    {
        m_context = TwtJoin(count, " APs");
        BeaconingAps floor;
        for (uint32_t i = 0; i < count; ++i)
        {
            floor.aps.push_back({MakeInTus(0, 32, 2), TwtCoordinator(TwtRandom(i))});
        }
        EXPECT_IN(floor.Run(5, [](uint32_t, uint32_t) { return true; }), count - 1, count);
        for (uint32_t a = 0; a < count; ++a)
        {
            for (uint32_t b = 0; b < a; ++b)
            {
                EXPECT_EQ(TwtFindClash(floor.GetPeriods(a), floor.GetPeriods(b)).has_value(),
                          false);
            }
        }
    }
}

TWT_TEST(HiddenApsPartThroughTheOneBetweenThem)
{
    for (uint32_t seed = 0; seed < 20; ++seed)
    {
        m_context = TwtJoin("seed ", seed);
        BeaconingAps row;
        for (int offset : {0, 8, 0})
        {
            row.aps.push_back(
                {MakeInTus(offset, 16, 3), TwtCoordinator(TwtRandom(3 * seed + row.aps.size()))});
        }
        row.Run(40, [](uint32_t from, uint32_t to) { return from == 1 || to == 1; });
        for (const auto& [a, b] : {std::pair{0, 1}, {1, 2}, {0, 2}})
        {
            EXPECT_EQ(TwtFindClash(row.GetPeriods(a), row.GetPeriods(b)).has_value(), false);
        }
    }
}

TWT_TEST(AnApKnowsItsOwnGroupWhenItIsRelayed)
{
    const TwtGroup own = MakeInTus(1, 16, 3);
    const TwtGroup moved = MakeInTus(2, 16, 3);
    const Time interval = MilliSeconds(100);
    TwtNeighbourTable table;
    const auto countHidden = [&table] {
        TwtNeighbourGroups known;
        table.Complete(known);
        return known.hidden.size();
    };
    table.SetOwnGroups({own}, Time());
    table.ReceiveBeacon(GetApAddress(0),
                        {{}, {}, {MakeInTus(17, 16, 3)}, Time(), interval},
                        Time());
    EXPECT_EQ(countHidden(), 0);
    table.SetOwnGroups({moved}, Time());
    EXPECT_EQ(countHidden(), 0); // the neighbour has not heard of the move
    table.ReceiveBeacon(GetApAddress(0), {{}, {}, {moved, moved}, Time(), interval}, Time());
    EXPECT_EQ(countHidden(), 1);
    table.Expire(interval * 10);
    EXPECT_EQ(countHidden(), 1);
    table.Expire(interval * 11);
    EXPECT_EQ(countHidden(), 0);
}

TWT_TEST(GroupsNeverMoveOntoTheirOwnApsOtherPeriods)
{
    TwtCoordinator::Situation situation{{MakeInTus(0, 8, 2, false)},
                                        Time(),
                                        {{MakeInTus(0, 8, 2, false)}, {}}};
    EXPECT_EQ(TwtCoordinator::FindDelay(situation), MicroSeconds(2 * 1024));
    situation.fixed = {MakeInTus(2, 8, 3, false)};
    EXPECT_EQ(TwtCoordinator::FindDelay(situation), MicroSeconds(5 * 1024));
    situation.neighbours.heard[0].link = 1;
    EXPECT_EQ(TwtCoordinator::FindDelay(situation), Time());
}

TWT_TEST(APlanLeavesNeighboursTheirShareUnlessItNeedsTheTime)
{
    for (bool heavy : {false, true})
    {
        m_context = heavy ? "heavy" : "light";
        TwtProblem problem = MakeProblem({});
        problem.channel = Create<TwtFixedChannel>(std::vector<double>(4, 1000));
        problem.stations.assign(4, {"", 1, 1, 500, MakeCbr(heavy ? 150'000 : 1500, 50, 50), {}});
        problem.neighbours = 2;
        const TwtPlan plan = CreateObject<TwtSchedulePlanner>()->Plan(problem);
        double share = 0;
        for (const TwtGroup& group : plan.groups)
        {
            share += group.duration.GetSeconds() / group.interval.GetSeconds();
            const int64_t tus = group.interval.GetMicroSeconds() / 1024;
            EXPECT_EQ(heavy || (tus & (tus - 1)) == 0, true);
        }
        EXPECT_IN(share, heavy ? 0.6 : 0.01, heavy ? 1 : 1.0 / 3);
    }
}

TWT_TEST(AnApLeavesTimeOnlyToNeighboursThatLeaveItSome)
{
    const auto countPlans = [](TwtTimeShare& share, uint32_t aps, int duration) {
        const TwtNeighbourGroups neighbours{std::vector(aps, MakeGroup(0, 16, duration)), {}, aps};
        int plans = 0;
        for (int beacon = 0; beacon < 50; ++beacon)
        {
            plans += share.Follow(neighbours) ? 1 : 0;
        }
        return plans;
    };
    TwtTimeShare share;
    EXPECT_EQ(countPlans(share, 2, 5), 2); // for a third of the time, and then of their interval
    EXPECT(share.GetNeighbours() == 2 && share.GetNeighbourInterval() == MilliSeconds(16));
    EXPECT_EQ(countPlans(share, 2, 8), 1);
    EXPECT_EQ(countPlans(share, 3, 2), 0);
    EXPECT_EQ(share.GetNeighbours(), 0);
    EXPECT_EQ(countPlans(share, 1, 8), 1); // once some have gone
    EXPECT_EQ(share.GetNeighbours(), 1);
    TwtTimeShare crowd;
    EXPECT_EQ(countPlans(crowd, 18, 1), 0);
}

} // namespace

} // namespace ns3
