// SPDX-License-Identifier: GPL-2.0-only

#include "twt-device-profile.h"

#include "ns3/twt-error.h"

#include <cmath>

namespace ns3
{

// The manual's chapter on devices gives the source of each value.

TwtDeviceProfile
TwtDeviceProfile::Ideal()
{
    return {};
}

TwtDeviceProfile
TwtDeviceProfile::Tgax()
{
    TwtDeviceProfile
        device{1.1, 0.9e-3, 0.05, 0.1, 0.28, std::pow(10, 1.5) / 1000, MilliSeconds(1)};
    device.txFromListen = false;
    return device;
}

TwtDeviceProfile
TwtDeviceProfile::Esp32C6()
{
    TwtDeviceProfile
        device{3.3, 52e-6, 0.078, 0.078, 0.252, std::pow(10, 1.65) / 1000, MicroSeconds(830)};
    device.drift = 200e-6;
    device.minSleep = MilliSeconds(10);
    device.maxMcs = 9;
    device.txFromListen = false;
    return device;
}

void
TwtDeviceProfile::Check() const
{
    const auto require = [](bool holds, const char* field, const char* fix) {
        if (!holds)
        {
            TwtRefuse("the device's ", field, " is impossible; give ", fix);
        }
    };
    for (const auto& [field, value] : {std::pair{"voltage", voltage},
                                       {"listenCurrent", listenCurrent},
                                       {"rxCurrent", rxCurrent},
                                       {"txCurrent", txCurrent},
                                       {"txPower", txPower}})
    {
        require(value > 0 && std::isfinite(value), field, "a positive value");
    }
    require(sleepCurrent >= 0 && sleepCurrent <= listenCurrent,
            "sleepCurrent",
            "one from 0 to its listenCurrent");
    require(txCurrent >= GetTxCurrent(0),
            "txCurrent",
            txFromListen ? "at least its listenCurrent" : "at least its rxCurrent");
    require(GetWakeCurrent() >= 0 && std::isfinite(GetWakeCurrent()), "wakeCurrent", "at least 0");
    require(GetOverhearCurrent() >= 0 && std::isfinite(GetOverhearCurrent()),
            "overhearCurrent",
            "at least 0");
    require(maxMcs >= 0 && maxMcs <= HIGHEST_MCS, "maxMcs", "0 to 13");
    require(powerError >= 0 && powerError <= 20, "powerError", "0 to 20 dB");
    require(drift >= 0 && drift <= 0.01, "drift", "0 to 10,000 ppm");
    for (const auto& [field, value] :
         {std::pair{"wakeTime", wakeTime}, {"minSleep", minSleep}, {"minDuration", minDuration}})
    {
        require(!value.IsStrictlyNegative(), field, "at least 0");
    }
}

std::string
TwtDeviceProfile::FindObjection(const TwtGroup& periods) const
{
    if (wakeTime >= periods.interval)
    {
        return TwtJoin("its wakeTime of ",
                       TwtFormat(wakeTime),
                       " is not below the interval of ",
                       TwtFormat(periods.interval));
    }
    if (const Time gap = periods.interval - periods.duration;
        minSleep.IsStrictlyPositive() && gap <= minSleep)
    {
        return TwtJoin("its minSleep of ",
                       TwtFormat(minSleep),
                       " is not below the ",
                       TwtFormat(gap),
                       " between periods");
    }
    return periods.duration < minDuration ? TwtJoin("its minDuration of ",
                                                    TwtFormat(minDuration),
                                                    " is above the duration of ",
                                                    TwtFormat(periods.duration))
                                          : "";
}

double
TwtDeviceProfile::GetTxCurrent(double watts) const
{
    const double base = txFromListen ? listenCurrent : rxCurrent;
    return base + (txCurrent - base) * watts / txPower;
}

double
TwtDeviceProfile::GetWakeCurrent() const
{
    return wakeCurrent.value_or(listenCurrent);
}

double
TwtDeviceProfile::GetOverhearCurrent() const
{
    return overhearCurrent.value_or(listenCurrent);
}

bool
TwtDeviceProfile::MetersOverhearing() const
{
    return GetOverhearCurrent() != listenCurrent;
}

double
TwtDeviceProfile::GetPowerMargin() const
{
    return std::pow(10, powerError / 10);
}

Time
TwtDeviceProfile::GetShortestSleep() const
{
    return Max(wakeTime, minSleep);
}

} // namespace ns3
