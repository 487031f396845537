// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SCHEDULE_H
#define TWT_SCHEDULE_H

#include "twt-agreement.h"

namespace ns3
{

/// @addtogroup twt-schedule
/// @{

/// The broadcast TWT groups of an AP, which stations belong to each, and the individual agreements
/// that it gives them.
struct TwtSchedule
{
    /// Their offsets count from the StartTime of the TwtSchedulerManager. They must not overlap.
    std::vector<TwtGroup> groups;
    /**
     * For each station, the groups that it belongs to, counted from 0. A station with an empty list
     * gets no group. A station beyond the end keeps the groups that it had, by their places, and
     * TwtApPolicy::Admit() finds it one if none of those is left.
     */
    std::vector<std::vector<uint32_t>> memberships{};
    /// Whether to delay all groups until their periods are clear of those of neighbouring APs.
    bool stagger{false};
    /**
     * For each station, the individual agreements that it is to hold beside its memberships, by
     * their flow identifiers and in place of any that it has. Offsets count as the groups' do. A
     * station beyond the end keeps its own. An observation leaves this empty.
     */
    std::vector<std::vector<TwtIndividualTerms>> agreements{};

    /// Whether a station that has itself asked for individual agreements, or has torn one down,
    /// is left as it is.
    bool keepsOwnAgreements{false};
    /**
     * For each multi-link station, the TIDs that the AP serves on each link. That narrows the
     * station's own TID-to-link mapping, and needs no frame. A TID that no link with an agreement
     * has here is served on all of those. A station beyond the end keeps what it had.
     */
    std::vector<TwtTidToLink> servedTids{};

    /// The schedule in which each station belongs to the one group that a partition gives it.
    static TwtSchedule FromPartition(const std::vector<TwtGroup>& groups,
                                     const std::vector<uint32_t>& partition)
    {
        TwtSchedule schedule{groups};
        for (uint32_t group : partition)
        {
            schedule.memberships.push_back({group});
        }
        return schedule;
    }

    /// The first group of each station, and 0 for a station that has none.
    std::vector<uint32_t> GetPartition() const
    {
        std::vector<uint32_t> partition;
        partition.reserve(memberships.size());
        for (const auto& own : memberships)
        {
            partition.push_back(own.empty() ? 0 : own.front());
        }
        return partition;
    }
};

/// @}

} // namespace ns3

#endif /* TWT_SCHEDULE_H */
