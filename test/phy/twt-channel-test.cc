// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/phy/twt-channel-estimate.h"
#include "../support/twt-air-watch.h"
#include "../support/twt-test-bss.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/constant-spectrum-propagation-loss.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/double.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-channel.h"
#include "ns3/twt-bernoulli-traffic.h"
#include "ns3/twt-network.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-channel");

TWT_TEST(AStationThatMovesKeepsItsFlowAndBudget)
{
    for (int kind = 0; kind < 6; ++kind)
    {
        // From 2 m to 32 m, which is 36 dB more loss. Nakagami fading is new for each frame.
        const bool measured = kind % 3 == 1;
        const bool random = kind % 3 == 2;
        m_context = TwtJoin("measured ", measured, ", random ", random, ", adaptive ", kind >= 3);
        TwtTestBss::Options options{1};
        options.loss = CreateObject<LogDistancePropagationLossModel>();
        if (random)
        {
            options.loss->SetNext(CreateObject<NakagamiPropagationLossModel>());
            options.loss->AssignStreams(77);
        }
        TwtTestBss bss(options);
        const auto mobility = bss.nodes.Get(1)->GetObject<ConstantVelocityMobilityModel>();
        mobility->SetPosition({2, 0, 0});
        Simulator::Schedule(Seconds(1), [mobility, random] {
            mobility->SetVelocity({random ? 2.0 : 6.0, 0, 0});
        });
        bss.twt.SetAttribute("MeasuredChannel", BooleanValue(measured));
        bss.twt.SetAllocator(kind >= 3 ? "ns3::TwtAdaptiveAllocator" : "ns3::TwtDppAllocator");
        bss.AddTraffic(MakeCbr(1000, 30, 200), Seconds(1)).Stop(Seconds(5.8));
        TwtAirWatch watch(
            bss.ap,
            bss.stations,
            bss.twt.Install(bss.ap, bss.stations, TwtStationProfile{"", 1, 0.001, 500, {}, {}}));
        watch.exactPowers = !measured && !random;
        const auto stats = bss.Run(Seconds(1), Seconds(6)).front();
        EXPECT_IN(stats.flow.Get(TwtOutcome::TIMELY), random ? 152 : 160, 160);
        EXPECT_IN(stats.radio.radiated / 5, 0, 0.00102);
        EXPECT_EQ(watch.GetViolations(), "");
    }
}

TwtScenario
MakeFadingScenario(const char* allocator)
{
    TwtScenario scenario;
    scenario.fading = nullptr;
    scenario.loss = 88;
    scenario.radio.maxPower = 0.1;
    scenario.coherence = MilliSeconds(20);
    scenario.duration = Seconds(1);
    scenario.allocator = ObjectFactory(allocator);
    scenario.groups = {MakeGroup(0, 10, 6)};
    scenario.stations.assign(4, {"", 1, 0.05, 100, MakeCbr(30000, 10, 30), {}});
    return scenario;
}

TWT_TEST(RayleighFadesOnTheAirAreThoseThatTheAllocatorSaw)
{
    for (const char* allocator : {"ns3::TwtDppAllocator", "ns3::TwtAdaptiveAllocator"})
    {
        m_context = allocator;
        TwtScenario scenario = MakeFadingScenario(allocator);
        double ideal = 0;
        {
            TwtNetwork network(scenario);
            TwtAirWatch watch(network.GetAp(), network.GetStations(), network.GetManager());
            ideal = network.Run().GetTimelyRate(false);
            EXPECT_EQ(watch.GetViolations(), "");
            EXPECT_IN(watch.worstSnrError, 0, 0.3);
            EXPECT_IN(1.0 * watch.receivedMpdus / watch.dataMpdus, 0.98, 1);
        }
        EXPECT_NEAR(ideal / scenario.RunSlotted(scenario.Plan()).GetTimelyRate(false), 1, 0.1);
    }
}

TWT_TEST(MeasuredGainsAreUsedWhileTheyAreFreshAndPredictWell)
{
    const auto read = [](const TwtChannelEstimate& estimate, double now, double floor = 0) {
        std::array<double, 2> gains{};
        estimate.GetGains(now, floor, gains.data());
        return TwtJoin(std::round(100 * std::log10(gains[0])) / 10,
                       " ",
                       std::round(100 * std::log10(gains[1])) / 10);
    };
    TwtChannelEstimate estimate(2, 1e3);
    estimate.Measure(1, 0, 0, 1e4); // the mean goes a tenth of the way from 30 dB
    EXPECT_EQ(read(estimate, 1.009), "40 31");
    EXPECT_EQ(read(estimate, 1.011), "31 31");
    estimate.NotifyGrantResult(false);
    estimate.NotifyGrantResult(false);
    EXPECT_EQ(read(estimate, 1.009), "38 29");
    EXPECT_EQ(read(estimate, 1.009, 1e3), "38 30");
    for (int i = 0; i < 19; ++i)
    {
        estimate.NotifyGrantResult(true);
    }
    EXPECT_EQ(read(estimate, 1.009), "39 30");
    estimate.Measure(1.005, 0, 0, 1e2); // the last sample was 20 dB off, and the mean 11
    EXPECT_EQ(read(estimate, 1.006), "28.9 28.9");
}

