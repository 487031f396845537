// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/twt-bernoulli-traffic.h"
#include "ns3/twt-gaming-traffic.h"
#include "ns3/twt-on-off-traffic.h"
#include "ns3/twt-poisson-traffic.h"
#include "ns3/twt-voip-traffic.h"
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

Ptr<TwtTraffic>
MakeDownlink(Ptr<TwtTraffic> traffic)
{
    traffic->SetAttribute("Downlink", BooleanValue(true));
    return traffic;
}

TWT_TEST(ACallTalksHalfTheTime)
{
    const auto bursts = Take(CreateObject<TwtVoipTraffic>(), 400000);
    double speech = 0;
    double spurts = 0;
    for (std::size_t i = 1; i < bursts.size(); ++i)
    {
        const int64_t gapNs = bursts[i].timeNs - bursts[i - 1].timeNs;
        const bool talks = bursts[i].packetSize == 33;
        const bool talked = bursts[i - 1].packetSize == 33;
        speech += talks ? 1 : 0;
        spurts += talks && !talked ? 1 : 0;
        EXPECT(talks || bursts[i].packetSize == 7);
        EXPECT(talked ? gapNs == 20'000'000 : talks ? gapNs <= 160'000'000 : gapNs == 160'000'000);
    }
    EXPECT_NEAR(speech * 0.02 / (static_cast<double>(bursts.back().timeNs) * 1e-9), 0.5, 0.015);
    EXPECT_NEAR(speech * 0.02 / spurts, 1.25, 0.05);
}

TWT_TEST(TheDownlinkOfACallHasLaplacianJitter)
{
    const auto sent = Take(CreateObject<TwtVoipTraffic>(), 50000);
    const auto received = Take(MakeDownlink(CreateObject<TwtVoipTraffic>()), 50000);
    double deviation = 0;
    for (std::size_t i = 1; i < sent.size(); ++i)
    {
        deviation += std::abs(static_cast<double>(received[i].timeNs - sent[i].timeNs)) * 1e-6;
        EXPECT(received[i].timeNs >= received[i - 1].timeNs);
    }
    // A Laplacian's mean deviation is its scale. Keeping the order trims the few largest.
    EXPECT_NEAR(deviation / 50000, 5.11, 0.15);
}

TWT_TEST(GamesFollowExtremeValueDistributions)
{
    constexpr std::size_t count = 100000;
    for (const auto& [traffic, gap, gapScale, size, sizeScale] :
         {std::tuple{Ptr<TwtTraffic>(CreateObject<TwtGamingTraffic>()), 23.5, 10.5, 158.0, 26.2},
          {MakeDownlink(CreateObject<TwtGamingTraffic>()), 15.0, 7.0, 390.0, 89.0}})
    {
        const auto bursts = Take(traffic, count + 1);
        EXPECT_IN(bursts.front().timeNs, 0, 20e6);
        for (double z : {-1.0, 0.0, 2.0})
        {
            double shorter = 0;
            double smaller = 0;
            for (std::size_t i = 0; i < count; ++i)
            {
                shorter += static_cast<double>(bursts[i + 1].timeNs - bursts[i].timeNs) <
                                   (gap + z * gapScale) * 1e6
                               ? 1
                               : 0;
                smaller += bursts[i].packetSize < size + z * sizeScale ? 1 : 0;
                EXPECT(bursts[i].packetSize <= traffic->GetPacketSize());
            }
            EXPECT_NEAR(shorter / count, std::exp(-std::exp(-z)), 0.005);
            EXPECT_NEAR(smaller / count, std::exp(-std::exp(-z)), 0.01); // sizes are whole
        }
    }
}

TWT_TEST(OnOffKeepsItsMeanRate)
{
    // 1,500 bytes at 1 Mb/s take 12 ms, which is longer than the shorter time on.
    for (const auto& [onMs, offMs] : {std::pair{300, 900}, {5, 5}})
    {
        const auto bursts =
            Take(CreateObjectWithAttributes<TwtOnOffTraffic>("OnTime",
                                                             TimeValue(MilliSeconds(onMs)),
                                                             "OffTime",
                                                             TimeValue(MilliSeconds(offMs))),
                 400000);
        const double share = 400000 * 12e6 / static_cast<double>(bursts.back().timeNs);
        EXPECT_NEAR(share * (onMs + offMs) / onMs, 1, 0.03);
        EXPECT(std::adjacent_find(bursts.begin(),
                                  bursts.end(),
                                  [](const TwtBurst& a, const TwtBurst& b) {
                                      return b.timeNs - a.timeNs < 12'000'000;
                                  }) == bursts.end());
    }
}

TWT_TEST(AgeIsTheAreaUnderTheSawtooth)
{
    constexpr int64_t s = 1'000'000'000;
    TwtAge age;
    EXPECT(!age.GetMean());
    // It grows from 0 to 2 by 12 s, on to 6 by 16 s, and then from 1 to 4 by the last packet.
    age.NotifyDelivered(10 * s, 12 * s);
    EXPECT(!age.GetPeak());
    age.NotifyDelivered(15 * s, 16 * s);
    age.NotifyDelivered(13 * s, 17 * s); // stale
    age.NotifyCreated(19 * s);           // lost
    EXPECT_NEAR(*age.GetMean(), (18 + 7.5) / 9, 1e-9);
    EXPECT_NEAR(*age.GetPeak(), 6, 1e-9);

    TwtAge starved;
    starved.NotifyCreated(0);
    starved.NotifyCreated(3 * s);
    TwtAge both;
    both.Merge(age);
    both.Merge(starved);
    EXPECT_NEAR(*both.GetMean(), (18 + 7.5 + 4.5) / 12, 1e-9);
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
