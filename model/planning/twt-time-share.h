// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_TIME_SHARE_H
#define TWT_TIME_SHARE_H

#include "../schedule/twt-neighbour-table.h"

namespace ns3
{

/// @addtogroup twt-planning
/// @{

/**
 * Decides how much time an AP's plans leave to its neighbours, if no delay takes its groups clear
 * of theirs. It tries an equal share, then that share of the neighbours' shortest interval, and
 * then gives up if they take all the time anyway. It never goes back while they stay, so that APs
 * cannot cause each other one plan after another.
 */
class TwtTimeShare
{
  public:
    /// Call it at each beacon at which the groups overlap. Returns whether to plan again.
    bool Follow(const TwtNeighbourGroups& neighbours);
    /// The values for the fields of these names in a TwtProblem.
    uint32_t GetNeighbours() const;
    Time GetNeighbourInterval() const;

  private:
    uint32_t m_aps{0};
    Time m_interval;
    bool m_abandoned{false};
    uint32_t m_beacons{0}; ///< since the last step
};

/// @}

} // namespace ns3

#endif /* TWT_TIME_SHARE_H */
