// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-test-problem.h"
#include "../support/twt-test-script.h"
#include "../support/twt-test.h"

#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"

namespace ns3
{

// What the audit says of a plain script's losses, and that it says nothing else.

namespace
{

TwtTestSuite g_suite("twt-losses");

TWT_TEST(AHealthyRunHasNoNoteEvenWithABacklogThatNeverEmpties)
{
    // MCS 11 carries 10,400 such packets a second, and so 8,300 in these periods.
    TwtTestScript script;
    script.Install(40);
    const TwtTestFlow& flow = script.Send(true, 7500);
    uint32_t traced = 0;
    script.manager->TraceConnectWithoutContext(
        "Note",
        Callback<void, const std::string&>([&traced](const std::string&) { ++traced; }));
    EXPECT_EQ(script.Audit(), "");
    EXPECT_EQ(flow.received, 7500);
    EXPECT_EQ(traced, 0);
}

TWT_TEST(AnOverloadIsCountedAsTheReceiverCountsIt)
{
    for (bool up : {true, false})
    {
        TwtTestScript script;
        script.Install(5);
        const TwtTestFlow& flow = script.Send(up, 4000);
        const std::string notes = script.Audit();
        EXPECT_EQ(
            FindOtherThan(notes,
                          TwtJoin("station 1 lost ",
                                  4000 - flow.received,
                                  " of 4000 ",
                                  up ? "uplink packets: it sends" : "downlink packets: it is sent",
                                  " more than")),
            "");
    }
}

TWT_TEST(PacketsThatHaveLongBeenQueuedCountAsLost)
{
    // No packet expires in these runs, and all have waited for over half a second at their end.
    for (bool up : {true, false})
    {
        TwtTestScript script;
        const auto sender = up ? script.GetStation(0) : DynamicCast<WifiNetDevice>(script.ap);
        sender->GetMac()->GetTxopQueue(AC_BE)->SetMaxDelay(Seconds(10));
        script.Install(1);
        const TwtTestFlow& flow = script.Send(up, 500);
        const std::string notes = script.Audit();
        EXPECT_IN(flow.received, 100, 400);
        EXPECT_EQ(
            FindOtherThan(notes, TwtJoin("counting ", 500 - flow.received, " that have long")),
            "");
    }
}

TWT_TEST(ALowerCategoryThatStarvesIsCountedByItself)
{
    // These periods carry about 1,000 packets a second. The other flow's 10 are under 1% of all.
    for (bool up : {true, false})
    {
        TwtTestScript script;
        script.Install(5);
        script.Send(up, 1300, 5);
        const TwtTestFlow& low = script.Send(up, 10);
        m_context = script.Audit();
        EXPECT_IN(low.received, 0, 5);
        EXPECT(m_context.find(
                   TwtJoin(" packets of AC_BE: its periods are full, and its packets of TID 5")) !=
               std::string::npos);
        EXPECT(m_context.find(TwtJoin("lost ", 10 - low.received, " of 1")) != std::string::npos);
    }
}

TWT_TEST(PacketsOfStockApplicationsAreHeldToTheDeadlineThatIsDeclared)
{
    // All arrive. Those that come in the first 25 ms or so of each 50 wait for over 20 ms.
    for (bool up : {true, false})
    {
        TwtTestScript script;
        script.twt.SetAllocator("ns3::TwtAdaptiveAllocator");
        TwtStationProfile profile;
        profile.traffic = MakeCbr(1400, 5, 20);
        profile.traffic->SetAttribute("Downlink", BooleanValue(!up));
        script.Install(5, profile);
        const TwtTestFlow& flow = script.Send(up, 200);
        m_context = script.Audit();
        EXPECT_EQ(flow.received, 200);
        EXPECT_EQ(FindOtherThan(m_context, "20 ms is shorter than"), "");
        const std::string words = "missed the deadline of ";
        EXPECT_IN(std::atoi(m_context.c_str() + m_context.find(words) + words.size()), 90, 130);
    }
}

TWT_TEST(ALoadFarAboveTheDeclaredOneIsNamed)
{
    TwtTestScript script;
    script.twt.SetAllocator("ns3::TwtAdaptiveAllocator");
    TwtStationProfile profile;
    profile.traffic = MakeCbr(1400, 5, 200);
    profile.traffic->SetAttribute("PacketSize", UintegerValue(1400));
    script.Install(5, profile);
    script.Send(true, 2000);
    EXPECT_EQ(FindOtherThan(script.Audit(), "at 10 times the load that its profile declares"), "");
}

TWT_TEST(AnOutageIsBlamedOnlyForTheLossesInIt)
{
    for (bool early : {true, false})
    {
        // The station loses its AP after ten beacons, and is back within a second of the outage.
        TwtTestScript script;
        script.Install(5);
        Simulator::Schedule(Seconds(0.5), [&script] { script.SetLoss(0, 150); });
        Simulator::Schedule(Seconds(2), [&script] { script.SetLoss(0, 60); });
        const uint32_t count = early ? 4000 : 50;
        const TwtTestFlow& flow = script.flows.emplace_back(
            script.nodes.Get(1),
            script.nodes.Get(0),
            script.addresses.GetAddress(0),
            TwtTestFlow::Load{Seconds(early ? 3 : 0.6), Seconds(0.8) / count, count, 1400});
        script.Run(Time(), Seconds(4.5));
        const auto notes = script.manager->Audit();
        m_context = notes.at(0);
        EXPECT_EQ(notes.size(), 1);
        // The first packet comes at 0.6 s, and the station is back at a beacon soon after 2 s.
        EXPECT(m_context.find(early ? TwtJoin("lost ",
                                              count - flow.received,
                                              " of 4000 uplink packets: it sends more")
                                    : "lost its AP and heard none for 1.") != std::string::npos);
    }
}

TWT_TEST(AMonitorsCountsDoNotHideStockApplications)
{
    TwtTestScript script;
    script.Install(5);
    const TwtTestFlow& flow = script.Send(true, 4000);
    const auto notes = script.manager->Audit(script.Run(Seconds(1), Seconds(2.8)), Seconds(1));
    EXPECT(notes.size() == 1 &&
           notes[0].find(TwtJoin("lost ", 4000 - flow.received, " of 4000")) != std::string::npos);
}

TWT_TEST(AFlowInAnotherCategoryThanTheDeclaredOneIsNamed)
{
    TwtTestScript script;
    script.twt.SetAllocator("ns3::TwtAdaptiveAllocator");
    TwtStationProfile profile;
    profile.traffic = MakeCbr(1400, 10, 20);
    script.Install(5, profile);
    script.Send(true, 100, 6);
    EXPECT_EQ(FindOtherThan(script.Audit(), "100 uplink packets in AC_VO, which has no deadline"),
              "");
}

TWT_TEST(ALossUnderEarlierPeriodsIsNotBlamedOnTheLastOnes)
{
    TwtTestScript script;
    script.twt.SetAllocator("ns3::TwtAdaptiveAllocator");
    script.AddTraffic(MakeCbr(200, 7, 20), Seconds(1));
    script.Install(5);
    Simulator::Schedule(Seconds(2),
                        [&script] { script.manager->SetGroup(0, MakeGroup(0, 10, 5)); });
    EXPECT_EQ(FindOtherThan(script.Audit(), "but it had others earlier in the run"), "");
}

TWT_TEST(AStationThatLeavesRangeIsNotToldOfItsPeriods)
{
    for (bool up : {true, false})
    {
        TwtTestScript script;
        script.GetStation(0)->GetMac()->SetAttribute("MaxMissedBeacons", UintegerValue(100));
        script.Install(5);
        script.Send(up, 100);
        Simulator::Schedule(Seconds(1.5), [&script] { script.SetLoss(0, 150); });
        EXPECT_EQ(FindOtherThan(script.Audit(), "none of its AP's beacons for 1."), "");
    }
}

TWT_TEST(ADownlinkThatAStationSleepsThroughIsNamed)
{
    TwtTestScript script;
    script.twt.SetAllocator("ns3::TwtAdaptiveAllocator", "Objective", StringValue("bursts"));
    script.AddTraffic(MakeCbr(200, 20, 100), Seconds(1));
    script.Install(5);
    script.Send(false, 100);
    EXPECT_EQ(FindOtherThan(script.Audit(), "was sent 100 packets, but has declared only"), "");
}

TWT_TEST(AConstantRateThatCannotWorkIsNamed)
{
    // 1,400 bytes take 1.4 ms at MCS 0, and MCS 11 needs some 35 dB.
    for (const auto& [mode, loss, durationMs, words] :
         {std::tuple{"HeMcs0", 60, 1, "raise the constant rate"},
          {"HeMcs11", 90, 5, "too weak for the AP's constant rate"}})
    {
        TwtTestBss::Options options{1};
        options.rateManager = "ns3::ConstantRateWifiManager";
        options.dataMode = mode;
        TwtTestScript script(options);
        script.SetLoss(0, loss);
        script.Install(durationMs);
        script.Send(true, 20);
        m_context = script.Audit();
        EXPECT(m_context.find(words) != std::string::npos);
    }
}

TWT_TEST(ASmallBufferIsNotTakenForAnOverload)
{
    // Twenty packets come between two periods, which could carry ten times as many.
    TwtTestScript script;
    TwtStationProfile profile;
    profile.buffer = 5;
    script.Install(25, profile);
    script.Send(true, 400);
    EXPECT_EQ(FindOtherThan(script.Audit(), "overflowed its buffer of 5 packets"), "");
}

TWT_TEST(ADeadlineInsideTheGapIsNamed)
{
    TwtTestScript script;
    script.twt.SetAllocator("ns3::TwtAdaptiveAllocator");
    script.AddTraffic(MakeCbr(200, 7, 10), Seconds(1));
    script.Install(5);
    EXPECT_EQ(FindOtherThan(script.Audit(), "10 ms is shorter than the 44.88 ms between"), "");
}

TWT_TEST(AnOverloadShowsBeforeAnyPacketHasExpired)
{
    TwtTestScript script;
    script.Install(2);
    const TwtTestFlow& flow = script.Send(false, 4000);
    script.Run(Seconds(1), Seconds(1.45));
    const auto notes = script.manager->Audit();
    EXPECT_IN(flow.received, 1, 200);
    EXPECT(notes.size() == 1 &&
           notes[0].find("more are still queued: it is sent more") != std::string::npos);
}

} // namespace

} // namespace ns3
