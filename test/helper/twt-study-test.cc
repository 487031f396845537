// SPDX-License-Identifier: GPL-2.0-only

#include "../../helper/stats/twt-radio-meter.h"
#include "../support/twt-air-watch.h"
#include "../support/twt-test-bss.h"
#include "../support/twt-test-flow.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/ipv6-address-helper.h"
#include "ns3/mobility-model.h"
#include "ns3/simulator.h"
#include "ns3/twt-power-save-helper.h"
#include "ns3/twt-results-helper.h"
#include "ns3/twt-sink.h"
#include "ns3/twt-traffic-helper.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

#include <filesystem>
#include <fstream>
#include <iostream>
#include <list>
#include <sstream>

namespace ns3
{

// TWT as a new user adds it: default settings, plain sockets, and nothing declared.

namespace
{

TwtTestSuite g_suite("twt-study");

/// A BSS whose helper is as it comes, and which keeps its notes.
struct Study : TwtTestBss
{
    explicit Study(const Options& options)
        : TwtTestBss(options)
    {
        ResetHelper();
    }

    /// With one group of 5.12 ms in every interval; with no interval, with planned groups.
    Ptr<TwtSchedulerManager> Start(int intervalMs = 50)
    {
        intervalMs > 0 ? twt.AddGroup(Time(), MilliSeconds(intervalMs), MicroSeconds(5120))
                       : twt.PlanGroups();
        const auto manager = twt.Install(ap, stations);
        manager->TraceConnectWithoutContext(
            "Note",
            Callback<void, const std::string&>(
                [this](const std::string& note) { notes.push_back(note); }));
        return manager;
    }

    TwtTestFlow& Send(uint32_t station, const TwtTestFlow::Load& load)
    {
        return flows.emplace_back(nodes.Get(1 + station),
                                  nodes.Get(0),
                                  addresses.GetAddress(0),
                                  load);
    }

    int64_t CountNotes(const std::string& words) const
    {
        return std::count_if(notes.begin(), notes.end(), [&words](const std::string& note) {
            return note.find(words) != std::string::npos;
        });
    }

