// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_DOWNLINK_SEARCH_H
#define TWT_DOWNLINK_SEARCH_H

#include "twt-assignment.h"
#include "twt-downlink-block.h"

namespace ns3
{

/// @addtogroup twt-allocation
/// @{

/**
 * The default downlink allocation. While all deadlines can be met, the earliest goes first, in a
 * PPDU that leaves room for the others. Otherwise the candidate that has had the least airtime
 * does. The next in line share the PPDU if that takes less airtime than a PPDU for each.
 */
class TwtDownlinkSearch
{
  public:
    /// The block must outlive the search.
    explicit TwtDownlinkSearch(const TwtDownlinkBlock& block);

    /// See TwtAllocator::AllocateDownlink().
    double Run(std::vector<TwtGrant>& grants);

  private:
    /// A candidate, with the grant that would give it the whole channel.
    struct User
    {
        TwtGrant alone;
        double overhead; ///< seconds of such an exchange that carry no packets
        double perByte;  ///< seconds
    };

    /// The seconds that a burst takes in a user's own PPDU.
    static double GetNeed(const User& user, const TwtQueuedBurst& burst);
    const TwtQueuedBurst& GetFirstBurst(const User& user) const;
    bool CanMeetDeadlines() const;
    /// The longest PPDU for the grants of the first users that costs no deadline which can be met.
    double GetLimit(const std::vector<TwtGrant>& grants) const;
    /// Sets the grants' packets for a PPDU of up to so many seconds; returns its length, or 0.
    double Fill(std::vector<TwtGrant>& grants, double airtime) const;
    /// The length of a PPDU for the first user alone; 0 if none carries a packet.
    double ServeAlone(std::vector<TwtGrant>& grants) const;
    /// Puts the first users on the RUs of a size; returns none unless each RU reaches one.
    std::vector<TwtGrant> Match(uint32_t size);
    /// The seconds that a shared PPDU saves; negative if it would cost a deadline.
    double GetSaving(const std::vector<TwtGrant>& grants, double airtime) const;
    const User& FindUser(const TwtGrant& grant) const;

    const TwtDownlinkBlock& m_block;
    std::vector<User> m_users; ///< the next in line first
    bool m_timely;             ///< all deadlines can be met
    TwtAssignment m_assignment;
};

/// @}

} // namespace ns3

#endif /* TWT_DOWNLINK_SEARCH_H */
