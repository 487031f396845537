// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-air-watch.h"
#include "../support/twt-test-bss.h"
#include "../support/twt-test-flow.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/qos-txop.h"
#include "ns3/simulator.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"

#include <list>
#include <utility>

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

TWT_TEST(AMemberHearsAgainAfterAPayloadHasFadedAway)
{
    // The preamble of the first HE MU PPDU arrives, but its payload is far below the sensitivity.
    TwtTestBss bss({1});
    bss.twt.Install(bss.ap, bss.stations);
    bool faded = false;
    StaticCast<WifiNetDevice>(bss.ap)->GetPhy()->TraceConnectWithoutContext(
        "PhyTxPsduBegin",
        Callback<void, WifiConstPsduMap, WifiTxVector, double>(
            [&](const WifiConstPsduMap&, const WifiTxVector& vector, double /* watts */) {
                if (vector.IsDlMu() && !std::exchange(faded, true))
                {
                    Simulator::Schedule(MicroSeconds(10), [&] { bss.SetLoss(0, 150); });
                    Simulator::Schedule(MicroSeconds(80), [&] { bss.SetLoss(0, 60); });
                }
            }));
    bool ended = false;
    bss.GetStation(0)->GetPhy()->GetState()->TraceConnectWithoutContext(
        "RxError",
        Callback<void, Ptr<const Packet>, double>(
            [&](Ptr<const Packet>, double) { ended = faded; }));
    TwtTestFlow flow(bss.nodes.Get(0),
                     bss.nodes.Get(1),
                     bss.addresses.GetAddress(1),
                     {Seconds(1), MilliSeconds(10), 50});
    bss.Run(Seconds(1), Seconds(2));
    EXPECT(faded && ended);
    EXPECT_EQ(flow.received, 50);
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
    // Its ARP request waits for a DTIM, so that goes first.
    TwtTestFlow first(bss.nodes.Get(0),
                      stranger,
                      bss.addresses.GetAddress(2),
                      {Seconds(0.7), Time(), 1});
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

TWT_TEST(APeriodGoesOnAsSoonAsBlockAckIsAgreed)
{
    // Each TID's first packet needs an ADDBA exchange, for which steps wait up to half a period.
    for (bool restricted : {false, true})
    {
        m_context = restricted ? "restricted" : "unrestricted";
        TwtTestBss bss({1});
        bss.twt = TwtHelper();
        restricted ? bss.twt.AddRestrictedGroup(MilliSeconds(10),
                                                MilliSeconds(100),
                                                MilliSeconds(30),
                                                {0x30, 0x30})
                   : bss.twt.AddGroup(MilliSeconds(10), MilliSeconds(100), MilliSeconds(60));
        bss.twt.Install(bss.ap, bss.stations);
        std::list<TwtTestFlow> flows;
        for (uint8_t tid : {1, 3, 5, 7})
        {
            for (uint32_t from : {0, 1})
            {
                flows.emplace_back(
                    bss.nodes.Get(from),
                    bss.nodes.Get(1 - from),
                    bss.addresses.GetAddress(1 - from),
                    TwtTestFlow::Load{Seconds(1 + 0.11 * (tid + from)), Seconds(1), 1, 500, tid});
            }
        }
        const auto stranger = bss.AddStranger(WIFI_STANDARD_80211ax);
        const TwtTestFlow other(bss.nodes.Get(0),
                                stranger,
                                bss.addresses.GetAddress(2),
                                {Seconds(1), MilliSeconds(7), 100});
        // Its ARP request waits for a DTIM, so that goes first.
        TwtTestFlow first(bss.nodes.Get(0),
                          stranger,
                          bss.addresses.GetAddress(2),
                          {Seconds(0.7), Time(), 1});
        // Ten periods and ten beacons, each of about a millisecond
        EXPECT_IN(1 - bss.Run(Seconds(1), Seconds(2)).front().radio.asleep, 0.005, 0.03);
        for (const TwtTestFlow& flow : flows)
        {
            EXPECT_EQ(flow.received, 1);
            EXPECT_IN(flow.worstDelay.GetSeconds(), 0, 0.105); // in the next period
        }
        EXPECT_EQ(other.received, 100);
        EXPECT_IN(other.worstDelay.GetSeconds(), 0, 0.015);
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

TWT_TEST(EveryAccessCategorySleepsAlike)
{
    for (uint8_t priority : {0, 1, 5, 6})
    {
        m_context = TwtJoin("TID ", +priority);
        TwtTestBss bss({1});
        bss.twt.Install(bss.ap, bss.stations);
        TwtTestFlow down(bss.nodes.Get(0),
                         bss.nodes.Get(1),
                         bss.addresses.GetAddress(1),
                         {Seconds(1), MilliSeconds(20), 45, 1000, priority});
        TwtTestFlow up(bss.nodes.Get(1),
                       bss.nodes.Get(0),
                       bss.addresses.GetAddress(0),
                       {Seconds(1.3), MilliSeconds(100), 6, 100, priority});
        EXPECT_IN(bss.Run(Seconds(1), Seconds(2)).front().radio.asleep, 1 - 4.1 / 30, 1);
        EXPECT_EQ(down.received + up.received, 51);
    }
}

TWT_TEST(MembersComeFirstInTheirPeriod)
{
    for (const auto& [own, others] :
         {std::pair<uint8_t, uint8_t>{0, 0}, {1, 0}, {0, 5}, {0, 6}, {6, 6}})
    {
        m_context = TwtJoin("TID ", +own, " beside ", +others);
        TwtTestBss bss({1});
        TwtAirWatch watch(bss.ap, bss.stations, bss.twt.Install(bss.ap, bss.stations));
        const auto stranger = bss.AddStranger(WIFI_STANDARD_80211ax);
        const auto node = [&bss](int i) { return bss.nodes.Get(i); };
        TwtTestFlow arp(node(0),
                        stranger,
                        bss.addresses.GetAddress(2),
                        {Seconds(0.8), Time(), 1, 100, others});
        TwtTestFlow flood(node(0),
                          stranger,
                          bss.addresses.GetAddress(2),
                          {Seconds(1), MicroSeconds(80), 7500, 1400, others});
        TwtTestFlow down(node(0),
                         node(1),
                         bss.addresses.GetAddress(1),
                         {Seconds(0.9), MilliSeconds(20), 30, 1000, own});
        TwtTestFlow up(node(1),
                       node(0),
                       bss.addresses.GetAddress(0),
                       {Seconds(1), MilliSeconds(30), 18});
        bss.Run(Seconds(1), Seconds(1.7));
        EXPECT_EQ(down.received, 30);
        EXPECT_EQ(up.received, 18);
        EXPECT_EQ(down.disorders + flood.disorders, 0);
        EXPECT_IN(up.worstDelay.GetSeconds(), 0, 0.035);
        // In one category, a frame may also wait in the queue disc for the flood to make room.
        EXPECT_IN(down.worstDelay.GetSeconds(), 0, own == others ? 0.065 : 0.035);
        EXPECT_IN(flood.received, others == 6 ? 2000 : 4500, 7500); // AC_VO has no A-MPDUs
        EXPECT_EQ(watch.downlinkToSleepers, 0);
        EXPECT_EQ(watch.GetViolations(), "");
        EXPECT_EQ(StaticCast<WifiNetDevice>(bss.ap)
                      ->GetMac()
                      ->GetQosTxop(own)
                      ->GetWifiMacQueue()
                      ->GetMaxSize()
                      .GetValue(),
                  500);
    }
}

TWT_TEST(MembersShareAFullPeriodEqually)
{
    for (uint32_t count : {2, 5})
    {
        TwtTestBss bss({count});
        bss.twt.Install(bss.ap, bss.stations);
        std::list<TwtTestFlow> flows;
        for (uint32_t i = 1; i <= count; ++i)
        {
            flows.emplace_back(
                bss.nodes.Get(0),
                bss.nodes.Get(i),
                bss.addresses.GetAddress(i),
                TwtTestFlow::Load{Seconds(1), MicroSeconds(500 * i), 3000 / i, 1400});
        }
        bss.Run(Seconds(1), Seconds(2.5));
        double total = 0;
        for (const TwtTestFlow& flow : flows)
        {
            total += flow.received;
        }
        EXPECT_IN(total, 50 * 25, 50 * 45); // of the 50 periods, each could carry 46 at MCS 11
        for (const TwtTestFlow& flow : flows)
        {
            EXPECT_NEAR(flow.received * count / total, 1, 0.2);
            EXPECT_EQ(flow.disorders, 0);
        }
    }
}

TWT_TEST(AStockSchedulerServesTheOtherStations)
{
    TwtTestBss::Options options{2};
    options.stockScheduler = true;
    TwtTestBss bss(options);
    bss.twt.Install(bss.ap, bss.stations);
    NodeContainer nodes(bss.nodes, bss.AddStranger(WIFI_STANDARD_80211ax));
    nodes.Add(bss.AddStranger(WIFI_STANDARD_80211ax));
    uint32_t muPpdus = 0;
    uint32_t toSleepers = 0;
    StaticCast<WifiNetDevice>(bss.ap)->GetPhy()->TraceConnectWithoutContext(
        "PhyTxPsduBegin",
        Callback<void, WifiConstPsduMap, WifiTxVector, double>([&](const WifiConstPsduMap& psdus,
                                                                   const WifiTxVector& /* vector */,
                                                                   double /* watts */) {
            muPpdus += psdus.size() > 1 ? 1 : 0;
            for (const auto& [aid, psdu] : psdus)
            {
                for (uint32_t i = 0; i < 2 && psdu->GetHeader(0).HasData(); ++i)
                {
                    toSleepers += psdu->GetAddr1() == bss.GetStation(i)->GetMac()->GetAddress() &&
                                          bss.GetStation(i)->GetPhy()->IsStateSleep()
                                      ? 1
                                      : 0;
                }
            }
        }));
    std::list<TwtTestFlow> flows;
    for (uint32_t i = 1; i < 5; ++i)
    {
        flows.emplace_back(nodes.Get(0),
                           nodes.Get(i),
                           bss.addresses.GetAddress(i),
                           TwtTestFlow::Load{Seconds(0.8 + 0.02 * i), MilliSeconds(1), 3});
        flows.emplace_back(nodes.Get(0),
                           nodes.Get(i),
                           bss.addresses.GetAddress(i),
                           TwtTestFlow::Load{Seconds(1), MilliSeconds(10), 50});
        flows.emplace_back(nodes.Get(i),
                           nodes.Get(0),
                           bss.addresses.GetAddress(0),
                           TwtTestFlow::Load{Seconds(1), MilliSeconds(25), 20});
    }
    for (const auto& stats : bss.Run(Seconds(1), Seconds(2)))
    {
        EXPECT_IN(stats.radio.asleep, 0.85, 1);
    }
    uint32_t received = 0;
    for (const TwtTestFlow& flow : flows)
    {
        received += flow.received - flow.disorders;
    }
    EXPECT_EQ(received, 4 * 73);
    EXPECT_IN(muPpdus, 30, 100);
    EXPECT_EQ(toSleepers, 0);
}

} // namespace

} // namespace ns3
