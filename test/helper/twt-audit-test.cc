// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-test-bss.h"
#include "../support/twt-test-flow.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/basic-energy-source-helper.h"
#include "ns3/config.h"
#include "ns3/qos-txop.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-radio-energy-model-helper.h"

#include <iostream>
#include <list>

namespace ns3
{

// What the audit says of a plain script, and that it says nothing else.

namespace
{

TwtTestSuite g_suite("twt-audit");

/// A BSS whose helper is as it comes.
struct Script : TwtTestBss
{
    explicit Script(const Options& options = {1})
        : TwtTestBss(options)
    {
        ResetHelper();
    }

    /// With one group of 50 ms, unless the duration is 0.
    void Install(int durationMs, const TwtStationProfile& profile = {})
    {
        if (durationMs > 0)
        {
            twt.AddGroup(Time(), MilliSeconds(50), MilliSeconds(durationMs));
        }
        manager = twt.Install(ap, stations, profile);
    }

    /// Packets of 1,400 bytes for a second, between the AP and the first station.
    const TwtTestFlow& Send(bool up, uint32_t count, uint8_t tid = 0)
    {
        return flows.emplace_back(
            nodes.Get(up ? 1 : 0),
            nodes.Get(up ? 0 : 1),
            addresses.GetAddress(up ? 0 : 1),
            TwtTestFlow::Load{Seconds(1), Seconds(1) / count, count, 1400, tid});
    }

    /// Runs until all packets have ended, and returns the notes, a line for each.
    std::string Audit()
    {
        Run(Seconds(1), Seconds(2.8));
        std::string text;
        for (const std::string& note : manager->Audit())
        {
            text += note + "\n";
        }
        return text;
    }

    Ptr<TwtSchedulerManager> manager;
    std::list<TwtTestFlow> flows;
};

/// The notes if they are not exactly one, or that lacks the words; else nothing.
std::string
FindOtherThan(const std::string& notes, const std::string& words)
{
    const bool expected =
        std::count(notes.begin(), notes.end(), '\n') == 1 && notes.find(words) != std::string::npos;
    return expected ? "" : "not just \"" + words + "\": " + notes;
}

TWT_TEST(AHealthyRunHasNoNoteEvenWithABacklogThatNeverEmpties)
{
    // MCS 11 carries 10,400 such packets a second, and so 8,300 in these periods.
    Script script;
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
        Script script;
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
        Script script;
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
        Script script;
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
        Script script;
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
    Script script;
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
        Script script;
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
        const std::string note = script.manager->Audit().at(0);
        m_context = note;
        EXPECT(note.find(TwtJoin("lost ", count - flow.received, " of ")) != std::string::npos);
        EXPECT(note.find(early ? "it sends more than" : "it lost its AP") != std::string::npos);
    }
}

TWT_TEST(IndividualPeriodsThatMeetANeighboursAreNamed)
{
    for (int offsetMs : {0, 10})
    {
        Script first;
        TwtTestBss::Options options{1};
        options.neighbour = &first;
        Script second(options);
        for (Script* script : {&first, &second})
        {
            script->twt.SetAttribute("Broadcast", BooleanValue(false));
            script->Install(0);
            script->GetManager(0)->RequestIndividual(
                {MakeGroup(script == &first ? 0 : offsetMs, 50, 5)});
        }
        const std::string notes = first.Audit();
        EXPECT_EQ(offsetMs > 0 ? notes : FindOtherThan(notes, "overlap those of a neighbour"), "");
        EXPECT_EQ(second.manager->Audit().size(), offsetMs > 0 ? 0 : 1);
    }
}

TWT_TEST(ARunThatEndsBeforeItsPeriodsIsNamed)
{
    Script script;
    script.twt.AddGroup(Seconds(2), Seconds(5), MilliSeconds(5));
    script.Install(0);
    script.Send(true, 50);
    EXPECT_EQ(FindOtherThan(script.Audit(), "50 of 50 packets queued"), "");
}

TWT_TEST(AStationThatLeavesRangeIsNotToldOfItsPeriods)
{
    for (bool up : {true, false})
    {
        Script script;
        script.GetStation(0)->GetMac()->SetAttribute("MaxMissedBeacons", UintegerValue(100));
        script.Install(5);
        script.Send(up, 100);
        Simulator::Schedule(Seconds(1.5), [&script] { script.SetLoss(0, 150); });
        EXPECT_EQ(FindOtherThan(script.Audit(), "none of its AP's beacons for 1."), "");
    }
}

TWT_TEST(AStationThatJoinsAfterTheTrafficHasBegunIsNamed)
{
    for (bool traffic : {true, false})
    {
        Script script({2});
        script.Install(5);
        script.SetLoss(1, 150);
        Simulator::Schedule(Seconds(1.5), [&script] { script.SetLoss(1, 60); });
        if (traffic)
        {
            script.Send(true, 100);
        }
        const std::string notes = script.Audit();
        EXPECT_EQ(traffic ? FindOtherThan(notes, "station 2 associated only at 1.") : notes, "");
    }
}

TWT_TEST(ADownlinkThatAStationSleepsThroughIsNamed)
{
    Script script;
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
        Script script(options);
        script.SetLoss(0, loss);
        script.Install(durationMs);
        script.Send(true, 20);
        m_context = script.Audit();
        EXPECT(m_context.find(words) != std::string::npos);
    }
}

