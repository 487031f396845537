// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-test-problem.h"
#include "../support/twt-test-view.h"
#include "../support/twt-test.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/twt-assignment.h"
#include "ns3/twt-block-policy.h"
#include "ns3/twt-dpp-allocator.h"
#include "ns3/twt-greedy-allocator.h"
#include "ns3/twt-round-robin-allocator.h"

#include <set>

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-allocation");

using Matrix = std::vector<std::vector<double>>;

/// The best sum over all ways to give the rows distinct columns, or none.
double
TryAll(const Matrix& scores, std::size_t row = 0, uint32_t taken = 0)
{
    if (row == scores.size())
    {
        return 0;
    }
    double best = TryAll(scores, row + 1, taken);
    for (std::size_t column = 0; column < scores[row].size(); ++column)
    {
        if ((taken >> column & 1) == 0)
        {
            best =
                std::max(best, scores[row][column] + TryAll(scores, row + 1, taken | 1U << column));
        }
    }
    return best;
}

/// A random block under the Shannon model, with the storage that it points to.
struct RandomBlock
{
    RandomBlock(std::mt19937& random, const TwtPowerSet& powers)
        : link(TwtRuLayout{}, powers, 1e-3),
          rates(link.GetRates(1500, 1e-3)),
          gains(Draw(random, 1, 6))
    {
        block.rus = Draw(random, 1, 4);
        block.powers = &link.GetPowers();
        for (auto& row : gains)
        {
            for (uint32_t ru = 0; ru < block.rus; ++ru)
            {
                row.push_back(std::pow(10, Draw(random, 0, 450) / 100.0));
            }
            TwtCandidate& station = block.candidates.emplace_back();
            station.backlog = Draw(random, 0, 4);
            station.held = station.backlog + Draw(random, 0, 2);
            station.weight = Draw(random, 0, 3);
            station.powerQueue = Draw(random, 0, 3) * Draw(random, 0, 40);
            station.steadyPower = 0.2;
            station.powerCap = 1;
            station.gains = row.data();
            station.rates = &rates;
        }
    }

    TwtShannonLinkModel link;
    std::vector<TwtRate> rates;
    Matrix gains;
    TwtBlock block;
};

TWT_TEST(AssignmentMatchesBruteForce)
{
    std::mt19937 random(1);
    TwtAssignment solver;
    for (int round = 0; round < 3000; ++round)
    {
        Matrix scores(Draw(random, 1, 6), std::vector<double>(Draw(random, 1, 6)));
        const int range = round % 2 == 0 ? 3 : 1000; // with many ties, and with few
        solver.Reset(scores.size(), scores[0].size());
        for (uint32_t row = 0; row < scores.size(); ++row)
        {
            for (uint32_t column = 0; column < scores[0].size(); ++column)
            {
                scores[row][column] = Draw(random, -range / 2, range);
                solver.Set(row, column, scores[row][column]);
            }
        }
        double total = 0;
        std::set<int> used;
        const auto& columns = solver.Solve();
        for (std::size_t row = 0; row < scores.size(); ++row)
        {
            if (columns[row] != TwtAssignment::NONE)
            {
                EXPECT(used.insert(columns[row]).second && scores[row][columns[row]] > 0);
                total += scores[row][columns[row]];
            }
        }
        EXPECT_EQ(total, TryAll(scores));
    }
}

TWT_TEST(DppMatchesBruteForce)
{
    std::mt19937 random(2);
    const auto dpp = CreateObjectWithAttributes<TwtDppAllocator>("V",
                                                                 DoubleValue(5),
                                                                 "EnforceBudget",
                                                                 BooleanValue(false));
    const std::vector<double> levels{0.003, 0.05, 0.3, 1};
    for (int round = 0; round < 1500; ++round)
    {
        const bool listed = round % 2 == 0;
        const RandomBlock test(random, listed ? TwtPowerSet(levels) : TwtPowerSet(1.0));
        const auto score = [&test](uint32_t i, uint32_t ru, double power) {
            const TwtCandidate& station = test.block.candidates[i];
            return (station.backlog + 5 * station.weight) *
                       std::min(GetShannonPackets(power * test.gains[i][ru]), station.held) -
                   station.powerQueue * power;
        };
        Matrix best(test.gains.size(), std::vector<double>(test.block.rus));
        for (uint32_t i = 0; i < best.size(); ++i)
        {
            for (uint32_t ru = 0; ru < test.block.rus; ++ru)
            {
                for (uint32_t k = 0; k < 6; ++k)
                {
                    const double power = listed ? levels[k % 4]
                                                : (std::pow(2, (k + 1) * 12000 / 4062.5) - 1) *
                                                      (1 + 1e-10) / test.gains[i][ru];
                    best[i][ru] = std::max(best[i][ru], power <= 1 ? score(i, ru, power) : 0);
                }
            }
        }
        std::vector<TwtGrant> grants;
        dpp->Allocate(test.block, grants);
        double total = 0;
        for (const TwtGrant& grant : grants)
        {
            total += score(grant.candidate, grant.ru, grant.power);
            // No lower power does as well, even where power is free.
            const double lower = test.block.powers->AtMost(grant.power * 0.999);
            EXPECT(score(grant.candidate, grant.ru, lower) <
                   score(grant.candidate, grant.ru, grant.power));
        }
        EXPECT_NEAR(total, TryAll(best), 1e-6);
    }
}

