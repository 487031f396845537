// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/phy/twt-operating-channel.h"
#include "../support/twt-test-bss.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/ipv4.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/twt-network.h"
#include "ns3/twt-results-helper.h"
#include "ns3/twt-uplink-channel.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy-operating-channel.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"

#include <set>

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-networks");

Ptr<MobilityModel>
StandAt(double x, double y)
{
    const auto place = CreateObject<ConstantPositionMobilityModel>();
    place->SetPosition({x, y, 0});
    return place;
}

/// Two sensors, 3 m and 8 m east of their AP, the second behind the wall of a 5 m room.
TwtScenario
MakeFlat()
{
    TwtScenario flat;
    flat.duration = MilliSeconds(300);
    flat.fading = nullptr;
    flat.radio.maxPower = 0.05;
    flat.tgaxLoss = TwtTgaxLoss::Residential();
    flat.tgaxLoss->floor.AddRooms({-5, -5}, {10, 10}, 3, 1);
    flat.groups = {{Time(), MicroSeconds(20480), MicroSeconds(4096)}};
    flat.stations.resize(2);
    for (TwtStationProfile& station : flat.stations)
    {
        station.traffic = MakeCbr(500, 20, 100);
    }
    flat.positions = {{3, 0}, {8, 0}};
    return flat;
}

TWT_TEST(TgaxsLossIsThatOfItsFormula)
{
    const auto loss = CreateObject<TwtTgaxPropagationLossModel>();
    loss->SetAttribute("Frequency", DoubleValue(2.4e9));
    const auto get = [&loss](double x, double y) {
        return -loss->CalcRxPower(0, StandAt(5, 5), StandAt(x, y));
    };
    EXPECT_NEAR(get(5, 5), 40.05, 1e-9);
    EXPECT_NEAR(get(9, 5), 52.091, 1e-3);  // 20 log 4 = 12.041
    EXPECT_NEAR(get(25, 5), 75.102, 1e-3); // 20 log 5 + 35 log 4 = 13.979 + 21.072
    loss->GetFloorPlan().AddRooms({0, 0}, {10, 10}, 5, 1);
    EXPECT_NEAR(get(25, 5), 85.102, 1e-3);
    loss->SetLoss(TwtTgaxLoss::Enterprise());
    loss->SetAttribute("Frequency", DoubleValue(4.8e9));
    loss->GetFloorPlan().AddWall({{12, 0}, {12, 10}});
    loss->GetFloorPlan().AddWall({{14, 0}, {14, 10}, 12});
    EXPECT_NEAR(get(25, 5), 95.607, 1e-3); // 6.021 + 20 + 35 log 2 + 7 + 12
}

TWT_TEST(EachWallCountsOnceAndBothWaysAlike)
{
    TwtFloorPlan floor;
    floor.AddRooms({0, 0}, {10, 10}, 2, 2);
    floor.AddRooms({20, 0}, {10, 20}, 1, 1); // its western wall lies on their eastern one
    floor.AddWall({{40, 0}, {40, 5}});
    floor.AddWall({{40, 10}, {40, 5}});
    for (const auto& [from, to, walls] : {std::tuple{TwtPoint{1, 1}, TwtPoint{9, 9}, 0},
                                          {{5, 5}, {15, 5}, 1},
                                          {{5, 5}, {15, 15}, 2}, // through a corner
                                          {{5, 15}, {15, 5}, 2},
                                          {{15, 5}, {25, 5}, 1},
                                          {{35, 5}, {45, 5}, 1}, // through a joint
                                          {{35, 11}, {45, 11}, 0},
                                          {{-5, 5}, {35, 5}, 4},
                                          {{40, -1}, {40, 11}, 0}})
    {
        m_context = TwtJoin(from.first, ", ", from.second, " to ", to.first, ", ", to.second);
        EXPECT_EQ(floor.GetLoss(from, to, 1), walls);
        EXPECT_EQ(floor.GetLoss(to, from, 1), walls);
    }
    // A place on a wall is in one of its two rooms.
    EXPECT_EQ(floor.GetLoss({10, 5}, {5, 5}, 1) + floor.GetLoss({10, 5}, {15, 5}, 1), 1);
    EXPECT_REFUSED(floor.AddWall({{1, 1}, {1, 1}}), "no length");
}

