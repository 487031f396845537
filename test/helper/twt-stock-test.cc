// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/twt-network.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-stock");

TwtScenario
MakeScenario(TwtAccess access)
{
    TwtScenario scenario;
    scenario.access = access;
    scenario.fading = nullptr;
    scenario.radio.maxPower = 0.1;
    scenario.duration = Seconds(1);
    return scenario;
}

TWT_TEST(ALoneStationReachesTheRateOfItsBestMcs)
{
    // SNRs of 49 dB and 22 dB: MCS 11 and 7 carry 143.4 and 86.0 Mb/s, or 11,403 and 6,838
    // subframes of 1,572 bytes a second. Each exchange loses some 200 to 300 us.
    for (auto access : {TwtAccess::EDCA, TwtAccess::EDCA_RTS})
    {
        for (const auto& [loss, limit] : {std::pair(65, 11403), {92, 6838}})
        {
            TwtScenario scenario = MakeScenario(access);
            scenario.loss = loss;
            scenario.stations = {{"", 1, 1, 200, MakeCbr(150000, 5, 100), {}}};
            EXPECT_IN(TwtNetwork(scenario).Run().GetTimelyRate(false) / limit, 0.92, 0.97);
        }
    }
}

TWT_TEST(TheMixedLoadIsCountedAndTwtMatchesItAsleep)
{
    double best = 0;
    uint64_t generated = 0;
    for (auto access : {TwtAccess::EDCA, TwtAccess::EDCA_RTS, TwtAccess::OFDMA, TwtAccess::TWT})
    {
        m_context = TwtJoin("access ", static_cast<int>(access));
        TwtScenario scenario = MakeScenario(access);
        scenario.AddMixedLoad(8);
        scenario.autoGroups = true;
        scenario.allocator = ObjectFactory("ns3::TwtAdaptiveAllocator");
        const TwtResults results = TwtNetwork(scenario).Run();
        const TwtFlowStats total = results.GetTotal();
        EXPECT_EQ(total.generated, generated == 0 ? total.generated : generated);
        generated = total.generated;
        EXPECT_IN(1.0 * total.Get(TwtOutcome::TIMELY) / generated, 0.9, 1);
        EXPECT_IN(total.Get(TwtOutcome::LOST), 0, 5);
        if (access == TwtAccess::TWT)
        {
            EXPECT_IN(results.GetTimelyRate(false) / best, 0.97, 1.05);
        }
        EXPECT_IN(results.GetMeanAwakeFraction(),
                  access == TwtAccess::TWT ? 0 : 1,
                  access == TwtAccess::TWT ? 0.25 : 1);
        best = std::max(best, results.GetTimelyRate(false));
    }
}

TWT_TEST(StockDataFadesToo)
{
    // At 22 dB on average, a constant MCS must be lower than 7, or lose PPDUs in the fades.
    for (auto access : {TwtAccess::EDCA, TwtAccess::OFDMA})
    {
        TwtScenario scenario = MakeScenario(access);
        scenario.loss = 92;
        scenario.coherence = MilliSeconds(10);
        scenario.stations = {{"", 1, 1, 200, MakeCbr(150000, 5, 100), {}}};
        EXPECT_IN(TwtNetwork(scenario).Run().GetTimelyRate(false) / 6838, 0.35, 0.8);
    }
}

} // namespace

} // namespace ns3
