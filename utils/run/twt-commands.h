// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_COMMANDS_H
#define TWT_COMMANDS_H

#include "../scenario/twt-scenario-file.h"
#include "twt-options.h"

namespace ns3
{

/// Runs a scenario, prints its table and writes its files.
void TwtRunCommand(const TwtOptions& options, const TwtScenarioFile& file);

/// Plans a scenario, prints the plan with its bounds and writes plan.json.
void TwtPlanCommand(const TwtOptions& options, const TwtScenarioFile& file);

} // namespace ns3

#endif /* TWT_COMMANDS_H */
