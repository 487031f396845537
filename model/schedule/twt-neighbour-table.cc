// SPDX-License-Identifier: GPL-2.0-only

#include "twt-neighbour-table.h"

#include "twt-stagger.h"

#include <algorithm>

namespace ns3
{

namespace
{

/// An AP is forgotten after so many beacons in a row have been missed, as its stations would do.
constexpr int64_t MISSED_BEACONS = 10;
/// A timeline that has been given up may be relayed for as long as those beacons usually take.
constexpr int64_t FORMER_MS = 1024;

/// Durations are left out, since a relayed one may have been rounded to another unit.
bool
StartTogether(const TwtGroup& a, const TwtGroup& b)
{
    return a.interval == b.interval && a.GetLastStart(b.offset) == b.offset;
}

bool
AreAlike(const std::vector<TwtGroup>& some, const std::vector<TwtGroup>& others)
{
    return std::equal(some.begin(),
                      some.end(),
                      others.begin(),
                      others.end(),
                      [](const TwtGroup& a, const TwtGroup& b) {
                          return StartTogether(a, b) && a.duration == b.duration &&
                                 a.restricted == b.restricted;
                      });
}

/// Takes one group out of some that starts with a restricted one. Two APs may have one timeline.
void
RemoveOne(std::vector<TwtGroup>& groups, const TwtGroup& known)
{
    const auto found = std::find_if(groups.begin(), groups.end(), [&known](const TwtGroup& group) {
        return known.restricted && StartTogether(group, known);
    });
    if (found != groups.end())
    {
        groups.erase(found);
    }
}

} // namespace

void
TwtNeighbourTable::Replace(const std::vector<TwtGroup>& before,
                           const std::vector<TwtGroup>& after,
                           Time now)
{
    for (const TwtGroup& old : before)
    {
        if (std::none_of(after.begin(), after.end(), [&old](const TwtGroup& group) {
                return StartTogether(group, old);
            }))
        {
            m_former.emplace(now + MilliSeconds(FORMER_MS), old);
        }
    }
    m_changes += AreAlike(before, after) ? 0 : 1;
}

void
TwtNeighbourTable::ReceiveBeacon(Mac48Address ap, Beacon beacon, Time now)
{
    Neighbour& neighbour = m_neighbours[ap];
    Replace(neighbour.beacon.groups, beacon.groups, now);
    // The order follows the signal strengths, which vary.
    std::sort(beacon.relayed.begin(),
              beacon.relayed.end(),
              [](const TwtGroup& a, const TwtGroup& b) {
                  return std::pair(a.interval, a.GetLastStart(Time())) <
                         std::pair(b.interval, b.GetLastStart(Time()));
              });
    m_changes += AreAlike(neighbour.beacon.relayed, beacon.relayed) ? 0 : 1;
    neighbour.expiry = now + beacon.interval * MISSED_BEACONS;
    neighbour.beacon = std::move(beacon);
}

void
TwtNeighbourTable::SetOwnGroups(const std::vector<TwtGroup>& groups, Time now)
{
    Replace(m_own, groups, now);
    m_own = groups;
}

void
TwtNeighbourTable::Expire(Time now)
{
    const std::size_t before = m_neighbours.size() + m_former.size();
    m_former.erase(m_former.begin(), m_former.upper_bound(now));
    for (auto neighbour = m_neighbours.begin(); neighbour != m_neighbours.end();)
    {
        neighbour =
            neighbour->second.expiry < now ? m_neighbours.erase(neighbour) : std::next(neighbour);
    }
    m_changes += before - m_neighbours.size() - m_former.size();
}

void
TwtNeighbourTable::Complete(TwtNeighbourGroups& known) const
{
    std::vector<TwtGroup> explained = m_own;
    uint32_t aps = 0;
    for (const auto& [ap, neighbour] : m_neighbours)
    {
        const auto& groups = neighbour.beacon.groups;
        known.heard.insert(known.heard.end(), groups.begin(), groups.end());
        aps += groups.empty() ? 0 : 1;
    }
    for (const auto& [expiry, group] : m_former)
    {
        explained.push_back(group);
    }
    for (const auto& [relay, neighbour] : m_neighbours)
    {
        std::vector<TwtGroup> relayed = neighbour.beacon.relayed;
        for (const auto& [ap, other] : m_neighbours)
        {
            for (const TwtGroup& group :
                 ap != relay ? other.beacon.groups : std::vector<TwtGroup>())
            {
                RemoveOne(relayed, group);
            }
        }
        for (const TwtGroup& group : explained)
        {
            RemoveOne(relayed, group);
        }
        // A second neighbour may relay the same ones.
        explained.insert(explained.end(), relayed.begin(), relayed.end());
        known.hidden.insert(known.hidden.end(), relayed.begin(), relayed.end());
    }
    known.aps = std::max(known.aps, aps);
    known.changes += m_changes;
}

std::vector<TwtNeighbourTable::ActiveGroup>
TwtNeighbourTable::ListActive() const
{
    std::vector<ActiveGroup> groups;
    for (const auto& [ap, neighbour] : m_neighbours)
    {
        for (const TwtGroup& periods : neighbour.beacon.active)
        {
            groups.push_back({periods, ap});
        }
    }
    std::stable_sort(groups.begin(),
                     groups.end(),
                     [this](const ActiveGroup& a, const ActiveGroup& b) {
                         return m_neighbours.at(a.ap).beacon.rssi >
                                m_neighbours.at(b.ap).beacon.rssi;
                     });
    return groups;
}

bool
TwtNeighbourTable::IsClear() const
{
    return std::none_of(m_neighbours.begin(), m_neighbours.end(), [this](const auto& entry) {
        return TwtOverlap(m_own, entry.second.beacon.groups);
    });
}

Time
TwtNeighbourTable::GetTxopLimit() const
{
    Time limit;
    for (const auto& [ap, neighbour] : m_neighbours)
    {
        limit = neighbour.beacon.relayed.empty() ? limit : Max(limit, neighbour.beacon.txopLimit);
    }
    return limit;
}

} // namespace ns3
