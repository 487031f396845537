// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_AP_SETTINGS_H
#define TWT_AP_SETTINGS_H

#include "twt-setting.h"

#include "ns3/twt-scenario.h"

namespace ns3
{

/// A place on the floor, as [x, y] in metres.
TwtPoint TwtReadPoint(const TwtSetting& setting);

/// Reads what sets a scenario's AP apart from others, once its radio has been read.
void TwtReadAp(const TwtSetting& root, TwtScenario& scenario);

} // namespace ns3

#endif /* TWT_AP_SETTINGS_H */
