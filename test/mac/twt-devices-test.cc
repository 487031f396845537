// SPDX-License-Identifier: GPL-2.0-only

// The AP and its stations are separate devices, each with its own settings.

#include "../support/twt-test-problem.h"
#include "../support/twt-test-script.h"
#include "../support/twt-test.h"

#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-devices");

TWT_TEST(AnApThatWasToldNothingServesWhoeverAsks)
{
    // The stations are weaker than the AP, unlike each other, and have fewer streams.
    TwtTestBss::Options options{2};
    options.power = 23;
    options.streams = 2;
    TwtTestScript bss(options);
    for (uint32_t i = 0; i < 2; ++i)
    {
        const auto phy = bss.GetStation(i)->GetPhy();
        phy->SetTxPowerStart(i == 0 ? 10 : 15);
        phy->SetTxPowerEnd(i == 0 ? 10 : 15);
        phy->SetMaxSupportedTxSpatialStreams(1);
        bss.SetLoss(i, 80);
    }
    bss.twt.AddGroup(Time(), MilliSeconds(50), MilliSeconds(10));
    bss.twt.AddGroup(MilliSeconds(25), MilliSeconds(50), MilliSeconds(10));
    bss.manager = bss.twt.Install(bss.ap);
    bss.twt.InstallStations(bss.stations);
    const TwtTestFlow& up = bss.Send(true, 100);
    const TwtTestFlow& down = bss.Send(false, 100);
    const auto stats = bss.Run(Seconds(1), Seconds(2.5));
    EXPECT_EQ(up.received + down.received, 200);
    EXPECT_IN(stats[0].radio.asleep / 1.5, 0.78, 1); // a period is a fifth of the time
    EXPECT(bss.GetManager(0)->GetGroupId() != bss.GetManager(1)->GetGroupId());
    const auto status = bss.manager->GetStationStatus();
    EXPECT(status.size() == 2 && !status[0].declared && status[0].agreements.size() == 1);
    // The stations send at 10 and 15 dBm over 80 dB, and take their numbers in either order.
    EXPECT_NEAR(status.at(0).requestRssi.value() + status.at(1).requestRssi.value(), -135, 0.5);
    EXPECT(bss.manager->Audit().empty());
}

TWT_TEST(AStationThatTheApMovesOutOfAGroupIsToldInThatGroupsNextPeriod)
{
    // Both are idle at first, so the planner gives them one period a minute in place of its group.
    TwtTestScript bss({2});
    bss.twt.SetAllocator("ns3::TwtAdaptiveAllocator");
    bss.twt.PlanGroups();
    bss.manager = bss.twt.Install(bss.ap);
    bss.twt.InstallStations(bss.stations);
    const TwtTestFlow up(bss.nodes.Get(1),
                         bss.nodes.Get(0),
                         bss.addresses.GetAddress(0),
                         {Seconds(2), MilliSeconds(40), 20});
    const auto stats = bss.Run(Seconds(2), Seconds(3));
    EXPECT_EQ(up.received, 20);
    EXPECT_IN(stats[1].radio.asleep, 0.98, 1);
    EXPECT_EQ(bss.GetManager(1)->GetAgreements().size(), 1);
}

TWT_TEST(AnApCanGetTwtDuringTheRun)
{
    for (const bool declared : {true, false})
    {
        m_context = declared ? "declared" : "undeclared";
        TwtTestScript bss({1});
        bss.twt.AddGroup(Time(), MilliSeconds(50), MilliSeconds(5));
        if (!declared)
        {
            bss.twt.InstallStations(bss.stations);
        }
        Simulator::Schedule(Seconds(1.2), [&] {
            bss.manager = bss.twt.Install(bss.ap, declared ? bss.stations : NetDeviceContainer());
        });
        const TwtTestFlow& up = bss.Send(true, 100);
        const TwtTestFlow& down = bss.Send(false, 100);
        const auto stats = bss.Run(Seconds(1.5), Seconds(2.5));
        EXPECT_EQ(up.received + down.received, 200);
        EXPECT(bss.GetManager(0)->GetGroupId() == 1);
        EXPECT_IN(stats[0].radio.asleep, 0.88, 1); // a period is a tenth of the time
    }
}

TWT_TEST(AnApThatNobodyAsksSaysSo)
{
    for (const bool installed : {true, false})
    {
        TwtTestScript bss({2});
        bss.twt.SetAttribute("Broadcast", BooleanValue(false));
        bss.manager = bss.twt.Install(bss.ap);
        bss.twt.InstallStations(installed ? bss.stations : NetDeviceContainer());
        EXPECT_EQ(FindOtherThan(bss.Audit(),
                                installed ? "asked for nothing that the AP offers"
                                          : "no station with TWT"),
                  "");
    }
}

