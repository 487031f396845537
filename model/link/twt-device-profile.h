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

/// The energy that a radio drew in each of its states, in joules.
struct TwtEnergyByState
{
    double sleep{0};
    double waking{0};
    double listening{0}; ///< awake, and neither sending nor receiving frames meant for it
    double receiving{0};
    double sending{0};

    /// Returns the joules of all states together.
    double GetTotal() const
    {
        return sleep + waking + listening + receiving + sending;
    }
};

/// The power consumption and the limits of a station's radio. Voltages are in volts, currents in
/// amperes and powers in watts. The default is Ideal().
struct TwtDeviceProfile
{
    double voltage{3};
    double sleepCurrent{0.033};
    double listenCurrent{0.273};
    double rxCurrent{0.313};
    double txCurrent{0.273 + 1 / 0.3}; ///< while it radiates txPower
    double txPower{1};
    Time wakeTime{};                     ///< time from leaving sleep until it can receive
    std::optional<double> wakeCurrent{}; ///< during the wakeTime; by default listenCurrent
    double drift{0};                     ///< error of its clock against the AP's: 50e-6 for 50 ppm
    Time minSleep{}; ///< shortest sleep; it refuses agreements whose gaps are no longer than this
    Time minDuration{}; ///< shortest service period that it accepts
    /// The transmit current is linear in the radiated power. At zero power it is listenCurrent if
    /// this is true, and otherwise rxCurrent.
    bool txFromListen{true};
    /// The current after the preamble of a transmission meant for others; by default listenCurrent.
    std::optional<double> overhearCurrent{};
    int maxMcs{HIGHEST_MCS}; ///< highest modulation and coding scheme (MCS) that it supports
    /// The dB by which a transmission may miss its intended power, either way. Rates and powers are
    /// chosen with that margin.
    double powerError{0};
    /// In dynamic power save, how long the radio stays awake after its last data frame.
    Time idleTimeout{MilliSeconds(100)};
    /// Under TWT the radio wakes for one beacon in this many, if its listen interval is left at 1.
    uint16_t twtListenInterval{1};
    Time twtBeaconLead{}; ///< under TWT, how long it listens ahead of each beacon that it wakes for
    bool wholePeriod{false}; ///< it stays awake to the end of a period, even with nothing to do
    /// It drops the packets left at the end of an individual agreement's period.
    bool dropsAtEnd{false};
    uint8_t maxAgreements{8}; ///< the most individual agreements that it holds at a time

    /// The highest MCS of 802.11be. As maxMcs, it sets no limit.
    static constexpr int HIGHEST_MCS = 13;

    /// Returns a radio with ns-3's default currents and an amplifier efficiency of 10%, which wakes
    /// instantly.
    static TwtDeviceProfile Ideal();
    /// Returns the radio model of the 802.11ax task group (TGax), with shallow sleep and a wake-up
    /// of 1 ms.
    static TwtDeviceProfile Tgax();
    /// Espressif's ESP32-C6 in light sleep.
    static TwtDeviceProfile Esp32C6();
    /// Nordic's nRF7002, without its host processor.
    static TwtDeviceProfile Nrf7002();
    /// Silicon Labs' SiWx917.
    static TwtDeviceProfile Siwx917();

    /// Throws a TwtConfigError that names the field if a value is impossible.
    void Check() const;
    /// Returns why the device would refuse an agreement with these periods; empty if it accepts
    /// them.
    std::string FindObjection(const TwtGroup& periods) const;

    /// Returns why the device cannot hold this many individual agreements; empty if it can.
    std::string FindObjectionToCount(std::size_t agreements) const;
    /// Returns the listen interval in effect under TWT: twtListenInterval if `listenInterval` is 1,
    /// and otherwise `listenInterval`.
    uint16_t GetTwtListenInterval(uint16_t listenInterval) const;

    /// Returns the current in amperes while the radio radiates a power.
    double GetTxCurrent(double watts) const;
    /// Returns the current in amperes while the radio wakes.
    double GetWakeCurrent() const;
    /// Returns the current in amperes during a transmission meant for others.
    double GetOverhearCurrent() const;
    /// Returns whether overhearing draws a different current from listening, and so must be timed.
    bool MetersOverhearing() const;
    /// Returns powerError as a linear ratio of powers.
    double GetPowerMargin() const;
    /// Returns the shortest gap that the radio sleeps through, waking included.
    Time GetShortestSleep() const;
};

/// @}

} // namespace ns3

#endif /* TWT_DEVICE_PROFILE_H */
