// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_RESTRICTED_SETTINGS_H
#define TWT_RESTRICTED_SETTINGS_H

#include "twt-setting.h"

#include "ns3/twt-scenario.h"

namespace ns3
{

/// Reads whether an entry of "groups" is restricted, and for which TIDs.
std::optional<TwtTidBitmaps> TwtReadRestricted(const TwtSetting& group);
/// Reads the top-level keys for restricted TWT. Whether the groups are planned must be known.
void TwtReadProtection(const TwtSetting& root, TwtScenario& scenario);

} // namespace ns3

#endif /* TWT_RESTRICTED_SETTINGS_H */
