// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_RESULT_FILES_H
#define TWT_RESULT_FILES_H

#include "twt-scenario-file.h"

namespace ns3
{

/// The content of summary.json.
TwtJson TwtMakeSummary(const TwtScenarioFile& file,
                       const std::string& engine,
                       const TwtResults& results);

/// What summary.json and plan.json start with: the versions, the scenario and its groups.
TwtJson TwtMakeHeading(const TwtScenarioFile& file,
                       const std::string& engine,
                       const std::vector<TwtGroup>& groups);

/// Writes a list of flat objects as CSV.
void TwtWriteTable(std::ostream& os, const TwtJson& rows);

} // namespace ns3

#endif /* TWT_RESULT_FILES_H */
