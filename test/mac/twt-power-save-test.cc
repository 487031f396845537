// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-test-bss.h"
#include "../support/twt-test-flow.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/boolean.h"
#include "ns3/twt-network.h"
#include "ns3/twt-power-save-helper.h"
#include "ns3/twt-saturated-traffic.h"

namespace ns3
{

// Stations without TWT: legacy power save, which is ns-3's own or the stand-in, and late bursts.

namespace
{

TwtTestSuite g_suite("twt-power-save");

TwtScenario
MakeScenario()
{
    TwtScenario scenario;
    scenario.access = TwtAccess::EDCA_RTS;
    scenario.powerSave = true;
    scenario.fading = nullptr;
    scenario.radio.maxPower = 0.03;
    scenario.duration = MilliSeconds(2048);
    return scenario;
}

TWT_TEST(AnIdleStationWakesForOneBeaconInItsListenInterval)
{
    for (uint16_t beacons : {1, 10})
    {
        TwtScenario scenario = MakeScenario();
        scenario.duration = MilliSeconds(10240);
        scenario.listenInterval = beacons;
        scenario.stations = {{"", 1, 1, 500, MakeBursts({}, 1000), {}}};
        const TwtStationStats stats = TwtNetwork(scenario).Run().stations.front().stats;
        EXPECT_EQ(stats.radio.wakes, 100 / beacons);
        EXPECT_IN((10.24 - stats.radio.asleep) / stats.radio.wakes, 250e-6, 450e-6); // 6 Mb/s
        EXPECT_EQ(stats.disassociations, 0);
    }
}

TWT_TEST(TheUplinkWaitsOnlyForTheRadioToWake)
{
    TwtScenario scenario = MakeScenario();
    scenario.stations = {{"", 1, 1, 500, MakeCbr(100, 64, 64), {}}};
    scenario.stations.front().device = TwtDeviceProfile::Tgax();
    const TwtStationStats stats = TwtNetwork(scenario).Run().stations.front().stats;
    EXPECT_EQ(stats.flow.Get(TwtOutcome::TIMELY), 32);
    EXPECT_IN(stats.flow.GetDelayQuantile(0.5).value(), 1.15e-3, 1.4e-3);
    EXPECT_IN(stats.radio.wakes, 48, 52); // with 20 beacons
}

TWT_TEST(TheDownlinkWaitsForABeaconEvenIfTheStationOftenSends)
{
    for (uint16_t beacons : {1, 3})
    {
        TwtTestBss bss({2});
        TwtPowerSaveHelper powerSave;
        powerSave.SetListenInterval(beacons);
        powerSave.Install(bss.ap, bss.stations);
        std::list<TwtTestFlow> flows;
        for (uint32_t i = 1; i < 3; ++i)
        {
            flows.emplace_back(bss.nodes.Get(0),
                               bss.nodes.Get(i),
                               bss.addresses.GetAddress(i),
                               TwtTestFlow::Load{Seconds(2), MilliSeconds(30), 50});
            flows.emplace_back(bss.nodes.Get(0),
                               bss.nodes.Get(i),
                               bss.addresses.GetAddress(i),
                               TwtTestFlow::Load{Seconds(0.8), Time(), 1}); // for ARP
            flows.emplace_back(bss.nodes.Get(i),
                               bss.nodes.Get(0),
                               bss.addresses.GetAddress(0),
                               TwtTestFlow::Load{Seconds(0.8), MilliSeconds(150), 20});
        }
        for (const auto& stats : bss.Run(Seconds(2), Seconds(4)))
        {
            EXPECT_IN(stats.radio.asleep, 1.85, 2); // ns-3's own stays awake if it misses a beacon
        }
        EXPECT_EQ(flows.front().received, 50);
        EXPECT_EQ(flows.front().disorders, 0);
        EXPECT_IN(flows.front().worstDelay.GetSeconds(),
                  0.1024 * beacons - 0.03,
                  0.1024 * beacons + 0.01);
        EXPECT_IN(flows.back().received, 19, 20);
    }
}

TWT_TEST(EachDownlinkFrameCostsAPoll)
{
    // AIFS 37 us, a mean backoff of 67.5, the poll 64, the data 145, the Ack 34 and two SIFS of 10
    TwtScenario scenario = MakeScenario();
    scenario.stations = {
        {"",
         1,
         1,
         500,
         CreateObjectWithAttributes<TwtSaturatedTraffic>("Downlink", BooleanValue(true)),
         {}}};
    EXPECT_NEAR(TwtNetwork(scenario).Run().GetTimelyRate(false) * 367.5e-6, 1, 0.08);
}

TWT_TEST(ABurstThatCannotBeOnTimeIsNotStarted)
{
    // 100 packets take 9 ms, so the first burst fits its 10 ms and the second does not.
    for (bool drop : {false, true})
    {
        TwtScenario scenario = MakeScenario();
        scenario.dropBursts = drop;
        scenario.duration = MilliSeconds(300);
        scenario.stations = {{"", 1, 1, 500, MakeBursts({{10, 80}, {100, 200}}, 10), {}}};
        const TwtResults results = TwtNetwork(scenario).Run();
        const TwtFlowStats total = results.GetTotal();
        EXPECT_NEAR(results.GetBurstGoodput(total), 80 / 0.3, 1e-9);
        EXPECT_IN(total.Get(TwtOutcome::TIMELY), drop ? 80 : 130, drop ? 80 : 200);
        EXPECT_IN(total.Get(TwtOutcome::EXPIRED), drop ? 200 : 50, 200);
    }
}

} // namespace

} // namespace ns3