TWT_TEST(GreedyMatchesBruteForce)
{
    std::mt19937 random(3);
    for (int round = 0; round < 1000; ++round)
    {
        const bool aware = round % 2 == 0;
        const RandomBlock test(random, TwtPowerSet(1.0));
        Matrix scores = test.gains;
        for (uint32_t i = 0; i < scores.size(); ++i)
        {
            const TwtCandidate& station = test.block.candidates[i];
            for (double& score : scores[i])
            {
                score = station.weight *
                        std::min(GetShannonPackets(0.2 * score), aware ? station.held : 99);
            }
        }
        std::vector<TwtGrant> grants;
        CreateObjectWithAttributes<TwtGreedyAllocator>("BufferAware", BooleanValue(aware))
            ->Allocate(test.block, grants);
        double total = 0;
        for (const TwtGrant& grant : grants)
        {
            total += scores[grant.candidate][grant.ru];
            EXPECT_EQ(grant.power, 0.2);
        }
        EXPECT_EQ(total, TryAll(scores));
    }
}

/// Three stations with plenty to send on two RUs of 40 dB.
class BusyGroup
{
  public:
    explicit BusyGroup(Ptr<TwtAllocator> allocator)
        : m_policy({MakeGroup(0, 10, 2),
                    MilliSeconds(1),
                    MakeProblem({}, 2).link,
                    allocator,
                    false,
                    true})
    {
        for (uint32_t i = 0; i < 3; ++i)
        {
            m_policy.Add({i, 1, 0.01, 1500});
            m_view.members[i].backlog = {9, 9, 9};
        }
    }

    std::vector<TwtGrant> Decide(int block)
    {
        return m_policy.Next(block * 1e-3, 0, m_view).grants;
    }

  private:
    TwtBlockPolicy m_policy;
    TwtTestView m_view{3, 2};
};

TWT_TEST(RoundRobinTakesTurnsAtTheBaselinePower)
{
    for (bool enforced : {false, true})
    {
        BusyGroup group(CreateObjectWithAttributes<TwtRoundRobinAllocator>("EnforceBudget",
                                                                           BooleanValue(enforced)));
        std::string turns;
        for (int block = 0; block < 3; ++block)
        {
            for (const TwtGrant& grant : group.Decide(block))
            {
                turns += TwtJoin(grant.candidate);
                EXPECT_NEAR(grant.power, enforced ? 0.05 : 0.01, 1e-12); // awake 20% of the time
                EXPECT_EQ(grant.packets, enforced ? 3 : 2);
            }
        }
        EXPECT_EQ(turns, "012012");
    }
}

TWT_TEST(TiesAreShared)
{
    BusyGroup group(CreateObject<TwtGreedyAllocator>());
    std::array<int, 3> served{};
    for (int block = 0; block < 30; ++block)
    {
        for (const TwtGrant& grant : group.Decide(block))
        {
            ++served[grant.candidate];
        }
    }
    for (int count : served)
    {
        EXPECT_EQ(count, 20);
    }
}

TWT_TEST(PowerQueueFollowsThePaper)
{
    std::mt19937 random(4);
    TwtPowerAccount account(0.05, 1, 1e-3, 30e-3, 0.1);
    double queue = 0;
    for (int block = 0; block < 2000; ++block)
    {
        const double power = Draw(random, 0, 9) == 0 ? Draw(random, 0, 100) / 100.0 : 0;
        if (power > 0)
        {
            account.AdvanceTo(block * 1e-3); // the blocks between are caught up at once
            EXPECT_NEAR(account.GetQueue(), queue, 1e-9);
            account.Charge(power * 1e-3);
        }
        queue = std::max(queue - 0.05 + power, 0.0);
    }
}

class ScriptedAllocator : public TwtAllocator
{
  public:
    void Allocate(const TwtBlock& /* block */, std::vector<TwtGrant>& grants) override
    {
        grants = script;
    }

    std::vector<TwtGrant> script;
};

TWT_TEST(ImpossibleGrantsAreRefused)
{
    const auto allocator = CreateObject<ScriptedAllocator>();
    BusyGroup group(allocator);
    const auto decide = [&](const std::vector<TwtGrant>& grants) {
        allocator->script = grants;
        return group.Decide(0).size();
    };
    EXPECT_EQ(decide({{0, 0, 0.1, 1}, {1, 1, 0.1, 1}, {2, 1, 0.1, 0}}), 2);
    EXPECT_REFUSED(decide({{0, 2, 0.1, 1}}), "does not exist");
    EXPECT_REFUSED(decide({{0, 0, 0.1, 1}, {1, 0, 0.1, 1}}), "repeats");
    EXPECT_REFUSED(decide({{0, 0, 0.1, 1}, {0, 1, 0.1, 1}}), "repeats");
    EXPECT_REFUSED(decide({{0, 0, 2, 1}}), "cannot use");
    EXPECT_REFUSED(decide({{0, 0, 0.1, 4}}), "more than its RU carries");
}

} // namespace

} // namespace ns3
