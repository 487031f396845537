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
        /// It uses a TID that its data frames do not report: one above those that it is known to
        /// hold, or one that has long gone without a report.
        bool mayHoldHigher{false};
        /// It may skip this period, by TwtSkipRule, and else sleeps once its queue is empty.
        bool optional{false};
        /// The AP holds frames for it, but may send them only once it has answered a trigger.
        bool awaited{false};
    };

    /// The packets that a member holds.
    struct Backlog
    {
        uint32_t earlier{0};   ///< before this block's arrivals: the paper's B
        uint32_t least{0};     ///< that the rounding of its report allows
        uint32_t most{0};      ///< that the rounding allows
        int64_t reportedNs{0}; ///< the time of that report, from the start of the schedule
    };

    /// Packets that the AP holds for a member, and that share a size and a deadline.
    struct Queued
    {
        uint32_t packets;
        uint32_t packetSize; ///< payload in bytes
        /// In seconds from the start of the schedule; infinite for a saturated flow
        std::optional<double> deadline;

        /// Puts more at the end of a list, as part of its last entry if they are like it.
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
     * Fills in a member's SNR per watt on each RU of the link model's layout.
     *
     * @param member the member
     * @param floor no safety margin may take a gain below this, or the member would never be tried
     * @param gains where to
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
