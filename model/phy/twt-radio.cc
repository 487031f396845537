// SPDX-License-Identifier: GPL-2.0-only

#include "twt-radio.h"

#include "../compat/twt-compat.h"

#include "ns3/double.h"
#include "ns3/erp-ofdm-phy.h"
#include "ns3/he-phy.h"
#include "ns3/pointer.h"
#include "ns3/preamble-detection-model.h"
#include "ns3/table-based-error-rate-model.h"
#include "ns3/twt-error.h"
#include "ns3/twt-ru-layouts.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-utils.h"

namespace ns3
{

namespace
{

constexpr int64_t LONGEST_PPDU_US = 5484;
constexpr uint16_t ANY_AID = 1;

Time
GetSifs(WifiPhyBand band)
{
    return MicroSeconds(band == WIFI_PHY_BAND_2_4GHZ ? 10 : 16);
}

/// The least SNR, to a hundredth of a dB, at which a success rate reaches the target.
double
FindThreshold(const std::function<double(double snr)>& success, double target)
{
    int low = -2000;
    int high = 6000;
    while (high - low > 1)
    {
        const int middle = (low + high) / 2;
        (success(DbToRatio(middle / 100.0)) >= target ? high : low) = middle;
    }
    return DbToRatio(high / 100.0);
}

/// The least SNR on its RU at which a TB PPDU that is alone on the air has its preamble read.
double
GetPreambleThreshold(const TwtRadio& radio, const ErrorRateModel& errors)
{
    WifiTxVector header;
    header.SetMode(OfdmPhy::GetOfdmRate6Mbps());
    header.SetChannelWidth(20);
    constexpr uint64_t headerBits = 100; // L-SIG, RL-SIG and HE-SIG-A
    const double decoding = FindThreshold(
        [&](double snr) {
            return errors.GetChunkSuccessRate(header.GetMode(), header, snr, headerBits);
        },
        1 - radio.maxErrorRate / 10);
    // The preamble is judged against the noise of the whole channel.
    const double channelNoise = radio.noiseDensity * radio.width * 1e6;
    const double power = std::max(std::max(decoding, DbToRatio(radio.preambleSnr)) * channelNoise,
                                  DbmToW(radio.minRssi) * radio.width / 20);
    return power * DbToRatio(0.1) / radio.GetRuNoise(); // a little leaks out of the channel
}

Ptr<TwtMcsLinkModel>
MakeRuModel(const TwtRadio& radio, Time airtime)
{
    const TwtRuLayout layout = radio.GetLayout();
    TwtMcsTable table;
    table.symbol = 14.4e-6;
    table.onlyMcs = radio.mcs;
    const int count = TwtRuLayouts::MCS_COUNT + (radio.eht ? 2 : 0);
    std::vector<WifiTxVector> vectors(count, twtcompat::MakeTbTxVector(radio.width, radio.eht));
    // For MCS 10 and up, ns-3's error models credit a multi-user PPDU with SNR that no
    // receiver gains, by its RU and the channel's width. So thresholds are those of an SU PPDU.
    std::vector<WifiTxVector> singles;
    for (int mcs = 0; mcs < count; ++mcs)
    {
        twtcompat::AddUser(vectors[mcs], ANY_AID, radio.ruTones, 0, mcs, radio.streams);
        const WifiMode mode = vectors[mcs].GetMode(ANY_AID);
        table.bitsPerSymbol.push_back(static_cast<double>(mode.GetDataRate(vectors[mcs], ANY_AID)) *
                                      table.symbol);
        singles.push_back(twtcompat::MakeSuTxVector(mode, radio.width, radio.streams));
    }
    const Time extension = MicroSeconds(radio.band == WIFI_PHY_BAND_2_4GHZ ? 6 : 0);
    table.preamble =
        (WifiPhy::CalculatePhyPreambleAndHeaderDuration(vectors[0]) + extension).GetSeconds();

    const Ptr<ErrorRateModel> errors =
        radio.errorModel ? radio.errorModel
                         : Ptr<ErrorRateModel>(CreateObject<TableBasedErrorRateModel>());
    table.threshold =
        [errors,
         singles,
         streams = radio.streams,
         target = 1 - radio.maxErrorRate,
         floor = GetPreambleThreshold(radio, *errors),
         known = std::map<std::pair<int, uint32_t>, double>()](int mcs, uint32_t bytes) mutable {
            const auto [entry, isNew] = known.try_emplace({mcs, bytes});
            if (isNew)
            {
                const auto success = [&](double snr) {
                    // ns-3 shares the antennas' gain, and the bits, among the streams.
                    return errors->GetChunkSuccessRate(singles[mcs].GetMode(),
                                                       singles[mcs],
                                                       errors->IsAwgn() ? snr / streams : snr,
                                                       uint64_t{8} * bytes / streams);
                };
                entry->second = std::max(floor, FindThreshold(success, target));
            }
            return entry->second;
        };
    return Create<TwtMcsLinkModel>(layout,
                                   radio.GetPowerSteps(),
                                   airtime.GetSeconds(),
                                   std::move(table));
}

/// By how much an HE MU PPDU whose RUs fill the channel is longer than a TB PPDU, at most.
double
GetHeSigBTime(const TwtRadio& radio, uint32_t tones)
{
    WifiTxVector downlink = twtcompat::MakeMuTxVector(radio.width, radio.eht);
    for (uint32_t ru = 0; ru < twtcompat::CountRus(radio.width, tones, radio.eht); ++ru)
    {
        twtcompat::AddUser(downlink, ANY_AID + ru, tones, ru, 0, radio.streams);
    }
    WifiTxVector uplink = twtcompat::MakeTbTxVector(radio.width, radio.eht);
    twtcompat::AddUser(uplink, ANY_AID, tones, 0, 0, radio.streams);
    return (WifiPhy::CalculatePhyPreambleAndHeaderDuration(downlink) -
            WifiPhy::CalculatePhyPreambleAndHeaderDuration(uplink))
        .GetSeconds();
}

Ptr<TwtRuLayouts>
MakeRuLayouts(TwtRadio radio)
{
    const uint32_t bandTones = radio.ruTones;
    std::vector<TwtRuLayouts::Size> sizes;
    for (uint32_t tones : {26, 52, 106, 242, 484, 996, 1992})
    {
        if (radio.ruTones = tones; twtcompat::CountRus(radio.width, tones, radio.eht) > 0)
        {
            sizes.push_back({MakeRuModel(radio, MicroSeconds(LONGEST_PPDU_US)),
                             twtcompat::GetRuBandwidthHz(tones),
                             {}});
        }
    }
    const Time wait = radio.GetAccessDelay() - MicroSeconds(13); // half the longest backoff
    TwtRuLayouts::Timing timing{{},
                                {},
                                (wait + radio.GetNullFrameTime()).GetSeconds(),
                                wait.GetSeconds(),
                                LONGEST_PPDU_US * 1e-6,
                                radio.GetAccessDelay().GetSeconds()};
    for (uint32_t users = 0; users <= twtcompat::CountRus(radio.width, 26, radio.eht); ++users)
    {
        timing.basic.push_back((wait + radio.GetOverhead(users, false)).GetSeconds());
        timing.poll.push_back((wait + radio.GetOverhead(users, true)).GetSeconds());
    }
    for (const TwtRuLayouts::Size& size : sizes)
    {
        const uint32_t tones = size.link->GetLayout().tones;
        timing.heSigB.push_back(tones == 26 ? 0 : GetHeSigBTime(radio, tones));
    }
    timing.sifs = GetSifs(radio.band).GetSeconds();
    return Create<TwtRuLayouts>(std::move(sizes), bandTones, std::move(timing));
}

} // namespace

TwtRadio::TwtRadio()
    : noiseDensity(1.3803e-23 * 290 * DbToRatio(7))
{
}

TwtRadio::TwtRadio(const TwtRadio& other) = default;
TwtRadio& TwtRadio::operator=(const TwtRadio& other) = default;
TwtRadio::~TwtRadio() = default;

void
TwtRadio::ReadAp(Ptr<WifiPhy> phy)
{
    band = phy->GetPhyBand();
    width = static_cast<uint16_t>(phy->GetChannelWidth());
    noiseDensity = twtcompat::GetNoiseDensity(phy);
    minRssi = phy->GetRxSensitivity();

    errorModel = twtcompat::GetErrorModel(phy);

    PointerValue pointer;
    phy->GetAttribute("PreambleDetectionModel", pointer);
    if (const auto detection = pointer.Get<PreambleDetectionModel>())
    {
        DoubleValue value;
        if (detection->GetAttributeFailSafe("MinimumRssi", value))
        {
            minRssi = std::max(minRssi, value.Get());
        }
        if (detection->GetAttributeFailSafe("Threshold", value))
        {
            preambleSnr = value.Get();
        }
    }
}

TwtRuLayout
TwtRadio::GetLayout() const
{
    const uint32_t count = twtcompat::CountRus(width, ruTones, eht);
    if (count == 0)
    {
        TwtRefuse("a channel of ",
                  width,
                  " MHz has no RU of ",
                  ruTones,
                  " tones; use 26, 52, 106 or 242, or a wider channel for 484, 996 and 1992");
    }
    return {count, ruTones};
}

double
TwtRadio::GetRuNoise() const
{
    return noiseDensity * twtcompat::GetRuBandwidthHz(GetLayout().tones);
}

uint32_t
TwtRadio::CountPowerSteps() const
{
    return 1 + static_cast<uint32_t>(std::clamp(RatioToDb(maxPower / minPower) + 1e-6, 0.0, 200.0));
}

double
TwtRadio::GetMaxPower(double bandwidth) const
{
    return std::min(maxPower, maxDensity * bandwidth);
}

TwtPowerSet
TwtRadio::GetPowerSteps() const
{
    std::vector<double> steps(CountPowerSteps());
    for (std::size_t i = 0; i < steps.size(); ++i)
    {
        steps[i] = maxPower / DbToRatio(static_cast<double>(i));
    }
    const double most =
        std::max(GetMaxPower(twtcompat::GetRuBandwidthHz(ruTones)) * (1 + 1e-9), steps.back());
    steps.erase(steps.begin(), std::find_if(steps.begin(), steps.end(), [most](double step) {
                    return step <= most;
                }));
    TwtPowerSet all(steps);
    if (powerLevels.empty())
    {
        return all;
    }
    std::vector<double> listed;
    for (double level : powerLevels)
    {
        listed.push_back(all.AtMost(level));
        if (listed.back() == 0)
        {
            TwtRefuse("the power level ",
                      level,
                      " W is below the radio's least power of ",
                      steps.back(),
                      " W; raise that level");
        }
    }
    return TwtPowerSet(listed);
}

WifiTxVector
TwtRadio::GetControlTxVector() const
{
    if (controlRate != 6 && controlRate != 12 && controlRate != 24)
    {
        TwtRefuse("the control rate is ", controlRate, " Mb/s; use a mandatory rate: 6, 12 or 24");
    }
    const uint64_t rate = uint64_t{controlRate} * 1000000;
    WifiTxVector vector;
    vector.SetMode(band == WIFI_PHY_BAND_2_4GHZ ? ErpOfdmPhy::GetErpOfdmRate(rate)
                                                : OfdmPhy::GetOfdmRate(rate));
    vector.SetPreambleType(WIFI_PREAMBLE_LONG);
    vector.SetChannelWidth(20);
    return vector;
}

WifiTxVector
TwtRadio::GetTriggerTxVector() const
{
    WifiTxVector vector = GetControlTxVector();
    if (twtcompat::NeedsHeTrigger(width))
    {
        vector.SetMode(HePhy::GetHeMcs0());
        vector.SetPreambleType(WIFI_PREAMBLE_HE_SU);
        vector.SetChannelWidth(width);
    }
    return vector;
}

Time
TwtRadio::GetOverhead(uint32_t users, bool poll) const
{
    const WifiTxVector control = GetControlTxVector();
    // Header 16, Common Info 8, padding 2 and FCS 4 bytes (IEEE 802.11ax-2021, 9.3.1.22), and
    // in an HE PPDU a delimiter. EHT adds a Special User Info field.
    const uint32_t bytes =
        30 + (users + (eht ? 1 : 0)) * (poll ? 5 : 6) + (twtcompat::NeedsHeTrigger(width) ? 4 : 0);
    const Time trigger =
        WifiPhy::CalculateTxDuration(bytes, GetTriggerTxVector(), band) + GetSifs(band);
    // At its longest, with a 64-bit bitmap for every user (9.3.1.8.7)
    const Time blockAck =
        GetSifs(band) + WifiPhy::CalculateTxDuration(22 + users * 12, control, band);
    return poll ? trigger : trigger + blockAck;
}

Time
TwtRadio::GetAccessDelay() const
{
    return GetSifs(band) + MicroSeconds(9) * (2 + 3); // AC_VO: AIFSN 2, and CWmin 3
}

Time
TwtRadio::GetNullFrameTime() const
{
    return WifiPhy::CalculateTxDuration(30, GetControlTxVector(), band);
}

Ptr<TwtMcsLinkModel>
TwtRadio::MakeLinkModel(Time block) const
{
    if (eht && !twtcompat::HasEht())
    {
        TwtRefuse("TWT over 802.11be needs a newer ns-3 than this one, ",
                  twtcompat::GetRelease(),
                  "; use 802.11ax, on which the module also models restricted TWT");
    }
    const Time airtime = Min(block - GetAccessDelay() - GetOverhead(GetLayout().count, false),
                             MicroSeconds(LONGEST_PPDU_US));
    const auto link = MakeRuModel(*this, airtime);
    link->SetRuLayouts(MakeRuLayouts(*this));
    return link;
}

} // namespace ns3
