// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STOCK_LIFETIMES_H
#define TWT_STOCK_LIFETIMES_H

#include "twt-scenario.h"

namespace ns3
{

/// @addtogroup twt-scenario
/// @{

class WifiMac;

/**
 * Gives each packet in the queues of a stock MAC its own deadline as its lifetime.
 *
 * @param scenario says which flows share a queue
 * @param mac of the AP or a station
 * @param station the number of that station; none for the AP
 */
void TwtSetLifetimes(const TwtScenario& scenario,
                     Ptr<WifiMac> mac,
                     std::optional<uint32_t> station);

/// @}

} // namespace ns3

#endif /* TWT_STOCK_LIFETIMES_H */
