// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_CANDIDATE_SCHEDULE_H
#define TWT_CANDIDATE_SCHEDULE_H

#include "ns3/twt-problem.h"

namespace ns3
{

/// @addtogroup twt-planning
/// @{

/// Groups, and the stations in them.
struct TwtCandidateSchedule
{
    std::vector<TwtGroup> groups;
    std::vector<std::vector<uint32_t>> members; ///< by group, ascending
};

/// What a plan's times must keep to.
struct TwtScheduleLimits
{
    /// The step of offsets and intervals, in microseconds. Durations count in quarters of it.
    static constexpr int64_t STEP_US = 1024;

    int64_t shortestUs;                        ///< duration
    double dutyCycle;                          ///< the largest
    std::optional<TwtTidBitmaps> restricted{}; ///< if the plan is to be one restricted group

    /// The largest share of the time that a station may be awake, beacons and waking included.
    double maxAwake{1};
    int64_t wakeUs{0};          ///< the longest wake time of any station's device
    int64_t shortestSleepUs{0}; ///< likewise, of the gaps that they stay awake through
    double drift{0};            ///< likewise
    int64_t beaconGapUs{1};     ///< between those that a station listens to; the shortest of any

    /// The share of each cycle that groups may take together. Below 1, intervals are a power of two
    /// in steps, so that those of all APs divide each other.
    double sharedTime{1};
    int64_t sharedCycleUs{INT64_MAX}; ///< a longer cycle counts as this one for that share

    /// Sets maxAwake and the four fields after it, for the TWT stations of a problem.
    void CapTimeAwake(const TwtProblem& problem, double share);
    /// The longest duration, in microseconds, that an interval allows.
    int64_t GetLongestUs(int64_t intervalUs) const;
    /// The fewest steps of an interval, from some number on, that allow a duration. Throws
    /// TwtConfigError if none do.
    int64_t FindInterval(int64_t steps, int64_t durationUs) const;
};

/**
 * Schedules worth trying, all exact on the air. Each cuts a cycle, some fraction of the shortest
 * deadline, into equal slots for groups of equal load. Flows with long deadlines may instead get
 * one slot of their own, which several groups with a longer interval use in turn.
 *
 * @param problem its groups are not read
 * @param loads each station's bytes a second
 * @param limits on the times
 */
std::vector<TwtCandidateSchedule> TwtListCandidateSchedules(const TwtProblem& problem,
                                                            const std::vector<double>& loads,
                                                            const TwtScheduleLimits& limits);

/// The one group for stations of which nothing is known, within a cap on their time awake.
TwtGroup TwtMakeDefaultGroup(const TwtProblem& problem, double maxAwake);

/// @}

} // namespace ns3

#endif /* TWT_CANDIDATE_SCHEDULE_H */
