// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-air-watch.h"
#include "../support/twt-test-bss.h"
#include "../support/twt-test-flow.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/basic-energy-source-helper.h"
#include "ns3/double.h"
#include "ns3/simulator.h"
#include "ns3/twt-network.h"
#include "ns3/twt-power-save-helper.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-radio-energy-model-helper.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-device");

/// One idle station, whose period of 2.048 ms lies in each 51.2.
TwtScenario
MakeScenario(const TwtDeviceProfile& device)
{
    TwtScenario scenario;
    scenario.fading = nullptr;
    scenario.radio.maxPower = 0.03;
    scenario.duration = MilliSeconds(10240);
    scenario.groups = {{MicroSeconds(25600), MicroSeconds(51200), MicroSeconds(2048)}};
    scenario.allocator = ObjectFactory("ns3::TwtAdaptiveAllocator");
    scenario.earlyEnd = false;
    scenario.stations = {{"", 1, 0.05, 500, MakeBursts({}, 1000), {}}};
    scenario.stations.front().device = device;
    return scenario;
}

TwtResults
Simulate(const TwtScenario& scenario, bool slotted)
{
    return slotted ? scenario.RunSlotted(scenario.Plan()) : TwtNetwork(scenario).Run();
}

TWT_TEST(EnergyByStateIsAsWorkedOutByHand)
{
    TwtRadioUse use{0.01 * std::pow(10, 1.5) / 1000, 0.9, 0.01, 0.02};
    use.waking = 0.03;
    const TwtEnergyByState energy = use.GetEnergy(TwtDeviceProfile::Tgax(), 1);
    EXPECT_NEAR(energy.sleep, 1.1 * 0.9e-3 * 0.9, 1e-12);
    EXPECT_NEAR(energy.waking, 1.1 * 0.05 * 0.03, 1e-12);
    EXPECT_NEAR(energy.listening, 1.1 * 0.05 * 0.04, 1e-12);
    EXPECT_NEAR(energy.receiving, 1.1 * 0.1 * 0.02, 1e-12);
    EXPECT_NEAR(energy.sending, 1.1 * 0.28 * 0.01, 1e-12);
}

TWT_TEST(EachWakeCostsItsTimeInBothEngines)
{
    for (bool slotted : {false, true})
    {
        TwtScenario scenario = MakeScenario(TwtDeviceProfile::Tgax());
        scenario.listenInterval = 100;
        scenario.stations.front().battery = 1.1 * 3600; // 1 Ah
        const TwtResults results = Simulate(scenario, slotted);
        const TwtStationResult& station = results.stations.front();
        EXPECT_IN(station.stats.radio.wakes, 200, 201); // the periods, and a beacon
        EXPECT_NEAR(station.stats.radio.waking, 1e-3 * station.stats.radio.wakes, 1e-6);
        // 3.048 ms at 50 mA and the rest at 0.9 make 3.82 mA. The polls add a little.
        EXPECT_IN(results.GetAverageCurrent(station), 3.82e-3, 4.15e-3);
        EXPECT_NEAR(results.GetBatteryDays(station).value() * 24 *
                        results.GetAverageCurrent(station),
                    1,
                    1e-9);
    }
}

TWT_TEST(DriftWidensListeningByTheTimeSinceABeacon)
{
    // Periods lie 0.512 s after a beacon on average, and grow at both ends: by 0.2048 s in all, at
    // 1,000 ppm. Each beacon is listened for 1.024 ms earlier.
    for (bool slotted : {false, true})
    {
        std::vector<double> asleep;
        for (double drift : {0.0, 1e-3})
        {
            TwtDeviceProfile device = TwtDeviceProfile::Tgax();
            device.drift = drift;
            TwtScenario scenario = MakeScenario(device);
            scenario.listenInterval = 10;
            asleep.push_back(Simulate(scenario, slotted).stations.front().stats.radio.asleep);
        }
        EXPECT_NEAR(asleep[0] - asleep[1], 0.2048 + 0.01024, 0.02);
    }
}

