// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_TRAFFIC_SETTINGS_H
#define TWT_TRAFFIC_SETTINGS_H

#include "twt-setting.h"

#include "ns3/twt-scenario.h"

namespace ns3
{

/// The type of one flow of a station entry.
std::string TwtReadTrafficType(const TwtSetting& flow);

/// Reads that flow, whose files are in a folder, and adds notes on what makes it unlike them.
Ptr<TwtTraffic> TwtReadFlow(const TwtSetting& flow,
                            const std::filesystem::path& folder,
                            const TwtScenario& scenario,
                            std::vector<std::string>& notes);

/// Reads the key "server".
TwtServer TwtReadServer(const TwtSetting& server);

} // namespace ns3

#endif /* TWT_TRAFFIC_SETTINGS_H */
