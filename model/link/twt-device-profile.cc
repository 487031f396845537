// SPDX-License-Identifier: GPL-2.0-only

#include "twt-device-profile.h"

#include "ns3/twt-agreement.h"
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
    device.idleTimeout = MilliSeconds(50);
    device.txFromListen = false;
    return device;
}

TwtDeviceProfile
TwtDeviceProfile::Nrf7002()
{
    TwtDeviceProfile
        device{3.3, 15e-6, 0.053, 0.056, 0.16, std::pow(10, 1.5) / 1000, MilliSeconds(8)};
    device.minDuration = MilliSeconds(1);
    device.maxMcs = 7;
    device.txFromListen = false;
    device.twtListenInterval = 293; // 30 s
    device.wholePeriod = true;
    device.dropsAtEnd = true;
    return device;
}

TwtDeviceProfile
TwtDeviceProfile::Siwx917()
{
    TwtDeviceProfile
        device{3.3, 13e-6, 0.02, 0.02, 0.213, std::pow(10, 1.7) / 1000, MicroSeconds(2600)};
    device.maxMcs = 7;
    device.txFromListen = false;
    device.idleTimeout = MilliSeconds(50);
    device.twtListenInterval = 586; // 60 s
    device.twtBeaconLead = MilliSeconds(77);
    device.maxAgreements = 1;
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
    require(twtBeaconLead <= MilliSeconds(100), "twtBeaconLead", "at most 100 ms");
    require(twtListenInterval > 0, "twtListenInterval", "at least 1");
    require(maxAgreements >= 1 && maxAgreements <= TWT_MAX_FLOWS, "maxAgreements", "1 to 8");
    require(powerError >= 0 && powerError <= 20, "powerError", "0 to 20 dB");
    require(drift >= 0 && drift <= 0.01, "drift", "0 to 10,000 ppm");
    for (const auto& [field, value] : {std::pair{"wakeTime", wakeTime},
                                       {"minSleep", minSleep},
                                       {"minDuration", minDuration},
                                       {"idleTimeout", idleTimeout},
                                       {"twtBeaconLead", twtBeaconLead}})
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

std::string
TwtDeviceProfile::FindObjectionToCount(std::size_t agreements) const
{
    return agreements <= maxAgreements ? ""
                                       : TwtJoin("it can hold at most ",
                                                 +maxAgreements,
                                                 " individual agreement(s), not ",
                                                 agreements);
}

uint16_t
TwtDeviceProfile::GetTwtListenInterval(uint16_t listenInterval) const
{
    return listenInterval == 1 ? twtListenInterval : listenInterval;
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
