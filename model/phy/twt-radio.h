// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_RADIO_H
#define TWT_RADIO_H

#include "ns3/nstime.h"
#include "ns3/twt-mcs-link-model.h"
#include "ns3/wifi-phy-band.h"

#include <cmath>
#include <optional>

namespace ns3
{

class ErrorRateModel;
class WifiPhy;
class WifiTxVector;

/// @addtogroup twt-phy
/// @{

/// The PHY settings of an AP and its stations, from which the rates and overheads of a
/// TwtMcsLinkModel follow.
struct TwtRadio
{
    TwtRadio();
    TwtRadio(const TwtRadio& other);
    TwtRadio& operator=(const TwtRadio& other);
    ~TwtRadio();

    WifiPhyBand band{WIFI_PHY_BAND_2_4GHZ}; ///< the frequency band
    uint16_t width{20};                     ///< channel width, in MHz
    /// Subcarriers of a resource unit (RU): 26, 52, 106, 242, 484, 996 or 1992.
    uint32_t ruTones{52};
    double maxPower{1};    ///< the stations' highest power in watts; they lower it in steps of 1 dB
    double minPower{1e-4}; ///< in watts: the steps end at or above it
    std::vector<double> powerLevels; ///< if not empty, only these watts may be used
    uint32_t controlRate{24};        ///< rate of triggers and their BlockAcks, in Mb/s
    /// Fraction of frames lost at the threshold of a modulation and coding scheme (MCS).
    double maxErrorRate{0.01};

    // The AP's receiver. The defaults are ns-3's, but for the floor on preamble detection.
    double noiseDensity;            ///< noise power density, in W/Hz
    double minRssi{-101};           ///< dBm in 20 MHz, below which nothing is received
    double preambleSnr{4};          ///< dB, below which no preamble is detected
    Ptr<ErrorRateModel> errorModel; ///< null for TableBasedErrorRateModel

    uint8_t streams{1};          ///< spatial streams of data, in both directions
    double maxDensity{HUGE_VAL}; ///< highest power density that a station may transmit, in W/Hz
    bool eht{false};             ///< data goes in EHT PPDUs, at up to MCS 13
    std::optional<int> mcs{};    ///< if set, the only MCS for data

    /// Takes the band, the width and the receiver from an AP's PHY.
    void ReadAp(Ptr<WifiPhy> phy);

    /// Returns the channel's equal RUs of ruTones. Throws TwtConfigError if it holds none of that
    /// size.
    TwtRuLayout GetLayout() const;
    /// The noise in one RU, in watts.
    double GetRuNoise() const;
    /// How many steps of 1 dB a station has.
    uint32_t CountPowerSteps() const;
    /// The powers that a Trigger frame can ask for: all steps, or the step at or below each level,
    /// as far as the density allows on an RU.
    TwtPowerSet GetPowerSteps() const;

    /// The most that a station may transmit over a bandwidth in Hz, in watts.
    double GetMaxPower(double bandwidth) const;

    /// The TXVECTOR of triggers, without a power level.
    WifiTxVector GetTriggerTxVector() const;
    /// The TXVECTOR of the BlockAcks that follow triggered data, without a power level.
    WifiTxVector GetControlTxVector() const;
    /// The time of a trigger exchange apart from its trigger-based PPDU. A poll has no BlockAck.
    Time GetOverhead(uint32_t users, bool poll) const;
    /// The longest that the AP waits before a trigger on an otherwise idle channel.
    Time GetAccessDelay() const;
    /// The time of a QoS Null frame from the AP.
    Time GetNullFrameTime() const;

    /// The link model for a block, with thresholds found in the error model, and the channel's RU
    /// layouts.
    Ptr<TwtMcsLinkModel> MakeLinkModel(Time block) const;
};

/// @}

} // namespace ns3

#endif /* TWT_RADIO_H */