TWT_TEST(AStockEnergyModelFollowsSleepAndItsBatteryMayRunOut)
{
    for (double joules : {0.25, 0.2533, 0.257, 100.0})
    {
        m_context = TwtJoin(joules, " J");
        Script script;
        script.Install(5);
        script.Send(true, 100);
        BasicEnergySourceHelper batteries;
        batteries.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(joules));
        const auto battery = batteries.Install(script.nodes.Get(1)).Get(0);
        const auto phy = script.GetStation(0)->GetPhy();
        WifiRadioEnergyModelHelper radios;
        uint32_t depletions = 0;
        radios.SetDepletionCallback(Callback<void>([&] {
            ++depletions;
            phy->SetOffMode();
        }));
        radios.Install(script.stations.Get(0), battery);
        const TwtRadioUse use = script.Run(Time(), Seconds(2.8))[0].radio;
        const auto notes = script.manager->Audit();
        if (joules < 1)
        {
            EXPECT_EQ(depletions, 1);
            EXPECT(notes.size() == 1 && notes[0].find("switched off since") != std::string::npos);
            continue;
        }
        // At 3 V the stock model draws 33 mA asleep, and from 273 to 380 mA awake.
        const double awake = (joules - battery->GetRemainingEnergy()) / 3 - 0.033 * use.asleep;
        EXPECT_IN(awake / (2.8 - use.asleep), 0.273, 0.38);
        EXPECT(notes.empty());
    }
}

TWT_TEST(ASmallBufferIsNotTakenForAnOverload)
{
    // Twenty packets come between two periods, which could carry ten times as many.
    Script script;
    TwtStationProfile profile;
    profile.buffer = 5;
    script.Install(25, profile);
    script.Send(true, 400);
    EXPECT_EQ(FindOtherThan(script.Audit(), "overflowed its buffer of 5 packets"), "");
}

TWT_TEST(ADeadlineInsideTheGapIsNamed)
{
    Script script;
    script.twt.SetAllocator("ns3::TwtAdaptiveAllocator");
    script.AddTraffic(MakeCbr(200, 7, 10), Seconds(1));
    script.Install(5);
    EXPECT_EQ(FindOtherThan(script.Audit(), "10 ms is shorter than the 44.88 ms between"), "");
}

