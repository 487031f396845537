// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_BSS_SETTINGS_H
#define TWT_BSS_SETTINGS_H

#include "twt-setting.h"

#include "ns3/twt-scenario.h"

namespace ns3
{

/// The keys at the top of a scenario, in the order of a resolved one.
std::vector<std::string> TwtListScenarioKeys();

/// Whether all of a scenario's stations that have TWT ask for agreements of their own, and one
/// does.
bool TwtHasOnlyAgreements(TwtJson& document);

/**
 * Reads the scenario of one BSS, which has no "aps" but has its "groups".
 *
 * @param resolved the document, into which it writes the defaults
 * @param folder where the files that it names are found
 * @param forAir whether the packet engine will run it, which always uses the MCS rates
 * @param notes to which it adds those about settings that have no effect
 */
TwtScenario TwtReadBss(TwtJson& resolved,
                       const std::filesystem::path& folder,
                       bool forAir,
                       std::vector<std::string>& notes);

} // namespace ns3

#endif /* TWT_BSS_SETTINGS_H */
