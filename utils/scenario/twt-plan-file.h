// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_PLAN_FILE_H
#define TWT_PLAN_FILE_H

#include "../common/twt-json.h"

#include <filesystem>

namespace ns3
{

/// Whether a document is a plan.json rather than a scenario.
bool TwtIsPlan(const TwtJson& document);

/// Notes in a plan where its scenario's files are, if it has any, as seen from the plan's folder.
void TwtNoteFolder(TwtJson& plan,
                   const std::filesystem::path& files,
                   const std::filesystem::path& out);

/**
 * The scenario that runs a plan: the plan's own, with its groups, and an entry for each station
 * that is fixed to its group. The folder, the plan's at first, becomes that of the files.
 */
TwtJson TwtUnfoldPlan(TwtJson plan, std::filesystem::path& folder);

} // namespace ns3

#endif /* TWT_PLAN_FILE_H */
