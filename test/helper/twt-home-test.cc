// SPDX-License-Identifier: GPL-2.0-only

#include "../../helper/twt-arp.h"
#include "../support/twt-test-bss.h"
#include "../support/twt-test-flow.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/mobility-model.h"
#include "ns3/simulator.h"
#include "ns3/twt-power-save-helper.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

#include <array>
#include <list>

namespace ns3
{

// A home network as users build it: fading, fixed rates, a bridge, downloads beside sensors.

namespace
{

TwtTestSuite g_suite("twt-home");

struct Home : TwtTestBss
{
    explicit Home(const Options& options)
        : TwtTestBss(options)
    {
        ResetHelper();
    }

    /// Between two nodes, of which the AP is 0.
    const TwtTestFlow& Send(uint32_t from, uint32_t to, const TwtTestFlow::Load& load)
    {
        return flows.emplace_back(nodes.Get(from), nodes.Get(to), addresses.GetAddress(to), load);
    }

    std::list<TwtTestFlow> flows;
};

/// A mean loss, and Nakagami fading that is new for each frame.
TwtTestBss::Options
MakeFading(double loss)
{
    const auto mean = CreateObject<MatrixPropagationLossModel>();
    mean->SetDefaultLoss(loss);
    const auto fading = CreateObject<NakagamiPropagationLossModel>();
    fading->AssignStreams(900);
    mean->SetNext(fading);
    TwtTestBss::Options options{1};
    options.loss = mean;
    return options;
}

const TwtTestFlow::Load CALL{Seconds(1.2), MilliSeconds(20), 150, 160, 6};

TWT_TEST(AConstantRateIsUsedInFullForAsLongAsStockCanUseIt)
{
    for (double loss : {88.0, 90.0, 90.5, 91.0, 91.5})
    {
        m_context = TwtJoin(loss, " dB");
        std::array<uint32_t, 2> received{};
        for (bool withTwt : {false, true})
        {
            TwtTestBss::Options options{1};
            options.rateManager = "ns3::ConstantRateWifiManager";
            Home home(options);
            home.SetLoss(0, loss);
            home.twt.AddGroup(Time(), MilliSeconds(50), MilliSeconds(10));
            if (withTwt)
            {
                home.twt.Install(home.ap, home.stations);
            }
            // At MCS 5 these take two thirds of the periods.
            const auto& flow = home.Send(0, 1, {Seconds(1), MicroSeconds(1500), 600, 1400});
            Simulator::Stop(Seconds(2));
            Simulator::Run();
            received.at(withTwt ? 1 : 0) = flow.received;
        }
        EXPECT_IN(received[0], 595, 600); // ARP drops a few
        EXPECT_EQ(received[1], 600);
    }
}

TWT_TEST(TriggersDoNotSlowAStreamOfBroadcasts)
{
    // At 6 Mb/s these take 0.6 of the air, and their copies a tenth.
    Home home({2});
    home.twt.AddGroup(Time(), MilliSeconds(50), MilliSeconds(20));
    home.twt.Install(home.ap, home.stations);
    const TwtTestFlow flow(home.nodes.Get(0),
                           home.nodes.Get(1),
                           Ipv4Address::GetBroadcast(),
                           {Seconds(1), MicroSeconds(1500), 1500});
    home.Send(2, 0, {Seconds(1), MilliSeconds(20), 110});
    home.Run(Seconds(1), Seconds(3.4));
    EXPECT_EQ(flow.received, 1500);
    // Two intervals, and the 0.6 of a beacon interval for which the broadcasts follow each DTIM
    EXPECT_IN(flow.worstDelay.GetSeconds(), 0, 0.1 + 0.6 * 0.1024);
}

TWT_TEST(ACallOnAWeakFadingLinkArrivesWithinTwoIntervals)
{
    // Frames arrive at -75 dBm in the mean, and one in ten below the -82 that is detected.
    Home home(MakeFading(91));
    home.twt.AddGroup(Time(), MilliSeconds(20), MilliSeconds(10));
    uint32_t drops = 0;
    home.twt.Install(home.ap, home.stations)
        ->TraceConnectWithoutContext("Drop",
                                     Callback<void, Ptr<const Packet>, TwtOutcome>(
                                         [&drops](Ptr<const Packet>, TwtOutcome) { ++drops; }));
    home.Send(0, 1, CALL);
    home.Send(1, 0, CALL);
    home.Run(Seconds(1), Seconds(5));
    for (const TwtTestFlow& flow : home.flows)
    {
        EXPECT_EQ(flow.received, 150);
        EXPECT_IN(flow.worstDelay.GetSeconds(), 0, 0.05);
    }
    EXPECT_EQ(drops, 0);
}

TWT_TEST(AStationThatHasSeemedOutOfReachIsStillServed)
{
    // Frames arrive at -77 dBm in the mean. Fades often take the estimate below the -82 that is
    // detected, and now and then the payload of a TB PPDU below the sensitivity.
    for (const char* allocator : {"ns3::TwtAdaptiveAllocator", "ns3::TwtDppAllocator"})
    {
        m_context = allocator;
        Home home(MakeFading(93));
        home.twt.SetAllocator(allocator);
        home.twt.AddGroup(Time(), MilliSeconds(25), MilliSeconds(20));
        home.twt.Install(home.ap, home.stations);
        const TwtTestFlow& flow = home.Send(1, 0, {Seconds(2), MilliSeconds(10), 1500, 100});
        home.Run(Seconds(1), Seconds(18));
        EXPECT_IN(flow.received, 1490, 1500);
    }
}

TWT_TEST(PowerSaveKeepsPollingThroughFadesAndLongPreambles)
{
    for (uint8_t streams : {1, 4})
    {
        m_context = TwtJoin(+streams, " streams");
        TwtTestBss::Options options = MakeFading(86);
        options.streams = streams;
        options.rateManager = "ns3::ConstantRateWifiManager";
        options.dataMode = "HeMcs1";
        Home home(options);
        TwtPowerSaveHelper().Install(home.ap, home.stations);
        // An ARP Request that fades would cost a second of the call.
        Simulator::Schedule(Seconds(1.1),
                            &TwtAddArpEntries,
                            PeekPointer(home.stations.Get(0)),
                            PeekPointer(home.ap));
        const TwtTestFlow& down = home.Send(0, 1, CALL);
        home.Send(1, 0, CALL);
        const auto stats = home.Run(Seconds(1.2), Seconds(4.7));
        EXPECT_IN(down.received, 146, 150);
        EXPECT_IN(stats.front().radio.asleep / 3.5,
                  0.8,
                  1); // 100 exchanges a second, of under 2 ms
    }
}

TWT_TEST(AConstantRateHoldsInBothDirections)
{
    // An MCS has so many bits in each 14.4 us on 242 tones. A packet takes 1,472 bytes, the periods
    // half the time, and preambles and BlockAcks up to a fifth of that.
    for (const auto& [mode, bits] : {std::pair{"HeMcs0", 117}, {"HeMcs4", 702}})
    {
        for (bool up : {true, false})
        {
            m_context = TwtJoin(mode, up ? ", up" : ", down");
            TwtTestBss::Options options{1};
            options.rateManager = "ns3::ConstantRateWifiManager";
            options.dataMode = mode;
            Home home(options);
            home.twt.AddGroup(Time(), MicroSeconds(51200), MicroSeconds(25600));
            const auto manager = home.twt.Install(home.ap, home.stations);
            std::set<int> used;
            manager->TraceConnectWithoutContext(
                up ? "Allocation" : "DownlinkAllocation",
                Callback<void, const TwtAllocationRecord&>(
                    [&used](const TwtAllocationRecord& grant) { used.insert(grant.mcs); }));
            const TwtTestFlow& flow =
                home.Send(up ? 1 : 0, up ? 0 : 1, {Seconds(1), MicroSeconds(250), 4096, 1400});
            home.Run(Seconds(1), Seconds(2.024));
            EXPECT_IN(flow.received / (0.512 * bits / 14.4e-6 / 8 / 1472), 0.8, 1);
            EXPECT(used == std::set{mode[5] - '0'});
        }
    }
}

TWT_TEST(EveryErrorModelJudgesMultiUserPpdus)
{
    for (const char* model : {"ns3::YansErrorRateModel", "ns3::NistErrorRateModel"})
    {
        m_context = model;
        TwtTestBss::Options options{1};
        options.errorModel = model;
        Home home(options);
        home.twt.AddGroup(Time(), MilliSeconds(50), MilliSeconds(5));
        home.twt.Install(home.ap, home.stations);
        const TwtTestFlow& flow =
            home.Send(1, 0, {Seconds(1), MilliSeconds(20), 20, 1400, 0, true});
        home.Run(Seconds(1), Seconds(1.6));
        EXPECT_EQ(flow.received, 20);
    }
}

TWT_TEST(SensorsSleepThroughTheDownloadOfAnother)
{
    Home home({3});
    home.twt.AddGroup(Time(), MilliSeconds(50), MilliSeconds(40));
    home.twt.Install(home.ap, home.stations);

    home.Send(0, 3, {Seconds(1), MicroSeconds(100), 10000, 1400});
    const TwtTestFlow& reports = home.Send(1, 0, {Seconds(1), MilliSeconds(190), 5, 64});
    const auto stats = home.Run(Seconds(1), Seconds(2));
    // A poll and a frame with EOSP take under 1 ms in 50, and a report waits for at most two PPDUs.
    EXPECT_IN(stats[1].radio.asleep, 0.96, 1);
    EXPECT_IN(stats[0].radio.asleep, 0.9, 1);
    EXPECT_EQ(reports.received, 5);
}

TWT_TEST(AWindowOfTcpFitsWhatTheApHolds)
{
    // 2 MB in flight are 1,448 segments, which stock Wi-Fi keeps in its queue disc.
    Home home({1});
    home.twt.AddGroup(Time(), MilliSeconds(50), MilliSeconds(40));
    home.twt.Install(home.ap, home.stations);
    const TwtTestFlow& window = home.Send(0, 1, {Seconds(1), MicroSeconds(10), 1448, 1448});
    home.Run(Seconds(1), Seconds(1.5));
    EXPECT_EQ(window.received, 1448);
}

TWT_TEST(AHostBehindABridgeReachesSleepersWithoutArp)
{
    // ARP gives up after three seconds, and so before these stations wake again.
    TwtTestBss::Options options{3};
    options.bridged = true;
    Home home(options);
    const Ptr<Node> server = home.AddWiredHost();
    home.twt.AddGroup(Time(), Seconds(5), MilliSeconds(10));
    home.twt.Install(home.ap, home.stations);
    for (uint32_t i = 1; i <= 3; ++i)
    {
        home.flows.emplace_back(server,
                                home.nodes.Get(i),
                                home.addresses.GetAddress(i),
                                TwtTestFlow::Load{Seconds(1.5), MilliSeconds(500), 6, 64, 0, true});
    }
    home.Run(Seconds(1), Seconds(11.5));
    for (const TwtTestFlow& flow : home.flows)
    {
        EXPECT_EQ(flow.received, 6);
    }
}

TWT_TEST(AsManyIndividualAgreementsAreMadeAsFit)
{
    // Nineteen periods of 5.12 ms fit 100 ms, but the times that are asked for leave gaps.
    Home home({24});
    home.twt.SetAttribute("Broadcast", BooleanValue(false));
    const auto manager = home.twt.Install(home.ap, home.stations);
    for (uint32_t i = 0; i < 24; ++i)
    {
        home.GetManager(i)->RequestIndividual(
            {{MilliSeconds(1000 + 7 * i % 100), MilliSeconds(100), MilliSeconds(5)}});
    }
    home.Run(Seconds(1), Seconds(5));
    std::vector<TwtGroup> periods;
    for (uint32_t i = 0; i < 24; ++i)
    {
        if (const auto agreement = home.GetManager(i)->GetAgreement())
        {
            EXPECT(agreement->HasSameTerms(manager->GetAgreement(i).value()));
            for (const TwtGroup& other : periods)
            {
                EXPECT(!TwtFindClash(other, agreement->periods));
            }
            periods.push_back(agreement->periods);
        }
    }
    EXPECT_EQ(periods.size(), 19);
}

TWT_TEST(StationsThatDeclareNothingAreSpreadByTheGroupsTime)
{
    Home home({9});
    home.twt.AddGroup(Time(), Seconds(1), MicroSeconds(10240));
    home.twt.AddGroup(MilliSeconds(300), Seconds(1), MicroSeconds(10240));
    home.twt.AddGroup(MilliSeconds(600), Seconds(1), MicroSeconds(20480));
    NetDeviceContainer early;
    for (uint32_t i = 0; i < 8; ++i)
    {
        early.Add(home.stations.Get(i));
    }
    const auto manager = home.twt.Install(home.ap, early);
    const auto count = [&manager](uint32_t group) {
        return std::count(manager->GetPlan().partition.begin(),
                          manager->GetPlan().partition.end(),
                          group);
    };
    EXPECT(count(0) == 2 && count(1) == 2 && count(2) == 4);
    home.twt.Add(home.ap, home.stations.Get(8));
    EXPECT_EQ(count(2), 5); // 20.48 / 5 is more than 10.24 / 3
}

TWT_TEST(ThePlanLearnsTheLoadOfAStationThatComesLate)
{
    Home home({2});
    home.twt.SetAllocator("ns3::TwtAdaptiveAllocator");
    home.twt.PlanGroups();
    TwtStationProfile sensor;
    sensor.traffic = MakeCbr(100, 1000, 1000);
    const auto manager =
        home.twt.Install(home.ap, NetDeviceContainer(home.stations.Get(0)), sensor);
    home.Measure(Seconds(1));
    const auto getInterval = [&manager](uint32_t station) {
        return manager->GetSchedule()
            .groups[manager->GetPlan().partition[station]]
            .interval.GetSeconds();
    };
    EXPECT_IN(getInterval(0), 0.1, 1);
    Simulator::Schedule(Seconds(1.1), [&] { home.twt.Add(home.ap, home.stations.Get(1)); });
    home.Send(2, 0, {Seconds(1.5), MilliSeconds(2), 2000, 1400});
    Simulator::Stop(Seconds(5.5));
    Simulator::Run();
    EXPECT_IN(getInterval(1), 0, 0.057); // the wait that a learnt load is planned for
}

TWT_TEST(NodesInOnePlaceAreServedAtTheLossThatTheirChannelApplies)
{
    // From ns-3.43 on, it applies none.
    Home home({1});
    home.nodes.Get(1)->GetObject<MobilityModel>()->SetPosition({0, 0, 0});
    home.SetLoss(0, 85);
    home.twt.AddGroup(Time(), MilliSeconds(50), MilliSeconds(5));
    home.twt.Install(home.ap, home.stations);
    const TwtTestFlow& up = home.Send(1, 0, CALL);
    const TwtTestFlow& down = home.Send(0, 1, CALL);
    home.Run(Seconds(1), Seconds(4.4));
    EXPECT_EQ(up.received + down.received, 2 * CALL.count);
}

TWT_TEST(AChannelOfOneSpectrumModelIsRefused)
{
    TwtTestBss::Options options{1};
    options.spectrumChannel = "ns3::SingleModelSpectrumChannel";
    Home home(options);
    EXPECT_REFUSED(home.twt.Install(home.ap, home.stations), "use a MultiModelSpectrumChannel");
}

TWT_TEST(ThePlanCountsEachStationsOwnListenInterval)
{
    // Waking for every beacon takes this device 1.3% of the time, and for every tenth 0.13%.
    for (uint32_t firstListens : {1, 10})
    {
        Home home({2});
        home.twt.SetAllocator("ns3::TwtAdaptiveAllocator");
        home.twt.SetDevice(TwtDeviceProfile::Tgax());
        home.twt.PlanGroups("MaxAwake", DoubleValue(0.012));
        home.twt.SetStationAttribute("ListenInterval", UintegerValue(firstListens));
        const auto manager = home.twt.Install(home.ap, NetDeviceContainer(home.stations.Get(0)));
        home.twt.SetStationAttribute("ListenInterval", UintegerValue(10));
        home.twt.Add(home.ap, home.stations.Get(1));
        if (firstListens == 1)
        {
            EXPECT_REFUSED(manager->Prepare(), "listen interval");
        }
        else
        {
            EXPECT_EQ(manager->GetSchedule().groups.size(), 1);
        }
    }
}

TWT_TEST(ALateStationWithFewerStreamsLowersTheLargestPacket)
{
    TwtTestBss::Options options{2};
    options.streams = 2;
    Home home(options);
    home.GetStation(1)->GetPhy()->SetMaxSupportedTxSpatialStreams(1);
    home.twt.SetAttribute("RuTones", UintegerValue(26));
    home.twt.AddGroup(Time(), MilliSeconds(50), MilliSeconds(5));
    TwtStationProfile profile;
    profile.traffic = MakeCbr(200, 100, 100);
    home.twt.Install(home.ap, NetDeviceContainer(home.stations.Get(0)), profile)->Prepare();
    const auto send = [&home](uint32_t payload) {
        home.GetStation(0)->GetMac()->NotifyTx(Create<Packet>(payload + 36)); // UDP, IP and LLC
    };
    send(2000);
    home.twt.Add(home.ap, home.stations.Get(1), profile);
    send(1100); // 200 bits in each of 45 to 60 symbols
    EXPECT_REFUSED(send(1501), "no grant can carry");
}

} // namespace

} // namespace ns3
