// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-air-watch.h"
#include "../support/twt-test-bss.h"
#include "../support/twt-test-flow.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/arp-cache.h"
#include "ns3/error-model.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/simulator.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-two-way");

constexpr const char* ALLOCATORS[] = {"ns3::TwtDppAllocator",
                                      "ns3::TwtAdaptiveAllocator",
                                      "ns3::TwtRoundRobinAllocator"};

TWT_TEST(AnApThatKnowsItsSleepersRepeatsArpRequestsForOthersAsUsual)
{
    for (const bool known : {true, false})
    {
        TwtTestBss bss({1});
        bss.ResetHelper();
        bss.twt.AddGroup(Time(), Seconds(2), MilliSeconds(4));
        bss.twt.SetStaticArp(known);
        bss.twt.Install(bss.ap, bss.stations);
        bss.Run(Seconds(1), Seconds(1.5));
        const auto ip = bss.nodes.Get(0)->GetObject<Ipv4L3Protocol>();
        // ns-3 waits for a second, and a sleeper's reply may take five intervals.
        EXPECT_EQ(ip->GetInterface(1)->GetArpCache()->GetWaitReplyTimeout().GetSeconds(),
                  known ? 1 : 10);
    }
}

TWT_TEST(ArpUdpAndTcpWorkBothWaysWhenTheyStartLate)
{
    for (const char* allocator : ALLOCATORS)
    {
        m_context = allocator;
        TwtTestBss bss({4});
        bss.twt.SetStaticArp(false);
        bss.twt.SetAllocator(allocator);
        TwtAirWatch watch(bss.ap, bss.stations, bss.twt.Install(bss.ap, bss.stations));
        const auto node = [&bss](int i) { return bss.nodes.Get(i); };
        const auto address = [&bss](int i) { return bss.addresses.GetAddress(i); };
        TwtTestFlow down(node(0), node(1), address(1), {Seconds(2), MilliSeconds(60), 40});
        TwtTestFlow across(node(2), node(1), address(1), {Seconds(2), MilliSeconds(100), 25});
        TwtTestTransfer download(node(0), node(3), address(3), Seconds(2), 100000);
        TwtTestTransfer upload(node(4), node(0), address(0), Seconds(2), 100000);
        for (const auto& stats : bss.Run(Seconds(2), Seconds(6)))
        {
            EXPECT_IN(stats.radio.asleep / 4, 0.84, 1);
        }
        EXPECT_EQ(down.received, 40);
        EXPECT_EQ(across.received, 25);
        EXPECT_EQ(down.disorders + across.disorders, 0);
        EXPECT_EQ(download.received, 100000);
        EXPECT_EQ(upload.received, 100000);
        EXPECT_IN(watch.downlinkToSleepers, 0, 0);
        EXPECT_EQ(watch.GetViolations(), "");
    }
}

TWT_TEST(FlowsOfSeveralSizesAndCategoriesShareAStation)
{
    for (const char* allocator : ALLOCATORS)
    {
        m_context = allocator;
        TwtTestBss bss({2});
        bss.twt.SetAllocator(allocator);
        bss.twt.AddGroup(MilliSeconds(10), MilliSeconds(30), MilliSeconds(10));
        bss.twt.SetGrouping("ns3::TwtFixedGrouping");
        bss.AddTraffic(MakeCbr(100, 50, 150), Seconds(1)).Stop(Seconds(3));
        TwtAirWatch watch(
            bss.ap,
            bss.stations,
            bss.twt.Install(bss.ap, bss.stations, TwtStationProfile{"", 1, 0.05, 500, {}, 1}));
        std::list<TwtTestFlow> flows;
        for (uint8_t priority : {0, 1, 5, 6})
        {
            const TwtTestFlow::Load load{Seconds(1.3 + 0.1 * priority),
                                         MilliSeconds(70),
                                         15,
                                         priority == 6 ? 60U : 1400U,
                                         priority};
            flows.emplace_back(bss.nodes.Get(1),
                               bss.nodes.Get(0),
                               bss.addresses.GetAddress(0),
                               load);
            flows.emplace_back(bss.nodes.Get(0),
                               bss.nodes.Get(1),
                               bss.addresses.GetAddress(1),
                               load);
        }
        for (const auto& stats : bss.Run(Seconds(1), Seconds(3.5)))
        {
            EXPECT_EQ(stats.flow.Get(TwtOutcome::TIMELY), 40);
        }
        for (const TwtTestFlow& flow : flows)
        {
            EXPECT_EQ(flow.received, 15);
            EXPECT_IN(flow.worstDelay.GetSeconds(), 0, 0.15);
        }
        EXPECT(watch.tids == std::set<uint8_t>({0, 1, 5, 6}));
        EXPECT_EQ(watch.GetViolations(), "");
    }
}

/// Loses each packet of 1000 bytes or more, once.
class TwtFirstTryLoss : public ErrorModel
{
  public:
    std::set<uint64_t> lost;

  private:
    bool DoCorrupt(Ptr<Packet> packet) override
    {
        return packet->GetSize() >= 1000 && lost.insert(packet->GetUid()).second;
    }

    void DoReset() override
    {
    }
};

TWT_TEST(ARetryIsNoDuplicateOfABufferReport)
{
    // QoS Null frames have sequence number 0, like the first packet of each TID.
    TwtTestBss bss({1});
    bss.twt.Install(bss.ap, bss.stations);
    const auto loss = CreateObject<TwtFirstTryLoss>();
    StaticCast<WifiNetDevice>(bss.ap)->GetPhy()->SetPostReceptionErrorModel(loss);
    std::list<TwtTestFlow> flows;
    for (uint8_t tid : {0, 3, 5})
    {
        flows.emplace_back(bss.nodes.Get(1),
                           bss.nodes.Get(0),
                           bss.addresses.GetAddress(0),
                           TwtTestFlow::Load{Seconds(1 + 0.1 * tid), Seconds(0.2), 2, 1000, tid});
    }
    bss.Run(Seconds(1), Seconds(2));
    EXPECT_EQ(loss->lost.size(), 6);
    for (const TwtTestFlow& flow : flows)
    {
        EXPECT_EQ(flow.received, 2);
    }
}

} // namespace

} // namespace ns3
