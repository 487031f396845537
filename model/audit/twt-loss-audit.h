// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_LOSS_AUDIT_H
#define TWT_LOSS_AUDIT_H

#include "twt-run-record.h"

namespace ns3
{

/// @addtogroup twt-audit
/// @{

/**
 * A note for each cause for which flows lost much, with the fix. Where the user sees the counts,
 * an overload that the plan foresaw gets a note only if a flow starves.
 */
std::vector<std::string> TwtAuditLosses(const TwtProblem& problem, const TwtRunRecord& run);

/// @}

} // namespace ns3

#endif /* TWT_LOSS_AUDIT_H */
