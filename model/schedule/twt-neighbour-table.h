// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_NEIGHBOUR_TABLE_H
#define TWT_NEIGHBOUR_TABLE_H

#include "twt-group.h"

#include "ns3/mac48-address.h"

#include <map>

namespace ns3
{

/// @addtogroup twt-schedule
/// @{

/// The groups of other APs, as far as an AP knows them. Offsets are simulation times.
struct TwtNeighbourGroups
{
    std::vector<TwtGroup> heard;  ///< of the APs that it hears
    std::vector<TwtGroup> hidden; ///< restricted ones of further APs, which those protect
    uint32_t aps{0};              ///< that it hears and that have groups, on its most crowded link
    uint64_t changes{0};          ///< it grows whenever those or the AP's own groups change
};

/// What the beacons of other APs on one link have announced.
class TwtNeighbourTable
{
  public:
    /// What a beacon says.
    struct Beacon
    {
        std::vector<TwtGroup> groups;    ///< the sender's own
        std::vector<TwtGroup> active;    ///< those of them that are restricted and have members
        std::vector<TwtGroup> relayed{}; ///< the restricted ones of other APs, which it protects
        Time txopLimit{};                ///< of its stations' best-effort traffic; 0 for none
        Time interval{};                 ///< between its beacons
        double rssi{0};                  ///< in dBm
    };

    /// A restricted group that has members, and the AP that it belongs to.
    struct ActiveGroup
    {
        TwtGroup periods;
        Mac48Address ap;
    };

    void ReceiveBeacon(Mac48Address ap, Beacon beacon, Time now);
    /// Notes the AP's own groups, so that it knows them when a neighbour relays them.
    void SetOwnGroups(const std::vector<TwtGroup>& groups, Time now);
    /// Forgets the APs that have long been silent.
    void Expire(Time now);

    /// Adds what is known on this link.
    void Complete(TwtNeighbourGroups& known) const;
    /// The neighbours' restricted groups that have members, those of the loudest AP first.
    std::vector<ActiveGroup> ListActive() const;
    /// Whether the AP's own periods meet none of those that it has heard of.
    bool IsClear() const;
    /// The longest TXOP limit that a neighbour announces while it protects others; 0 if none does.
    Time GetTxopLimit() const;

  private:
    struct Neighbour
    {
        Beacon beacon;
        Time expiry;
    };

    /// Remembers the timelines that new groups replace, since beacons go on relaying them a while.
    void Replace(const std::vector<TwtGroup>& before, const std::vector<TwtGroup>& after, Time now);

    std::map<Mac48Address, Neighbour> m_neighbours;
    std::vector<TwtGroup> m_own;
    std::multimap<Time, TwtGroup> m_former; ///< by when they are forgotten
    uint64_t m_changes{0};
};

/// @}

} // namespace ns3

#endif /* TWT_NEIGHBOUR_TABLE_H */
