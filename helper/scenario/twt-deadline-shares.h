// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_DEADLINE_SHARES_H
#define TWT_DEADLINE_SHARES_H

#include "ns3/twt-problem.h"

namespace ns3
{

/// @addtogroup twt-scenario
/// @{

/// Gives a profile the deadlines that are left for Wi-Fi, for the AP to plan with: less the delay
/// of a wire, and half each for a request and its reply.
void TwtShareDeadlines(TwtStationProfile& profile, Time wire);

/// @}

} // namespace ns3

#endif /* TWT_DEADLINE_SHARES_H */
