// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STATION_AUDIT_H
#define TWT_STATION_AUDIT_H

#include "twt-run-record.h"

namespace ns3
{

/// @addtogroup twt-audit
/// @{

/// A note for each way in which stations got no agreement, did not sleep, or passed or were held to
/// a limit, with the fix.
std::vector<std::string> TwtAuditStations(const TwtProblem& problem, const TwtRunRecord& run);

/// @}

} // namespace ns3

#endif /* TWT_STATION_AUDIT_H */
