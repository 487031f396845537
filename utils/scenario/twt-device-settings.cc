// SPDX-License-Identifier: GPL-2.0-only

#include "twt-device-settings.h"

#include "../common/twt-text.h"

#include "ns3/twt-error.h"

namespace ns3
{

namespace
{

TwtDeviceProfile
ReadBuiltIn(const TwtSetting& setting)
{
    const std::string name = setting.GetChoice({"ideal", "tgax", "esp32-c6"});
    return name == "ideal"  ? TwtDeviceProfile::Ideal()
           : name == "tgax" ? TwtDeviceProfile::Tgax()
                            : TwtDeviceProfile::Esp32C6();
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
                   "txCurrent",
                   "txPower",
                   "wakeTime",
                   "wakeCurrent",
                   "drift",
                   "minSleep",
                   "minDuration"});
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
    read("txCurrent", TwtQuantity::CURRENT, 100, device.txCurrent);
    read("wakeCurrent", TwtQuantity::CURRENT, 100, device.wakeCurrent);
    read("txPower", TwtQuantity::POWER, 10, device.txPower);
    read("drift", TwtQuantity::DRIFT, 0.01, device.drift);
    for (const auto& [key, field] : {std::pair{"wakeTime", &device.wakeTime},
                                     {"minSleep", &device.minSleep},
                                     {"minDuration", &device.minDuration}})
    {
        *field = setting.Has(key) ? setting.Get(key).GetTime(0, 1800) : *field;
    }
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

double
TwtReadBattery(const TwtSetting& setting, const TwtDeviceProfile& device)
{
    return TwtLower(setting.GetText()).find("ah") != std::string::npos
               ? setting.GetQuantity(TwtQuantity::CHARGE, 1e-6, 1e9) * device.voltage
               : setting.GetQuantity(TwtQuantity::ENERGY, 1e-6, 1e10);
}

} // namespace ns3
