// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-air-watch.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/boolean.h"
#include "ns3/qos-txop.h"
#include "ns3/simulator.h"
#include "ns3/twt-bernoulli-traffic.h"
#include "ns3/twt-network.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

#include <numeric>

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-air");

/// A scenario's run in the packet engine, under watch.
struct WatchedRun
{
    explicit WatchedRun(const TwtScenario& scenario)
        : network(scenario),
          watch(network.GetAp(), network.GetStations(), network.GetManager())
    {
    }

    TwtNetwork network;
    TwtAirWatch watch;
};

uint64_t
Count(const TwtResults& results, TwtOutcome outcome)
{
    return std::accumulate(results.stations.begin(),
                           results.stations.end(),
                           uint64_t{0},
                           [outcome](uint64_t sum, const auto& station) {
                               return sum + station.stats.flow.Get(outcome);
                           });
}

TwtScenario
MakePaperScenario(Time duration)
{
    TwtScenario scenario;
    scenario.AddMixedLoad(8);
    scenario.duration = duration;
    return scenario;
}

/// One station with given bursts, in periods of 4 ms every 32 ms, on a clean channel.
TwtScenario
MakeLoneScenario(Ptr<TwtTraffic> traffic, uint32_t buffer)
{
    TwtScenario scenario;
    scenario.fading = nullptr;
    scenario.duration = MilliSeconds(200);
    scenario.groups = {{MicroSeconds(10240), MilliSeconds(32), MicroSeconds(4352)}};
    scenario.stations = {{"", 1, 0.05, buffer, traffic, {}}};
    return scenario;
}

TWT_TEST(ThePapersScenarioKeepsTheRules)
{
    const TwtScenario scenario = MakePaperScenario(Seconds(3));
    WatchedRun run(scenario);
    const TwtResults results = run.network.Run();
    EXPECT_EQ(run.watch.GetViolations(), "");
    // Each station asks for group 1, and those of the others are dictated theirs.
    const auto& partition = run.network.GetManager()->GetPlan().partition;
    const auto others = 8 - std::count(partition.begin(), partition.end(), 0);
    std::map<std::string, int64_t> commands;
    std::istringstream dialog(run.watch.dialog);
    for (std::string command; dialog >> command;)
    {
        ++commands[command];
    }
    EXPECT(commands ==
           decltype(commands)(
               {{"Request", 8}, {"Dictate", others}, {"Demand", others}, {"Accept", 8}}));
    // Cameras and robots keep group 1 busy in each of its 7 blocks, in all 100 periods. The sensors
    // have group 3, whose 34 periods each need a poll, and 120 packets a trigger at most.
    EXPECT(partition == TwtPartition({0, 0, 0, 2, 2, 2, 0, 0}));
    std::array<uint32_t, 3> periods{};
    std::array<uint32_t, 3> basicTriggers{};
    for (const auto& [key, period] : run.watch.periods)
    {
        ++periods.at(key.first);
        basicTriggers.at(key.first) += period.basicTriggers;
        EXPECT_IN(period.basicTriggers, 0, key.first == 0 ? 7 : 5);
        EXPECT(period.polls > 0 || key.first == 0);
    }
    EXPECT_EQ(TwtJoin(periods[0], " ", periods[1], " ", periods[2]), "100 0 34");
    EXPECT_IN(basicTriggers[0], 650, 700);
    EXPECT_IN(basicTriggers[2], 40, 120);
    EXPECT_IN(run.watch.polls, 34, 1.1 * 134); // about one in each period
    EXPECT_EQ(run.watch.answers, run.watch.grants);
    EXPECT_EQ(run.watch.edcaData, 0);
    EXPECT_IN(run.watch.worstSnrError, 0, 0.01);
    EXPECT_IN(1.0 * run.watch.receivedMpdus / run.watch.dataMpdus, 0.99, 1);
    EXPECT_EQ(Count(results, TwtOutcome::LATE) + Count(results, TwtOutcome::LOST), 0);

    const TwtResults slotted = scenario.RunSlotted(run.network.GetManager()->GetPlan());
    EXPECT_NEAR(slotted.GetTimelyRate(false) / results.GetTimelyRate(false), 1, 0.1);
    for (uint32_t i = 0; i < 8; ++i)
    {
        const TwtStationResult& station = results.stations[i];
        const TwtFlowStats& flow = station.stats.flow;
        uint64_t total = 0;
        for (TwtOutcome outcome : TWT_OUTCOMES)
        {
            total += flow.Get(outcome);
        }
        EXPECT_EQ(total, flow.generated);
        EXPECT_EQ(flow.generated, slotted.stations[i].stats.flow.generated);
        const auto queue = StaticCast<WifiNetDevice>(run.network.GetStations().Get(i))
                               ->GetMac()
                               ->GetQosTxop(AC_BE)
                               ->GetWifiMacQueue();
        EXPECT_NEAR(flow.Get(TwtOutcome::QUEUED),
                    static_cast<double>(queue->GetCurrentSize().GetValue()),
                    1); // one may be on the air
        EXPECT_NEAR(station.stats.radio.radiated, run.watch.radiated[i], 1e-5);
        // At most its periods, and under 1 ms for each beacon
        const TwtGroup& group = results.groups[station.group];
        const double duty = group.duration.GetSeconds() / group.interval.GetSeconds();
        EXPECT_IN(results.GetAwakeFraction(station),
                  duty * (station.profile.name == "camera" ? 0.85 : 0.3),
                  duty + 0.01);
        EXPECT_EQ(station.stats.disassociations, 0);
    }
}

