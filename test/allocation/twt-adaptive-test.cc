// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/service/twt-burst-estimate.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/double.h"
#include "ns3/twt-adaptive-allocator.h"
#include "ns3/twt-scenario.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-adaptive");

TWT_TEST(TheLayoutsHaveTheStandardsRus)
{
    // IEEE 802.11ax-2021, Table 27-6
    const std::map<uint16_t, std::string> counts{{20, "9 4 2 1 "},
                                                 {40, "18 8 4 2 1 "},
                                                 {80, "37 16 8 4 2 1 "},
                                                 {160, "74 32 16 8 4 2 1 "}};
    for (const auto& [width, expected] : counts)
    {
        TwtRadio radio;
        radio.band = WIFI_PHY_BAND_5GHZ;
        radio.width = width;
        const auto link = radio.MakeLinkModel(MilliSeconds(1));
        const TwtRuLayouts& ruLayouts = *link->GetRuLayouts();
        std::string found;
        for (const auto& size : ruLayouts.GetSizes())
        {
            found += TwtJoin(size.rus.size(), " ");
        }
        EXPECT_EQ(found, expected);
        EXPECT_EQ(ruLayouts.GetRus()[ruLayouts.Find(52, 2)].firstUnit, 5);
        EXPECT_EQ(ruLayouts.GetRus()[ruLayouts.Find(106, 1)].firstUnit, 5);
        EXPECT(width < 80 || ruLayouts.GetRus()[ruLayouts.Find(484, 1)].firstUnit == 19);
        // 106 tones have the mean power of two bands, and twice the noise.
        const std::vector<double> bands{2, 6, 1, 1};
        EXPECT_EQ(ruLayouts.GetGain(ruLayouts.Find(106, 0), bands.data()), 2);
    }
}

/// What a decision on 20 MHz uses, from the standard's tables and none of the module's.
struct Use
{
    bool overlaps{false};
    double airtime{0};
};

Use
WorkOutUse(const TwtRuLayouts& layouts, const std::vector<TwtGrant>& grants)
{
    // By tones: the data subcarriers, and for each RU the 26-tone places that it covers
    const std::map<uint32_t, std::pair<int, std::vector<uint32_t>>> sizes{
        {26, {24, {0x1, 0x2, 0x4, 0x8, 0x10, 0x20, 0x40, 0x80, 0x100}}},
        {52, {48, {0x3, 0xc, 0x60, 0x180}}},
        {106, {102, {0xf, 0x1e0}}},
        {242, {234, {0x1ff}}}};
    const std::array<double, 12>
        bitsPerSubcarrier{0.5, 1, 1.5, 2, 3, 4, 4.5, 5, 6, 20 / 3.0, 7.5, 25 / 3.0};
    Use use;
    uint32_t taken = 0;
    for (const TwtGrant& grant : grants)
    {
        const auto& [subcarriers, places] =
            sizes.at(layouts.GetRateModel(grant.ru).GetLayout().tones);
        const uint32_t own = places.at(layouts.GetRus()[grant.ru].index) | 0x200U
                                                                               << grant.candidate;
        use.overlaps = use.overlaps || (taken & own) != 0;
        taken |= own;
        // Subframes of 1,570 bytes, all but the last padded to 1,572; 16 service and 6 tail bits
        const double bits = 8 * (1572 * grant.packets - 2) + 22;
        use.airtime = std::max(
            use.airtime,
            54e-6 + 14.4e-6 * std::ceil(bits / (subcarriers * bitsPerSubcarrier.at(grant.mcs))));
    }
    return use;
}

/// The most packets a second of any RUs, MCSs and length for three stations, by trying them all.
double
FindBestRate(const TwtBlock& block)
{
    const TwtRuLayouts& ruLayouts = *block.ruLayouts;
    const auto count = static_cast<uint32_t>(ruLayouts.GetRus().size());
    double best = 0;
    for (double airtime = 54e-6 + 14.4e-6; airtime < block.airtime; airtime += 14.4e-6 * 4)
    {
        std::vector<std::vector<std::pair<uint32_t, uint32_t>>>
            options; // packets, and units as bits
        for (const TwtCandidate& station : block.candidates)
        {
            auto& own = options.emplace_back(1);
            for (uint32_t ru = 0; ru < count; ++ru)
            {
                uint32_t packets = 0;
                for (int mcs = 0; mcs < 12 && ruLayouts.GetRateModel(ru).GetThreshold(mcs, 1500) <=
                                                  ruLayouts.GetGain(ru, station.gains);
                     ++mcs)
                {
                    packets = std::min(station.held,
                                       ruLayouts.GetRateModel(ru).CountPackets(1500, mcs, airtime));
                }
                own.emplace_back(packets,
                                 ((1U << ruLayouts.GetRus()[ru].units) - 1)
                                     << ruLayouts.GetRus()[ru].firstUnit);
            }
        }
        for (uint32_t i = 0; i < (count + 1) * (count + 1) * (count + 1); ++i)
        {
            const auto& a = options[0][i % (count + 1)];
            const auto& b = options[1][i / (count + 1) % (count + 1)];
            const auto& c = options[2][i / (count + 1) / (count + 1)];
            if ((a.second ^ b.second ^ c.second) == a.second + b.second + c.second)
            {
                const int users =
                    (a.first > 0 ? 1 : 0) + (b.first > 0 ? 1 : 0) + (c.first > 0 ? 1 : 0);
                best = std::max(best,
                                (a.first + b.first + c.first) /
                                    (airtime + ruLayouts.GetTiming().basic[users]));
            }
        }
    }
    return best;
}

