// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_CHANNEL_SETTINGS_H
#define TWT_CHANNEL_SETTINGS_H

#include "twt-setting.h"

#include "ns3/twt-scenario.h"

#include <filesystem>

namespace ns3
{

/// Reads the channel of a scenario whose radio and stations have been read. Files are in the
/// folder.
void TwtReadChannel(const TwtSetting& setting,
                    const std::filesystem::path& folder,
                    TwtScenario& scenario);

} // namespace ns3

#endif /* TWT_CHANNEL_SETTINGS_H */