TWT_TEST(ASleepingRadioHearsNothing)
{
    TwtScenario scenario = MakePaperScenario(Seconds(1));
    scenario.grouping = ObjectFactory("ns3::TwtRoundRobinGrouping");
    WatchedRun run(scenario);
    const TwtGroup own = run.network.GetManager()->GetSchedule().groups[2];
    uint32_t inside = 0;
    uint32_t outside = 0;
    uint32_t beacons = 0;
    StaticCast<WifiNetDevice>(run.network.GetStations().Get(7))
        ->GetPhy()
        ->TraceConnectWithoutContext(
            "PhyRxEnd",
            Callback<void, Ptr<const Packet>>([&](Ptr<const Packet> packet) {
                if (WifiMacHeader header;
                    Simulator::Now() > run.network.GetStart() && packet->PeekHeader(header) > 0)
                {
                    ++(header.IsBeacon()                ? beacons
                       : own.Contains(Simulator::Now()) ? inside
                                                        : outside);
                }
            }));
    run.network.Run();
    EXPECT_IN(beacons, 9, 10);
    EXPECT_IN(inside, 50, 200);
    // Of the other groups' 500 frames, only those that a beacon had to wait for
    EXPECT_IN(outside, 0, beacons);
    EXPECT_EQ(run.watch.GetViolations(), "");
}

TWT_TEST(DeadlinesAndTheBufferByHand)
{
    // Periods start at 10.24 + 32 k ms and carry four packets, the first by 1.1 ms.
    WatchedRun run(
        MakeLoneScenario(MakeBursts({{0, 9}, {15, 2}, {54.8, 2}, {100, 3}, {195, 2}}, 20), 6));
    const TwtFlowStats flow = run.network.Run().stations[0].stats.flow;
    EXPECT_EQ(flow.Get(TwtOutcome::TIMELY), 4 + 3);
    // The first burst loses 3 to the buffer. The third could leave at 74.24 ms, but not arrive
    // by 74.8.
    EXPECT_EQ(flow.Get(TwtOutcome::OVERFLOWED), 3);
    EXPECT_EQ(flow.Get(TwtOutcome::EXPIRED), 2 + 2 + 2);
    EXPECT_EQ(flow.Get(TwtOutcome::QUEUED), 2);
    EXPECT_EQ(flow.timelyBursts, 1);
    EXPECT_EQ(run.watch.blockAckRequests, 0);
    EXPECT_EQ(run.watch.GetViolations(), "");
}

TWT_TEST(AFullBufferDropsItsOldest)
{
    std::vector<std::string> ends;
    const auto note = [&ends](const TwtPacketRecord& record) {
        ends.push_back(TwtJoin(record.burst, TwtGetName(record.outcome)));
    };
    TwtNetwork(MakeLoneScenario(MakeBursts({{0, 1}, {1, 1}, {2, 1}}, 100), 2), {{}, note}).Run();
    EXPECT(ends == std::vector<std::string>({"0overflow", "1timely", "2timely"}));
}

