// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/frames/twt-qos-characteristics.h"
#include "../../model/planning/twt-individual-planner.h"
#include "../../model/planning/twt-plan-kind.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test-script.h"
#include "../support/twt-test.h"

#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/twt-network.h"
#include "ns3/twt-request-traffic.h"
#include "ns3/twt-video-traffic.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-plans");

std::vector<Time>
MakeTimes(const std::vector<double>& ms)
{
    std::vector<Time> times;
    times.reserve(ms.size());
    for (double each : ms)
    {
        times.push_back(MicroSeconds(std::llround(each * 1000)));
    }
    return times;
}

/// Equal stations on TGax's radio, with a link that carries the highest MCS.
TwtScenario
MakeScenario(uint32_t count, Ptr<TwtTraffic> traffic)
{
    TwtScenario scenario;
    scenario.fading = nullptr;
    scenario.loss = 72;
    scenario.radio.maxPower = 0.0316228;
    scenario.autoGroups = true;
    scenario.allocator =
        ObjectFactory("ns3::TwtAdaptiveAllocator", "Objective", StringValue("bursts"));
    scenario.duration = Seconds(2);
    TwtStationProfile profile;
    profile.traffic = traffic;
    profile.device = TwtDeviceProfile::Tgax();
    scenario.stations.assign(count, profile);
    return scenario;
}

/// A script whose AP plans for TGax's radios, of which it knows only a latency.
struct PlannedScript : TwtTestScript
{
    explicit PlannedScript(std::optional<Time> latency, uint32_t count = 1)
        : TwtTestScript({count})
    {
        twt.PlanGroups();
        twt.SetDevice(TwtDeviceProfile::Tgax());
        TwtStationProfile profile;
        profile.latency = latency;
        Install(0, profile);
    }

    const TwtTestFlow& Add(bool up, const TwtTestFlow::Load& load)
    {
        return flows.emplace_back(nodes.Get(up ? 1 : 0),
                                  nodes.Get(up ? 0 : 1),
                                  addresses.GetAddress(up ? 0 : 1),
                                  load);
    }
};

TWT_TEST(APeriodIsFittedToTheLatestOfItsBursts)
{
    // 100 ms apart, but for one that is 4 ms late and one that is missing
    const auto timing =
        TwtBurstTiming::Fit(MakeTimes({0, 100, 204, 300, 400, 600, 700, 800, 900, 1000}));
    EXPECT(timing.has_value());
    EXPECT_NEAR(timing.value_or(TwtBurstTiming()).period.GetSeconds(), 0.1, 1e-8);
    EXPECT_NEAR(timing.value_or(TwtBurstTiming()).start.GetSeconds(), 1.004, 1e-8);

    EXPECT(!TwtBurstTiming::Fit(MakeTimes({0, 100})));
    EXPECT(!TwtBurstTiming::Fit(MakeTimes({0, 100, 230, 300})));
    EXPECT(
        !TwtBurstTiming::Fit(MakeTimes({0, 20, 40, 200, 360, 380}))); // a call, with its silences
    EXPECT(TwtBurstTiming::Fit(MakeTimes({70}), MilliSeconds(100)).has_value());
}

TWT_TEST(PacketsThatComeTogetherAreOneBurst)
{
    TwtBurstHistory history;
    history.Add(Time(), 28); // as for ARP
    for (int burst = 0; burst < 4; ++burst)
    {
        for (int packet = 0; packet < 3; ++packet)
        {
            EXPECT_EQ(history.Add(MilliSeconds(500 + 20 * burst) + MicroSeconds(12 * packet), 1000),
                      packet == 0);
        }
    }
    EXPECT(history.GetTimes() == MakeTimes({500, 520, 540, 560}));
    EXPECT_EQ(history.GetMeanGap(), MilliSeconds(20));
    EXPECT_EQ(history.GetPacketSize(), 1000);
}

