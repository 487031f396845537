// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_DEVICE_PROFILE_H
#define TWT_DEVICE_PROFILE_H

#include "ns3/twt-group.h"

#include <optional>
#include <string>

namespace ns3
{

/// @addtogroup twt-link
/// @{

/// Where a radio's joules went.
struct TwtEnergyByState
{
    double sleep{0};
    double waking{0};
    double listening{0}; ///< awake, and neither sending nor receiving a PSDU of its own
    double receiving{0};
    double sending{0};

    /// All of them.
    double GetTotal() const
    {
        return sleep + waking + listening + receiving + sending;
    }
};

/// What a station's radio draws, in volts, amperes and watts, and what it cannot do. The default is
/// Ideal().
struct TwtDeviceProfile
{
    double voltage{3};
    double sleepCurrent{0.033};
    double listenCurrent{0.273};
    double rxCurrent{0.313};
    double txCurrent{0.273 + 1 / 0.3}; ///< at txPower
    double txPower{1};
    Time wakeTime{};                     ///< from sleep until it can receive
    std::optional<double> wakeCurrent{}; ///< during that; by default listenCurrent
    double drift{0};                     ///< of its clock against the AP's: 50e-6 for 50 ppm
    Time minSleep{};    ///< it stays awake through a shorter gap, and takes no agreement with one
    Time minDuration{}; ///< of the service periods that it takes
    /// The transmit current is linear in the power. At none it is rxCurrent, or if this is set,
    /// listenCurrent.
    bool txFromListen{true};
    /// After the preamble of a PPDU that is meant for others; by default listenCurrent.
    std::optional<double> overhearCurrent{};
    int maxMcs{HIGHEST_MCS}; ///< that it can send and receive
    /// The dB by which a PPDU may miss its transmit power, either way. Rates and powers are chosen
    /// with that much to spare.
    double powerError{0};
    /// In dynamic power save, it stays awake for so long after its last data frame.
    Time idleTimeout{MilliSeconds(100)};
    /// Under TWT it wakes for one beacon in so many, if its listen interval is left at 1.
    uint16_t twtListenInterval{1};
    Time twtBeaconLead{};     ///< for which it listens ahead of each of those beacons
    bool wholePeriod{false};  ///< it stays awake to the end of a period, even with nothing to do
    bool dropsAtEnd{false};   ///< it drops the packets that an individual period has not carried
    uint8_t maxAgreements{8}; ///< individual ones, at a time

    /// That of 802.11be, which is no limit.
    static constexpr int HIGHEST_MCS = 13;

    /// ns-3's default currents, with an amplifier efficiency of 10%. Waking is free.
    static TwtDeviceProfile Ideal();
    /// TGax's model with shallow sleep, and a wake-up of 1 ms.
    static TwtDeviceProfile Tgax();
    /// Espressif's ESP32-C6 in light sleep.
    static TwtDeviceProfile Esp32C6();
    /// Nordic's nRF7002, without its host.
    static TwtDeviceProfile Nrf7002();
    /// Silicon Labs' SiWx917.
    static TwtDeviceProfile Siwx917();

    /// Throws TwtConfigError, which names the field, if no radio could be so.
    void Check() const;
    /// Why the driver would refuse an agreement with these periods; empty if it would not.
    std::string FindObjection(const TwtGroup& periods) const;

    /// Why it could not hold so many individual agreements; empty if it could.
    std::string FindObjectionToCount(std::size_t agreements) const;
    /// It wakes for one beacon in so many under TWT, given its listen interval.
    uint16_t GetTwtListenInterval(uint16_t listenInterval) const;

    /// The amperes while it radiates so many watts.
    double GetTxCurrent(double watts) const;
    /// The amperes while it wakes.
    double GetWakeCurrent() const;
    /// The amperes while it overhears.
    double GetOverhearCurrent() const;
    /// Whether overhearing draws another current than listening, and so must be timed.
    bool MetersOverhearing() const;
    /// The powerError as a ratio of powers.
    double GetPowerMargin() const;
    /// The shortest gap that it sleeps through, waking included.
    Time GetShortestSleep() const;
};

/// @}

} // namespace ns3

#endif /* TWT_DEVICE_PROFILE_H */