TWT_TEST(MeasuringAFadingChannelLosesOneGrantInTwenty)
{
    for (const char* allocator : {"ns3::TwtDppAllocator", "ns3::TwtAdaptiveAllocator"})
    {
        for (int coherence : {20, 1})
        {
            m_context = TwtJoin(allocator, ", ", coherence, " ms");
            TwtScenario scenario = MakeFadingScenario(allocator);
            scenario.coherence = MilliSeconds(coherence);
            const double ideal = scenario.RunSlotted(scenario.Plan()).GetTimelyRate(false);
            scenario.measuredChannel = true;
            TwtNetwork network(scenario);
            TwtAirWatch watch(network.GetAp(), network.GetStations(), network.GetManager());
            watch.exactPowers = false;
            // With true gains the adaptive allocator carries the 1,560 bits a symbol of MCS 9. The
            // mean of four Rayleigh fades is 4.7 dB down one time in twenty, which leaves MCS 7
            // with 1,170 bits. Less the grants that fail, that is 0.71; a second's fades move it by
            // 0.03, which is allowed twice.
            EXPECT_IN(network.Run().GetTimelyRate(false) / ideal, 0.65, 0.95);
            EXPECT_EQ(watch.GetViolations(), "");
            // The margin needs a few failures to settle.
            EXPECT_IN(1 - 1.0 * watch.receivedMpdus / watch.dataMpdus, 0.04, 0.09);
            EXPECT_IN(watch.worstSnrError, 6, 40); // it does not know the fades
        }
    }
}

TWT_TEST(MeasuringASteadyChannelCostsNextToNothing)
{
    TwtScenario scenario = MakeFadingScenario("ns3::TwtAdaptiveAllocator");
    scenario.coherence = Time();
    const double ideal = TwtNetwork(scenario).Run().GetTimelyRate(false);
    scenario.measuredChannel = true;
    EXPECT_NEAR(TwtNetwork(scenario).Run().GetTimelyRate(false) / ideal, 1, 0.03);
}

TWT_TEST(MixedRusWorkInEveryBandAndWidth)
{
    const std::pair<WifiPhyBand, uint16_t> radios[] = {{WIFI_PHY_BAND_2_4GHZ, 20},
                                                       {WIFI_PHY_BAND_2_4GHZ, 40},
                                                       {WIFI_PHY_BAND_5GHZ, 80},
                                                       {WIFI_PHY_BAND_6GHZ, 160}};
    for (const auto& [band, width] : radios)
    {
        m_context = TwtJoin(width, " MHz");
        TwtScenario scenario = MakeFadingScenario("ns3::TwtAdaptiveAllocator");
        scenario.radio.band = band;
        scenario.radio.width = width;
        scenario.loss = 78;
        scenario.duration = MilliSeconds(200);
        scenario.stations.insert(scenario.stations.end(),
                                 4,
                                 {"", 1, 0.05, 100, MakeCbr(3000, 10, 30), {}});
        std::set<uint32_t> sizes;
        TwtNetwork network(
            scenario,
            {[&sizes](const TwtAllocationRecord& grant) { sizes.insert(grant.tones); }, {}});
        TwtAirWatch watch(network.GetAp(), network.GetStations(), network.GetManager());
        const TwtResults results = network.Run();
        EXPECT_IN(sizes.size(), width < 160 ? 3 : 2, 7);
        EXPECT_EQ(watch.GetViolations(), "");
        EXPECT_IN(watch.worstSnrError, 0, 0.5);
        EXPECT_IN(1.0 * watch.receivedMpdus / watch.dataMpdus, 0.97, 1);
        EXPECT_NEAR(results.GetTimelyRate(false) /
                        scenario.RunSlotted(scenario.Plan()).GetTimelyRate(false),
                    1,
                    0.1);
    }
}

TWT_TEST(ASpectrumLossOrADensityLimitIsAllowedFor)
{
    // Either takes over 20 dB, of which an AP that was not told would lose every packet.
    for (bool limit : {false, true})
    {
        m_context = TwtJoin("limit ", limit);
        TwtTestBss bss({1});
        if (limit)
        {
            bss.SetLoss(0, 70);
            bss.GetStation(0)->GetPhy()->SetAttribute("PowerDensityLimit", DoubleValue(-12));
        }
        else
        {
            StaticCast<SpectrumChannel>(bss.ap->GetChannel())
                ->AddSpectrumPropagationLossModel(
                    CreateObjectWithAttributes<ConstantSpectrumPropagationLossModel>(
                        "Loss",
                        DoubleValue(25)));
        }
        bss.AddTraffic(MakeCbr(500, 30, 200), Seconds(1)).Stop(Seconds(2.5));
        TwtAirWatch watch(bss.ap, bss.stations, bss.twt.Install(bss.ap, bss.stations));
        EXPECT_EQ(bss.Run(Seconds(1), Seconds(2.7)).front().flow.Get(TwtOutcome::TIMELY), 50);
        EXPECT_IN(watch.dataMpdus, 50, 56);
    }
}

TWT_TEST(WithMeasuredKnowledgePlansDoNotSeeTheFades)
{
    // Of the paper's gains, 10, 0.1 and 0.001, only the first carries a packet and is measured.
    TwtScenario scenario;
    scenario.AddMixedLoad(1);
    scenario.stations.front().averagePower = 1;
    scenario.groups = {MakeGroup(0, 30, 7)};
    const double ideal = scenario.Plan().predicted.at(0);
    scenario.measuredChannel = true;
    const double measured = scenario.Plan().predicted.at(0);
    scenario.fading = Create<TwtDiscreteChannel>(std::vector{10.0}, 0.001);
    scenario.measuredChannel = false;
    EXPECT_NEAR(measured / scenario.Plan().predicted.at(0), 1, 0.001);
    EXPECT_IN(ideal / measured, 0.7, 0.95);
}

} // namespace

} // namespace ns3
