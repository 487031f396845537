// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SCHEDULE_H
#define TWT_SCHEDULE_H

#include "twt-agreement.h"

namespace ns3
{

/// @addtogroup twt-schedule
/// @{

/// The Target Wake Time (TWT) schedule of an access point (AP): its broadcast groups, the stations
/// that belong to each, and the individual agreements that it gives them.
struct TwtSchedule
{
    /// The groups, which must not overlap. Their offsets count from the StartTime of the
    /// TwtSchedulerManager.
    std::vector<TwtGroup> groups;
    /**
     * For each station, the indices of the groups that it belongs to, from 0.
     *
     * A station with an empty list gets no group. A station beyond the end of the vector keeps the
     * group indices that it had, and TwtApPolicy::Admit() finds it a group if none of them exists
     * any more.
     */
    std::vector<std::vector<uint32_t>> memberships{};
    /// Whether to delay all groups until their periods are clear of those of neighbouring APs.
    bool stagger{false};
    /**
     * For each station, the individual agreements that it is to hold beside its memberships,
     * indexed by flow identifier. They replace any that it has.
     *
     * Offsets count from the StartTime. A station beyond the end of the vector keeps its
     * agreements. In a TwtApObservation this field is empty.
     */
    std::vector<std::vector<TwtIndividualTerms>> agreements{};

    /// Whether a station that has itself asked for individual agreements, or has torn one down,
    /// is left as it is.
    bool keepsOwnAgreements{false};
    /**
     * For each multi-link station, the traffic identifiers (TIDs) that the AP serves on each link.
     *
     * This narrows the station's own TID-to-link mapping, and needs no frame. A TID that is listed
     * for none of the links on which the station has an agreement is served on all of them. A
     * station beyond the end of the vector keeps its setting.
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
