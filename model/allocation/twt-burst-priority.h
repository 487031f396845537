// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_BURST_PRIORITY_H
#define TWT_BURST_PRIORITY_H

#include "twt-allocator.h"

namespace ns3
{

/// @addtogroup twt-allocation
/// @{

/**
 * Ranks the candidates by their oldest bursts, as earliest deadline first would serve them.
 *
 * The bursts up to the last that this order would miss, or nearly miss, are at risk; if it would
 * miss none, only the most urgent is. Those at risk get a factor of 1 and more as their deadline
 * nears. One that cannot be completed even alone gets less, and those that can wait less again.
 */
class TwtBurstPriority
{
  public:
    /// A candidate that holds packets.
    struct Entry
    {
        uint32_t candidate;
        double factor; ///< on the utility of its packets
    };

    /// The entries, the most pressing first. A deadline that is due adds the urgency to a factor.
    const std::vector<Entry>& Rank(const TwtBlock& block, double urgency);

  private:
    std::vector<Entry> m_entries;
};

/// @}

} // namespace ns3

#endif /* TWT_BURST_PRIORITY_H */
