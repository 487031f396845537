// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/double.h"
#include "ns3/twt-bernoulli-traffic.h"
#include "ns3/twt-poisson-traffic.h"
#include "ns3/uinteger.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-traffic");

std::vector<TwtBurst>
Take(Ptr<TwtTraffic> traffic, std::size_t count, uint64_t key = 1)
{
    std::vector<TwtBurst> bursts;
    TwtTrafficCursor cursor{TwtRandom(key)};
    for (auto burst = traffic->Next(cursor); burst && bursts.size() < count;
         burst = traffic->Next(cursor))
    {
        bursts.push_back(*burst);
    }
    return bursts;
}

TWT_TEST(VideoSizesAreWeibull)
{
    constexpr std::size_t frames = 100000;
    const auto bursts = Take(CreateObject<TwtVideoTraffic>(), frames);
    // 12 Mb/s at 30 frames a second is 50,000 bytes, and Gamma(1 + 1 / 0.8099) is 1.1232.
    const auto cdf = [](double bytes) {
        return 1 - std::exp(-std::pow(bytes / (50000 / 1.1232), 0.8099));
    };
    for (uint32_t packets : {1, 5, 20, 50, 150})
    {
        const auto within =
            std::count_if(bursts.begin(), bursts.end(), [packets](const TwtBurst& b) {
                return b.packets <= packets;
            });
        EXPECT_NEAR(static_cast<double>(within) / frames, cdf(1500.0 * packets), 0.005);
    }
    double total = 0;
    for (const TwtBurst& burst : bursts)
    {
        total += burst.packets;
    }
    EXPECT_NEAR(total / frames, 50000.0 / 1500 + 0.5, 0.45); // padding adds half a packet
    EXPECT_EQ(bursts[30000].timeNs - bursts[0].timeNs, 1e12);
}

TWT_TEST(CbrHasItsSizeAndPeriod)
{
    const auto small = Take(TwtCbrTraffic::Cbr1(), 3);
    EXPECT_EQ(small[2].packets, 2);
    EXPECT_EQ(small[2].timeNs - small[1].timeNs, 150e6);
    const auto large = Take(TwtCbrTraffic::Cbr2(), 3);
    EXPECT_EQ(large[2].packets, 27);
    EXPECT_EQ(large[2].timeNs - large[1].timeNs, 90e6);
    EXPECT_EQ(TwtCbrTraffic::Cbr2()->GetDeadline(), MilliSeconds(90));

    const auto tiny = CreateObjectWithAttributes<TwtCbrTraffic>("Bytes", UintegerValue(200));
    EXPECT_EQ(tiny->GetPacketSize(), 200);
    EXPECT_EQ(Take(tiny, 1)[0].packets, 1);
}

TWT_TEST(PhaseIsUniform)
{
    std::array<int, 3> thirds{};
    const auto traffic = TwtCbrTraffic::Cbr1();
    for (uint64_t key = 0; key < 9000; ++key)
    {
        ++thirds.at(Take(traffic, 1, key)[0].timeNs / 50'000'000);
    }
    for (int count : thirds)
    {
        EXPECT_NEAR(count, 3000, 180);
    }
}

TWT_TEST(BernoulliTrialsAreIndependent)
{
    const auto traffic = CreateObject<TwtBernoulliTraffic>();
    const auto bursts = Take(traffic, 70000);
    EXPECT_NEAR(static_cast<double>(bursts.back().timeNs) / 1e6, 100000, 800);
    int adjacent = 0;
    for (std::size_t i = 1; i < bursts.size(); ++i)
    {
        adjacent += bursts[i].timeNs - bursts[i - 1].timeNs == 1'000'000 ? 1 : 0;
    }
    EXPECT_NEAR(adjacent / 70000.0, 0.7, 0.007);
    EXPECT_EQ(bursts[0].packets, 10);

    traffic->SetAttribute("Probability", DoubleValue(1));
    EXPECT_EQ(Take(traffic, 100).back().timeNs, 99e6);
    traffic->SetAttribute("Probability", DoubleValue(0));
    EXPECT(Take(traffic, 1).empty());
}

