// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-air-watch.h"
#include "../support/twt-test-bss.h"
#include "../support/twt-test-flow.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/boolean.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/twt-network.h"
#include "ns3/twt-radio.h"

namespace ns3
{

// The adaptive allocator and the planner when only whole bursts count.

namespace
{

TwtTestSuite g_suite("twt-bursts");

ObjectFactory
MakeAllocator()
{
    return ObjectFactory("ns3::TwtAdaptiveAllocator", "Objective", StringValue("bursts"));
}

TwtScenario
MakeScenario()
{
    TwtScenario scenario;
    scenario.fading = nullptr;
    scenario.radio.maxPower = 0.03;
    scenario.duration = Seconds(1);
    scenario.groups = {{Time(), MicroSeconds(4096), MicroSeconds(4096)}};
    scenario.allocator = MakeAllocator();
    return scenario;
}

void
AddStations(TwtScenario& scenario, std::size_t count, Ptr<TwtTraffic> traffic)
{
    TwtStationProfile station{"", 1, 0.05, 500, traffic, {}};
    station.device = TwtDeviceProfile::Tgax();
    scenario.stations.insert(scenario.stations.end(), count, station);
}

TwtResults
Simulate(const TwtScenario& scenario, bool slotted)
{
    return slotted ? scenario.RunSlotted(scenario.Plan()) : TwtNetwork(scenario).Run();
}

TWT_TEST(OfBurstsThatCannotAllBeOnTimeSomeAreSentWhole)
{
    // Three bursts of 9.7 ms each come together and are due in 28 ms: room for two.
    for (int kind = 0; kind < 4; ++kind)
    {
        m_context = TwtJoin("kind ", kind);
        TwtScenario scenario = MakeScenario();
        scenario.duration = MilliSeconds(400);
        const auto traffic = MakeBursts({{50, 100}, {150, 100}, {250, 100}}, 28);
        traffic->SetAttribute("Downlink", BooleanValue(kind >= 2));
        AddStations(scenario, 3, traffic);
        const TwtResults results = Simulate(scenario, kind % 2 == 1);
        EXPECT_EQ(results.GetTotal().timelyBurstPackets, 600);
        EXPECT_EQ(results.GetTotal().Get(TwtOutcome::TIMELY), 600);
        for (const TwtStationResult& station : results.stations)
        {
            EXPECT_EQ(station.stats.flow.timelyBursts, 2); // they take turns to miss one
        }
        // Without admission, the time that is left goes to a third burst that cannot be completed.
        scenario.allocator.Set("Admission", BooleanValue(false));
        EXPECT_IN(Simulate(scenario, kind % 2 == 1).GetTotal().Get(TwtOutcome::TIMELY), 630, 899);
    }
}

TWT_TEST(AStationWithNothingToSendSleepsThroughItsPeriods)
{
    for (bool slotted : {false, true})
    {
        TwtScenario scenario = MakeScenario();
        scenario.duration = MilliSeconds(4096);
        scenario.listenInterval = 40;
        AddStations(scenario, 1, MakeCbr(3000, 128, 20));
        const TwtStationStats stats = Simulate(scenario, slotted).stations.front().stats;
        EXPECT_IN(stats.flow.Get(TwtOutcome::TIMELY), 62, 64);
        // 32 bursts, and one of the 1,000 periods in each second; a beacon
        EXPECT_IN(stats.radio.wakes, 32, 38);
        EXPECT_IN(4.096 - stats.radio.asleep - stats.radio.waking, 32 * 0.3e-3, 37 * 0.8e-3);
    }
}

TWT_TEST(SuchAStationCanStillBeReachedAndMoved)
{
    TwtTestBss bss({2});
    bss.twt.SetAttribute("Allocator", ObjectFactoryValue(MakeAllocator()));
    bss.twt.AddGroup(MilliSeconds(15), MilliSeconds(30), MilliSeconds(4));
    bss.twt.SetGrouping("ns3::TwtRoundRobinGrouping");
    bss.twt.SetDevice(TwtDeviceProfile::Tgax());
    bss.AddTraffic(MakeCbr(500, 200, 100), Seconds(1)).Stop(Seconds(5));
    const auto manager = bss.twt.Install(bss.ap, bss.stations);
    const TwtAirWatch watch(bss.ap, bss.stations, manager);
    const TwtTestFlow down(bss.nodes.Get(0),
                           bss.nodes.Get(1),
                           bss.addresses.GetAddress(1),
                           {Seconds(1), MilliSeconds(170), 20});
    Simulator::Schedule(Seconds(2), &TwtSchedulerManager::Move, manager, 1, 0);
    for (const auto& stats : bss.Run(Seconds(1), Seconds(7)))
    {
        EXPECT_EQ(stats.flow.Get(TwtOutcome::TIMELY), 20);
    }
    EXPECT(bss.GetManager(0)->GetAgreement().value().announced);
    EXPECT_EQ(bss.GetManager(1)->GetGroupId().value(), 1);
    EXPECT_EQ(down.received, 20);
    EXPECT_IN(down.worstDelay.GetSeconds(), 0.5, 2);
    EXPECT_EQ(watch.downlinkToSleepers, 0);
    EXPECT_EQ(watch.GetViolations(), "");
}

TWT_TEST(APacketMustComeALeadBeforeThePeriodThatItWakesFor)
{
    // The period at 20 ms serves a packet that comes 10 us before it; a later one waits until 40
    // ms.
    for (const auto& [ms, served] : {std::pair{19.990, 20}, {19.991, 40}})
    {
        TwtProblem problem = MakeProblem(MakeGroup(0, 20, 5));
        problem.link = TwtRadio().MakeLinkModel(problem.block);
        problem.channel = Create<TwtFixedChannel>(std::vector{1e9});
        problem.allocator = ObjectFactory("ns3::TwtAdaptiveAllocator");
        problem.allocator.Set("Objective", StringValue("bursts"));
        problem.stations = {{"", 1, 1, 50, MakeBursts({{ms, 1}}, 100), {}}};
        const auto stats = TwtRunSlotted(problem, {0}, TwtDraws::FromStreams(0, 1), Seconds(0.1));
        EXPECT_IN(stats[0].flow.GetDelayQuantile(1).value_or(-1) * 1e3 + ms, served, served + 1);
    }
}

TWT_TEST(UnderOverloadItBeatsStockAccessAndStarvesNobody)
{
    TwtScenario scenario = MakeScenario();
    scenario.AddMixedLoad(32);
    for (TwtStationProfile& station : scenario.stations)
    {
        station.device = TwtDeviceProfile::Tgax();
    }
    scenario.autoGroups = true;
    scenario.planner.Set("Individual", BooleanValue(false)); // the slotted engine has only groups
    scenario.duration = Seconds(2);
    const TwtResults twt = Simulate(scenario, false);
    const TwtResults slotted = Simulate(scenario, true);
    scenario.access = TwtAccess::EDCA_RTS;
    scenario.powerSave = true;
    scenario.dropBursts = true;
    const TwtResults stock = Simulate(scenario, false);
    const double goodput = twt.GetBurstGoodput(twt.GetTotal());
    EXPECT_IN(goodput / stock.GetBurstGoodput(stock.GetTotal()), 1.03, 1.3);
    EXPECT_IN(twt.GetEnergyPerGoodput().value() / stock.GetEnergyPerGoodput().value(), 0.45, 1.1);
    EXPECT_NEAR(slotted.GetBurstGoodput(slotted.GetTotal()) / goodput, 1, 0.1);
    EXPECT_NEAR(slotted.GetEnergyPerGoodput().value() / twt.GetEnergyPerGoodput().value(), 1, 0.1);
    for (const TwtStationResult& station : twt.stations)
    {
        EXPECT_IN(1.0 * station.stats.flow.timelyBurstPackets / station.stats.flow.generated,
                  0.3,
                  1);
    }
}

TWT_TEST(SensorsWakeSeldomAndUseLessThanUnderLegacyPowerSave)
{
    TwtScenario scenario = MakeScenario();
    AddStations(scenario, 12, MakeCbr(100, 1000, 3000));
    for (TwtStationProfile& station : scenario.stations)
    {
        station.device = TwtDeviceProfile::Esp32C6();
    }
    scenario.autoGroups = true;
    scenario.listenInterval = 10;
    scenario.duration = Seconds(40);
    const TwtResults twt = Simulate(scenario, false);
    scenario.access = TwtAccess::EDCA;
    scenario.powerSave = true;
    const TwtFlowStats total = twt.GetTotal();
    EXPECT_EQ(total.Get(TwtOutcome::TIMELY) + total.Get(TwtOutcome::QUEUED), 480);
    EXPECT_IN(twt.GetMeanWakeRate(), 1.3, 2);
    EXPECT_IN(twt.GetEnergyPerGoodput().value() /
                  Simulate(scenario, false).GetEnergyPerGoodput().value(),
              0.6,
              1);
}

TWT_TEST(UndeclaredTrafficIsServedAsUnderTheOtherObjective)
{
    TwtTestBss bss({2});
    bss.twt.SetAttribute("Allocator", ObjectFactoryValue(MakeAllocator()));
    bss.twt.Install(bss.ap, bss.stations);
    const TwtTestFlow up(bss.nodes.Get(1),
                         bss.nodes.Get(0),
                         bss.addresses.GetAddress(0),
                         {Seconds(1), MilliSeconds(7), 100});
    const TwtTestFlow down(bss.nodes.Get(0),
                           bss.nodes.Get(2),
                           bss.addresses.GetAddress(2),
                           {Seconds(1), MilliSeconds(7), 100});
    bss.Run(Seconds(1), Seconds(2));
    EXPECT_EQ(up.received + down.received, 200);
    EXPECT_IN(Max(up.worstDelay, down.worstDelay).GetSeconds(), 0, 0.035);
    // Not through the factory, which leaks an object whose attribute is refused.
    const auto allocator = MakeAllocator().Create<TwtAllocator>();
    EXPECT_REFUSED(allocator->SetAttribute("Objective", StringValue("frames")),
                   "give packets or bursts");
}

} // namespace

} // namespace ns3
