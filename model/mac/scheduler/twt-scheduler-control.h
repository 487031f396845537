// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SCHEDULER_CONTROL_H
#define TWT_SCHEDULER_CONTROL_H

#include "../../planning/twt-coordinator.h"
#include "../ap/twt-access-point.h"
#include "twt-scheduler-settings.h"

namespace ns3
{

/// @addtogroup twt-mac-scheduler
/// @{

/**
 * Checks each change of an AP's schedule, from the user or from the policy, and then applies it
 * whole. A change that cannot work throws TwtConfigError and leaves the schedule as it was.
 */
class TwtSchedulerControl
{
  public:
    /// Who asks for a schedule.
    enum class Source
    {
        START,  ///< the user or the policy, before the AP is on the air
        POLICY, ///< the policy, during the run
        USER    ///< the user's script, during the run
    };

    /// The references must outlive this object. The function is called after each change.
    TwtSchedulerControl(const TwtSchedulerSettings& settings,
                        TwtAccessPoint& ap,
                        std::function<void()> changed);

    /// Replaces the groups, and the memberships of the stations that the schedule lists.
    void SetSchedule(const TwtSchedule& wanted, Source source);
    /// Moves the groups if that takes them clear of the neighbours'. Call it ahead of each beacon.
    /// Returns whether they have moved.
    bool Coordinate();
    /// Whether they have members, and no move could take them clear.
    bool IsCrowded() const;
    /// Puts a station in a group, for when it asks.
    void Place(uint32_t station, uint32_t group);

    // These are as in TwtSchedulerManager.
    void AddGroup(const TwtGroup& periods);
    void SetGroup(uint32_t group, const TwtGroup& periods);
    void RemoveGroup(uint32_t group);
    void Move(uint32_t station, uint32_t group);
    void Join(uint32_t station, uint32_t group);
    void Leave(uint32_t station, uint32_t group);
    void Teardown(uint32_t station);

    /// Throws TwtConfigError unless there is such a station.
    void CheckStation(uint32_t station) const;

    /// Whether the user has changed the groups during the run.
    bool IsOverridden() const
    {
        return m_overridden;
    }

    /// The notes on how the first groups were rounded.
    const std::vector<std::string>& GetRoundingNotes() const
    {
        return m_roundingNotes;
    }

    /// Whether the first groups overlap a neighbour's.
    bool OverlapsNeighbour() const
    {
        return m_overlaps;
    }

  private:
    void CheckGroup(uint32_t group) const;
    /// Checks that a station exists and that its device takes a group.
    void CheckMembership(uint32_t station, uint32_t group) const;
    /// Checks that a station's device takes some periods, and that it has their link.
    void CheckPeriods(uint32_t station, const TwtGroup& periods) const;
    /// Checks that the lists of a schedule name only stations and groups that exist.
    void CheckLists(const TwtSchedule& wanted) const;
    /// Checks new groups against the agreements that stations have, from one station on.
    void CheckAgreements(const TwtBroadcastSchedule& next,
                         bool keepMembers,
                         uint32_t first = 0) const;
    /// The individual agreements of a schedule as they are to be on the air, beside new groups.
    std::vector<std::vector<TwtAgreement>> PlaceAgreements(TwtSchedule wanted,
                                                           const TwtBroadcastSchedule& next) const;
    /// Rounds some groups and puts them in a schedule, with the start that it has.
    void SetGroups(TwtBroadcastSchedule& next, const std::vector<TwtGroup>& groups) const;
    /// Gives a schedule the start that keeps its groups clear of the neighbours'.
    void Stagger(TwtBroadcastSchedule& next, Source source);
    TwtCoordinator::Situation GetSituation(const TwtBroadcastSchedule& schedule) const;
    /// Whether the schedule has a group for any station that takes part in broadcast TWT.
    bool HasMembers() const;
    /// Checks and applies a change that the user has made to one group.
    void Override(TwtBroadcastSchedule next, const std::vector<TwtGroup>& groups);
    /// The groups of the APs in range, as a controller on the wire would tell them.
    std::vector<TwtGroup> ListNeighbourGroups() const;

    const TwtSchedulerSettings& m_settings;
    TwtAccessPoint& m_ap;
    std::function<void()> m_changed;
    std::optional<TwtCoordinator> m_coordinator; ///< if the user has set a coordination
    bool m_overridden{false};
    bool m_overlaps{false};
    std::vector<std::string> m_roundingNotes;
};

/// @}

} // namespace ns3

#endif /* TWT_SCHEDULER_CONTROL_H */