TWT_TEST(EveryChannelThatIsTakenIsOneOfNs3s)
{
    // The primary channels of each width, by the operating classes of IEEE 802.11, annex E
    for (const auto& [band, counts] : {std::pair{WIFI_PHY_BAND_2_4GHZ, std::vector{13, 13, 0, 0}},
                                       {WIFI_PHY_BAND_5GHZ, {28, 28, 28, 24}},
                                       {WIFI_PHY_BAND_6GHZ, {59, 58, 56, 56}}})
    {
        for (uint32_t size = 0; size < counts.size(); ++size)
        {
            int taken = 0;
            for (int primary = 1; primary <= UINT8_MAX; ++primary)
            {
                m_context = TwtJoin(band, ", ", 20 << size, " MHz, channel ", primary);
                std::istringstream settings;
                try
                {
                    settings.str(TwtOperatingChannel(band, primary, 20 << size).GetSettings());
                }
                catch (const TwtConfigError&)
                {
                    continue;
                }
                int centre = 0;
                settings.ignore() >> centre;
                EXPECT(WifiPhyOperatingChannel::FindFirst(centre,
                                                          0,
                                                          20 << size,
                                                          WIFI_STANDARD_80211ax,
                                                          band) !=
                       WifiPhyOperatingChannel::FindFirst(UINT8_MAX,
                                                          0,
                                                          20,
                                                          WIFI_STANDARD_80211ax,
                                                          band));
                ++taken;
            }
            EXPECT_EQ(taken, counts[size]);
        }
    }
    EXPECT_EQ(TwtOperatingChannel(WIFI_PHY_BAND_5GHZ, 157, 80).GetSettings(),
              "{155, 80, BAND_5GHZ, 2}");
    EXPECT_EQ(TwtOperatingChannel(WIFI_PHY_BAND_2_4GHZ, 11, 40).GetSettings(),
              "{9, 40, BAND_2_4GHZ, 1}");
    const TwtOperatingChannel first(WIFI_PHY_BAND_2_4GHZ, 1, 20);
    EXPECT_EQ(first.GetFrequency(), 2.412e9);
    EXPECT(first.Overlaps({WIFI_PHY_BAND_2_4GHZ, 4, 20}) &&
           !first.Overlaps({WIFI_PHY_BAND_2_4GHZ, 5, 20}));
}

