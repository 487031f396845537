// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/twt-bound.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-bound");

constexpr int BLOCKS = 6;

/// Tries every way to run two stations on one RU, with all the future known.
struct Clairvoyant
{
    struct Station
    {
        std::vector<int> held; ///< blocks of arrival, oldest first
        double energy;
    };

    const TwtProblem& problem;
    std::array<std::array<int, BLOCKS>, 2> arrivals{};
    std::array<std::array<double, BLOCKS>, 2> gains{};

    double Solve(int t, std::array<Station, 2> stations) const
    {
        if (t == BLOCKS)
        {
            return 0;
        }
        for (int i : {0, 1})
        {
            auto& held = stations[i].held;
            const auto deadline = problem.stations[i].traffic->GetDeadline().GetMilliSeconds();
            held.insert(held.end(), arrivals[i][t], t);
            while (!held.empty() &&
                   (held.front() + deadline <= t || held.size() > problem.stations[i].buffer))
            {
                held.erase(held.begin());
            }
        }
        double best = Solve(t + 1, stations);
        for (int i = 0; i < 2 && problem.groups[0].Contains(MilliSeconds(t)); ++i)
        {
            for (int packets = 1; packets <= static_cast<int>(stations[i].held.size()); ++packets)
            {
                const double power = (std::pow(2, packets * 12000 / 4062.5) - 1) / gains[i][t];
                auto next = stations;
                next[i].held.erase(next[i].held.begin(), next[i].held.begin() + packets);
                next[i].energy -= power * 1e-3;
                if (power <= 1 && next[i].energy >= 0)
                {
                    best =
                        std::max(best, problem.stations[i].weight * packets + Solve(t + 1, next));
                }
            }
        }
        return best;
    }
};

TWT_TEST(BoundsTheExactOptimum)
{
    std::mt19937 random(1);
    double optima = 0;
    double bounds = 0;
    for (int round = 0; round < 60; ++round)
    {
        m_context = TwtJoin("round ", round);
        TwtProblem problem = MakeProblem(MakeGroup(0, 3, Draw(random, 2, 3)), 1);
        Clairvoyant exact{problem};
        const auto channel = Create<TwtTraceChannel>();
        std::array<Clairvoyant::Station, 2> start;
        for (uint32_t i : {0, 1})
        {
            std::vector<std::pair<double, int>> bursts;
            for (int t = 0; t < BLOCKS; ++t)
            {
                exact.arrivals[i][t] = Draw(random, 0, 1) * Draw(random, 1, 4);
                bursts.emplace_back(t, exact.arrivals[i][t]);
                exact.gains[i][t] = std::pow(10, Draw(random, 5, 35) / 10.0);
                channel->Add(t, i, 0, exact.gains[i][t]);
            }
            const double budget = std::pow(10, -Draw(random, 15, 35) / 10.0);
            problem.stations.push_back({"",
                                        1.0 * Draw(random, 1, 3),
                                        budget,
                                        static_cast<uint32_t>(Draw(random, 3, 8)),
                                        MakeBursts(bursts, Draw(random, 1, 4)),
                                        {}});
            start[i].energy = budget * (BLOCKS * 1e-3 + TwtPowerAccount::ADVANCE);
        }
        problem.channel = channel;
        const double optimum = exact.Solve(0, start);
        const double bound = BLOCKS * 1e-3 *
                             TwtComputeBound(problem,
                                             TwtPartition(2),
                                             TwtDraws::FromKey(TwtRandom(), 2),
                                             MilliSeconds(BLOCKS));
        EXPECT_IN(bound, optimum - 1e-9, optimum + 5);
        optima += optimum;
        bounds += bound;
    }
    EXPECT_IN(bounds / optima, 1, 1.1); // in runs this short, a fraction of a packet shows
}

TWT_TEST(DppComesClose)
{
    const TwtProblem problem = MakeMixedProblem(0.01);
    const auto draws = TwtDraws::FromKey(TwtRandom(1), 8);
    const double reached =
        TwtEvaluateGroup(problem, 0, {0, 1, 2, 3, 4, 5, 6, 7}, draws, Seconds(9));
    EXPECT_IN(reached / TwtComputeBound(problem, TwtPartition(8), draws, Seconds(9)), 0.93, 1);
}

TWT_TEST(WithoutAPartitionBoundsThemAll)
{
    TwtProblem problem = MakeMixedProblem(0.01);
    problem.stations = {problem.stations[0], problem.stations[3], problem.stations[7]};
    problem.groups.push_back(MakeGroup(10, 90, 5));
    const auto draws = TwtDraws::FromKey(TwtRandom(1), 3);
    const double bound = TwtComputeBound(problem, std::nullopt, draws, Seconds(1));
    for (uint32_t code = 0; code < 8; ++code)
    {
        double timely = 0;
        for (const auto& stats :
             TwtRunSlotted(problem, {code & 1, code >> 1 & 1, code >> 2}, draws, Seconds(1)))
        {
            timely += static_cast<double>(stats.flow.Get(TwtOutcome::TIMELY));
        }
        EXPECT_IN(timely, 1, bound);
    }
}

} // namespace

} // namespace ns3
