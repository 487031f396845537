// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_NEIGHBOUR_PROTECTOR_H
#define TWT_NEIGHBOUR_PROTECTOR_H

#include "../../schedule/twt-neighbour-table.h"

namespace ns3
{

/// @addtogroup twt-mac-peers
/// @{

/**
 * The restricted periods of other APs that an AP protects, and when it hands them the medium.
 *
 * A station's TXOP often leaves a little of its NAV unused. That holds back the AP of another BSS,
 * but not the station itself, which may so take one TXOP after another. Its own AP has no such
 * NAV. Near a neighbour's period it therefore follows the TXOP with a CTS to that neighbour, which
 * holds all others back until that period ends or the neighbour sends a CF-End. The neighbour may
 * first have to wait for a third BSS, which this AP does not hear.
 */
class TwtNeighbourProtector
{
  public:
    /// Takes the groups and the TXOP limit from a table.
    void Update(const TwtNeighbourTable& table);

    /// The neighbours' restricted groups, those of the loudest AP first.
    const std::vector<TwtNeighbourTable::ActiveGroup>& GetGroups() const;
    /// The longest TXOP of those neighbours' stations, as far as they limit it; otherwise 0.
    Time GetTxopLimit() const;
    /// The earliest start of their periods after a time; Time::Max() if there is none.
    Time GetNextStart(Time time) const;
    /// The latest end of their periods that start before a time; Time::Min() if there is none.
    Time GetLastEnd(Time time) const;

    /// One of the AP's stations is in a TXOP that it contended for, and that may last for so long.
    void NotifyTxop(Time limit);
    /// An AP has sent a CF-End, and so needs no more of its present period.
    void NotifyCfEnd(Mac48Address ap);
    /// Whether a neighbour is to be handed the medium now.
    bool IsDue() const;
    /// That neighbour and the end of its period, now that the AP has the channel.
    std::optional<std::pair<Mac48Address, Time>> TakeDue();

  private:
    std::vector<TwtNeighbourTable::ActiveGroup> m_groups;
    Time m_txopLimit;
    std::map<Mac48Address, Time> m_released; ///< when each last sent a CF-End
    Mac48Address m_due;
    Time m_dueUntil;
};

/// @}

} // namespace ns3

#endif /* TWT_NEIGHBOUR_PROTECTOR_H */
