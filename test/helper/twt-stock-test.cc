// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/boolean.h"
#include "ns3/qos-txop.h"
#include "ns3/simulator.h"
#include "ns3/twt-network.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-utils.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-stock");

TwtScenario
MakeScenario(TwtAccess access)
{
    TwtScenario scenario;
    scenario.access = access;
    scenario.fading = nullptr;
    scenario.radio.maxPower = 0.1;
    scenario.duration = Seconds(1);
    return scenario;
}

TWT_TEST(ALoneStationReachesTheRateOfItsBestMcs)
{
    // SNRs of 49 dB and 22 dB: MCS 11 and 7 carry 143.4 and 86.0 Mb/s, or 11,403 and 6,838
    // subframes of 1,572 bytes a second. Each exchange loses some 200 to 300 us.
    for (auto access : {TwtAccess::EDCA, TwtAccess::EDCA_RTS})
    {
        for (const auto& [loss, limit] : {std::pair(65, 11403), {92, 6838}})
        {
            TwtScenario scenario = MakeScenario(access);
            scenario.loss = loss;
            scenario.stations = {{"", 1, 1, 200, MakeCbr(150000, 5, 100), {}}};
            EXPECT_IN(TwtNetwork(scenario).Run().GetTimelyRate(false) / limit, 0.92, 0.97);
        }
    }
}

TWT_TEST(TheMixedLoadIsCountedAndTwtMatchesItAsleep)
{
    double best = 0;
    uint64_t generated = 0;
    for (auto access : {TwtAccess::EDCA, TwtAccess::EDCA_RTS, TwtAccess::OFDMA, TwtAccess::TWT})
    {
        m_context = TwtJoin("access ", static_cast<int>(access));
        TwtScenario scenario = MakeScenario(access);
        scenario.AddMixedLoad(8);
        scenario.autoGroups = true;
        scenario.allocator = ObjectFactory("ns3::TwtAdaptiveAllocator");
        const TwtResults results = TwtNetwork(scenario).Run();
        const TwtFlowStats total = results.GetTotal();
        EXPECT_EQ(total.generated, generated == 0 ? total.generated : generated);
        generated = total.generated;
        // A round robin's 52 tones carry 104 kB in a video frame's 30 ms. A fifth of the video's
        // bytes lie beyond that, and so may a sixth of the load.
        EXPECT_IN(1.0 * total.Get(TwtOutcome::TIMELY) / generated,
                  access == TwtAccess::OFDMA ? 0.83 : 0.9,
                  1);
        EXPECT_IN(total.Get(TwtOutcome::LOST), 0, 5);
        if (access == TwtAccess::TWT)
        {
            EXPECT_IN(results.GetTimelyRate(false) / best, 0.97, 1.05);
        }
        EXPECT_IN(results.GetMeanAwakeFraction(),
                  access == TwtAccess::TWT ? 0 : 1,
                  access == TwtAccess::TWT ? 0.25 : 1);
        best = std::max(best, results.GetTimelyRate(false));
    }
}

TWT_TEST(StockDataFadesToo)
{
    // At 22 dB on average, a constant MCS must be lower than 7, or lose PPDUs in the fades.
    for (auto access : {TwtAccess::EDCA, TwtAccess::OFDMA})
    {
        TwtScenario scenario = MakeScenario(access);
        scenario.loss = 92;
        scenario.coherence = MilliSeconds(10);
        scenario.stations = {{"", 1, 1, 200, MakeCbr(150000, 5, 100), {}}};
        EXPECT_IN(TwtNetwork(scenario).Run().GetTimelyRate(false) / 6838, 0.35, 0.8);
    }
}

/// The share of the packets that had ended and were timely.
double
GetTimelyShare(const TwtResults& results)
{
    const TwtFlowStats total = results.GetTotal();
    return static_cast<double>(total.Get(TwtOutcome::TIMELY)) /
           static_cast<double>(total.generated - total.Get(TwtOutcome::QUEUED));
}

TWT_TEST(NoLinkIsGivenAnMcsThatFails)
{
    // At these losses the thresholds of MCS 10 and 11 lie between those that ns-3 has for a TB PPDU
    // and for an SU PPDU.
    for (const auto& [width, streams, loss] : {std::tuple(160, 1, 72), {80, 1, 75}, {20, 3, 78}})
    {
        for (auto direction : {TwtDirection::UPLINK, TwtDirection::DOWNLINK})
        {
            m_context = TwtJoin(width, " MHz, ", streams, " streams, ", TwtGetName(direction));
            TwtScenario scenario = MakeScenario(TwtAccess::EDCA);
            scenario.duration = MilliSeconds(100);
            scenario.radio.band = WIFI_PHY_BAND_5GHZ;
            scenario.radio.maxPower = 0.0316;
            scenario.radio.width = width;
            scenario.radio.streams = streams;
            scenario.loss = loss;
            scenario.stations = {{"", 1, 1, 200, MakeCbr(15000, 20, 20), {}}};
            scenario.stations[0].traffic->SetAttribute(
                "Downlink",
                BooleanValue(direction == TwtDirection::DOWNLINK));
            EXPECT_EQ(GetTimelyShare(TwtNetwork(scenario).Run()), 1);
        }
    }
}

