// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_MULTI_BSS_SCENARIO_H
#define TWT_MULTI_BSS_SCENARIO_H

#include "twt-scenario.h"

namespace ns3
{

/// @addtogroup twt-scenario
/// @{

/**
 * Several BSSs on one floor, for TwtNetwork. Each is a whole TwtScenario, whose field ap says where
 * it stands and which channel it uses. They must agree in their duration and their path loss.
 *
 * Where stations have no positions, each has its scenario's loss to all in its own BSS. To another
 * BSS it has the log-distance loss between the APs, if that is more.
 */
struct TwtMultiBssScenario
{
    /// As many as there are subnets for.
    static constexpr uint32_t MAX_BSSS = 127;
    static constexpr uint8_t MAX_COLOR = 63;

    std::vector<TwtScenario> bsss; ///< results count them, and their stations, in this order

    /// Appends a copy of a BSS with its AP at a place and on a primary channel, and returns that.
    TwtScenario& Add(const TwtScenario& bss, TwtPoint position, uint8_t channel = 0);

    /**
     * The BSSs as they run: with the default colours and SSIDs, with random streams of their own,
     * and with the stations numbered through. Throws TwtConfigError if they cannot run together.
     */
    std::vector<TwtScenario> Resolve() const;
};

/// @}

} // namespace ns3

#endif /* TWT_MULTI_BSS_SCENARIO_H */