TWT_TEST(DecisionsAreLegalAndNearTheBest)
{
    const auto link = TwtRadio().MakeLinkModel(MilliSeconds(1));
    const auto allocator = CreateObjectWithAttributes<TwtAdaptiveAllocator>("Urgency",
                                                                            DoubleValue(0),
                                                                            "BurstWorth",
                                                                            DoubleValue(0));
    std::mt19937 random(1);
    double sum = 0;
    for (int round = 0; round < 20; ++round)
    {
        TwtBlock block{std::vector<TwtCandidate>(3),
                       4,
                       &link->GetPowers(),
                       {link->GetRuLayouts()},
                       5e-3,
                       1,
                       false,
                       1e-3};
        std::array<std::array<double, 4>, 3> gains{};
        std::array<std::vector<TwtKnownBurst>, 3> bursts;
        for (int i = 0; i < 3; ++i)
        {
            std::generate(gains[i].begin(), gains[i].end(), [&] {
                return std::pow(10, Draw(random, 5, 40) / 10.0);
            });
            TwtCandidate& station = block.candidates[i];
            station.held = Draw(random, 1, 40);
            bursts[i] = {{station.held, 1, 1}};
            station.gains = gains[i].data();
            station.packetSize = 1500;
            station.credit = 1;
            station.bursts = &bursts[i];
            station.thresholds = &link->GetRuLayouts()->GetThresholds(1500);
        }
        std::vector<TwtGrant> grants;
        allocator->Allocate(block, grants);
        const Use use = WorkOutUse(*block.ruLayouts, grants);
        EXPECT(!use.overlaps);
        EXPECT_IN(use.airtime, 54e-6, 5e-3);
        EXPECT_NEAR(block.GetAirtime(grants), use.airtime, 1e-9);
        for (const TwtGrant& grant : grants)
        {
            EXPECT_IN(grant.packets, 1, block.candidates[grant.candidate].held);
            EXPECT_IN(
                grant.power * block.ruLayouts->GetGain(grant.ru, gains.at(grant.candidate).data()),
                block.ruLayouts->GetRateModel(grant.ru).GetThreshold(grant.mcs, 1500) * (1 - 1e-9),
                HUGE_VAL);
            EXPECT_IN(grant.power, 1e-4, 1);
        }
        const double packets = std::accumulate(
            grants.begin(),
            grants.end(),
            0.0,
            [](double total, const TwtGrant& grant) { return total + grant.packets; });
        const double share = packets /
                             (use.airtime + block.ruLayouts->GetTiming().basic[grants.size()]) /
                             FindBestRate(block);
        EXPECT_IN(share, 0.85, 1.05); // the brute force tries every fourth length
        sum += share;
    }
    EXPECT_IN(sum / 20, 0.96, 1.02);
}

TWT_TEST(EachImpossibleLayoutIsNamed)
{
    const auto link = TwtRadio().MakeLinkModel(MilliSeconds(1));
    const TwtRuLayouts& layouts = *link->GetRuLayouts();
    TwtBlock block{std::vector<TwtCandidate>(3), 4, &link->GetPowers(), {&layouts}, 2e-3, 1};
    const std::array<double, 4> gains{1e3, 1e3, 1e3, 1e3};
    for (uint32_t i = 0; i < 3; ++i)
    {
        block.candidates[i].held = i < 2 ? 9 : 0;
        block.candidates[i].gains = gains.data();
        block.candidates[i].packetSize = 1500;
        block.candidates[i].credit = i == 0 ? 1 : 1e-4;
        block.candidates[i].thresholds = &layouts.GetThresholds(1500);
    }
    // On 106 tones a watt gives 27 dB, and at MCS 4 a packet takes 0.6 ms.
    const TwtGrant fair{0, layouts.Find(106, 0), 1, 1, 4};
    const std::pair<std::vector<TwtGrant>, std::string> cases[] = {
        {{fair, {1, layouts.Find(106, 1), 0.1, 1, 4}}, "none"},
        {{fair, {2, layouts.Find(106, 1), 0.1, 1, 4}}, "names an idle"},
        {{{0, 99, 1, 1, 4}}, "names an idle"},
        {{{0, 0, 1, 1, 12}}, "names an idle"},
        {{fair, {1, layouts.Find(26, 3), 0.1, 1, 4}}, "repeats"},
        {{fair, {0, layouts.Find(106, 1), 1, 1, 4}}, "repeats"},
        {{{0, fair.ru, 1, 4, 4}}, "is too long"},
        {{{0, fair.ru, 0.9, 1, 4}}, "has a power"},
        {{{1, fair.ru, 1, 1, 4}}, "has a power"},
        {{{0, fair.ru, 1, 1, 11}}, "has too little power"}};
    for (const auto& [grants, words] : cases)
    {
        const char* fault = block.FindLayoutFault(grants);
        EXPECT_EQ(std::string(fault != nullptr ? fault : "none").substr(0, words.size()), words);
    }
}