TWT_TEST(AThresholdDoesNotDependOnTheRuOrTheWidth)
{
    // The SNR is that of each subcarrier, however many there are.
    TwtRadio radio;
    const double least = radio.MakeLinkModel(MilliSeconds(1))->GetThreshold(11, 1500);
    radio.band = WIFI_PHY_BAND_5GHZ;
    radio.width = 160;
    for (uint32_t tones : {26, 242, 1992})
    {
        radio.ruTones = tones;
        EXPECT_NEAR(RatioToDb(radio.MakeLinkModel(MilliSeconds(1))->GetThreshold(11, 1500) / least),
                    0,
                    0.3);
    }
}

TWT_TEST(EachReceiverHasItsOwnMcs)
{
    // The far station, at an SNR of 14 dB, has at most MCS 4, which carries 4,100 packets a second.
    TwtScenario scenario = MakeScenario(TwtAccess::EDCA_RTS);
    scenario.duration = MilliSeconds(300);
    scenario.loss = 40;
    scenario.positions = {{2, 0}, {100, 0}};
    scenario.stations = {{"", 1, 1, 200, MakeCbr(90000, 10, 50), {}},
                         {"", 1, 1, 200, MakeCbr(1500, 10, 50), {}}};
    for (const TwtStationProfile& station : scenario.stations)
    {
        station.traffic->SetAttribute("Downlink", BooleanValue(true));
    }
    EXPECT_EQ(GetTimelyShare(TwtNetwork(scenario).Run()), 1);
}

/// What the AP receives from the stations during a measurement.
struct Received
{
    uint32_t rts{0};
    uint32_t amsdus{0};
    double lastDbm{0};
    uint32_t cwMin{0}; ///< of the first station, at the end
    TwtResults results;
};

Received
Receive(const TwtScenario& scenario)
{
    Received received;
    TwtNetwork network(scenario);
    StaticCast<WifiNetDevice>(network.GetAp())
        ->GetPhy()
        ->TraceConnectWithoutContext(
            "MonitorSnifferRx",
            Callback<void,
                     Ptr<const Packet>,
                     uint16_t,
                     WifiTxVector,
                     MpduInfo,
                     SignalNoiseDbm,
                     uint16_t>([&](Ptr<const Packet> packet,
                                   uint16_t,
                                   const WifiTxVector& vector,
                                   MpduInfo,
                                   SignalNoiseDbm power,
                                   uint16_t) {
                const auto frame = packet->Copy();
                frame->RemoveAtStart(vector.IsAggregation() ? 4 : 0); // the delimiter
                WifiMacHeader header;
                frame->PeekHeader(header);
                if (Simulator::Now() > network.GetStart())
                {
                    received.rts += header.IsRts() ? 1 : 0;
                    received.amsdus += header.IsQosData() && header.IsQosAmsdu() ? 1 : 0;
                    received.lastDbm = power.signal;
                }
            }));
    received.results = network.Run();
    received.cwMin = StaticCast<WifiNetDevice>(network.GetStations().Get(0))
                         ->GetMac()
                         ->GetQosTxop(AC_BE)
                         ->GetMinCw(0);
    return received;
}

TWT_TEST(EachStockSettingReachesTheAir)
{
    // Three bursts of ten packets, from 20 dBm over 65 dB
    TwtScenario scenario = MakeScenario(TwtAccess::EDCA_RTS);
    scenario.duration = MilliSeconds(200);
    scenario.stations = {{"", 1, 1, 200, MakeBursts({{5, 10}, {25, 10}, {45, 10}}, 20), {}}};
    Received received = Receive(scenario);
    EXPECT_EQ(received.rts, 3);
    EXPECT_EQ(received.amsdus, 0);
    EXPECT_EQ(received.cwMin, 15);
    EXPECT_NEAR(received.lastDbm, 20 - 65, 0.2);

    scenario.stock = {20000, 63, 0.01, {}, true};
    received = Receive(scenario);
    EXPECT_EQ(received.rts, 0);
    EXPECT_EQ(received.amsdus, 6); // five packets make 7,760 bytes
    EXPECT_EQ(received.cwMin, 63);
    EXPECT_NEAR(received.lastDbm, 10 - 65, 0.2);
    EXPECT_EQ(received.results.GetTotal().Get(TwtOutcome::TIMELY), 30);

    // The noise is at -94 dBm, and the power goes in steps of 1 dB.
    scenario.stock = {};
    scenario.stock.powerMargin = 3;
    received = Receive(scenario);
    const double threshold = scenario.radio.MakeLinkModel(scenario.block)->GetThreshold(11, 1500);
    EXPECT_IN(received.lastDbm + 94 - RatioToDb(threshold), 2.8, 4.1);
    EXPECT_EQ(received.results.GetTotal().Get(TwtOutcome::TIMELY), 30);

    scenario.stock.cwMin = 16;
    EXPECT_REFUSED(Receive(scenario), "cwMin of 16");
}