TWT_TEST(AServiceStartTimeFollowsTheMsduSize)
{
    TwtQosCharacteristics element;
    element.maxMsduSize = 0x0102;
    element.serviceStartTime = 0x03040506;
    Buffer buffer;
    buffer.AddAtStart(element.GetSerializedSize());
    auto out = buffer.Begin();
    element.Serialize(out);
    std::vector<uint8_t> bytes(buffer.GetSize());
    buffer.CopyData(bytes.data(), bytes.size());
    EXPECT_EQ(bytes.at(4), 0x06); // bits 9 and 10 of the Control Info
    EXPECT(std::vector<uint8_t>(bytes.begin() + 21, bytes.end()) ==
           std::vector<uint8_t>({2, 1, 6, 5, 4, 3}));
}

TWT_TEST(StationsTakeTurnsInTheOrderOfTheirBursts)
{
    TwtIndividualPlanner planner;
    planner.SetProblem(MakeScenario(3, MakeCbr(22500, 40, 40)).MakeProblem());
    std::vector<TwtIndividualPlanner::Seen> seen;
    for (const Time& start : MakeTimes({1005.5, 1005, 1020}))
    {
        seen.push_back({TwtBurstTiming{MilliSeconds(40), start}, {}});
    }
    const auto terms = planner.Plan(seen, Seconds(1));
    const auto getOffset = [&terms](uint32_t station) {
        return terms[station].front().offset.value_or(Time()).GetSeconds() * 1e3;
    };
    // Each waits for the millisecond that its radio takes to wake, and 50 us more.
    EXPECT_NEAR(getOffset(1), 6.05, 1e-3);
    EXPECT_NEAR(getOffset(2), 21.05, 1e-3);
    // The one ahead of it sends 15 subframes of 1,572 bytes at 143.4 Mb/s, which take 1.315 ms,
    // and its access takes 0.203 ms.
    EXPECT_NEAR(getOffset(0), 6.05 + 1.315 + 0.203, 0.01);
    EXPECT_EQ(terms[0].front().interval, MilliSeconds(40));

    seen[2].uplink = {MilliSeconds(40), MicroSeconds(1'059'950)};
    planner.Plan(seen, Seconds(1));
    EXPECT(!planner.HasChanged());
    seen[2].uplink = {MilliSeconds(40), MilliSeconds(1062)};
    planner.Plan(seen, Seconds(1));
    EXPECT(planner.HasChanged());
}

TWT_TEST(GroupsAreKeptForWhatOnlyTriggersCanDo)
{
    const auto findReason = [](const TwtScenario& scenario) {
        TwtIndividualPlanner planner;
        planner.SetProblem(scenario.MakeProblem());
        return planner.FindReasonForGroups(false);
    };
    // 200 accesses a second of 0.203 ms are 4% of the air for each station.
    EXPECT_EQ(findReason(MakeScenario(12, MakeCbr(200, 5, 5))), "");
    EXPECT(findReason(MakeScenario(24, MakeCbr(200, 5, 5))).find("share PPDUs") !=
           std::string::npos);

    // Each needs 1.52 ms in 40.
    TwtScenario scenario = MakeScenario(30, MakeCbr(22500, 40, 40));
    EXPECT_EQ(findReason(scenario), "");
    scenario.stations[1].weight = 2;
    EXPECT(findReason(scenario).find("weights") != std::string::npos);
    scenario.stations.resize(20);
    EXPECT_EQ(findReason(scenario), "");
    scenario.stations[1].averagePower = 1e-3; // it radiates 31.6 mW for 3.8% of the time
    EXPECT(findReason(scenario).find("power budget") != std::string::npos);
}