TWT_TEST(ErrorsAndExpiryDoNotStallBlockAck)
{
    // At this threshold the error model loses a third of the packets, and most expire.
    TwtScenario scenario = MakeLoneScenario(CreateObject<TwtVideoTraffic>(), 500);
    scenario.radio.maxErrorRate = 0.5;
    scenario.loss = 100;
    scenario.duration = Seconds(8);
    WatchedRun run(scenario);
    const TwtResults results = run.network.Run();
    EXPECT_IN(1.0 * run.watch.receivedMpdus / run.watch.dataMpdus, 0.55, 0.75);
    // All that the PHY received reached the sink in time, and nothing hit a retry limit.
    EXPECT_NEAR(Count(results, TwtOutcome::TIMELY), run.watch.receivedMpdus, 1.0);
    EXPECT_IN(run.watch.receivedMpdus, 350, 700);
    EXPECT_EQ(Count(results, TwtOutcome::LOST), 0);
    EXPECT_IN(run.watch.blockAckRequests, 1, 150);
    EXPECT_EQ(run.watch.GetViolations(), "");
}

TWT_TEST(EveryAllocatorKeepsTheRulesAndTheBudget)
{
    for (const ObjectFactory& allocator :
         {ObjectFactory("ns3::TwtDppAllocator"),
          ObjectFactory("ns3::TwtGreedyAllocator"),
          ObjectFactory("ns3::TwtGreedyAllocator", "BufferAware", BooleanValue(false)),
          ObjectFactory("ns3::TwtRoundRobinAllocator")})
    {
        m_context = TwtJoin(allocator);
        TwtScenario scenario;
        scenario.duration = Seconds(5);
        scenario.allocator = allocator;
        scenario.groups = {MakeGroup(0, 40, 4)};
        scenario.stations.assign(3, {"", 1, 0.002, 50, CreateObject<TwtBernoulliTraffic>(), {}});
        scenario.stations[0].averagePower = 0.0005;
        WatchedRun run(scenario);
        const TwtResults results = run.network.Run();
        EXPECT_EQ(run.watch.GetViolations(), "");
        const bool dpp = allocator.GetTypeId().GetName() == "ns3::TwtDppAllocator";
        for (uint32_t i = 0; i < 3; ++i)
        {
            EXPECT_IN(run.watch.radiated[i] / 5 / scenario.stations[i].averagePower,
                      dpp ? 0.9 : 0.1,
                      1.02);
        }
    }
}

TWT_TEST(OtherBandsWidthsAndRus)
{
    const std::tuple<WifiPhyBand, uint16_t, uint32_t> radios[] = {{WIFI_PHY_BAND_2_4GHZ, 20, 26},
                                                                  {WIFI_PHY_BAND_2_4GHZ, 20, 242},
                                                                  {WIFI_PHY_BAND_2_4GHZ, 40, 106},
                                                                  {WIFI_PHY_BAND_5GHZ, 20, 106},
                                                                  {WIFI_PHY_BAND_5GHZ, 40, 26},
                                                                  {WIFI_PHY_BAND_5GHZ, 80, 26},
                                                                  {WIFI_PHY_BAND_5GHZ, 80, 242},
                                                                  {WIFI_PHY_BAND_5GHZ, 80, 996},
                                                                  {WIFI_PHY_BAND_6GHZ, 20, 52},
                                                                  {WIFI_PHY_BAND_6GHZ, 160, 484},
                                                                  {WIFI_PHY_BAND_5GHZ, 160, 1992}};
    for (const auto& [band, width, tones] : radios)
    {
        m_context = TwtJoin(band, ", ", width, " MHz, ", tones, " tones");
        TwtScenario scenario;
        std::tie(scenario.radio.band, scenario.radio.width, scenario.radio.ruTones) =
            std::tie(band, width, tones);
        scenario.duration = MilliSeconds(100);
        scenario.groups = {MakeGroup(0, 8, 6)};
        scenario.block = MilliSeconds(tones == 26 ? 2 : 1);
        scenario.fading = Create<TwtDiscreteChannel>(std::vector{10.0, 3.0, 0.001});
        scenario.stations.assign(width == 20 ? 9 : 4,
                                 {"", 1, 1, 50, CreateObject<TwtBernoulliTraffic>(), {}});
        WatchedRun run(scenario);
        const TwtResults results = run.network.Run();
        EXPECT_EQ(run.watch.GetViolations(), "");
        EXPECT_IN(run.watch.worstSnrError, 0, 0.3);
        EXPECT_IN(1.0 * run.watch.receivedMpdus / run.watch.dataMpdus, 0.97, 1);
        // With a single RU, every poll is an exchange of its own and most reports are old.
        EXPECT_IN(results.GetTimelyRate(false) /
                      scenario.RunSlotted(scenario.Plan()).GetTimelyRate(false),
                  scenario.radio.GetLayout().count > 1 ? 0.8 : 0.6,
                  1.05);
    }
}

} // namespace

} // namespace ns3
