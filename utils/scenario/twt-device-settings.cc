// SPDX-License-Identifier: GPL-2.0-only

#include "twt-device-settings.h"

#include "../common/twt-text.h"

#include "ns3/twt-error.h"

#include <map>

namespace ns3
{

namespace
{

TwtDeviceProfile
ReadBuiltIn(const TwtSetting& setting)
{
    const std::map<std::string, TwtDeviceProfile> devices{{"ideal", TwtDeviceProfile::Ideal()},
                                                          {"tgax", TwtDeviceProfile::Tgax()},
                                                          {"esp32-c6", TwtDeviceProfile::Esp32C6()},
                                                          {"nrf7002", TwtDeviceProfile::Nrf7002()},
                                                          {"siwx917", TwtDeviceProfile::Siwx917()}};
    return devices.at(setting.GetChoice({"ideal", "tgax", "esp32-c6", "nrf7002", "siwx917"}));
}

/// Reads what a chip does of its own accord.
void
ReadHabits(const TwtSetting& setting, TwtDeviceProfile& device)
{
    for (const auto& [key, field] :
         {std::pair{"wholePeriod", &device.wholePeriod}, {"dropsAtEnd", &device.dropsAtEnd}})
    {
        *field = setting.Has(key) ? setting.Get(key).GetFlag() : *field;
    }
    if (setting.Has("twtListenInterval"))
    {
        device.twtListenInterval = setting.Get("twtListenInterval").GetWhole(1, UINT16_MAX);
    }
    if (setting.Has("maxAgreements"))
    {
        device.maxAgreements = setting.Get("maxAgreements").GetWhole(1, TWT_MAX_FLOWS);
    }
}

} // namespace

TwtDeviceProfile
TwtReadDevice(const TwtSetting& setting)
{
    if (!setting.GetJson().is_object())
    {
        return ReadBuiltIn(setting);
    }
    setting.Allow({"base",
                   "voltage",
                   "sleepCurrent",
                   "listenCurrent",
                   "rxCurrent",
                   "overhearCurrent",
                   "txCurrent",
                   "txPower",
                   "wakeTime",
                   "wakeCurrent",
                   "drift",
                   "minSleep",
                   "minDuration",
                   "maxMcs",
                   "powerError",
                   "idleTimeout",
                   "twtListenInterval",
                   "twtBeaconLead",
                   "wholePeriod",
                   "dropsAtEnd",
                   "maxAgreements"});
    TwtDeviceProfile device = ReadBuiltIn(setting.Get("base", "ideal"));
    const auto read =
        [&setting](const char* key, TwtQuantity quantity, double maximum, auto& field) {
            if (setting.Has(key))
            {
                field = setting.Get(key).GetQuantity(quantity, 0, maximum);
            }
        };
    read("voltage", TwtQuantity::VOLTAGE, 1000, device.voltage);
    read("sleepCurrent", TwtQuantity::CURRENT, 100, device.sleepCurrent);
    read("listenCurrent", TwtQuantity::CURRENT, 100, device.listenCurrent);
    read("rxCurrent", TwtQuantity::CURRENT, 100, device.rxCurrent);
    read("overhearCurrent", TwtQuantity::CURRENT, 100, device.overhearCurrent);
    read("txCurrent", TwtQuantity::CURRENT, 100, device.txCurrent);
    read("wakeCurrent", TwtQuantity::CURRENT, 100, device.wakeCurrent);
    read("txPower", TwtQuantity::POWER, 10, device.txPower);
    read("drift", TwtQuantity::DRIFT, 0.01, device.drift);
    read("powerError", TwtQuantity::LOSS, 20, device.powerError);
    if (setting.Has("maxMcs"))
    {
        device.maxMcs =
            static_cast<int>(setting.Get("maxMcs").GetWhole(0, TwtDeviceProfile::HIGHEST_MCS));
    }
    for (const auto& [key, field] : {std::pair{"wakeTime", &device.wakeTime},
                                     {"minSleep", &device.minSleep},
                                     {"minDuration", &device.minDuration},
                                     {"idleTimeout", &device.idleTimeout},
                                     {"twtBeaconLead", &device.twtBeaconLead}})
    {
        *field = setting.Has(key) ? setting.Get(key).GetTime(0, 1800) : *field;
    }
    ReadHabits(setting, device);
    try
    {
        device.Check();
    }
    catch (const TwtConfigError& error)
    {
        setting.Refuse(error.what());
    }
    return device;
}

void
TwtReadSleep(const TwtSetting& setting, TwtScenario& scenario)
{
    if (setting.GetFlag())
    {
        return;
    }
    for (TwtStationProfile& station : scenario.stations)
    {
        TwtDeviceProfile device = station.GetDevice();
        device.sleepCurrent = device.listenCurrent;
        device.wakeTime = device.minSleep = Time();
        device.drift = 0;
        station.device = device;
    }
}

double
TwtReadBattery(const TwtSetting& setting, const TwtDeviceProfile& device)
{
    return TwtLower(setting.GetText()).find("ah") != std::string::npos
               ? setting.GetQuantity(TwtQuantity::CHARGE, 1e-6, 1e9) * device.voltage
               : setting.GetQuantity(TwtQuantity::ENERGY, 1e-6, 1e10);
}

} // namespace ns3
