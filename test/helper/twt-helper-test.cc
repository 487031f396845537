// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-air-watch.h"
#include "../support/twt-test-bss.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/double.h"
#include "ns3/mobility-model.h"
#include "ns3/simulator.h"
#include "ns3/twt-station-manager.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-helper");

/// One packet every 50 ms, with time enough to wait for three periods.
Ptr<TwtTraffic>
MakeLightTraffic(uint32_t bytes = 1000)
{
    return MakeCbr(bytes, 50, 100);
}

void
Prepare(const TwtTestBss::Options& options, const std::function<void(TwtTestBss&)>& change = {})
{
    TwtTestBss bss(options);
    bss.AddTraffic(MakeLightTraffic(1500), Seconds(1));
    if (change)
    {
        change(bss);
    }
    bss.twt.Install(bss.ap, bss.stations)->Prepare();
}

TWT_TEST(ImpossibleSetUpsNameTheFix)
{
    EXPECT_REFUSED(Prepare({1, WIFI_STANDARD_80211ac}), "SetStandard(WIFI_STANDARD_80211ax)");
    EXPECT_REFUSED(Prepare({1, WIFI_STANDARD_80211ax, true}), "Yans PHY");
    EXPECT_REFUSED(Prepare({1, WIFI_STANDARD_80211ax, false, false}), "TwtMacHelper");
    EXPECT_REFUSED(Prepare({1, WIFI_STANDARD_80211ax, true, true, false}),
                   "install a mobility model");
    EXPECT_REFUSED(Prepare({},
                           [](TwtTestBss& bss) {
                               bss.twt.AddGroup(MilliSeconds(0), MilliSeconds(20), MilliSeconds(4));
                           }),
                   "group 1 and group 2 overlap");
    EXPECT_REFUSED(
        Prepare({}, [](TwtTestBss& bss) { bss.twt.SetAttribute("RuTones", UintegerValue(26)); }),
        "can never fit a block");

    EXPECT_REFUSED(Prepare({}, [](TwtTestBss& bss) { bss.twt.Install(bss.ap, bss.stations); }),
                   "install TWT on it once");
}

TWT_TEST(APacketThatNoGrantCanCarryIsRefused)
{
    TwtTestBss bss({1});
    bss.twt.SetAttribute("RuTones", UintegerValue(26));
    bss.twt
        .Install(bss.ap,
                 bss.stations,
                 TwtStationProfile{"", 1, 0.05, 500, MakeLightTraffic(100), {}})
        ->Prepare();
    // With 28 bytes for UDP and IPv4
    EXPECT_REFUSED(bss.GetStation(0)->Send(Create<Packet>(1528), bss.ap->GetAddress(), 0x0800),
                   "1500 bytes, and no grant can carry more than");
}

TWT_TEST(PowerIsExactAtAnyLoss)
{
    // The first needs less than the lowest power, and at 20 MHz the last needs the highest.
    // Between them the loss lies on both sides of where a station rounds it the other way.
    for (uint16_t width : {20, 40, 80})
    {
        m_context = TwtJoin(width, " MHz");
        const double losses[] = {40,
                                 75.43,
                                 75.45,
                                 75.46,
                                 75.47,
                                 75.48,
                                 75.49,
                                 75.5,
                                 75.51,
                                 81,
                                 width == 20 ? 95.8 : 85};
        TwtTestBss bss({std::size(losses), WIFI_STANDARD_80211ax, false, true, true, width});
        for (uint32_t i = 0; i < bss.stations.GetN(); ++i)
        {
            bss.SetLoss(i, losses[i]);
        }
        bss.AddTraffic(MakeLightTraffic(1500), Seconds(1));
        TwtAirWatch watch(bss.ap, bss.stations, bss.twt.Install(bss.ap, bss.stations));
        for (const auto& stats : bss.Run(Seconds(1), Seconds(1.5)))
        {
            EXPECT_IN(stats.flow.Get(TwtOutcome::TIMELY), 8, 10);
        }
        EXPECT_EQ(watch.GetViolations(), "");
        EXPECT_IN(watch.worstSnrError, 0, 0.01);
    }
}

TWT_TEST(PowerIsExactAtTheApsOwnPosition)
{
    TwtTestBss bss({1});
    bss.nodes.Get(1)->GetObject<MobilityModel>()->SetPosition({0, 0, 0});
    bss.AddTraffic(MakeLightTraffic(), Seconds(1));
    bss.twt.SetAttribute("MinPower", DoubleValue(-30));
    TwtAirWatch watch(bss.ap, bss.stations, bss.twt.Install(bss.ap, bss.stations));
    EXPECT_IN(bss.Run(Seconds(1), Seconds(1.5)).front().flow.Get(TwtOutcome::TIMELY), 9, 10);
    EXPECT_EQ(watch.GetViolations(), "");
}

