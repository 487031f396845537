// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_COORDINATOR_H
#define TWT_COORDINATOR_H

#include "../schedule/twt-neighbour-table.h"

#include "ns3/twt-random.h"

namespace ns3
{

/// @addtogroup twt-planning
/// @{

/**
 * Decides when an AP moves its groups, and by what delay, to keep them clear of its neighbours'.
 *
 * Two APs put the same cost on an overlap between them, and an AP moves only if that lowers its
 * own costs. Each move so lowers the sum over all APs, which is why moves come to an end. That
 * needs APs to know of each other's last move, so an AP decides just ahead of its beacon. Where
 * beacons are lost or relayed, a random wait that doubles with each move keeps two from moving
 * together again and again.
 */
class TwtCoordinator
{
  public:
    /// An AP's periods and all that they are to keep clear of. Offsets are simulation times.
    struct Situation
    {
        std::vector<TwtGroup> groups; ///< without any delay
        Time delay;                   ///< that they have now
        TwtNeighbourGroups neighbours;
        std::vector<TwtGroup> fixed{}; ///< its own other periods, which they must never meet
    };

    explicit TwtCoordinator(const TwtRandom& random);

    /// A delay for an AP's first groups. The clocks of real APs have no common start.
    Time DrawDelay(const std::vector<TwtGroup>& groups);
    /// The best delay. It is the present one unless another is clearly better.
    static Time FindDelay(const Situation& situation);
    /// Call it ahead of each beacon. It returns the new delay, if the groups are to move now.
    std::optional<Time> Decide(const Situation& situation);
    /// Whether the last call found no delay that takes the groups clear of those that it hears.
    bool IsCrowded() const;

  private:
    TwtRandom m_random;
    uint64_t m_draws{0};
    std::optional<uint64_t>
        m_settled; ///< the neighbours' count of changes, if there was no better delay
    bool m_crowded{false};
    uint32_t m_window{1}; ///< from which the next wait is drawn, in beacons
    uint32_t m_wait{0};   ///< beacons until it may move again
    uint32_t m_calm{0};   ///< beacons since it last moved
};

/// @}

} // namespace ns3

#endif /* TWT_COORDINATOR_H */