    std::list<TwtTestFlow> flows;
    std::vector<std::string> notes;
};

TWT_TEST(LightTrafficGoesInTheNextPeriodWheneverItStarts)
{
    for (int intervalMs : {50, 0})
    {
        m_context = TwtJoin("interval ", intervalMs);
        Study study({4});
        study.Start(intervalMs);
        for (uint32_t i = 0; i < 4; ++i)
        {
            study.Send(i,
                       {Seconds(0.4 + 0.3 * i),
                        MilliSeconds(7 + 10 * i),
                        30,
                        100 + 430 * i}); // from before the StartTime
        }
        for (const auto& stats : study.Run(Seconds(0.5), Seconds(2.5)))
        {
            EXPECT_IN(stats.radio.asleep / 2, 0.94, 1);
        }
        for (const TwtTestFlow& flow : study.flows)
        {
            EXPECT_EQ(flow.received, 30);
            EXPECT_IN(flow.worstDelay.GetSeconds(), 0, 0.057);
        }
        EXPECT_EQ(study.notes.size(), 0);
    }
}

TWT_TEST(TheDefaultFillsThePeriodAndAChosenLimitIsNamed)
{
    for (bool chosen : {false, true})
    {
        Study study({1});
        if (chosen)
        {
            study.twt.SetAllocator("ns3::TwtDppAllocator");
        }
        study.Start();
        const TwtTestFlow& flow = study.Send(0, {Seconds(1), MicroSeconds(400), 5000, 1400});
        study.Run(Seconds(1), Seconds(3));
        // In each of 40 periods: five blocks of one packet, or 4.9 ms at MCS 11, which carry 56
        EXPECT_IN(flow.received / 40.0, chosen ? 4.5 : 50, chosen ? 5 : 57);
        EXPECT_EQ(study.CountNotes("sends more than its service periods carry"), 1);
        EXPECT_EQ(study.CountNotes("raise RuTones"), chosen ? 1 : 0);
    }
}

TWT_TEST(TheTutorialsFourLinesWriteAScriptsResults)
{
    const std::filesystem::path before = std::filesystem::current_path();
    std::filesystem::current_path(CreateTempDirFilename(""));
    TwtTestBss bss({1});
    bss.twt.Install(bss.ap, bss.stations);
    TwtTestFlow flow(bss.nodes.Get(1),
                     bss.nodes.Get(0),
                     bss.addresses.GetAddress(0),
                     {Seconds(1.005), MilliSeconds(10), 50});
    Simulator::Stop(Seconds(2));
    TwtResultsHelper results;
    results.Install("out", Seconds(1));
    Simulator::Run();
    results.Finish();
    std::ifstream packets("out/packets.csv");
    int timely = 0;
    for (std::string row; std::getline(packets, row);)
    {
        timely += row.find(",timely,") != std::string::npos ? 1 : 0;
    }
    std::filesystem::current_path(before);
    EXPECT_EQ(timely, 50);
}

TWT_TEST(LatePacketsOfAMemberAreBlamedOnItsGroupsInterval)
{
    TwtTestBss bss({1});
    bss.twt.Install(bss.ap, bss.stations);
    TwtTestFlow flow(bss.nodes.Get(1),
                     bss.nodes.Get(0),
                     bss.addresses.GetAddress(0),
                     {Seconds(1.005), MilliSeconds(10), 50});
    TwtResultsHelper results;
    results.SetDeadline(MilliSeconds(10));
    results.Install("", Seconds(1));
    Simulator::Stop(Seconds(2));
    Simulator::Run();
    std::ostringstream table;
    results.Finish(table);
    EXPECT(table.str().find("shorter than the 30 ms between its periods") != std::string::npos);
}

TWT_TEST(AStationTooWeakForABlockIsNamed)
{
    // 1,500 bytes need MCS 7 in a block, for which the 20 dB of the weaker link are too few.
    for (double loss : {60, 97})
    {
        Study study({1});
        study.SetLoss(0, loss);
        study.twt.SetAllocator("ns3::TwtDppAllocator");

        study.AddTraffic(MakeCbr(1500, 50, 200), Seconds(1));
        study.Start();
        const bool starved =
            study.Run(Seconds(1), Seconds(1.5)).front().flow.Get(TwtOutcome::TIMELY) == 0;
        EXPECT_EQ(starved, loss > 60);
        EXPECT_EQ(study.CountNotes("no Block carries a packet of 1500 bytes"), starved ? 1 : 0);
    }
}

TWT_TEST(StationsThatSendTooMuchShareTheAirEqually)
{
    // The last sends little, and must not suffer. The third's packets are half as long.
    Study study({4});
    study.Start(20);
    const std::array<uint32_t, 4> bytes{1400, 1400, 700, 200};
    const std::array<int, 4> gapsUs{300, 700, 300, 20000};
    for (uint32_t i = 0; i < 4; ++i)
    {
        study.Send(
            i,
            {Seconds(1), MicroSeconds(gapsUs.at(i)), 1'900'000U / gapsUs.at(i), bytes.at(i)});
    }
    study.Run(Seconds(1), Seconds(3));
    std::vector<double> shares;
    for (const TwtTestFlow& flow : study.flows)
    {
        shares.push_back(flow.received * (bytes.at(shares.size()) + 72.0));
    }
    EXPECT_NEAR(shares[1] / shares[0], 1, 0.15);
    EXPECT_NEAR(shares[2] / shares[0], 1, 0.2);
    EXPECT_EQ(study.flows.back().received, 95);
    EXPECT_IN(study.flows.back().worstDelay.GetSeconds(), 0, 0.1);
    EXPECT_EQ(study.notes.size(), 1);
    EXPECT_EQ(study.CountNotes("station 4 "), 0);
}

TWT_TEST(DeclaredFlowsArePlannedForBesideUndeclaredOnes)
{
    Study study({3});
    study.twt.PlanGroups();
    study.twt.Install(
        study.ap,
        study.stations,
        std::vector<TwtStationProfile>{{"", 1, 0.05, 500, MakeCbr(1000, 20, 40), {}}, {}, {}});
    for (uint32_t i = 0; i < 3; ++i)
    {
        study.Send(i, {Seconds(1), MilliSeconds(20), 40, 1000});
    }
    study.Run(Seconds(1), Seconds(2));
    for (const TwtTestFlow& flow : study.flows)
    {
        EXPECT_EQ(flow.received, 40);
        EXPECT_IN(flow.worstDelay.GetSeconds(), 0, &flow == &study.flows.front() ? 0.04 : 0.1);
    }
}

TWT_TEST(NothingExpiresBecauseItsStationSlept)
{
    for (bool staticArp : {true, false})
    {
        m_context = TwtJoin("static ARP ", staticArp);
        Study study({1});
        study.twt.SetStaticArp(staticArp);
        study.Start(2000);
        const TwtTestFlow& up = study.Send(0, {Seconds(1.5), MilliSeconds(200), 25});
        const TwtTestFlow down(study.nodes.Get(0),
                               study.nodes.Get(1),
                               study.addresses.GetAddress(1),
                               {Seconds(1.5), MilliSeconds(200), 25});
        EXPECT_IN(study.Run(Seconds(1), Seconds(11)).front().radio.asleep, 9.9, 10);
        EXPECT_EQ(up.received, 25);
        EXPECT_EQ(down.received, 25);
    }
}

TWT_TEST(NeighboursAreToldOfAnOverlapOrStaggered)
{
    for (const std::string how : {"left", "staggered", "planned", "far"})
    {
        m_context = how;
        Study::Options options{1};
        const auto loss = CreateObject<MatrixPropagationLossModel>();
        loss->SetDefaultLoss(how == "far" ? 130 : 60);
        options.loss = loss;
        Study first(options);
        options.neighbour = &first;
        Study second(options);
        if (how == "staggered")
        {
            second.twt.StaggerPeriods();
        }
        const TwtGroup a = first.Start(how == "planned" ? 0 : 50)->GetSchedule().groups.at(0);
        const TwtGroup b = second.Start(how == "planned" ? 0 : 50)->GetSchedule().groups.at(0);
        EXPECT_EQ((b.offset - a.offset).GetMicroSeconds(),
                  how == "staggered" ? 5120
                  : how == "planned" ? 25600
                                     : 0);
        EXPECT_EQ(second.CountNotes("StaggerPeriods"), how == "left" ? 1 : 0);
    }
}

TWT_TEST(NotesGoToTheStandardErrorStream)
{
    std::ostringstream text;
    std::streambuf* earlier = std::cerr.rdbuf(text.rdbuf());
    Study study({1});
    study.twt.SetAttribute("PrintNotes", BooleanValue(true));
    study.twt.AddGroup(MilliSeconds(20), MilliSeconds(50), MicroSeconds(2000)); // rounded by 2.4%
    study.twt.AddGroup(MicroSeconds(30720), MilliSeconds(50), MicroSeconds(1100));
    study.Start();
    study.Run(Time(), Seconds(0.5));
    std::cerr.rdbuf(earlier);
    EXPECT_EQ(text.str(),
              TwtJoin("twt: note: AP ",
                      Mac48Address::ConvertFrom(study.ap->GetAddress()),
                      ": group 2 rounded for the air: duration 1.1 ms to 1.28 ms\n"));
}

TWT_TEST(AStationRoamsAndNegotiatesAnew)
{
    Study::Options options{1};
    const auto loss = CreateObject<MatrixPropagationLossModel>();
    loss->SetDefaultLoss(200);
    options.loss = loss;
    Study first(options);
    options.stations = 0;
    options.neighbour = &first;
    Study second(options);
    const auto ap = StaticCast<WifiNetDevice>(second.ap)->GetMac();
    ap->SetSsid(first.GetStation(0)->GetMac()->GetSsid());
    second.stations = first.stations;
    first.Start();
    const auto manager = second.Start(20);
    const auto setLoss = [&](const Study& bss, double db) {
        loss->SetLoss(bss.nodes.Get(0)->GetObject<MobilityModel>(),
                      first.nodes.Get(1)->GetObject<MobilityModel>(),
                      db);
    };
    setLoss(first, 60);
    Simulator::Schedule(Seconds(1), [&] {
        EXPECT(first.GetManager(0)->GetAgreement().value().periods.interval == MilliSeconds(50));
        setLoss(first, 200);
        setLoss(second, 60);
    });
    uint32_t received = 0;
    ap->TraceConnectWithoutContext(
        "MacRx",
        Callback<void, Ptr<const Packet>>([&received](Ptr<const Packet> packet) {
            received += packet->GetSize() > 700 ? 1 : 0;
        }));
    for (int i = 0; i < 20; ++i)
    {
        Simulator::Schedule(Seconds(3 + 0.04 * i), [&] {
            first.GetStation(0)->Send(Create<Packet>(777), ap->GetAddress(), 0x88b5);
        });
    }
    EXPECT_IN(first.Run(Seconds(3), Seconds(4)).front().radio.asleep, 0.95, 1);
    EXPECT_EQ(first.CountNotes("are dropped"), 0);
    EXPECT(manager->IsMember(0));
    EXPECT(first.GetManager(0)->GetAgreement().value().periods.interval == MilliSeconds(20));
    EXPECT_EQ(received, 20);
}

TWT_TEST(AStationUsesItsStreamsWhateverOthersHave)
{
    for (uint32_t weak : {0, 1})
    {
        Study study({2});
        const NetDeviceContainer devices(study.ap, study.stations);
        for (uint32_t i = 0; i + weak < 3; ++i)
        {
            const auto phy = StaticCast<WifiNetDevice>(devices.Get(i))->GetPhy();
            phy->SetNumberOfAntennas(2);
            phy->SetMaxSupportedTxSpatialStreams(2);
            phy->SetMaxSupportedRxSpatialStreams(2);
        }
        study.Start();
        const TwtTestFlow& flow = study.Send(0, {Seconds(1), MicroSeconds(300), 3400, 1400});
        study.Run(Seconds(1), Seconds(2));
        // A period carries at most 59 of these with each stream.
        EXPECT_IN(flow.received / 20.0, 90, 118);
    }
}

TWT_TEST(APlanFollowsTheLoadThatItLearns)
{
    // The first plan is for no load in particular.
    Study study({2});
    study.twt.PlanGroups();
    const auto manager =
        study.twt.Install(study.ap, study.stations, TwtStationProfile{"", 1, 0.05, 500, {}, {}});
    TwtGroup first;
    Simulator::Schedule(Seconds(1), [&] { first = manager->GetSchedule().groups.at(0); });
    for (uint32_t i = 0; i < 2; ++i)
    {
        study.Send(i, {Seconds(1), MicroSeconds(800), 3500, 1000});
    }
    study.Run(Seconds(1), Seconds(4));
    const TwtGroup learnt = study.GetManager(0)->GetAgreement().value().periods;
    EXPECT(learnt.interval != first.interval || learnt.duration != first.duration);
    for (const TwtTestFlow& flow : study.flows)
    {
        EXPECT_EQ(flow.received - flow.disorders, 3500);
    }
}

TWT_TEST(Ipv6IsCarriedAndItsHeaderIsPlannedFor)
{
    // Its packets fill each grant exactly, so one that is 20 bytes short would come back empty.
    TwtTestBss bss({2});
    Ipv6AddressHelper ip(Ipv6Address("2001:db8::"), Ipv6Prefix(64));
    const auto addresses = ip.Assign(NetDeviceContainer(bss.ap, bss.stations));
    const TwtTrafficHelper traffic(Inet6SocketAddress(addresses.GetAddress(0, 1), 7));
    const auto sink = StaticCast<TwtSink>(traffic.InstallSink(bss.nodes.Get(0)).Get(0));
    auto sources =
        traffic.Install(NodeContainer(bss.nodes.Get(1), bss.nodes.Get(2)), MakeCbr(900, 50, 300));
    sources.Start(Seconds(2.5));
    sources.Stop(Seconds(4.5));
    TwtAirWatch watch(bss.ap, bss.stations, bss.twt.Install(bss.ap, bss.stations));
    Simulator::Schedule(Seconds(3), [&watch] { watch.grants = watch.dataMpdus = 0; });
    bss.Run(Seconds(3), Seconds(5));
    EXPECT_EQ(sink->GetTimely(), 80);
    EXPECT_IN(watch.grants, 50, watch.dataMpdus);
    TwtStationProfile profile{"", 1, 0.05, 500, MakeCbr(900, 50, 300), {}};
    profile.ipv6 = true;
    EXPECT_EQ(profile.GetFlowSpec(0).packetSize, 920);
}

TWT_TEST(LegacyPowerSaveIsForStationsWithoutTwt)
{
    {
        Study study({1});
        TwtPowerSaveHelper().Install(study.ap, study.stations);
        EXPECT_REFUSED(study.Start(), "has a PowerSaveManager");
    }
    Study study({1});
    study.Start();
    EXPECT_REFUSED(TwtPowerSaveHelper().Install(study.ap, study.stations),
                   "has TWT or power save already");
    const auto stranger = study.AddStranger(WIFI_STANDARD_80211ax, true);
    TwtPowerSaveHelper().Install(study.ap, NetDeviceContainer(stranger->GetDevice(0)));
    TwtRadioMeter meter(StaticCast<WifiNetDevice>(stranger->GetDevice(0))->GetPhy(), Seconds(1));
    for (uint32_t i = 1; i < 3; ++i)
    {
        const auto node = i == 1 ? study.nodes.Get(1) : stranger;
        study.flows.emplace_back(node,
                                 study.nodes.Get(0),
                                 study.addresses.GetAddress(0),
                                 TwtTestFlow::Load{Seconds(1), MilliSeconds(40), 40});
        study.flows.emplace_back(study.nodes.Get(0),
                                 node,
                                 study.addresses.GetAddress(i),
                                 TwtTestFlow::Load{Seconds(1.3), MilliSeconds(40), 30});
    }
    EXPECT_IN(study.Run(Seconds(1), Seconds(3)).front().radio.asleep, 1.8, 2);
    EXPECT_IN(meter.Read().asleep, 1.6, 2);
    uint32_t received = 0;
    for (const TwtTestFlow& flow : study.flows)
    {
        received += flow.received;
    }
    EXPECT_EQ(received, 140);
}

TWT_TEST(AMonitorFollowsApplicationsOfAnyKind)
{
    TwtTestBss bss({2});
    bss.twt.Install(bss.ap, bss.stations);
    const TwtTestFlow up(bss.nodes.Get(1),
                         bss.nodes.Get(0),
                         bss.addresses.GetAddress(0),
                         {Seconds(1.1), MilliSeconds(10), 40});
    const TwtTestFlow down(bss.nodes.Get(0),
                           bss.nodes.Get(2),
                           bss.addresses.GetAddress(2),
                           {Seconds(1.1), MilliSeconds(10), 30});
    const auto sink = TwtTrafficHelper(InetSocketAddress(bss.addresses.GetAddress(0), 4999))
                          .InstallSink(bss.nodes.Get(0))
                          .Get(0);
    TwtMonitor withSink(bss.stations, sink, Seconds(1));
    TwtMonitor withOther(bss.stations, CreateObject<Application>(), Seconds(1));
    Simulator::Stop(Seconds(2));
    Simulator::Run();
    for (const auto& stats : {withSink.Finish(), withOther.Finish()})
    {
        EXPECT_EQ(stats[0].flow.generated, 40);
        EXPECT_EQ(stats[0].flow.Get(TwtOutcome::TIMELY), up.received);
        EXPECT_EQ(stats[1].flow.Get(TwtOutcome::TIMELY), 30);
        EXPECT(stats[1].infos.at(0).direction == TwtDirection::DOWNLINK);
    }
}

} // namespace

} // namespace ns3