TWT_TEST(WhoeverTunesTriggersGetsThem)
{
    const auto isIndividual = [](const auto& tune) {
        TwtScenario scenario = MakeScenario(2, MakeCbr(1000, 40, 40));
        tune(scenario);
        return TwtStartsIndividual(scenario.MakeProblem(),
                                   *TwtSchedulePlanner::Make(scenario.planner, 0));
    };
    EXPECT(isIndividual([](auto& s) { s.allocator.Set("V", StringValue("1e4")); }));
    EXPECT(isIndividual([](auto& s) { s.planner.Set("Threads", StringValue("1")); }));
    EXPECT(!isIndividual([](auto& s) { s.allocator.Set("Urgency", StringValue("0.5")); }));
    EXPECT(!isIndividual([](auto& s) { s.allocator.Set("EnforceBudget", StringValue("0")); }));
    EXPECT(!isIndividual([](auto& s) { s.planner.Set("SleepWorth", StringValue("0.5")); }));
    EXPECT(!isIndividual([](auto& s) { s.planner.Set("Individual", StringValue("false")); }));
}

TWT_TEST(StationsKeepToTheListedPowers)
{
    const auto getPower = [](const std::vector<double>& levels) {
        TwtScenario scenario = MakeScenario(1, MakeCbr(15000, 40, 40));
        scenario.loss = 50; // which needs next to no power
        scenario.radio.maxPower = 0.1;
        scenario.radio.powerLevels = levels;
        const TwtRadioUse radio = TwtNetwork(scenario).Run().stations[0].stats.radio;
        return radio.radiated / radio.transmitting;
    };
    EXPECT_NEAR(getPower({0.1}), 0.1, 1e-4);
    EXPECT_NEAR(getPower({0.01, 0.1}), 0.01, 1e-5);
}

TWT_TEST(WithoutAdmissionNoBurstIsGivenUp)
{
    // They offer 16,000 packets a second, and the channel carries 10,300.
    TwtScenario scenario = MakeScenario(16, MakeCbr(45000, 30, 30));
    scenario.duration = Seconds(0.5);
    scenario.allocator.Set("Admission", StringValue("false"));
    double asleep = 0;
    for (const TwtStationResult& station : TwtNetwork(scenario).Run().stations)
    {
        asleep += station.stats.radio.asleep / 0.5 / 16;
    }
    // The queue for the channel grows until bursts expire, so each keeps its station awake for
    // most of the 30 ms until the next.
    EXPECT_IN(asleep, 0, 0.5);
}

TWT_TEST(ALatencyAloneGathersPacketsAndIsKept)
{
    PlannedScript script(MilliSeconds(500));
    const auto& up = script.Add(true, {Seconds(1), MilliSeconds(50), 200, 100});
    const auto stats = script.Run(Seconds(3), Seconds(11.6));
    EXPECT_EQ(up.received, 200);
    EXPECT_IN(up.worstDelay.GetSeconds(), 0.35, 0.5);
    // In 8.6 s there are 84 beacons, and 8 s of packets take 21 periods of 400 ms. Sent one by one,
    // they would take 160 wakings.
    EXPECT_IN(stats[0].radio.wakes, 84, 84 + 22);
}

TWT_TEST(TheManualsSensorWaitsForUpToFiveSeconds)
{
    TwtTestBss bss({1});
    const NetDeviceContainer apDevice(bss.ap);
    const NetDeviceContainer& staDevices = bss.stations;
    TwtHelper twt;
    twt.PlanGroups();
    TwtStationProfile sensor;
    sensor.latency = Seconds(5);
    twt.Install(apDevice.Get(0), staDevices, sensor);
    const TwtTestFlow up(bss.nodes.Get(1),
                         bss.nodes.Get(0),
                         bss.addresses.GetAddress(0),
                         {Seconds(1), Seconds(1), 20, 100});
    bss.Run(Seconds(1), Seconds(26));
    EXPECT_EQ(up.received, 20);
    // Some packet comes within a second after a period, and the next is 4.867 s later.
    EXPECT_IN(up.worstDelay.GetSeconds(), 3.8, 5);
}