TWT_TEST(AGapThatIsTooShortIsNotSleptThrough)
{
    for (bool slotted : {false, true})
    {
        TwtDeviceProfile device = TwtDeviceProfile::Tgax();
        device.wakeTime = MilliSeconds(3);
        TwtScenario scenario = MakeScenario(device);
        scenario.duration = Seconds(1);
        scenario.groups = {{Time(), MicroSeconds(10240), MicroSeconds(8192)}};
        const TwtRadioUse radio = Simulate(scenario, slotted).stations.front().stats.radio;
        EXPECT_EQ(radio.wakes, 0);
        EXPECT_IN(radio.asleep, 0, 0.003);
    }
}

TWT_TEST(ADeviceTakesNoAgreementThatItsDriverWouldRefuse)
{
    TwtScenario scenario = MakeScenario(TwtDeviceProfile::Esp32C6());
    scenario.duration = Seconds(1);
    scenario.stations.front().traffic = MakeCbr(3000, 5, 15);
    scenario.groups = {MakeGroup(0, 12, 4)};
    EXPECT_REFUSED(scenario.Plan(), "its minSleep of 10 ms is not below the 8 ms");
    scenario.groups.push_back(MakeGroup(6, 48, 2));
    EXPECT_EQ(Simulate(scenario, false).stations.front().group, 1);
    scenario.autoGroups = true;
    for (const TwtGroup& group : Simulate(scenario, false).groups)
    {
        EXPECT(group.interval - group.duration > MilliSeconds(10));
    }

    TwtTestBss bss({1});
    bss.twt.SetDevice(TwtDeviceProfile::Esp32C6());
    bss.twt.Install(bss.ap, bss.stations);
    EXPECT_REFUSED(bss.GetManager(0)->RequestIndividual({MakeGroup(0, 12, 4), true}), "minSleep");
}

TWT_TEST(AnImpossibleDeviceIsRefusedByTheField)
{
    TwtDeviceProfile device;
    device.rxCurrent = -1;
    EXPECT_REFUSED(device.Check(), "rxCurrent");
    device = TwtDeviceProfile::Tgax();
    device.wakeTime = MilliSeconds(200);
    TwtScenario scenario = MakeScenario(device);
    EXPECT_REFUSED(Simulate(scenario, false), "wakeTime of 200 ms is not below the interval");
    scenario.access = TwtAccess::EDCA;
    scenario.powerSave = true;
    EXPECT_REFUSED(Simulate(scenario, false), "wakeTime of 200 ms");
}

TWT_TEST(OneCallMakesABatteryDrainByTheProfile)
{
    for (bool legacy : {false, true})
    {
        m_context = TwtJoin("legacy ", legacy);
        TwtTestBss bss({1});
        TwtDeviceProfile device = TwtDeviceProfile::Tgax();
        device.wakeCurrent = 0.2;
        TwtPowerSaveHelper powerSave;
        powerSave.SetDevice(device);
        bss.twt.SetDevice(device);
        legacy ? powerSave.Install(bss.ap, bss.stations)
               : void(bss.twt.Install(bss.ap, bss.stations));
        const auto battery = BasicEnergySourceHelper().Install(bss.nodes.Get(1)).Get(0);
        WifiRadioEnergyModelHelper().Install(bss.stations.Get(0), battery);
        bss.AddTraffic(MakeCbr(6000, 40, 200), Seconds(1));
        double before = 0;
        Simulator::Schedule(Seconds(1), [&] { before = battery->GetRemainingEnergy(); });
        const TwtRadioUse radio = bss.Run(Seconds(1), Seconds(4)).front().radio;
        EXPECT_IN(radio.waking, 0.09, 0.13);
        EXPECT_NEAR((before - battery->GetRemainingEnergy()) / radio.drawn.value(), 1, 0.02);
    }
}

} // namespace

} // namespace ns3
