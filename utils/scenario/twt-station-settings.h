// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STATION_SETTINGS_H
#define TWT_STATION_SETTINGS_H

#include "twt-setting.h"

#include "ns3/twt-scenario.h"

namespace ns3
{

/// The place of one of an entry's stations, which stand evenly round the AP from its position on.
std::pair<double, double> TwtReadPosition(const TwtSetting& position,
                                          uint64_t index,
                                          uint64_t count);

/// Reads the list of stations into a scenario that has its block and groups.
void TwtReadStations(const TwtSetting& list,
                     const std::filesystem::path& folder,
                     bool fixedGroups,
                     const std::optional<TwtDeviceProfile>& device,
                     TwtScenario& scenario,
                     std::vector<std::string>& notes);

} // namespace ns3

#endif /* TWT_STATION_SETTINGS_H */
