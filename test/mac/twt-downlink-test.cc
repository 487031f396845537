// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-air-watch.h"
#include "../support/twt-test-bss.h"
#include "../support/twt-test-flow.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/simulator.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-downlink");

TWT_TEST(AGroupAddressedPacketReachesEachStationOnce)
{
    TwtTestBss bss({3});
    bss.twt.AddGroup(MilliSeconds(15), MilliSeconds(300), MilliSeconds(4));
    bss.twt.SetGrouping("ns3::TwtRoundRobinGrouping");
    bss.twt.Install(bss.ap, bss.stations);
    NodeContainer all(bss.nodes.Get(1),
                      bss.nodes.Get(2),
                      bss.nodes.Get(3),
                      bss.AddStranger(WIFI_STANDARD_80211ax));
    TwtTestFlow flow(bss.nodes.Get(0),
                     all,
                     Ipv4Address("10.0.0.255"),
                     {Seconds(1), MilliSeconds(47), 30, 100});
    bss.Run(Seconds(1), Seconds(3.2));
    EXPECT_IN(flow.received, 4 * 30 - 2, 4 * 30); // nothing acknowledges the stranger's
    EXPECT_EQ(flow.disorders, 0);
}

TWT_TEST(AFloodIsHeldInOrderUpToTheLimit)
{
    TwtTestBss bss({1});
    bss.twt.SetAttribute("HoldLimit", UintegerValue(150));
    TwtAirWatch watch(bss.ap, bss.stations, bss.twt.Install(bss.ap, bss.stations));
    uint32_t dropped = 0;
    StaticCast<WifiNetDevice>(bss.ap)->GetMac()->TraceConnectWithoutContext(
        "MacTxDrop",
        Callback<void, Ptr<const Packet>>(
            [&dropped](Ptr<const Packet> /* packet */) { ++dropped; }));
    TwtTestFlow flood(bss.nodes.Get(0),
                      bss.nodes.Get(1),
                      bss.addresses.GetAddress(1),
                      {Seconds(1.01), MicroSeconds(50), 200, 1400});
    // The sleeper's frames must not hold up those of others.
    const auto stranger = bss.AddStranger(WIFI_STANDARD_80211ax);
    TwtTestFlow other(bss.nodes.Get(0),
                      stranger,
                      bss.addresses.GetAddress(2),
                      {Seconds(0.9), MilliSeconds(20), 30});
    bss.Run(Seconds(1), Seconds(2));
    EXPECT_EQ(flood.received, 150);
    EXPECT_EQ(dropped, 50);
    EXPECT_EQ(flood.disorders, 0);
    EXPECT_EQ(watch.downlinkToSleepers, 0);
    EXPECT_EQ(other.received, 30);
    EXPECT_IN(other.worstDelay.GetSeconds(), 0, 0.015);
}

TWT_TEST(APeriodLastsWhileThereIsDownlinkData)
{
    // The station has nothing to send, and the AP always more than a period carries.
    for (const char* allocator : {"ns3::TwtDppAllocator", "ns3::TwtAdaptiveAllocator"})
    {
        m_context = allocator;
        TwtTestBss bss({1});
        bss.twt.SetAllocator(allocator);
        bss.twt.AddGroup(MilliSeconds(10), MilliSeconds(30), MilliSeconds(18));
        bss.twt.SetGrouping("ns3::TwtFixedGrouping");
        bss.twt.Install(bss.ap,
                        bss.stations,
                        TwtStationProfile{"", 1, 0.05, 500, MakeCbr(100, 1000, 1000), 1});
        TwtTestFlow flood(bss.nodes.Get(0),
                          bss.nodes.Get(1),
                          bss.addresses.GetAddress(1),
                          {Seconds(1), MicroSeconds(100), 6000, 1400});
        const double awake = 0.3 - bss.Run(Seconds(1.3), Seconds(1.6)).front().radio.asleep;
        EXPECT_IN(awake / 10, 0.017, 0.0185);
    }
}

TWT_TEST(AFrameThatHasBeenHeldTooLongIsDropped)
{
    // A period carries some 25 of these frames, so they would take over a second.
    TwtTestBss bss({1});
    bss.twt.SetAttribute("HoldLimit", UintegerValue(2000));
    bss.twt.Install(bss.ap, bss.stations);
    TwtTestFlow flood(bss.nodes.Get(0),
                      bss.nodes.Get(1),
                      bss.addresses.GetAddress(1),
                      {Seconds(1.01), MicroSeconds(10), 1500, 1400});
    bss.Run(Seconds(1), Seconds(3));
    EXPECT_IN(flood.worstDelay.GetSeconds(), 0.47, 0.505); // the queue's MaxDelay, to a period
    EXPECT_EQ(flood.disorders, 0);
}

} // namespace

} // namespace ns3
