// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_PROGRAM_NOTES_H
#define TWT_PROGRAM_NOTES_H

#include "ns3/net-device-container.h"
#include "ns3/twt-results.h"

namespace ns3
{

/// @addtogroup twt-stats
/// @{

/// The notes on a program's results that no AP's audit gives, since it sees only its own MAC.
std::vector<std::string> TwtAuditProgram(const TwtResults& results,
                                         const NetDeviceContainer& stations);

/// @}

} // namespace ns3

#endif /* TWT_PROGRAM_NOTES_H */