TWT_TEST(APeriodicFlowWaitsOnlyForItsRadio)
{
    PlannedScript script(std::nullopt);
    const auto& up = script.Add(true, {Seconds(1), MilliSeconds(60), 50, 1000});
    script.Run(Seconds(1), Seconds(4.1));
    EXPECT_EQ(up.received, 50);
    // A millisecond to wake, and at worst a beacon and a report ahead of it
    EXPECT_IN(up.worstDelay.GetSeconds(), 0.001, 0.004);
    EXPECT_EQ(script.GetManager(0)->GetAgreement().value_or(TwtAgreement()).periods.interval,
              MilliSeconds(60));
}

TWT_TEST(AnIdleStationGoesBackToPowerSave)
{
    PlannedScript script(std::nullopt);
    script.Add(true, {Seconds(1), MilliSeconds(60), 20, 1000});
    script.Add(false, {Seconds(1), MilliSeconds(17), 70, 1000});
    const auto stats = script.Run(Seconds(4), Seconds(6.048));
    EXPECT_IN(stats[0].radio.wakes, 20, 21); // for the beacons alone
    const auto notes = script.manager->Audit();
    EXPECT(notes.size() == 1 && notes[0].find("left in power save") != std::string::npos);
}

TWT_TEST(ADeclaredCameraThatStopsIsNoLongerWokenFor)
{
    TwtTestScript script;
    script.twt.PlanGroups();
    script.twt.SetAllocator("ns3::TwtAdaptiveAllocator", "Objective", StringValue("bursts"));
    script.twt.SetDevice(TwtDeviceProfile::Tgax());
    script.AddTraffic(CreateObject<TwtVideoTraffic>(), Seconds(1)).Stop(Seconds(2));
    script.Install(0);
    Simulator::Schedule(Seconds(1.9), [&] {
        EXPECT_EQ(script.GetManager(0)->GetAgreement().value_or(TwtAgreement()).periods.interval,
                  MicroSeconds(33333));
    });
    EXPECT_IN(script.Run(Seconds(4), Seconds(6.048))[0].radio.wakes,
              20,
              21); // for the beacons alone
}

TWT_TEST(ADownlinkKeepsToItsLatencyOnALossyLink)
{
    for (double errors : {0.0, 0.1})
    {
        m_context = TwtJoin("errors ", errors);
        PlannedScript script(MilliSeconds(30));
        script.SetErrorRates(errors, Seconds(1));
        const auto& down = script.Add(false, {Seconds(1), MilliSeconds(13), 200, 1000});
        const auto stats = script.Run(Seconds(1), Seconds(3.8));
        EXPECT_EQ(down.received, 200);
        // A frame whose period was ended too soon by a loss waits for the next.
        EXPECT_IN(down.worstDelay.GetSeconds(), 0, errors > 0 ? 0.09 : 0.03);
        EXPECT_IN(stats[0].radio.asleep / 2.8, 0.85, 1);
    }
}

TWT_TEST(ATransferSuspendsTheAgreementsUntilItEnds)
{
    PlannedScript script(Seconds(1));
    const TwtTestTransfer transfer(script.nodes.Get(1),
                                   script.nodes.Get(0),
                                   script.addresses.GetAddress(0),
                                   Seconds(1),
                                   1'000'000);
    Simulator::Schedule(Seconds(1.05), [&] {
        EXPECT_EQ(script.GetManager(0)->GetSuspendedAgreements().size(), 1);
    });
    // Slow start alone takes eight round trips, which would be as many intervals of 866 ms.
    Simulator::Schedule(Seconds(1.6), [&] { EXPECT_EQ(transfer.received, 1'000'000); });
    const auto stats = script.Run(Seconds(2), Seconds(3));
    EXPECT_IN(stats[0].radio.asleep, 0.97, 1);
}

