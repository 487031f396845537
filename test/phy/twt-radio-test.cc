// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/compat/twt-compat.h"
#include "../support/twt-test.h"

#include "ns3/he-phy.h"
#include "ns3/mpdu-aggregator.h"
#include "ns3/table-based-error-rate-model.h"
#include "ns3/twt-radio.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-utils.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-radio");

TWT_TEST(AirtimeIsThePhys)
{
    for (uint32_t tones : {26, 52, 106, 242, 484, 996})
    {
        TwtRadio radio;
        radio.ruTones = tones;
        radio.band = tones <= 242 ? WIFI_PHY_BAND_2_4GHZ : WIFI_PHY_BAND_5GHZ;
        radio.width = tones <= 242 ? 20 : 80;
        const auto link = radio.MakeLinkModel(MilliSeconds(1));
        for (int mcs = 0; mcs < 12; ++mcs)
        {
            WifiTxVector vector = twtcompat::MakeTbTxVector(radio.width);
            twtcompat::AddUser(vector, 1, tones, 0, mcs);
            for (uint32_t payload : {1, 203, 500, 1500})
            {
                m_context = TwtJoin(tones, " tones, MCS ", mcs, ", ", payload, " bytes");
                uint32_t bytes = 0;
                for (uint32_t packets = 1; packets <= 5; ++packets)
                {
                    bytes = MpduAggregator::GetSizeIfAggregated(payload + 66, bytes);
                    EXPECT_NEAR(
                        link->GetAirtime(payload, mcs, packets),
                        WifiPhy::CalculateTxDuration(bytes, vector, radio.band, 1).GetSeconds(),
                        2e-9);
                }
            }
        }
    }
}

TWT_TEST(ThePapersBlockCarriesOnePacket)
{
    const auto link = TwtRadio().MakeLinkModel(MilliSeconds(1));
    // AIFS 28, backoff 27, trigger 46, two SIFS 20 and a BlockAck of 54 us
    EXPECT_NEAR(link->GetMaxAirtime(), 825e-6, 1e-12);
    const auto rates = link->GetRates(1500, link->GetMaxAirtime());
    EXPECT_EQ(rates.size(), 1);
    EXPECT_EQ(rates.at(0).mcs, 7);
    EXPECT_EQ(rates[0].packets, 1);
    // ns-3's table for MCS 7 loses 1% of 1458-byte frames at 20.5 dB.
    EXPECT_IN(RatioToDb(rates[0].snr), 20.5, 20.6);
}

TWT_TEST(ThePreambleSetsAFloor)
{
    // 4 dB over the noise of 20 MHz is 11 dB over that of a 52-tone RU, which counts as 4 MHz.
    TwtRadio radio;
    EXPECT_NEAR(RatioToDb(radio.MakeLinkModel(MilliSeconds(1))->GetRates(1, 1e-3).at(0).snr),
                11.1,
                0.05);
    // ns-3's default floor of -82 dBm is 19 dB over that RU's noise of -101 dBm.
    radio.minRssi = -82;
    EXPECT_NEAR(RatioToDb(radio.MakeLinkModel(MilliSeconds(1))->GetRates(1, 1e-3).at(0).snr),
                19.05,
                0.05);
}

TWT_TEST(ReportsGoAtTheFastestMcsWithin3DbOfTheFloor)
{
    const auto errors = CreateObject<TableBasedErrorRateModel>();
    for (const auto& [minRssi, floor] : {std::pair{-101, 11.1}, {-82, 19.05}})
    {
        // Whether 99% of QoS Null frames, of 30 bytes, arrive
        const auto arrives = [&errors](int mcs, double snr) {
            WifiTxVector vector;
            vector.SetMode(HePhy::GetHeMcs(mcs));
            return errors->GetChunkSuccessRate(vector.GetMode(), vector, DbToRatio(snr), 240) >=
                   0.99;
        };
        TwtRadio radio;
        radio.minRssi = minRssi;
        const TwtRate rate = radio.MakeLinkModel(MilliSeconds(1))->GetReportRate();
        const double snr = RatioToDb(rate.snr);
        EXPECT(arrives(rate.mcs, floor + 3) && !arrives(rate.mcs + 1, floor + 3));
        EXPECT(arrives(rate.mcs, snr) && snr >= floor - 0.05);
        EXPECT(!arrives(rate.mcs, snr - 0.05) || snr <= floor + 0.05);
    }
}

TWT_TEST(PowersComeInStepsOfADecibel)
{
    TwtRadio radio;
    EXPECT_EQ(radio.CountPowerSteps(), 41);
    EXPECT_NEAR(radio.GetPowerSteps().AtLeast(0.0101), 0.012589, 1e-6);
    EXPECT_NEAR(radio.GetPowerSteps().AtMost(0.01), 0.01, 1e-12);
    radio.powerLevels = {0.5, 0.01};
    EXPECT_NEAR(radio.GetPowerSteps().AtLeast(0.02), 0.398107, 1e-6);
    radio.powerLevels = {1e-5};
    EXPECT_REFUSED(radio.GetPowerSteps(), "below the radio's least power");
    radio.ruTones = 484;
    EXPECT_REFUSED(radio.GetLayout(), "has no RU of 484 tones");
}

} // namespace

} // namespace ns3