TWT_TEST(TraceIsPlayedAsItIs)
{
    const auto trace = CreateObject<TwtTraceTraffic>();
    trace->AddBurst(MilliSeconds(5), 1501);
    trace->AddBurst(MilliSeconds(6), 0);
    trace->AddBurst(MilliSeconds(7), 10);
    const auto bursts = Take(trace, 10);
    EXPECT_EQ(bursts.size(), 2);
    EXPECT_EQ(bursts[0].timeNs, 5e6);
    EXPECT_EQ(bursts[0].packets, 2);
    EXPECT_EQ(bursts[1].packets, 1);
    EXPECT_REFUSED(trace->AddBurst(MilliSeconds(6), 1), "back in time");
}

TWT_TEST(DiscreteGainsAreUniformAndIndependent)
{
    const TwtDiscreteChannel channel({0, 1, 2}, 1);
    // Three kinds of neighbour: the next RU, the next station and the next block.
    std::array<std::array<int, 9>, 3> pairs{};
    for (int64_t block = 0; block < 18000; block += 2)
    {
        double own[4];
        double station[4];
        double later[4];
        channel.GetGains(TwtRandom(5), 0, block, 4, own);
        channel.GetGains(TwtRandom(5), 1, block, 4, station);
        channel.GetGains(TwtRandom(5), 0, block + 1, 4, later);
        ++pairs[0].at(3 * own[0] + own[1]);
        ++pairs[1].at(3 * own[0] + station[0]);
        ++pairs[2].at(3 * own[3] + later[0]);
    }
    for (const auto& kind : pairs)
    {
        for (int count : kind)
        {
            EXPECT_NEAR(count, 1000, 120);
        }
    }
}

TWT_TEST(LedgerCountsEachPacketOnce)
{
    uint32_t reported = 0;
    TwtFlowLedger ledger(0, [&reported](const TwtPacketRecord& record) {
        reported += record.packets;
    });
    ledger.Open(0, 2, 0, 100);
    ledger.Open(1, 3, 0, 100);
    ledger.Open(2, 4, 0, 900);
    ledger.Close(0, 0, TwtOutcome::TIMELY, 10);
    ledger.Close(0, 0, TwtOutcome::EXPIRED, 100); // the acknowledgment was lost
    ledger.Close(0, 1, TwtOutcome::TIMELY, 20);
    ledger.Close(1, 0, TwtOutcome::TIMELY, 30);
    ledger.Close(1, 1, TwtOutcome::LATE, 101);
    ledger.Close(7, 0, TwtOutcome::TIMELY, 30); // never opened
    ledger.CloseAll(500);
    const TwtFlowStats& stats = ledger.GetStats();
    const uint64_t expected[] = {3, 1, 0, 0, 1, 4};
    for (std::size_t i = 0; i < TWT_OUTCOMES.size(); ++i)
    {
        EXPECT_EQ(stats.Get(TWT_OUTCOMES[i]), expected[i]);
    }
    EXPECT_EQ(stats.generated, 9);
    EXPECT_EQ(reported, 9);
    EXPECT_EQ(stats.timelyBursts, 1);
}

TWT_TEST(DelayQuantilesRoundUp)
{
    TwtFlowStats stats;
    EXPECT(!stats.GetDelayQuantile(0.5));
    for (int64_t ms = 1; ms <= 99; ++ms)
    {
        stats.Add({0, 0, 1, 0, 0, TwtOutcome::TIMELY, ms * 1'000'000});
    }
    stats.Add({0, 0, 1, 0, 0, TwtOutcome::LATE, 123'400'001});
    stats.Add({0, 0, 50, 0, 0, TwtOutcome::EXPIRED, 900'000'000});
    EXPECT_EQ(*stats.GetDelayQuantile(0.5), 0.05);
    EXPECT_EQ(*stats.GetDelayQuantile(0.99), 0.099);
    EXPECT_EQ(*stats.GetDelayQuantile(1), 0.124);
}

TWT_TEST(PoissonGapsAreExponential)
{
    constexpr std::size_t count = 100000;
    const auto bursts =
        Take(CreateObjectWithAttributes<TwtPoissonTraffic>("Period", TimeValue(MilliSeconds(2))),
             count + 1);
    for (double means : {0.1, 1.0, 3.0})
    {
        double shorter = 0;
        for (std::size_t i = 0; i < count; ++i)
        {
            shorter +=
                static_cast<double>(bursts[i + 1].timeNs - bursts[i].timeNs) < means * 2e6 ? 1 : 0;
        }
        EXPECT_NEAR(shorter / count, 1 - std::exp(-means), 0.005);
    }
}

} // namespace

} // namespace ns3