TWT_TEST(ALateStationKeepsTheTimeline)
{
    TwtTestBss bss({});
    bss.SetLoss(1, 200);
    Simulator::Schedule(Seconds(2.345), [&bss] { bss.SetLoss(1, 60); });
    bss.AddTraffic(MakeLightTraffic(), Seconds(3));
    TwtAirWatch watch(bss.ap, bss.stations, bss.twt.Install(bss.ap, bss.stations));
    for (const auto& stats : bss.Run(Seconds(3), Seconds(4)))
    {
        EXPECT_IN(stats.flow.Get(TwtOutcome::TIMELY), 19, 20);
        EXPECT_IN(stats.radio.asleep, 0.95, 0.99); // it leaves each period early
    }
    EXPECT_EQ(watch.GetViolations(), "");
}

TWT_TEST(TheHelperPlansGroupsUnderACapOnTimeAwake)
{
    for (const char* allocator : {"ns3::TwtDppAllocator", "ns3::TwtAdaptiveAllocator"})
    {
        TwtTestBss bss({4});
        bss.AddTraffic(MakeLightTraffic(), Seconds(1));
        TwtHelper twt;
        twt.SetAllocator(allocator);
        twt.PlanGroups("MaxAwake", DoubleValue(0.08));
        const auto manager = twt.Install(bss.ap, bss.stations);
        TwtAirWatch watch(bss.ap, bss.stations, manager);
        for (const auto& stats : bss.Run(Seconds(1), Seconds(3)))
        {
            EXPECT_IN(stats.flow.Get(TwtOutcome::TIMELY), 38, 40); // two may not be due yet
            EXPECT_IN(stats.radio.asleep, 2 * (1 - 0.08), 2);
        }
        for (const TwtGroup& group : manager->GetSchedule().groups)
        {
            EXPECT_IN(group.duration.GetSeconds() / group.interval.GetSeconds(), 1e-3, 0.08);
        }
        EXPECT_EQ(watch.GetViolations(), "");
    }
}

TWT_TEST(AStationThatLosesItsApComesBack)
{
    TwtTestBss bss({1});
    Simulator::Schedule(Seconds(1.2), [&bss] { bss.SetLoss(0, 200); });
    Simulator::Schedule(Seconds(3), [&bss] { bss.SetLoss(0, 60); });
    bss.AddTraffic(MakeLightTraffic(), Seconds(1));
    TwtAirWatch watch(bss.ap, bss.stations, bss.twt.Install(bss.ap, bss.stations));
    const auto stats = bss.Run(Seconds(4), Seconds(5)).front();
    EXPECT_EQ(stats.disassociations, 1);
    EXPECT_IN(stats.flow.Get(TwtOutcome::TIMELY), 19, 20);
    EXPECT_IN(stats.radio.asleep, 0.95, 0.99); // it leaves each period early
    EXPECT_EQ(watch.GetViolations(), "");
}

TWT_TEST(LostFramesDelayButDoNotBreakTheSetUp)
{
    TwtTestBss bss({4});
    for (uint32_t i = 0; i < bss.nodes.GetN(); ++i)
    {
        TwtTestBss::SetErrorRate(i == 0 ? bss.ap : bss.stations.Get(i - 1), 0.25, 50 + i);
    }
    bss.AddTraffic(MakeLightTraffic(), Seconds(3));
    TwtAirWatch watch(bss.ap, bss.stations, bss.twt.Install(bss.ap, bss.stations));
    for (const auto& stats : bss.Run(Seconds(3), Seconds(6)))
    {
        EXPECT_IN(stats.flow.Get(TwtOutcome::TIMELY), 52, 60);
        EXPECT_EQ(stats.flow.Get(TwtOutcome::LOST), 0);
    }
    EXPECT_IN(watch.setups, 9, 100);
    EXPECT_EQ(watch.GetViolations(), "");
}

TWT_TEST(AStationThatWasNotDeclaredIsServedToo)
{
    TwtTestBss bss({});
    const auto stranger = CreateObject<TwtStationManager>();
    stranger->Attach(bss.GetStation(1)->GetMac());
    bss.AddTraffic(MakeLightTraffic(), Seconds(1));
    bss.twt.Install(bss.ap, NetDeviceContainer(bss.stations.Get(0)));
    const auto stats = bss.Run(Seconds(1), Seconds(2));
    EXPECT_EQ(stranger->GetGroupId().value_or(0), 1);
    EXPECT_IN(stats[1].radio.asleep,
              0.84,
              1); // the group has 4 ms in 30, and beacons take a little
    EXPECT_IN(stats[1].flow.Get(TwtOutcome::TIMELY), 19, 20);
    EXPECT_IN(stats[0].flow.Get(TwtOutcome::TIMELY), 19, 20);
}

TWT_TEST(AHeldQueueCostsFewEvents)
{
    // A station that kept contending for its held data would need over 10,000 events a second.
    TwtTestBss bss({1});
    bss.twt.SetAttribute("TriggerEarly", BooleanValue(false));
    bss.twt.SetAttribute("StartTime", TimeValue(Seconds(100)));
    bss.AddTraffic(MakeBursts({{0, 5}}, 10000), Seconds(1));
    bss.twt.Install(bss.ap, bss.stations);
    EXPECT_EQ(bss.Run(Seconds(1), Seconds(3)).front().flow.Get(TwtOutcome::QUEUED), 5);
    EXPECT_IN(Simulator::GetEventCount(), 100, 2500);
}

} // namespace

} // namespace ns3
