// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_RESULT_FILES_H
#define TWT_RESULT_FILES_H

#include "twt-scenario-file.h"

namespace ns3
{

/// Whether results list each flow: if the scenario has a list of them, a direction or an access
/// category.
bool TwtHasFlows(const TwtScenarioFile& file);
/// Adds a station's individual agreements, if it has any, to its row.
void TwtAddAgreements(const TwtStationResult& station, TwtJson& row);

/// The content of summary.json.
TwtJson TwtMakeSummary(const TwtScenarioFile& file,
                       const std::string& engine,
                       const TwtResults& results);

/// What summary.json and plan.json start with: the versions, the scenario and its groups.
TwtJson TwtMakeHeading(const TwtScenarioFile& file,
                       const std::string& engine,
                       const std::vector<TwtGroup>& groups);

/// Writes a list of flat objects as CSV.
void TwtWriteTable(std::ostream& os, TwtJson rows);

} // namespace ns3

#endif /* TWT_RESULT_FILES_H */
