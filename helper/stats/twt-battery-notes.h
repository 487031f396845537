// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_BATTERY_NOTES_H
#define TWT_BATTERY_NOTES_H

#include "ns3/twt-results.h"

namespace ns3
{

/// @addtogroup twt-stats
/// @{

/// Returns notes on the stations whose battery life is far from what their user would expect.
std::vector<std::string> TwtAuditBatteries(const TwtResults& results);

/// @}

} // namespace ns3

#endif /* TWT_BATTERY_NOTES_H */