TWT_TEST(TheDefaultBudgetIsNamedWhenItHoldsAStationBack)
{
    for (double budget : {TwtStationProfile().averagePower, 0.2})
    {
        // MCS 4 needs all of 200 mW at this loss, and this load keeps it on the air for half the
        // time.
        TwtTestBss::Options options{1};
        options.power = 23;
        Script script(options);
        script.SetLoss(0, 100);
        TwtStationProfile profile;
        profile.averagePower = budget;
        script.Install(45, profile);
        script.Send(true, 2000);
        const std::string notes = script.Audit();
        EXPECT_EQ(notes.find("default power budget of 0.05 W") != std::string::npos, budget < 0.2);
    }
}

TWT_TEST(DeclaringTrafficSaysWhichAllocatorItChooses)
{
    for (bool named : {false, true})
    {
        Script script;
        if (named)
        {
            script.twt.SetAllocator("ns3::TwtDppAllocator");
        }
        script.AddTraffic(MakeCbr(200, 20, 100), Seconds(1));
        script.Install(5);
        std::string traced;
        script.manager->TraceConnectWithoutContext(
            "Note",
            Callback<void, const std::string&>(
                [&traced](const std::string& note) { traced += note + "\n"; }));
        EXPECT_EQ(script.Audit(), "");
        EXPECT_EQ(named ? traced : FindOtherThan(traced, "ns3::TwtDppAllocator"), "");
    }
}

TWT_TEST(AStationWithNoAgreementIsToldWhy)
{
    for (const std::string cause : {"never associated", "no broadcast group", "no room", ""})
    {
        m_context = cause;
        Script script({2});
        script.twt.SetAttribute("Broadcast", BooleanValue(false));
        script.Install(0);
        script.GetManager(0)->RequestIndividual({MakeGroup(0, 50, 30)});
        if (cause == "never associated")
        {
            script.SetLoss(1, 150);
        }
        else if (cause != "no broadcast group")
        {
            // Periods of 30 and 25 ms do not fit 50. An agreement that is torn down is no fault.
            Simulator::Schedule(Seconds(0.5), [&] {
                script.GetManager(1)->RequestIndividual(
                    {MakeGroup(35, 50, cause.empty() ? 5 : 25)});
            });
            Simulator::Schedule(Seconds(cause.empty() ? 2 : 9),
                                [&] { script.GetManager(1)->Teardown(); });
        }
        const std::string notes = script.Audit();
        EXPECT_EQ(cause.empty() ? notes : FindOtherThan(notes, cause), "");
        EXPECT(cause.empty() || notes.rfind("station 2 has no TWT agreement", 0) == 0);
    }
}

TWT_TEST(AStationThatCannotSleepIsToldWhy)
{
    Script script;
    script.twt.SetAttribute("EarlyEnd", BooleanValue(false));
    script.twt.AddGroup(Time(), MicroSeconds(10240), MicroSeconds(10240));
    script.Install(0);
    EXPECT_EQ(FindOtherThan(script.Audit(), "awake 100% of the time, since its periods"), "");
}

TWT_TEST(EachOverriddenSettingIsNamedOnce)
{
    const std::pair<std::string, uint32_t> settings[] = {{"MaxAmsduSize", 7935},
                                                         {"MaxAmpduSize", 0}};
    for (const auto& [name, value] : settings)
    {
        Script script({3});
        for (uint32_t i = 0; i < 3; ++i)
        {
            script.GetStation(i)->GetMac()->SetAttribute("BE_" + name, UintegerValue(value));
            script.GetStation(i)->GetMac()->SetAttribute("VI_" + name, UintegerValue(value));
        }
        script.Install(5);
        const std::string notes = script.Audit();
        EXPECT_EQ(FindOtherThan(notes, name), "");
        EXPECT_EQ(FindOtherThan(notes, "(likewise stations 2, 3)"), "");
    }
}

