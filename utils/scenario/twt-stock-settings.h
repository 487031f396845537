// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STOCK_SETTINGS_H
#define TWT_STOCK_SETTINGS_H

#include "twt-setting.h"

#include "ns3/twt-scenario.h"

namespace ns3
{

/// Reads the keys of a scenario that set up its stock stations. The radio must have been read.
void TwtReadStockSettings(const TwtSetting& root, TwtScenario& scenario);

} // namespace ns3

#endif /* TWT_STOCK_SETTINGS_H */
