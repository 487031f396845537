// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-air-watch.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/boolean.h"
#include "ns3/twt-network.h"
#include "ns3/twt-saturated-traffic.h"

namespace ns3
{

// Flows in both directions and of all kinds, in both engines.

namespace
{

TwtTestSuite g_suite("twt-flows");

TwtScenario
MakeScenario(const char* allocator = "ns3::TwtAdaptiveAllocator")
{
    TwtScenario scenario;
    scenario.fading = nullptr;
    scenario.radio.maxPower = 0.1;
    scenario.duration = MilliSeconds(1024);
    scenario.groups = {{Time(), MicroSeconds(20480), MicroSeconds(5120)}};
    scenario.allocator = ObjectFactory(allocator);
    return scenario;
}

Ptr<TwtTraffic>
Down(Ptr<TwtTraffic> traffic)
{
    traffic->SetAttribute("Downlink", BooleanValue(true));
    return traffic;
}

Ptr<TwtTraffic>
WithPriority(uint8_t priority, Ptr<TwtTraffic> traffic)
{
    traffic->SetAttribute("UserPriority", UintegerValue(priority));
    return traffic;
}

TwtStationProfile
MakeStation(const std::vector<Ptr<TwtTraffic>>& flows)
{
    return {"", 1, 0.05, 500, flows.front(), {}, {flows.begin() + 1, flows.end()}};
}

TwtResults
Simulate(const TwtScenario& scenario, bool slotted)
{
    return slotted ? scenario.RunSlotted(scenario.Plan()) : TwtNetwork(scenario).Run();
}

double
CountTimely(const TwtResults& results, std::size_t station, std::size_t flow = 0)
{
    return static_cast<double>(
        results.stations.at(station).stats.flows.at(flow).Get(TwtOutcome::TIMELY));
}

TWT_TEST(ASaturatedFlowFillsThePeriodInEitherDirectionWithEachStream)
{
    // A symbol of 14.4 us carries 1,950 bits a stream at MCS 11, so 5.12 ms hold 55.1 subframes of
    // 1,572 bytes. Preambles and BlockAcks take some 4% to 8%, and more beyond one window of 64.
    for (int kind = 0; kind < 8; ++kind)
    {
        const bool slotted = kind % 2 == 1;
        const bool down = kind / 2 % 2 == 1;
        m_context = TwtJoin("slotted ", slotted, ", downlink ", down, ", streams ", 1 + kind / 4);
        TwtScenario scenario = MakeScenario();
        scenario.radio.streams = 1 + kind / 4;
        const auto flow = CreateObject<TwtSaturatedTraffic>();
        scenario.stations = {MakeStation({down ? Down(flow) : Ptr<TwtTraffic>(flow)})};
        const TwtFlowStats total = Simulate(scenario, slotted).GetTotal();
        EXPECT_IN(total.Get(TwtOutcome::TIMELY) / (50 * 55.1 * scenario.radio.streams), 0.85, 0.97);
        EXPECT_EQ(total.Get(TwtOutcome::TIMELY) + total.Get(TwtOutcome::QUEUED), total.generated);
    }
}

TWT_TEST(TheDownlinkGoesByDeadline)
{
    // The second station is sent 40 packets an interval, of the 50 that a period carries. The
    // first's 8 are due before the period after next, and so cannot wait behind a backlog.
    for (int kind = 0; kind < 4; ++kind)
    {
        m_context = TwtJoin("kind ", kind);
        TwtScenario scenario =
            MakeScenario(kind < 2 ? "ns3::TwtDppAllocator" : "ns3::TwtAdaptiveAllocator");
        scenario.stations = {MakeStation({Down(MakeCbr(12000, 20, 24))}),
                             MakeStation({Down(MakeCbr(270000, 100, 200))})};
        const TwtFlowStats total = Simulate(scenario, kind % 2 == 1).GetTotal();
        EXPECT_IN(total.Get(TwtOutcome::TIMELY), 2000, 2400);
        EXPECT_EQ(total.Get(TwtOutcome::TIMELY) + total.Get(TwtOutcome::QUEUED), total.generated);
    }
}

TWT_TEST(ShortPacketsShareADownlinkPpdu)
{
    // Alone, each would take at least 150 us of preambles and gaps: 3.6 ms for the 24.
    TwtScenario scenario = MakeScenario();
    scenario.groups.front().duration = MicroSeconds(3072);
    scenario.stations.assign(24, MakeStation({Down(MakeCbr(100, 21, 25))}));
    TwtNetwork network(scenario);
    const TwtAirWatch watch(network.GetAp(), network.GetStations(), network.GetManager());
    const TwtFlowStats total = network.Run().GetTotal();
    EXPECT_EQ(total.Get(TwtOutcome::TIMELY) + total.Get(TwtOutcome::QUEUED), total.generated);
    EXPECT_EQ(watch.widestDownlink, 4);
    EXPECT_EQ(watch.downlinkToSleepers, 0);
    EXPECT_EQ(watch.GetViolations(), "");
}

TWT_TEST(SaturatedFlowsShareTheAirEquallyWhicheverWayTheyGo)
{
    for (bool slotted : {false, true})
    {
        TwtScenario scenario = MakeScenario();
        scenario.stations = {MakeStation({CreateObject<TwtSaturatedTraffic>()}),
                             MakeStation({Down(CreateObject<TwtSaturatedTraffic>())}),
                             MakeStation({Down(CreateObject<TwtSaturatedTraffic>())})};
        const TwtResults results = Simulate(scenario, slotted);
        for (std::size_t i = 0; i < 3; ++i)
        {
            EXPECT_NEAR(CountTimely(results, i) / (50 * 51), 1.0 / 3, 0.04);
        }
    }
}

TWT_TEST(EachFlowOfAStationIsCountedAndAHigherCategoryGoesFirst)
{
    for (int kind = 0; kind < 5; ++kind)
    {
        m_context = TwtJoin("kind ", kind);
        TwtScenario scenario =
            MakeScenario(kind < 3 ? "ns3::TwtAdaptiveAllocator" : "ns3::TwtDppAllocator");
        scenario.access = kind == 2 ? TwtAccess::EDCA_RTS : TwtAccess::TWT;
        scenario.stations = {MakeStation({MakeCbr(150000, 8, 60),
                                          WithPriority(6, MakeCbr(200, 16, 60)),
                                          Down(WithPriority(5, MakeCbr(3000, 32, 60)))})};
        const TwtResults results = Simulate(scenario, kind % 3 == 1);
        const auto& flows = results.stations.front().stats.flows;
        EXPECT_EQ(flows.at(0).generated, 12800);
        EXPECT_EQ(flows.at(1).generated, 64);
        EXPECT_EQ(flows.at(2).generated, 64);
        EXPECT_EQ(results.GetTotal().generated, 12928);
        EXPECT_IN(CountTimely(results, 0, 0), kind < 3 ? 1500 : 100, 11500);
        EXPECT_IN(CountTimely(results, 0, 1), 61, 64);
        EXPECT_IN(CountTimely(results, 0, 2), 60, 64);
    }
}

TWT_TEST(ThePlannerMakesRoomForTheDownlink)
{
    TwtScenario scenario = MakeScenario();
    scenario.autoGroups = true;
    scenario.stations.assign(4, MakeStation({Down(MakeCbr(15000, 10, 12)), MakeCbr(100, 50, 200)}));
    const TwtResults air = Simulate(scenario, false);
    EXPECT_IN(air.GetTimelyRate(false), 0.97 * 4080, 4100);
    EXPECT_IN(air.GetMeanAwakeFraction(), 0.1, 0.45);
    EXPECT_NEAR(Simulate(scenario, true).GetTimelyRate(false) / air.GetTimelyRate(false), 1, 0.03);
}

TWT_TEST(AStockStationStaysAwakeBesideMembers)
{
    TwtScenario scenario = MakeScenario();
    scenario.stations.assign(2, MakeStation({MakeCbr(1000, 16, 40), Down(MakeCbr(1000, 16, 40))}));
    scenario.stations.front().twt = false;
    const TwtResults results = Simulate(scenario, false);
    EXPECT_EQ(results.GetAwakeFraction(results.stations[0]), 1);
    EXPECT_IN(results.GetAwakeFraction(results.stations[1]), 0.01, 0.1);
    for (std::size_t i = 0; i < 4; ++i)
    {
        EXPECT_IN(CountTimely(results, i / 2, i % 2), 62, 64);
    }
    EXPECT_IN(results.stations[0].stats.flow.GetDelayQuantile(0.99).value(), 0, 0.003);
}

TWT_TEST(AFullBufferOverflowsInEitherDirectionUnderAnyAccess)
{
    // Ten bursts of 50 packets meet a buffer of 10.
    for (int kind = 0; kind < 6; ++kind)
    {
        m_context = TwtJoin("kind ", kind);
        TwtScenario scenario = MakeScenario();
        scenario.duration = Seconds(1);
        scenario.access = kind / 2 == 2 ? TwtAccess::EDCA : TwtAccess::TWT;
        const auto flow = MakeCbr(75000, 100, 100);
        scenario.stations = {MakeStation({kind % 2 == 1 ? Down(flow) : flow})};
        scenario.stations.front().buffer = 10;
        const TwtFlowStats total = Simulate(scenario, kind / 2 == 1).GetTotal();
        EXPECT_EQ(total.Get(TwtOutcome::OVERFLOWED), 400);
        EXPECT_EQ(total.Get(TwtOutcome::TIMELY) + total.Get(TwtOutcome::QUEUED), 100);
    }
}

TWT_TEST(APlanForTheAirPredictsTheRunWhenDeadlinesAreShort)
{
    for (int deadline : {1, 5})
    {
        TwtScenario scenario = MakeScenario("ns3::TwtDppAllocator");
        scenario.autoGroups = true;
        scenario.polled = true;
        scenario.stations = {MakeStation({MakeCbr(96, 1, deadline)})};
        const double delivered = Simulate(scenario, false).GetTimelyRate(false);
        const TwtPlan plan = scenario.Plan();
        EXPECT_NEAR(scenario.RunSlotted(plan).GetTimelyRate(false) / delivered, 1, 0.05);
        EXPECT_NEAR(plan.predicted.at(0) / delivered, 1, 0.05);
        EXPECT_EQ(plan.notes.size(), deadline == 1 ? 1 : 0);
        EXPECT_IN(delivered, deadline == 1 ? 500 : 980, 1000);
    }
}

TWT_TEST(DownlinkDataFades)
{
    // As for a stock station's uplink at this loss: a steady channel would give over 0.9.
    TwtScenario scenario = MakeScenario();
    scenario.access = TwtAccess::EDCA;
    scenario.loss = 92;
    scenario.coherence = MilliSeconds(10);
    scenario.stations = {MakeStation({Down(MakeCbr(150000, 5, 100))})};
    EXPECT_IN(Simulate(scenario, false).GetTimelyRate(false) / 6838, 0.35, 0.8);
}

} // namespace

} // namespace ns3