TWT_TEST(BsssHaveTheirOwnNamesDrawsAndBeaconTimes)
{
    const TwtScenario flat = MakeFlat();
    TwtMultiBssScenario row;
    row.Add(flat, {0, 0}, 1);
    row.Add(flat, {10, 0}, 1).ap.color = 1;
    row.Add(flat, {20, 0}, 6).access = TwtAccess::EDCA;
    std::map<uint32_t, int64_t> firstPackets;
    TwtObservers observers;
    observers.packet = [&](const TwtPacketRecord& record) {
        firstPackets.emplace(record.station, record.createdNs);
    };
    TwtNetwork network(row, observers);
    std::set<Ipv4Address> subnets;
    std::map<uint32_t, Time> beacons;
    for (uint32_t ap = 0; ap < network.GetNAps(); ++ap)
    {
        const auto device = StaticCast<WifiNetDevice>(network.GetAp(ap));
        subnets.insert(device->GetNode()->GetObject<Ipv4>()->GetAddress(1, 0).GetBroadcast());
        device->GetPhy()->TraceConnectWithoutContext(
            "PhyTxPsduBegin",
            Callback<void, WifiConstPsduMap, WifiTxVector, double>(
                [&beacons, ap](const WifiConstPsduMap& psdus, const WifiTxVector&, double) {
                    if (psdus.begin()->second->GetHeader(0).IsBeacon())
                    {
                        beacons.emplace(ap, Simulator::Now());
                    }
                }));
    }
    // At 2,412 MHz: 40.093 + 13.979 + 35 log(18 / 5), and two walls
    const auto loss =
        TwtUplinkChannel::GetLossModel(StaticCast<WifiNetDevice>(network.GetAp())->GetPhy());
    EXPECT_NEAR(
        loss->CalcRxPower(0,
                          network.GetAp()->GetNode()->GetObject<MobilityModel>(),
                          network.GetStations(1).Get(1)->GetNode()->GetObject<MobilityModel>()),
        -83.543,
        1e-3);

    const TwtResults results = network.Run();
    EXPECT_EQ(subnets.size(), 3);
    for (uint32_t ap = 0; ap < 2; ++ap)
    {
        const int64_t gap = (beacons.at(ap + 1) - beacons.at(ap)).GetMicroSeconds();
        EXPECT_NEAR((gap + 102400) % 102400, 102400 / 3.0, 1000);
    }
    std::set<int64_t> phases;
    for (const auto& [station, createdNs] : firstPackets)
    {
        phases.insert(createdNs);
    }
    EXPECT_EQ(phases.size(), 6);
    EXPECT_EQ(TwtJoin(+results.aps[0].color, +results.aps[1].color, +results.aps[2].color), "213");
    EXPECT_EQ(results.aps[2].ssid, "twt-3");
    EXPECT_EQ(results.groups.size(), 2);
    EXPECT_EQ(results.stations[3].group, 1);
    const TwtResults second = results.GetBss(1);
    EXPECT_EQ(second.stations.size(), 2);
    EXPECT_EQ(second.stations[1].group, 0);
    EXPECT_EQ(second.GetTotal().generated, 30);
    EXPECT_IN(second.GetTotal().Get(TwtOutcome::TIMELY), 26, 30);
}

TWT_TEST(BsssThatCannotRunTogetherAreRefused)
{
    const auto refuse = [this](const auto& change, const std::string& words) {
        TwtMultiBssScenario pair;
        pair.Add(MakeFlat(), {0, 0});
        change(pair.Add(MakeFlat(), {10, 0}));
        EXPECT_REFUSED(TwtNetwork{pair}, words);
    };
    refuse([](TwtScenario& bss) { bss.duration = Seconds(1); }, "AP 2: this AP's duration");
    refuse([](TwtScenario& bss) { bss.tgaxLoss->floor = {}; }, "in the walls");
    refuse([](TwtScenario& bss) { bss.ap.channel = 36; }, "AP 2: no channel of 20 MHz at 2.4 GHz");
    refuse([](TwtScenario& bss) { bss.ap.color = 64; }, "colour is 64");
    refuse([](TwtScenario& bss) { bss.ap.ssid = "twt-1"; }, "the ssid of AP 1");
    refuse([](TwtScenario& bss) { bss.stations[1].traffic = nullptr; }, "AP 2: station 4");
    EXPECT_REFUSED(TwtNetwork{TwtMultiBssScenario()}, "0 BSSs");
}

TWT_TEST(AProgramsResultsNameEachStationsAp)
{
    TwtTestBss first({2});
    TwtTestBss::Options options{1};
    options.neighbour = &first;
    options.channel = 44;
    TwtTestBss second(options);
    for (TwtTestBss* bss : {&first, &second})
    {
        bss->AddTraffic(MakeCbr(500, 30, 100), Seconds(1));
        bss->twt.Install(bss->ap, bss->stations);
    }
    TwtResultsHelper helper;
    helper.Install("", Seconds(1));
    Simulator::Stop(Seconds(1.3));
    Simulator::Run();
    std::ostringstream printed;
    const TwtResults results = helper.Finish(printed);
    EXPECT_EQ(results.aps.size(), 2);
    EXPECT_EQ(results.aps.at(1).channel, 44);
    EXPECT_EQ(results.aps.at(1).frequency, 5.22e9);
    EXPECT_EQ(TwtJoin(*results.stations[0].ap, *results.stations[1].ap, *results.stations[2].ap),
              "001");
    EXPECT_EQ(results.GetBss(0).GetTotal().generated, 20);
    EXPECT(results.stations[2].position.has_value());
}

} // namespace

} // namespace ns3
