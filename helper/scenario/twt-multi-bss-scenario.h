// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_MULTI_BSS_SCENARIO_H
#define TWT_MULTI_BSS_SCENARIO_H

#include "twt-scenario.h"

namespace ns3
{

/// @addtogroup twt-scenario
/// @{

/**
 * Several basic service sets (BSSs) on one floor, for TwtNetwork.
 *
 * Each BSS is a whole TwtScenario, whose field `ap` gives the AP's position and channel. All must
 * have the same duration and path loss model.
 *
 * If the stations have no positions, the loss within a BSS is that of its scenario. The loss to
 * another BSS is the log-distance loss between the APs, if that is greater.
 */
struct TwtMultiBssScenario
{
    /// The largest number of BSSs, limited by the IP subnets that they are given.
    static constexpr uint32_t MAX_BSSS = 127;
    static constexpr uint8_t MAX_COLOR = 63;

    std::vector<TwtScenario> bsss; ///< results number the BSSs, and their stations, in this order

    /// Appends a copy of a BSS with its AP at a position, and returns the copy. `channel` is the
    /// number of the primary 20 MHz channel; 0 keeps that of `bss`.
    TwtScenario& Add(const TwtScenario& bss, TwtPoint position, uint8_t channel = 0);

    /**
     * Returns the BSSs as they will run: with default colours and SSIDs filled in, separate random
     * streams, and the stations numbered across all BSSs. Throws TwtConfigError if they cannot run
     * together.
     */
    std::vector<TwtScenario> Resolve() const;
};

/// @}

} // namespace ns3

#endif /* TWT_MULTI_BSS_SCENARIO_H */
