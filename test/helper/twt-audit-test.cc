// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-test-problem.h"
#include "../support/twt-test-script.h"
#include "../support/twt-test.h"

#include "ns3/basic-energy-source-helper.h"
#include "ns3/config.h"
#include "ns3/mobility-model.h"
#include "ns3/qos-txop.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-radio-energy-model-helper.h"

#include <iostream>

namespace ns3
{

// What the audit says of a plain script's stations and settings, and that it says nothing else.

namespace
{

TwtTestSuite g_suite("twt-audit");

TWT_TEST(AStationThatSkipsBeaconsIsKnownToHaveLostItsAp)
{
    TwtTestScript script;
    script.twt.SetStationAttribute("ListenInterval", UintegerValue(5));
    script.Install(5);
    script.Send(false, 100);
    Simulator::Schedule(Seconds(1.1), [&script] { script.SetLoss(0, 150); });
    EXPECT_EQ(FindOtherThan(script.Audit(), ", until the end, during which any packets"), "");
}

TWT_TEST(OnlyAFlowThatTheScriptDeclaredCanBeInTheWrongCategory)
{
    for (bool declared : {true, false})
    {
        m_context = TwtJoin("declared ", declared);
        TwtTestScript script;
        TwtStationProfile profile;
        profile.latency = MilliSeconds(50);
        if (declared)
        {
            profile.traffic = MakeCbr(1400, 30, 50);
            profile.traffic->SetAttribute("Downlink", BooleanValue(true));
        }
        script.twt.PlanGroups();
        script.Install(0, profile);
        script.Send(false, 30, 1);
        const std::string notes = script.Audit();
        EXPECT_EQ(declared ? FindOtherThan(notes, "set its UserPriority to 1") : notes, "");
    }
}

TWT_TEST(AStationThatRoamsIsAuditedByItsLastAp)
{
    TwtTestBss::Options options{1};
    const auto loss = CreateObject<MatrixPropagationLossModel>();
    loss->SetDefaultLoss(60);
    options.loss = loss;
    TwtTestScript first(options);
    options.stations = 0;
    options.neighbour = &first;
    TwtTestScript second(options);
    StaticCast<WifiNetDevice>(second.ap)->GetMac()->SetSsid(
        first.GetStation(0)->GetMac()->GetSsid());
    second.stations = first.stations;
    second.twt.StaggerPeriods();
    first.Install(5);
    second.Install(5);
    // The old AP goes on taking packets for it.
    first.flows.emplace_back(first.nodes.Get(0),
                             first.nodes.Get(1),
                             first.addresses.GetAddress(1),
                             TwtTestFlow::Load{Seconds(0.6), MilliSeconds(10), 200});
    const auto setLoss = [&](const TwtTestScript& bss, double db) {
        loss->SetLoss(bss.nodes.Get(0)->GetObject<MobilityModel>(),
                      first.nodes.Get(1)->GetObject<MobilityModel>(),
                      db);
    };
    setLoss(second, 200);
    Simulator::Schedule(Seconds(1), [&] {
        setLoss(first, 200);
        setLoss(second, 60);
    });
    EXPECT_EQ(first.Audit(), "");
    const auto notes = second.manager->Audit();
    EXPECT(second.manager->IsMember(0));
    EXPECT(notes.size() == 1 && notes[0].find("lost its AP and heard none") != std::string::npos);
}

TWT_TEST(ARequestThatLeavesAStationWithoutItsPeriodsIsNamed)
{
    // Beside a group of 5 ms in every 50, periods of 48 ms have no room.
    for (const auto& [periods, words] :
         {std::pair{MakeGroup(1500, 50, 48), "has kept its earlier agreement"},
          {MakeGroup(20010, 50, 5), "which begins at 20.01 s"}})
    {
        TwtTestScript script;
        script.Install(5);
        script.Send(true, 100);
        Simulator::Schedule(Seconds(1.2), [&script, asked = periods] {
            script.GetManager(0)->RequestIndividual({asked});
        });
        EXPECT_EQ(FindOtherThan(script.Audit(), words), "");
    }
}

TWT_TEST(IndividualPeriodsThatMeetANeighboursAreNamed)
{
    for (int offsetMs : {0, 10})
    {
        TwtTestScript first;
        TwtTestBss::Options options{1};
        options.neighbour = &first;
        TwtTestScript second(options);
        for (TwtTestScript* script : {&first, &second})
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
    TwtTestScript script;
    script.twt.AddGroup(Seconds(2), Seconds(5), MilliSeconds(5));
    script.Install(0);
    script.Send(true, 50);
    EXPECT_EQ(FindOtherThan(script.Audit(), "50 of 50 packets queued"), "");
}

TWT_TEST(AStationThatJoinsAfterTheTrafficHasBegunIsNamed)
{
    for (bool traffic : {true, false})
    {
        TwtTestScript script({2});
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

TWT_TEST(AStockEnergyModelFollowsSleepAndItsBatteryMayRunOut)
{
    for (double joules : {0.25, 0.2533, 0.257, 100.0})
    {
        m_context = TwtJoin(joules, " J");
        TwtTestScript script;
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

TWT_TEST(TheDefaultBudgetIsNamedWhenItHoldsAStationBack)
{
    for (double budget : {TwtStationProfile().averagePower, 0.2})
    {
        // MCS 4 needs all of 200 mW at this loss, and this load keeps it on the air for half the
        // time.
        TwtTestBss::Options options{1};
        options.power = 23;
        TwtTestScript script(options);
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
        TwtTestScript script;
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
        TwtTestScript script({2});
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
    TwtTestScript script;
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
        TwtTestScript script({3});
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
    TwtTestScript script;
    script.Install(10);
    const auto mac = script.GetStation(0)->GetMac();
    mac->SetAttribute("BE_MaxAmpduSize", UintegerValue(0));
    mac->GetTxopQueue(AC_BE)->SetMaxDelay(MilliSeconds(5));
    const TwtTestFlow& flow = script.Send(true, 1000);
    EXPECT_EQ(FindOtherThan(script.Audit(), "MaxAmpduSize"), "");
    EXPECT_EQ(flow.received, 1000);
}

TWT_TEST(ASmallAmpduSizeHoldsWithoutTriggers)
{
    // A packet takes 1,466 bytes of an A-MPDU, so 3,000 hold two. Five arrive in each interval.
    for (const auto& [bytes, most] : {std::pair{0U, 1U}, {3000U, 2U}})
    {
        TwtTestScript script;
        script.twt.SetAttribute("Broadcast", BooleanValue(false));
        script.Install(0);
        TwtHelper::GetStationManager(script.GetStation(0))
            ->RequestIndividual({{Time(), MilliSeconds(50), MilliSeconds(10)}, true, 0, false});
        script.GetStation(0)->GetMac()->SetAttribute("BE_MaxAmpduSize", UintegerValue(bytes));
        uint32_t longest = 0;
        script.GetStation(0)->GetPhy()->TraceConnectWithoutContext(
            "PhyTxPsduBegin",
            Callback<void, WifiConstPsduMap, WifiTxVector, double>(
                [&longest](const WifiConstPsduMap& psdus, const WifiTxVector&, double) {
                    const auto count = static_cast<uint32_t>(psdus.begin()->second->GetNMpdus());
                    longest = std::max(longest, count);
                }));
        const TwtTestFlow& flow = script.Send(true, 100);
        EXPECT_EQ(script.Audit(), "");
        EXPECT_EQ(flow.received, 100);
        EXPECT_EQ(longest, most);
    }
}

TWT_TEST(SettingsOfTheApThatPeriodsDoNotHeedAreNamed)
{
    for (const std::string setting : {"BE_MaxAmpduSize", "TXOP limit", "RtsCtsThreshold"})
    {
        if (setting == "RtsCtsThreshold")
        {
            Config::SetDefault("ns3::WifiRemoteStationManager::RtsCtsThreshold", UintegerValue(0));
        }
        TwtTestScript script;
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

TWT_TEST(AnAgreementThatComesAfterTheTrafficIsNamed)
{
    // The station associates after the first beacon, and learns of the group from the second.
    TwtTestScript script;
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
    TwtTestScript script(options);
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
            TwtTestScript script;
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
