// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-air-watch.h"
#include "../support/twt-test-bss.h"
#include "../support/twt-test-flow.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/double.h"
#include "ns3/qos-txop.h"
#include "ns3/simulator.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-neighbours");

TWT_TEST(StationsWithoutTwtKeepWorking)
{
    for (const char* allocator : {"ns3::TwtDppAllocator", "ns3::TwtAdaptiveAllocator"})
    {
        m_context = allocator;
        TwtTestBss bss({3});
        bss.twt.SetAllocator(allocator);
        bss.twt.AddGroup(MilliSeconds(8), MilliSeconds(30), MilliSeconds(15));
        bss.twt.SetGrouping("ns3::TwtRoundRobinGrouping");
        bss.AddTraffic(MakeCbr(1500, 40, 120), Seconds(1)).Stop(Seconds(3));
        TwtAirWatch watch(bss.ap, bss.stations, bss.twt.Install(bss.ap, bss.stations));
        std::list<TwtTestFlow> flows;
        for (auto standard : {WIFI_STANDARD_80211a,
                              WIFI_STANDARD_80211n,
                              WIFI_STANDARD_80211ac,
                              WIFI_STANDARD_80211ax})
        {
            const auto node = bss.AddStranger(standard);
            const TwtTestFlow::Load load{Seconds(1) + MilliSeconds(flows.size() * 3),
                                         MilliSeconds(20),
                                         100};
            flows.emplace_back(node, bss.nodes.Get(0), bss.addresses.GetAddress(0), load);
            flows.emplace_back(bss.nodes.Get(0),
                               node,
                               bss.addresses.GetAddress(bss.addresses.GetN() - 1),
                               load);
        }
        for (const auto& stats : bss.Run(Seconds(1), Seconds(3.3)))
        {
            EXPECT_EQ(stats.flow.Get(TwtOutcome::TIMELY), 50);
        }
        for (const TwtTestFlow& flow : flows)
        {
            EXPECT_IN(flow.received, 99, 100);
        }
        EXPECT_EQ(watch.GetViolations(), "");
    }
}

TWT_TEST(ATriggerThatFindsTheMediumBusyBacksOffAndStillEndsInTime)
{
    // An 802.11a station keeps the medium busy for most of the time.
    TwtTestBss bss({1});
    bss.twt = {};
    bss.twt.SetAttribute("TriggerEarly", BooleanValue(false));
    bss.twt.AddGroup(Time(), MilliSeconds(10), MicroSeconds(1280));
    bss.twt.SetAllocator("ns3::TwtRoundRobinAllocator");
    bss.AddTraffic(MakeCbr(500, 10, 100), Seconds(1));
    TwtAirWatch watch(bss.ap, bss.stations, bss.twt.Install(bss.ap, bss.stations));
    TwtTestFlow hog(bss.AddStranger(WIFI_STANDARD_80211a),
                    bss.nodes.Get(0),
                    bss.addresses.GetAddress(0),
                    {Seconds(0.9), MicroSeconds(200), 6000, 1400});
    const TwtGroup group{MicroSeconds(977 * 1024), MilliSeconds(10), Time()};
    uint32_t draws = 0;
    StaticCast<WifiNetDevice>(bss.ap)->GetMac()->GetQosTxop(AC_VO)->TraceConnectWithoutContext(
        "BackoffTrace",
        Callback<void, uint32_t, uint8_t>([&](uint32_t /* slots */, uint8_t /* link */) {
            draws += group.GetLastStart(Simulator::Now()) == Simulator::Now() ? 1 : 0;
        }));
    const auto stats = bss.Run(Seconds(1), Seconds(2)).front();
    EXPECT_IN(draws, 50, 100); // of 100 periods
    EXPECT_IN(stats.flow.Get(TwtOutcome::TIMELY), 70, 100);
    EXPECT_IN(hog.received, 1500, 6000);
    EXPECT_EQ(watch.GetViolations(), "");
}

TWT_TEST(AnApDoesNotDecodeTheResponsesOfTheNextChannel)
{
    // Their leakage is strong enough to be detected, and too weak to spoil MCS 0.
    TwtTestBss::Options options{1};
    options.rateManager = "ns3::ConstantRateWifiManager";
    options.dataMode = "HeMcs0";
    TwtTestBss first(options);
    options.neighbour = &first;
    options.channel = 40;
    TwtTestBss second(options);
    uint32_t foreign = 0;
    for (TwtTestBss* bss : {&first, &second})
    {
        bss->twt.SetAllocator("ns3::TwtAdaptiveAllocator");
        bss->twt.SetAttribute("MinPower", DoubleValue(16));
        bss->AddTraffic(MakeCbr(500, 30, 100), Seconds(1));
        bss->twt.Install(bss->ap, bss->stations);
    }
    const auto count = [&](Ptr<const Packet> packet, WifiPhyRxfailureReason) {
        WifiMacHeader header;
        packet->PeekHeader(header);
        foreign += header.IsQosData() && header.GetAddr1() == second.ap->GetAddress() ? 1 : 0;
    };
    DynamicCast<WifiNetDevice>(first.ap)->GetPhy()->TraceConnectWithoutContext(
        "PhyRxDrop",
        Callback<void, Ptr<const Packet>, WifiPhyRxfailureReason>(count));
    second.Measure(Seconds(1));
    for (const auto& results : {first.Run(Seconds(1), Seconds(2)), second.Finish()})
    {
        EXPECT_IN(results[0].flow.Get(TwtOutcome::TIMELY), 30, 34);
    }
    EXPECT_EQ(foreign, 0);
}

TWT_TEST(TwoBsssShareAChannel)
{
    for (int kind = 0; kind < 4; ++kind)
    {
        const bool together = (kind & 1) != 0;
        m_context = TwtJoin("at the same times ", together, ", adaptive ", kind >= 2);
        TwtTestBss first({3});
        TwtTestBss::Options options{3};
        options.neighbour = &first;
        TwtTestBss second(options);
        second.twt.SetAttribute("StartTime", TimeValue(Seconds(together ? 1 : 1.015)));
        std::list<TwtAirWatch> watches;
        for (TwtTestBss* bss : {&first, &second})
        {
            bss->twt.SetAllocator(kind >= 2 ? "ns3::TwtAdaptiveAllocator" : "ns3::TwtDppAllocator");
            bss->AddTraffic(MakeCbr(1500, 50, 300), Seconds(1)).Stop(Seconds(3));
            watches.emplace_back(bss->ap, bss->stations, bss->twt.Install(bss->ap, bss->stations));
        }
        second.Measure(Seconds(1));
        for (const auto& results : {first.Run(Seconds(1), Seconds(3.4)), second.Finish()})
        {
            for (const auto& stats : results)
            {
                EXPECT_IN(stats.flow.Get(TwtOutcome::TIMELY), together ? 38 : 40, 40);
                EXPECT_IN(stats.radio.asleep / 2.4, 0.84, 1);
            }
        }
        EXPECT_EQ(watches.front().GetViolations() + watches.back().GetViolations(), "");
    }
}

} // namespace

} // namespace ns3
