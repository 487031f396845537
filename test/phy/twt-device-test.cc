// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-air-watch.h"
#include "../support/twt-test-bss.h"
#include "../support/twt-test-flow.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/basic-energy-source-helper.h"
#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/simulator.h"
#include "ns3/twt-device-model.h"
#include "ns3/twt-network.h"
#include "ns3/twt-power-save-helper.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-radio-energy-model-helper.h"
#include "ns3/wifi-utils.h"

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

/// An idle station beside one that sends 100 packets of 1,500 bytes, each by itself.
TwtScenario
MakeBystander(TwtAccess access, std::optional<double> overhearCurrent)
{
    TwtDeviceProfile device = TwtDeviceProfile::Tgax();
    device.overhearCurrent = overhearCurrent;
    TwtScenario scenario = MakeScenario(device);
    scenario.access = access;
    scenario.radio.band = WIFI_PHY_BAND_5GHZ;
    scenario.duration = MilliSeconds(1024);
    scenario.groups = {{Time(), MicroSeconds(10240), MicroSeconds(2048)}};
    std::vector<std::pair<double, int>> bursts;
    bursts.reserve(100);
    for (int i = 0; i < 100; ++i)
    {
        bursts.emplace_back(10.24 * i, 1);
    }
    scenario.stations.push_back(scenario.stations.front());
    scenario.stations.back().traffic = MakeBursts(bursts, 30);
    return scenario;
}

TWT_TEST(AStockStationListensThroughThePpdusOfOthers)
{
    // At MCS 11 the payload takes 7 symbols of 13.6 us, and that of its Ack 8 us at 24 Mb/s.
    const TwtResults results = Simulate(MakeBystander(TwtAccess::EDCA, {}), false);
    const TwtRadioUse& radio = results.stations.front().stats.radio;
    EXPECT_NEAR(radio.overhearing, 100 * 103.2e-6, 1e-4);
    EXPECT_IN(radio.receiving, 1e-3, 4e-3); // ten beacons
    EXPECT_NEAR(results.GetEnergy(results.stations.front()),
                1.1 * (0.05 * 1.024 + 0.05 * radio.receiving),
                1e-9);
}

TWT_TEST(OverhearingCostsTheSameInEveryMode)
{
    // 30 mA more, for 100 payloads of 7 symbols. An Ack, a preamble or a poll may come on top.
    for (const auto& [access, slotted] :
         {std::pair(TwtAccess::EDCA, false), {TwtAccess::TWT, false}, {TwtAccess::TWT, true}})
    {
        m_context = TwtJoin("access ", static_cast<int>(access), ", slotted ", slotted);
        const auto measure = [access = access, slotted = slotted](std::optional<double> amperes) {
            const TwtResults results = Simulate(MakeBystander(access, amperes), slotted);
            return results.GetEnergy(results.stations.front());
        };
        EXPECT_IN((measure(0.08) - measure({})) / (1.1 * 0.03 * 100), 95e-6, 170e-6);
    }
}

TWT_TEST(ABatteryPaysTheSameForOverhearing)
{
    // The sender's PPDUs fill about half of the time, so each current weighs heavily.
    for (const auto current : {std::optional<double>(), std::optional(0.01)})
    {
        TwtTestBss bss({2});
        TwtDeviceProfile device = TwtDeviceProfile::Tgax();
        device.overhearCurrent = current;
        TwtDeviceModel::Install(bss.GetStation(0)->GetPhy(), device);
        const auto battery = BasicEnergySourceHelper().Install(bss.nodes.Get(1)).Get(0);
        WifiRadioEnergyModelHelper().Install(bss.stations.Get(0), battery);
        bss.AddTraffic(MakeCbr(60000, 10, 200), Seconds(1)).Get(0)->SetStartTime(Seconds(9));
        double before = 0;
        Simulator::Schedule(Seconds(1), [&] { before = battery->GetRemainingEnergy(); });
        const TwtRadioUse radio = bss.Run(Seconds(1), MilliSeconds(1300)).front().radio;
        EXPECT_IN(radio.overhearing / 0.3, 0.4, 0.7);
        EXPECT_NEAR((before - battery->GetRemainingEnergy()) / radio.drawn.value(), 1, 0.01);
    }
}

/// Notes the highest MCS of the data that a PHY sends to one address.
void
WatchMcs(Ptr<NetDevice> sender, Ptr<NetDevice> receiver, int& highest)
{
    StaticCast<WifiNetDevice>(sender)->GetPhy()->TraceConnectWithoutContext(
        "PhyTxPsduBegin",
        Callback<void, WifiConstPsduMap, WifiTxVector, double>(
            [&highest, address = receiver->GetAddress()](const WifiConstPsduMap& psdus,
                                                         const WifiTxVector& vector,
                                                         double) {
                for (const auto& [aid, psdu] : psdus)
                {
                    if (psdu->GetAddr1() == Mac48Address::ConvertFrom(address) &&
                        vector.GetModulationClass() == WIFI_MOD_CLASS_HE)
                    {
                        highest = std::max<int>(highest, vector.GetMode(aid).GetMcsValue());
                    }
                }
            }));
}