TWT_TEST(PacketsOfAnAmsduThatIsGivenUpAreEachCounted)
{
    // Without RTS, overloaded stations lose whole A-MPDUs. Only the last 10 ms can still be queued.
    TwtScenario scenario = MakeScenario(TwtAccess::EDCA);
    scenario.duration = MilliSeconds(300);
    scenario.stock.amsdu = true;
    scenario.stock.cwMin = 3;
    scenario.stations.assign(4, {"", 1, 1, 200, MakeCbr(60000, 10, 10), {}});
    const TwtFlowStats total = TwtNetwork(scenario).Run().GetTotal();
    EXPECT(total.Get(TwtOutcome::EXPIRED) > total.generated / 3);
    EXPECT_IN(total.Get(TwtOutcome::QUEUED), 0, 2 * 4 * 40);
}

TWT_TEST(BurstsThatAreHeldGoTogether)
{
    // A burst waits 25 ms, in which two more come. So twelve take four PPDUs, each after an RTS.
    TwtScenario scenario = MakeScenario(TwtAccess::EDCA_RTS);
    scenario.duration = MilliSeconds(200);
    scenario.stock.hold = 0.5;
    std::vector<std::pair<double, int>> bursts(12, {0, 1});
    for (int i = 0; i < 12; ++i)
    {
        bursts[i].first = 10 * i + 7;
    }
    scenario.stations = {{"", 1, 1, 200, MakeBursts(bursts, 50), {}}};
    const Received received = Receive(scenario);
    EXPECT_EQ(received.rts, 4);
    EXPECT_EQ(received.results.GetTotal().Get(TwtOutcome::TIMELY), 12);
    EXPECT_IN(received.results.GetTotal().GetDelayQuantile(1).value(), 0.025, 0.027);
}

TWT_TEST(OfdmaReallySolicits)
{
    // Also where the MCS is too low for a packet to fit a narrow RU's PPDU.
    for (const auto& [bytes, loss] : {std::pair(200, 65), {1500, 108}})
    {
        m_context = TwtJoin(loss, " dB");
        TwtScenario scenario = MakeScenario(TwtAccess::OFDMA);
        scenario.duration = MilliSeconds(200);
        scenario.loss = loss;
        scenario.stock.ofdmaUsers = 9;
        scenario.stations.assign(4, {"", 1, 1, 200, MakeCbr(bytes, 40, 40), {}});
        const TwtResults results = TwtNetwork(scenario).Run();
        EXPECT_EQ(results.GetTriggeredFraction().value(), 1);
        EXPECT_EQ(GetTimelyShare(results), 1);
    }
}

TWT_TEST(TheOracleFollowsTheFades)
{
    // Half of the time the SNR is 40 dB and else 12 dB, in spans of 50 ms. MCS 11 and 3 carry
    // 11,403 and 2,736 packets a second, less 3 to 10% for the exchanges; a constant MCS is one or
    // the other.
    struct Steps : TwtChannelModel
    {
        void GetGains(const TwtRandom& /* random */,
                      uint32_t /* station */,
                      int64_t block,
                      uint32_t rus,
                      double* gains) const override
        {
            std::fill_n(gains, rus, DbToRatio(block / 50 % 2 == 0 ? 40 : 12) / 0.1 * 5);
        }
    };

    TwtScenario scenario = MakeScenario(TwtAccess::EDCA_RTS);
    scenario.duration = MilliSeconds(400);
    scenario.fading = Create<Steps>();
    scenario.stations = {{"", 1, 1, 500, MakeCbr(150000, 5, 100), {}}};
    EXPECT_IN(TwtNetwork(scenario).Run().GetTimelyRate(false), 0, 11403 / 2.0);
    scenario.stock.oracle = true;
    EXPECT_IN(TwtNetwork(scenario).Run().GetTimelyRate(false) / ((11403 + 2736) / 2.0), 0.85, 1);
}

} // namespace

} // namespace ns3
