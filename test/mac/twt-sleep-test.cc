// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-air-watch.h"
#include "../support/twt-test-bss.h"
#include "../support/twt-test-flow.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/basic-energy-source-helper.h"
#include "ns3/double.h"
#include "ns3/simulator.h"
#include "ns3/twt-energy-model.h"
#include "ns3/twt-network.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-radio-energy-model-helper.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-sleep");

TWT_TEST(IntervalsOfMinutes)
{
    // The second group's first start is too far off for a frame to name until 16 s.
    for (int kind = 0; kind < 3; ++kind)
    {
        m_context = TwtJoin("kind ", kind);
        TwtTestBss bss({1});
        bss.twt = {};
        bss.twt.AddGroup(Seconds(kind == 1 ? 45 : 10), Seconds(120), MilliSeconds(8));
        bss.twt.SetStationAttribute("ListenInterval", UintegerValue(200));
        bss.twt.SetGrouping("ns3::TwtRoundRobinGrouping");
        bss.AddTraffic(MakeBursts({{0, 2}, {110'000, 2}}, 130'000), Seconds(20));
        TwtAirWatch watch(bss.ap, bss.stations, bss.twt.Install(bss.ap, bss.stations));
        if (kind == 2)
        {
            bss.GetManager(0)->RequestIndividual({MakeGroup(50'000, 100'000, 8), true, 0, false});
        }
        TwtTestFlow down(bss.nodes.Get(0),
                         bss.nodes.Get(1),
                         bss.addresses.GetAddress(1),
                         {Seconds(60), Seconds(1), 3});
        const auto stats = bss.Run(Seconds(20), Seconds(260)).front();
        EXPECT_EQ(stats.flow.Get(TwtOutcome::TIMELY), 4);
        EXPECT_EQ(down.received, 3);
        EXPECT_EQ(stats.disassociations, 0);
        EXPECT_IN(240 - stats.radio.asleep, 0.005, 0.05); // two periods, and twelve beacons
        EXPECT_EQ(watch.GetViolations(), "");
    }
}

TWT_TEST(AListenIntervalSkipsBeacons)
{
    for (uint32_t interval : {1, 5, 25})
    {
        TwtTestBss bss({1});
        bss.twt = {};
        bss.twt.AddGroup(Seconds(20), Seconds(25), MilliSeconds(2));
        bss.twt.SetStationAttribute("ListenInterval", UintegerValue(interval));
        bss.twt.Install(bss.ap, bss.stations);
        uint32_t heard = 0;
        bss.GetStation(0)->GetPhy()->TraceConnectWithoutContext(
            "PhyRxEnd",
            Callback<void, Ptr<const Packet>>([&heard](Ptr<const Packet> /* beacon */) {
                heard += Simulator::Now() > Seconds(1) ? 1 : 0;
            }));
        const auto stats = bss.Run(Seconds(1), Seconds(11.24)).front();
        EXPECT_EQ(heard, 100 / interval);
        EXPECT_IN((10.24 - stats.radio.asleep) / heard, 200e-6, 500e-6); // a beacon at 6 Mb/s
        EXPECT_EQ(stats.disassociations, 0);
    }
}

TWT_TEST(PeriodsEndEarlyForThoseWithNothingLeft)
{
    for (int kind = 0; kind < 4; ++kind)
    {
        const bool early = (kind & 1) != 0;
        m_context = TwtJoin("early ", early, ", adaptive ", kind >= 2);
        TwtScenario scenario;
        scenario.fading = nullptr;
        scenario.duration = Seconds(1.024);
        scenario.earlyEnd = early;
        scenario.allocator =
            ObjectFactory(kind >= 2 ? "ns3::TwtAdaptiveAllocator" : "ns3::TwtDppAllocator");
        scenario.groups = {{Time(), MicroSeconds(51200), MicroSeconds(20480)}};
        // The last could not wait for another period, and has no phase to foresee.
        for (const auto& traffic :
             {MakeBursts({}, 1000), MakeCbr(1500, 100, 200), MakeBursts({{15, 1}}, 10)})
        {
            scenario.stations.push_back({"", 1, 0.05, 500, traffic, {}});
        }
        const TwtResults results = TwtNetwork(scenario).Run();
        for (int i = 0; i < 3; ++i)
        {
            const bool rests = early && i < 2;
            EXPECT_IN(results.GetAwakeFraction(results.stations[i]),
                      rests ? 0.003 : 0.37,
                      rests ? 0.05 : 0.41);
        }
        EXPECT_IN(results.stations[1].stats.flow.Get(TwtOutcome::TIMELY), 10, 11);
        EXPECT_EQ(results.stations[2].stats.flow.Get(TwtOutcome::TIMELY), 1);
    }
}

TWT_TEST(SparingStationsSignalsChangesNoPacket)
{
    std::vector<std::string> outcomes;
    std::vector<uint64_t> events;
    std::array<double, 2> asleep{};
    for (bool skip : {false, true})
    {
        TwtTestBss bss({6});
        bss.twt.AddGroup(MilliSeconds(10), MilliSeconds(30), MilliSeconds(15));
        bss.twt.SetGrouping("ns3::TwtRoundRobinGrouping");
        bss.twt.SetStationAttribute("SkipSignals", BooleanValue(skip));
        bss.SetErrorRates(0.05, Time());
        bss.AddTraffic(CreateObject<TwtVideoTraffic>(), Seconds(1));
        bss.twt.Install(bss.ap, bss.stations);
        std::string& text = outcomes.emplace_back();
        for (const auto& stats : bss.Run(Seconds(1), Seconds(2)))
        {
            text += TwtJoin(stats.flow.Get(TwtOutcome::TIMELY), " ", stats.radio.radiated, "; ");
            asleep.at(skip ? 1 : 0) += stats.radio.asleep;
        }
        events.push_back(Simulator::GetEventCount());
    }
    EXPECT_EQ(outcomes[0], outcomes[1]);
    // Unless it is spared that, a station that could sleep waits out a TB PPDU of others.
    EXPECT_IN(asleep[1] - asleep[0], 0, 0.005);
    EXPECT_IN(1.0 * events[1] / events[0], 0.3, 0.95);
}

/// ns-3's default currents at 3 V, and an amplifier of 10% efficiency
double
CalculateEnergy(const TwtRadioUse& use, double seconds)
{
    return 3 * (0.033 * use.asleep + 0.313 * use.receiving +
                0.273 * (seconds - use.asleep - use.receiving)) +
           10 * use.radiated;
}

TWT_TEST(EnergyByHand)
{
    // One packet at 1 W, in a period of one block that the allocator spends no poll on
    TwtScenario scenario;
    scenario.fading = nullptr;
    scenario.earlyEnd = false;
    scenario.duration = MilliSeconds(1024);
    scenario.allocator = ObjectFactory("ns3::TwtRoundRobinAllocator");
    scenario.groups = {{MilliSeconds(512), MilliSeconds(2048), MicroSeconds(1024)}};
    scenario.stations = {{"", 1, 1, 500, MakeBursts({{0, 1}}, 1000), {}}};
    const TwtResults results = TwtNetwork(scenario).Run();
    const TwtStationResult& station = results.stations.front();
    // MCS 7 on 52 tones takes 54 us and 53 symbols of 14.4 us.
    EXPECT_NEAR(station.stats.radio.radiated, 817.2e-6, 1e-9);
    // Asleep 101.376 mJ; the PPDU 8.172 mJ; 0.72 W more for the period and ten beacons of 0.4 ms
    EXPECT_NEAR(results.GetEnergy(station), 101.376e-3 + 8.172e-3 + 0.72 * 5e-3, 0.6e-3);
    EXPECT_NEAR(results.GetEnergy(station), CalculateEnergy(station.stats.radio, 1.024), 1e-7);
    EXPECT_EQ(results.GetEnergyPerTimely().value(), results.GetEnergy(station));
}

TWT_TEST(ABatteryDrainsByTheTimeInEachState)
{
    // The stations hear each other's TB PPDUs while they send, and a neighbour while they sleep.
    // One loses its AP for a while.
    TwtTestBss bss({3});
    bss.twt.SetStationAttribute("SkipSignals", BooleanValue(false));
    bss.AddTraffic(CreateObject<TwtVideoTraffic>(), Seconds(1));
    bss.twt.Install(bss.ap, bss.stations);
    TwtTestFlow other(bss.AddStranger(WIFI_STANDARD_80211a),
                      bss.nodes.Get(0),
                      bss.addresses.GetAddress(0),
                      {Seconds(1), MilliSeconds(5), 300});
    Simulator::Schedule(Seconds(1.1), [&bss] { bss.SetLoss(0, 200); });
    Simulator::Schedule(Seconds(2.5), [&bss] { bss.SetLoss(0, 60); });
    BasicEnergySourceHelper batteries;
    batteries.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(100));
    const auto battery = batteries.Install(bss.nodes.Get(1)).Get(0);
    const auto model = DynamicCast<WifiRadioEnergyModel>(
        WifiRadioEnergyModelHelper().Install(bss.stations.Get(0), battery).Get(0));
    TwtFitEnergyModel(model, bss.GetStation(0)->GetPhy());
    const auto stats = bss.Run(Time(), Seconds(3.5));
    EXPECT_EQ(stats[0].disassociations, 1);
    EXPECT_NEAR(100 - battery->GetRemainingEnergy(), CalculateEnergy(stats[0].radio, 3.5), 2e-4);
    for (const auto& station : stats)
    {
        EXPECT_NEAR(station.radio.drawn.value(), CalculateEnergy(station.radio, 3.5), 2e-4);
    }
}

TWT_TEST(AStationStopsWhenItsBatteryIsEmpty)
{
    for (double joules : {0.5, 0.50333, 0.507})
    {
        m_context = TwtJoin(joules, " J");
        TwtTestBss bss({2});
        bss.AddTraffic(MakeCbr(4500, 30, 100), Seconds(1));
        TwtAirWatch watch(bss.ap, bss.stations, bss.twt.Install(bss.ap, bss.stations));
        BasicEnergySourceHelper batteries;
        batteries.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(joules));
        const auto battery = batteries.Install(bss.nodes.Get(1)).Get(0);
        const auto phy = bss.GetStation(0)->GetPhy();
        TwtFitEnergyModel(
            DynamicCast<WifiRadioEnergyModel>(
                WifiRadioEnergyModelHelper().Install(bss.stations.Get(0), battery).Get(0)),
            phy);
        uint32_t grants = 0;
        Simulator::Schedule(Seconds(3), [&] { grants = watch.grants - watch.answers; });
        const auto stats = bss.Run(Time(), Seconds(5));
        EXPECT(phy->IsStateOff());
        // The source calls itself depleted at a tenth, which it notices within a wake interval.
        EXPECT_IN(battery->GetRemainingEnergy(), joules / 10 - 0.004, joules / 10);
        EXPECT_NEAR(stats[0].radio.drawn.value(), joules - battery->GetRemainingEnergy(), 1e-4);
        EXPECT_IN(stats[0].flow.Get(TwtOutcome::TIMELY), 30, 200);
        EXPECT_IN(stats[1].flow.Get(TwtOutcome::TIMELY), 393, 402);
        EXPECT_EQ(watch.grants - watch.answers, grants); // no RU is spent on it any more
    }
}

} // namespace

} // namespace ns3