TWT_TEST(AnEchoServerIsNoTransfer)
{
    PlannedScript script(std::nullopt);
    const auto& echoes = script.Add(false, {Seconds(1), MilliSeconds(70), 40, 200, 0, true});
    // It wakes for 14 requests and 10 beacons a second, for under 2 ms each.
    EXPECT_IN(script.Run(Seconds(2), Seconds(4))[0].radio.asleep / 2, 0.95, 1);
    EXPECT_EQ(echoes.received, 40);
}

TWT_TEST(ThePlanLeavesAloneWhatTheUserHasChosen)
{
    PlannedScript script(MilliSeconds(200), 4);
    script.Add(true, {Seconds(1), MilliSeconds(20), 100, 100}); // so that the AP plans again
    Simulator::Schedule(Seconds(0.8), [&] {
        script.manager->Move(1, 0);
        script.manager->Teardown(2);
        script.GetManager(3)->RequestIndividual({MakeGroup(900, 70, 5), true, 0, false, false});
    });
    const auto stats = script.Run(Seconds(2), Seconds(3.4));
    EXPECT(script.GetManager(1)->GetGroupId().has_value());
    EXPECT(script.GetManager(2)->GetAgreements().empty());
    // Its own periods do not end early: 5.12 ms and a waking in 70, and the beacons
    EXPECT_IN(stats[3].radio.asleep / 1.4, 0.89, 1 - 6.12 / 70);
}

TWT_TEST(NobodyStarvesOrWaitsLongUnderOverload)
{
    for (bool declared : {true, false})
    {
        m_context = declared ? "declared" : "learnt";
        TwtScenario scenario = MakeScenario(16, MakeCbr(45000, 30, 30));
        scenario.declareNothing = !declared;
        scenario.duration = Seconds(4); // in less, the luck of the worst of 16 stations decides
        for (TwtStationProfile& station : scenario.stations)
        {
            station.latency = MilliSeconds(30);
        }
        double timely = 0;
        for (const TwtStationResult& station : TwtNetwork(scenario).Run().stations)
        {
            const TwtFlowStats& flow = station.stats.flow;
            timely += static_cast<double>(flow.timelyBurstPackets) / 4;
            EXPECT_IN(flow.timelyBurstPackets / static_cast<double>(flow.generated), 0.3, 1);
            // One that waited out each deadline would hardly sleep at all.
            EXPECT_IN(station.stats.radio.asleep / 4, 0.5, 1);
        }
        // 30 packets take 2.63 ms, and their access with RTS 0.28 ms: at most 10,300 a second.
        EXPECT_IN(timely, 0.88 * 10300, 10300 * 1.03);
    }
}

TWT_TEST(APeriodForRepliesDoesNotHoldUpTheirRequests)
{
    const auto request = CreateObjectWithAttributes<TwtRequestTraffic>("Bytes",
                                                                       UintegerValue(500),
                                                                       "Period",
                                                                       TimeValue(Seconds(2)),
                                                                       "Deadline",
                                                                       TimeValue(Seconds(1)),
                                                                       "ReplyBytes",
                                                                       UintegerValue(15000));
    request->SetStart(MilliSeconds(100));
    TwtScenario scenario = MakeScenario(3, request);
    scenario.server = TwtServer();
    scenario.listenInterval = 20; // so that no TIM comes to the rescue
    scenario.duration = Seconds(20);
    for (TwtStationProfile& station : scenario.stations)
    {
        station.moreTraffic = {request->MakeReverseFlow()};
    }
    for (const TwtStationResult& station : TwtNetwork(scenario).Run().stations)
    {
        EXPECT_EQ(station.stats.flows.back().Get(TwtOutcome::TIMELY), 10 * 10);
    }
}

TWT_TEST(DeadlinesOfAMinuteGetIntervalsOfManySeconds)
{
    TwtScenario scenario = MakeScenario(20, MakeCbr(100, 60000, 60000));
    scenario.listenInterval = 586;
    for (const TwtGroup& group : scenario.Plan().groups)
    {
        EXPECT_IN(group.interval.GetSeconds(), 5, 60);
    }
}

} // namespace

} // namespace ns3
