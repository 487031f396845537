// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_DEVICE_SETTINGS_H
#define TWT_DEVICE_SETTINGS_H

#include "twt-setting.h"

#include "ns3/twt-scenario.h"

namespace ns3
{

/// Reads the name of a device profile, or an object that changes one.
TwtDeviceProfile TwtReadDevice(const TwtSetting& setting);
/// If the flag is false, gives the stations radios for which sleep saves nothing and costs no time.
void TwtReadSleep(const TwtSetting& setting, TwtScenario& scenario);

/// Reads a battery's charge or energy, and returns its joules at a device's voltage.
double TwtReadBattery(const TwtSetting& setting, const TwtDeviceProfile& device);

} // namespace ns3

#endif /* TWT_DEVICE_SETTINGS_H */
