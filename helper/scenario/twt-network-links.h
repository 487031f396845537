// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_NETWORK_LINKS_H
#define TWT_NETWORK_LINKS_H

#include "twt-scenario.h"

namespace ns3
{

/// @addtogroup twt-scenario
/// @{

/// A scenario as it is on each of its links, by their IDs: with that link's channel and loss alone.
std::vector<TwtScenario> TwtListLinks(const TwtScenario& scenario);

/// Throws TwtConfigError if the packet engine cannot run a scenario's links.
void TwtCheckLinks(const TwtScenario& scenario);

/// @}

} // namespace ns3

#endif /* TWT_NETWORK_LINKS_H */
