// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_BROADCAST_SCHEDULE_H
#define TWT_BROADCAST_SCHEDULE_H

#include "twt-agreement.h"
#include "twt-schedule.h"

namespace ns3
{

/// @addtogroup twt-schedule
/// @{

/**
 * The schedule that an AP works by, and its only record of groups and memberships. A group keeps
 * its Broadcast TWT ID for as long as it exists. To change several things at once, edit a copy,
 * check it, and assign it.
 */
class TwtBroadcastSchedule
{
  public:
    /// The groups as the agreements that their members get, with offsets in simulation time.
    const std::vector<TwtAgreement>& GetGroups() const
    {
        return m_groups;
    }

    /// The place of the group that has an agreement's Broadcast TWT ID, if there is one.
    std::optional<uint32_t> Find(const TwtAgreement& agreement) const;
    /// The groups that a station belongs to. It is offered the first when it asks.
    std::vector<TwtAgreement> GetMemberships(uint32_t station) const;
    /// Whether a station's memberships are set aside until it asks for one again.
    bool IsSuspended(uint32_t station) const;
    /// The simulation time from which the offsets of a TwtSchedule count.
    Time GetStart() const;
    /// The groups alone, with offsets from that time.
    std::vector<TwtGroup> GetPeriods() const;
    /// Groups and memberships as users see them.
    TwtSchedule Get() const;
    /// The first group of each station, and 0 for a station that has none.
    std::vector<uint32_t> GetPartition() const;

    /**
     * Replaces the groups. Each takes the ID and the members of the old group in its place.
     *
     * @param periods already rounded for the air
     * @param start the simulation time from which their offsets count
     * @param announced whether they are announced TWTs
     */
    void SetGroups(const std::vector<TwtGroup>& periods, Time start, bool announced);
    /// Moves all groups, so that their offsets count from another time.
    void SetStart(Time start);
    /// Removes a group. A station that has no other is suspended, in the first group that is left.
    void RemoveGroup(uint32_t group);
    /// Adds a station, which belongs to no group.
    void AddStation();
    /// Sets the groups of a station, by their places.
    void SetMemberships(uint32_t station, const std::vector<uint32_t>& groups);
    void SetSuspended(uint32_t station, bool suspended);

  private:
    struct Station
    {
        std::vector<uint32_t> groups;
        bool suspended{false};
    };

    /// An unused ID. IDs are handed out in turn, so that a removed group's is not soon reused.
    uint8_t TakeId();

    std::vector<TwtAgreement> m_groups;
    std::vector<Station> m_stations;
    Time m_start;
    uint8_t m_lastId{0};
};

/// @}

} // namespace ns3

#endif /* TWT_BROADCAST_SCHEDULE_H */