TWT_TEST(AnUndeclaredStationCanDeclareItsFlowsOrBeDeclaredLater)
{
    TwtTestScript bss({3});
    bss.twt.AddGroup(Time(), MilliSeconds(50), MilliSeconds(10));
    bss.manager = bss.twt.Install(bss.ap, NetDeviceContainer(bss.stations.Get(0)));
    bss.twt.InstallStations(NetDeviceContainer(bss.stations.Get(1), bss.stations.Get(2)));
    bss.GetManager(1)->DeclareFlows({MakeCbr(500, 20, 100)});
    Simulator::Schedule(Seconds(1), [&bss] {
        TwtStationProfile profile;
        profile.traffic = MakeCbr(500, 20, 200);
        bss.twt.Add(bss.ap, bss.stations.Get(2), profile);
    });
    const auto stats = bss.Run(Seconds(1), Seconds(1.5));
    std::map<Address, std::string> known;
    for (const TwtStationStatus& status : bss.manager->GetStationStatus())
    {
        known[status.address] =
            TwtJoin(status.declared,
                    " ",
                    status.agreements.size(),
                    " ",
                    status.flows.empty() ? 0 : status.flows[0]->GetDeadline().GetMilliSeconds());
    }
    EXPECT_EQ(known.size(), 3);
    EXPECT_EQ(known[bss.stations.Get(0)->GetAddress()], "1 1 0");
    EXPECT_EQ(known[bss.stations.Get(1)->GetAddress()], "0 1 100");
    EXPECT_EQ(known[bss.stations.Get(2)->GetAddress()], "1 1 200");
    // A monitor of the declared stations alone can still be audited.
    EXPECT(bss.manager->Audit({stats[0], stats[2]}, Seconds(1)).empty());
}

TWT_TEST(AStationKeepsTheValuesThatItsUserHasChosen)
{
    for (const std::string skips : {"unset", "false"})
    {
        m_context = skips;
        TwtTestScript bss({1});
        bss.twt.SetAllocator("ns3::TwtAdaptiveAllocator", "Objective", StringValue("bursts"));
        bss.twt.SetStationAttribute("MaxPacketSize", UintegerValue(700));
        if (skips == "false")
        {
            bss.twt.SetStationAttribute("SkipPeriods", BooleanValue(false));
        }
        bss.AddTraffic(MakeCbr(500, 500, 200), Seconds(1));
        bss.Install(5);
        const auto stats = bss.Run(Seconds(1), Seconds(2.9)).front();
        EXPECT_EQ(stats.flow.Get(TwtOutcome::TIMELY), 4);
        // There are 19 beacons and 38 periods, of which a station that skips needs at most six.
        EXPECT_IN(stats.radio.wakes, skips == "false" ? 50 : 19, skips == "false" ? 58 : 26);
        UintegerValue bytes;
        bss.GetManager(0)->GetAttribute("MaxPacketSize", bytes);
        EXPECT_EQ(bytes.Get(), 700);
    }
}

TWT_TEST(AnAttributeThatComesTooLateKeepsItsValueAndGetsANote)
{
    TwtTestScript bss({1});
    bss.Install(10);
    Simulator::Schedule(Seconds(0.5), [&bss] {
        bss.manager->SetAttribute("Block", TimeValue(MilliSeconds(2)));
        bss.manager->SetAttribute("EarlyEnd", BooleanValue(true)); // as it is
        bss.GetManager(0)->SetAttribute("ListenInterval", UintegerValue(3));
    });
    const std::string notes = bss.Audit();
    EXPECT_EQ(std::count(notes.begin(), notes.end(), '\n'), 2);
    EXPECT(notes.find("the AP keeps the old value of its attribute Block") != std::string::npos);
    EXPECT(notes.find("keeps the old value of its attribute ListenInterval") != std::string::npos);
    TimeValue block;
    bss.manager->GetAttribute("Block", block);
    UintegerValue beacons;
    bss.GetManager(0)->GetAttribute("ListenInterval", beacons);
    EXPECT(block.Get() == MilliSeconds(1) && beacons.Get() == 1);
}

TWT_TEST(WhatAScriptHoldsOutlastsTheSimulation)
{
    TwtTestScript bss({1});
    bss.Install(10);
    bss.Send(true, 20);
    bss.Run(Seconds(1), Seconds(2.5));
    const TwtAirSchedule& schedule = bss.manager->GetSchedule();
    const TwtPlan& plan = bss.manager->GetPlan();
    const auto station = bss.GetManager(0);
    Simulator::Destroy();
    EXPECT(schedule.groups.size() == 1 && plan.partition == TwtPartition{0});
    EXPECT(station->GetGroupId() == 1);
    EXPECT_EQ(station->Observe().uplink.delivered, 20);
    EXPECT_REFUSED(bss.manager->Observe(), "before Simulator::Destroy()");
}

TWT_TEST(AStationsAttributesApplyWholeAfterItsInstallation)
{
    TwtTestScript bss({1});
    bss.twt.AddGroup(Time(), Seconds(1), MilliSeconds(20));
    bss.Install(0);
    const auto station = bss.GetManager(0);
    station->SetAttribute("ListenInterval", UintegerValue(5));
    Simulator::Schedule(Seconds(1.1),
                        [station] { station->SetAttribute("BufferSize", UintegerValue(7)); });
    const auto& flow = bss.flows.emplace_back(bss.nodes.Get(1),
                                              bss.nodes.Get(0),
                                              bss.addresses.GetAddress(0),
                                              TwtTestFlow::Load{Seconds(1.5), MilliSeconds(1), 20});
    const auto stats = bss.Run(Seconds(1.1), Seconds(3.148)).front();
    EXPECT_EQ(flow.received, 7);
    EXPECT_IN(stats.radio.wakes, 5, 6); // two periods, and 4 of 20 beacons
    EXPECT(bss.manager->Audit().at(0).find("its buffer of 7 packets") != std::string::npos);
}

} // namespace

} // namespace ns3