TWT_TEST(SettingsThatAreMadeAfterInstallingAreOverriddenAndNamedToo)
{
    Script script;
    script.Install(10);
    const auto mac = script.GetStation(0)->GetMac();
    mac->SetAttribute("BE_MaxAmpduSize", UintegerValue(0));
    mac->GetTxopQueue(AC_BE)->SetMaxDelay(MilliSeconds(5));
    const TwtTestFlow& flow = script.Send(true, 1000);
    EXPECT_EQ(FindOtherThan(script.Audit(), "MaxAmpduSize"), "");
    EXPECT_EQ(flow.received, 1000);
}

TWT_TEST(SettingsOfTheApThatPeriodsDoNotHeedAreNamed)
{
    for (const std::string setting : {"BE_MaxAmpduSize", "TXOP limit", "RtsCtsThreshold"})
    {
        if (setting == "RtsCtsThreshold")
        {
            Config::SetDefault("ns3::WifiRemoteStationManager::RtsCtsThreshold", UintegerValue(0));
        }
        Script script;
        const auto mac = DynamicCast<WifiNetDevice>(script.ap)->GetMac();
        mac->SetAttribute("BE_MaxAmpduSize",
                          UintegerValue(setting == "BE_MaxAmpduSize" ? 0 : 65535));
        mac->GetQosTxop(AC_BE)->SetTxopLimit(MicroSeconds(setting == "TXOP limit" ? 640 : 0));
        script.Install(5);
        script.Send(false, 100);
        EXPECT_EQ(FindOtherThan(script.Audit(), "do not heed the AP's " + setting), "");
    }
    Config::Reset();
}

TWT_TEST(AnOverloadShowsBeforeAnyPacketHasExpired)
{
    Script script;
    script.Install(2);
    const TwtTestFlow& flow = script.Send(false, 4000);
    script.Run(Seconds(1), Seconds(1.45));
    const auto notes = script.manager->Audit();
    EXPECT_IN(flow.received, 1, 200);
    EXPECT(notes.size() == 1 &&
           notes[0].find("more are still queued: it is sent more") != std::string::npos);
}

TWT_TEST(AnAgreementThatComesAfterTheTrafficIsNamed)
{
    // The station associates after the first beacon, and learns of the group from the second.
    Script script;
    const auto mac = DynamicCast<WifiNetDevice>(script.ap)->GetMac();
    mac->SetAttribute("EnableBeaconJitter", BooleanValue(false));
    mac->SetAttribute("BeaconInterval", TimeValue(MicroSeconds(1433600)));
    script.Install(5);
    script.Send(true, 100);
    EXPECT_EQ(FindOtherThan(script.Audit(), "got its agreement only at 1.4"), "");
}

TWT_TEST(AConstantRateThatNoTriggerCanAskForIsNamed)
{
    TwtTestBss::Options options{1};
    options.rateManager = "ns3::ConstantRateWifiManager";
    options.dataMode = "VhtMcs3";
    Script script(options);
    script.Install(5);
    const TwtTestFlow& flow = script.Send(true, 100);
    EXPECT_EQ(FindOtherThan(script.Audit(), "in place of the AP's constant rate VhtMcs3"), "");
    EXPECT_EQ(flow.received, 100);
}

TWT_TEST(DestroyingTheSimulationPrintsWhatNobodyHasAskedFor)
{
    for (bool asked : {false, true})
    {
        std::ostringstream text;
        std::streambuf* earlier = std::cerr.rdbuf(text.rdbuf());
        {
            Script script;
            script.twt.SetAttribute("PrintNotes", BooleanValue(true));
            script.Install(5);
            script.Send(true, 4000);
            asked ? void(script.Audit()) : void(script.Run(Seconds(1), Seconds(2.8)));
        }
        std::cerr.rdbuf(earlier);
        EXPECT_EQ(asked ? text.str() : FindOtherThan(text.str(), "of 4000 uplink packets"), "");
    }
}

} // namespace

} // namespace ns3
