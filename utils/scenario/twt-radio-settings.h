// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_RADIO_SETTINGS_H
#define TWT_RADIO_SETTINGS_H

#include "twt-setting.h"

#include "ns3/twt-scenario.h"

namespace ns3
{

/// Reads the object "radio".
void TwtReadRadio(const TwtSetting& setting, TwtScenario& scenario);

/// The ID of the link that a group or an agreement is for. Its key counts from 1.
uint8_t TwtReadLink(const TwtSetting& periods, const TwtScenario& scenario);
/// Reads the keys by which an entry of "stations" differs from that radio.
void TwtReadOwnRadio(const TwtSetting& entry, const TwtRadio& radio, TwtStationProfile& profile);

} // namespace ns3

#endif /* TWT_RADIO_SETTINGS_H */
