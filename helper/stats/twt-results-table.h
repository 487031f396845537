// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_RESULTS_TABLE_H
#define TWT_RESULTS_TABLE_H

#include "twt-results.h"

namespace ns3
{

/// @addtogroup twt-stats
/// @{

/// What TwtResults::Print() prints.
void TwtPrintResults(const TwtResults& results, std::ostream& os);

/// @}

} // namespace ns3

#endif /* TWT_RESULTS_TABLE_H */