TwtResults
RunAlwaysAwake(const std::vector<Ptr<TwtTraffic>>& flows,
               double budget = 1,
               double loss = 65,
               const TwtObservers& observers = {})
{
    TwtScenario scenario;
    scenario.fading = nullptr;
    scenario.loss = loss;
    scenario.duration = Seconds(5);
    scenario.allocator = ObjectFactory("ns3::TwtAdaptiveAllocator");
    scenario.groups = {MakeGroup(0, 64, 64)};
    scenario.earlyEnd = false;
    for (const auto& flow : flows)
    {
        scenario.stations.push_back({"", 1, budget, 1000, flow, {}});
    }
    return scenario.RunSlotted(scenario.Plan(), observers);
}

TWT_TEST(TheNearerDeadlineGoesFirst)
{
    // Fifty packets take 4.7 ms, so both are on time only if the second goes first.
    const TwtResults results =
        RunAlwaysAwake({MakeBursts({{10.5, 50}}, 50), MakeBursts({{10.5, 50}}, 7)});
    EXPECT_EQ(results.GetTotal().timelyBursts, 2);
}

TWT_TEST(ABurstThatCannotBeCompletedYields)
{
    // The channel carries 310 packets in 30 ms.
    const TwtResults results = RunAlwaysAwake({MakeCbr(900'000, 30, 30),
                                               MakeCbr(45'000, 20, 20),
                                               MakeCbr(15'000, 25, 25),
                                               MakeCbr(3000, 40, 40)});
    for (int i = 1; i < 4; ++i)
    {
        m_context = TwtJoin("station ", i);
        const TwtFlowStats& flow = results.stations[i].stats.flow;
        EXPECT_IN(1.0 * flow.timelyBursts / flow.bursts, 0.97, 1);
    }
    EXPECT_IN(results.GetTimelyRate(false), 9500, 10400); // and the rest of the air is still used
}

TWT_TEST(WeakStationsShareNarrowRusWithinTheirBudgets)
{
    // At 1 W the whole channel has an SNR of 4 dB, and 26 tones have 14 dB.
    std::map<uint32_t, uint32_t> packets;
    const std::vector<Ptr<TwtTraffic>> flows(9, MakeCbr(15'000, 20, 100));
    const double rate = RunAlwaysAwake(flows,
                                       1,
                                       118,
                                       {[&packets](const TwtAllocationRecord& grant) {
                                            packets[grant.tones] += grant.packets;
                                        },
                                        {}})
                            .GetTimelyRate(false);
    EXPECT_IN(packets[26] / 5.0 / rate, 0.8, 1);
    const TwtResults thrifty = RunAlwaysAwake(flows, 0.002, 95);
    for (const TwtStationResult& station : thrifty.stations)
    {
        EXPECT_IN(thrifty.GetAveragePower(station) / 0.002, 0.9, 1.02);
    }
}

TWT_TEST(ReportsNarrowDownThePhase)
{
    // Bursts come at 13 ms and every 40 ms after, and last 30 ms.
    TwtBurstEstimate estimate(0.03, 0.04, 0);
    estimate.NotifyReport(0.005, 0, 0, 0);
    estimate.NotifyReport(0.015, 0, 8, 8);
    EXPECT_NEAR(estimate.GetBursts(0.015).at(0).earliest, 0.035, 1e-9);
    estimate.NotifyReport(0.016, 8, 0, 0);
    EXPECT_NEAR(estimate.GetUnknownFrom(), 0.045, 3e-4);
    estimate.NotifyReport(0.052, 0, 0, 0);
    estimate.NotifyReport(0.07, 0, 5, 6);
    const auto burst = estimate.GetBursts(0.07).at(0);
    EXPECT_EQ(burst.packets, 6);
    EXPECT_NEAR(burst.earliest, 0.082, 1e-9);
    EXPECT_NEAR(burst.latest, 0.085, 3e-4);
    EXPECT(estimate.GetBursts(0.086).empty());
}

TWT_TEST(AWrongPhaseIsGivenUp)
{
    for (bool vanishes : {true, false})
    {
        TwtBurstEstimate estimate(0.03, 0.04, 0);
        estimate.NotifyReport(0.014, 0, 0, 0);
        estimate.NotifyReport(0.015, 0, 8, 8);
        estimate.NotifyReport(0.016, vanishes ? 0 : 8, 0, 0);
        if (!vanishes)
        {
            estimate.NotifyReport(0.06, 0, 0, 0); // one was due by 55 ms
        }
        EXPECT_EQ(estimate.GetUnknownFrom(), vanishes ? 0.016 : 0.06);
    }
}

} // namespace

} // namespace ns3
