// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_BLOCK_POLLER_H
#define TWT_BLOCK_POLLER_H

#include "twt-block-timeline.h"
#include "twt-service-policy.h"

#include "ns3/twt-assignment.h"

namespace ns3
{

/// @addtogroup twt-service
/// @{

/**
 * Keeps TwtBlockPolicy's knowledge of backlogs fresh: it decides when to send a Buffer Status
 * Report Poll, and to whom. It is internal.
 */
class TwtBlockPoller
{
  public:
    using Member = TwtServicePolicy::Member;

    /// A block has room for a TB PPDU of so many seconds.
    explicit TwtBlockPoller(double maxAirtime);

    /// Adds a member, which counts as last polled at a time. It must have RU layouts.
    void Add(const Member& member, int64_t lastPolledNs);
    /// Removes a member; the later ones move down.
    void Remove(uint32_t index);

    /// Reads a member's gains and last report. Returns its backlog, which is empty if it cannot be
    /// triggered.
    TwtGroupView::Backlog Read(uint32_t index,
                               Member& member,
                               const TwtGroupView::Status& status,
                               TwtGroupView& view);
    /// Whether a member's period has been ended.
    bool IsDozing(uint32_t index) const;
    /// Whether a member has reported an empty queue in this period.
    bool IsEmpty(uint32_t index, const TwtBlockTimeline& time) const;
    /// Whether there has been a poll in this period.
    bool HasPolled(const TwtBlockTimeline& time) const;

    /**
     * Makes the step a poll and returns true, if one is due.
     *
     * @param members as they were last read
     * @param time of the step
     * @param idle whether there is nothing to grant, so that a poll costs no airtime of use
     * @param step a WAIT
     */
    bool Poll(const std::vector<Member>& members,
              const TwtBlockTimeline& time,
              bool idle,
              TwtServiceStep& step);

  private:
    struct State
    {
        const TwtMcsLinkModel* rateModel; ///< for the RUs on which it reports
        TwtRate usualRate;                ///< the usual rate of its reports
        TwtRate lowestRate;               ///< the rate of its reports at MCS 0
        int64_t lastPolledNs;
        uint32_t packetSize{0}; ///< that the floor is for
        double floor{0};        ///< the least gain with which it can send a packet
        bool measured{false};   ///< its gains may be wrong, and only a response can correct them
        TwtGroupView::Status status{};
        TwtGroupView::Backlog backlog{};

        bool HoldsPackets() const
        {
            return status.tids > 0 && backlog.least > 0;
        }
    };

    /// Whether a member that must be able to report is too weak for its usual rate.
    bool NeedsLowestRate(const std::vector<Member>& members) const;

    double m_maxAirtime;
    std::vector<State> m_states;
    int64_t m_lastPollNs{INT64_MIN};
    TwtAssignment m_assignment;
};

/// @}

} // namespace ns3

#endif /* TWT_BLOCK_POLLER_H */
