// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_GROUP_VIEW_H
#define TWT_GROUP_VIEW_H

#include "ns3/twt-traffic.h"

#include <cstdint>
#include <optional>
#include <vector>

namespace ns3
{

/// @addtogroup twt-service
/// @{

/// What an engine knows of a group's members at the time of a step. Members count from 0.
class TwtGroupView
{
  public:
    /// What a member can be granted.
    struct Status
    {
        uint32_t packetSize{0};     ///< the payload to size grants for
        uint32_t tids{1};           ///< frames in its buffer report; 0 if it cannot be triggered
        uint32_t limit{UINT32_MAX}; ///< the most packets to grant, whatever its backlog
        bool dozing{false};         ///< its period has been ended
        /// The member uses a traffic identifier (TID) that its data frames do not report: one above
        /// those that it is known to hold, or one that has long gone without a report.
        bool mayHoldHigher{false};
        /// The member may skip this period, by TwtSkipRule, and otherwise sleeps once its queue is
        /// empty.
        bool optional{false};
        /// The AP holds frames for the member, but may send them only once it has answered a
        /// trigger.
        bool awaited{false};
    };

    /// The packets that a member holds.
    struct Backlog
    {
        uint32_t earlier{0};   ///< before this block's arrivals: B in TwtDppAllocator
        uint32_t least{0};     ///< the fewest packets that its rounded buffer report can mean
        uint32_t most{0};      ///< the most packets that the report can mean
        int64_t reportedNs{0}; ///< the time of that report, from the start of the schedule
    };

    /// Packets that the AP holds for a member, and that share a size and a deadline.
    struct Queued
    {
        uint32_t packets;
        uint32_t packetSize; ///< payload in bytes
        /// Their deadline, in seconds from the start of the schedule; infinite for a saturated
        /// flow.
        std::optional<double> deadline;

        /// Appends `more` to a list, merging it into the last entry if their size and deadline
        /// match.
        static void Append(std::vector<Queued>& list, const Queued& more)
        {
            if (!list.empty() && list.back().packetSize == more.packetSize &&
                list.back().deadline == more.deadline)
            {
                list.back().packets += more.packets;
                return;
            }
            list.push_back(more);
        }
    };

    virtual ~TwtGroupView() = default;

    virtual Status GetStatus(uint32_t member) const = 0;
    virtual Backlog GetBacklog(uint32_t member) = 0;
    /// Whether the AP has frames for a member, which must therefore stay awake.
    virtual bool HasPendingFrames(uint32_t member) const = 0;

    /**
     * Fills `gains` with a member's signal-to-noise ratio (SNR) per watt on each resource unit of
     * the link model's layout. No safety margin may take a gain below `floor`, or the member would
     * never be tried.
     */
    virtual void GetGains(uint32_t member, double floor, double* gains) const = 0;

    /// Appends what the AP could send a member now: packets of one TID, in the order in which they
    /// go.
    virtual void GetQueued(uint32_t /* member */, std::vector<Queued>& /* queued */)
    {
    }

    /// Whether the packets that would go next for a member are of a restricted schedule's TIDs.
    virtual bool HoldsRestricted(uint32_t /* member */, TwtDirection /* direction */) const
    {
        return false;
    }

    /// Called if the first packet from GetQueued() takes longer than a whole period.
    virtual void NotifyTooLong(uint32_t /* member */)
    {
    }

    /// Whether a member's gains are the true ones, so that a try below them cannot succeed.
    virtual bool KnowsGains(uint32_t /* member */) const
    {
        return false;
    }

    /// The watts at which a member's signal would have the SNR that the AP's has at the member.
    virtual double GetDownlinkPower(uint32_t /* member */) const
    {
        return 0;
    }
};

/// @}

} // namespace ns3

#endif /* TWT_GROUP_VIEW_H */