TWT_TEST(NoPpduIsAboveItsStationsHighestMcs)
{
    // The links are good enough for MCS 11.
    const std::array limits{4, 9, 11};
    for (const auto& [access, allocator] : {std::pair(TwtAccess::TWT, "ns3::TwtAdaptiveAllocator"),
                                            {TwtAccess::TWT, "ns3::TwtDppAllocator"},
                                            {TwtAccess::EDCA, "ns3::TwtDppAllocator"},
                                            {TwtAccess::OFDMA, "ns3::TwtDppAllocator"}})
    {
        m_context = TwtJoin("access ", static_cast<int>(access), ", ", allocator);
        TwtScenario scenario = MakeScenario(TwtDeviceProfile::Esp32C6());
        scenario.access = access;
        scenario.allocator = ObjectFactory(allocator);
        scenario.block = MilliSeconds(2);
        scenario.duration = MilliSeconds(200);
        scenario.groups = {{Time(), MicroSeconds(51200), MicroSeconds(32768)}};
        scenario.stations.front().traffic = MakeCbr(30000, 50, 100);
        scenario.stations.front().moreTraffic = {MakeCbr(6000, 50, 100)};
        scenario.stations.front().moreTraffic.front()->SetAttribute("Downlink", BooleanValue(true));
        scenario.stations.resize(3, scenario.stations.front());
        scenario.stations[0].device->maxMcs = limits[0];
        scenario.stations[2].device = TwtDeviceProfile::Tgax();
        TwtNetwork network(scenario);
        std::array<int, 3> up{};
        std::array<int, 3> down{};
        for (uint32_t i = 0; i < 3; ++i)
        {
            WatchMcs(network.GetStations().Get(i), network.GetAp(), up[i]);
            WatchMcs(network.GetAp(), network.GetStations().Get(i), down[i]);
        }
        network.Run();
        for (uint32_t i = 0; i < 3; ++i)
        {
            EXPECT_IN(up[i], limits[i] - 2, limits[i]); // a lower one may fit as many in a block
            EXPECT_EQ(down[i], limits[i]);
        }
    }
}

TWT_TEST(TheIdealRateManagerKeepsToItToo)
{
    TwtTestBss bss({1});
    TwtDeviceModel::Install(bss.GetStation(0)->GetPhy(), TwtDeviceProfile::Esp32C6());
    int highest = 0;
    WatchMcs(bss.stations.Get(0), bss.ap, highest);
    bss.SetLoss(0, 50);
    bss.AddTraffic(MakeCbr(6000, 10, 200), Seconds(1));
    bss.Run(Seconds(1), MilliSeconds(1200));
    EXPECT_EQ(highest, 9);
}

TWT_TEST(AssignStreamsFixesThePowerErrors)
{
    // The error of the first PPDU is the first draw of the stream that the radio is given.
    TwtTestBss bss({1});
    TwtDeviceProfile device;
    device.powerError = 6;
    const auto phy = bss.GetStation(0)->GetPhy();
    TwtDeviceModel::Install(phy, device);
    EXPECT_EQ(TwtHelper::AssignStreams(bss.stations, 77), 1);
    std::vector<double> gains;
    phy->GetState()->TraceConnectWithoutContext(
        "State",
        Callback<void, Time, Time, WifiPhyState>([&](Time, Time, WifiPhyState state) {
            if (state == WifiPhyState::TX)
            {
                gains.push_back(phy->GetTxGain());
            }
        }));
    Simulator::Stop(Seconds(1));
    Simulator::Run();
    const auto draws = CreateObject<UniformRandomVariable>();
    draws->SetStream(77);
    EXPECT_EQ(gains.at(0), draws->GetValue(-6, 6));
}

TWT_TEST(APpduMissesItsPowerAndYetArrives)
{
    // Uniform within 6 dB: the powers of 100 PPDUs span nearly 12. With that much to spare, both
    // kinds of station lose next to no frames, though each sends as low as it can.
    for (auto access : {TwtAccess::TWT, TwtAccess::EDCA})
    {
        m_context = TwtJoin("access ", static_cast<int>(access));
        TwtScenario scenario = MakeBystander(access, {});
        scenario.loss = 60;
        scenario.stock.powerMargin = 0;
        scenario.stations.erase(scenario.stations.begin());
        scenario.stations.front().device->powerError = 6;
        TwtNetwork network(scenario);
        double meant = 0;
        std::vector<double> errors;
        StaticCast<WifiNetDevice>(network.GetStations().Get(0))
            ->GetPhy()
            ->TraceConnectWithoutContext(
                "PhyTxBegin",
                Callback<void, Ptr<const Packet>, double>(
                    [&meant](Ptr<const Packet>, double watts) { meant = WToDbm(watts); }));
        StaticCast<WifiNetDevice>(network.GetAp())
            ->GetPhy()
            ->TraceConnectWithoutContext("MonitorSnifferRx",
                                         Callback<void,
                                                  Ptr<const Packet>,
                                                  uint16_t,
                                                  WifiTxVector,
                                                  MpduInfo,
                                                  SignalNoiseDbm,
                                                  uint16_t>([&](Ptr<const Packet> packet,
                                                                uint16_t,
                                                                const WifiTxVector&,
                                                                MpduInfo,
                                                                SignalNoiseDbm power,
                                                                uint16_t) {
                                             if (packet->GetSize() > 1500)
                                             {
                                                 errors.push_back(power.signal + 60 - meant);
                                             }
                                         }));
        const TwtStationStats stats = network.Run().stations.front().stats;
        EXPECT_EQ(stats.flow.Get(TwtOutcome::TIMELY), 100);
        EXPECT_IN(stats.radio.dataFrames, 100, 103);
        EXPECT_IN(*std::min_element(errors.begin(), errors.end()), -6.3, -5);
        EXPECT_IN(*std::max_element(errors.begin(), errors.end()), 5, 6);
    }
}

} // namespace

} // namespace ns3
