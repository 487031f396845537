// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_GROUP_CONTROLLER_H
#define TWT_GROUP_CONTROLLER_H

#include "twt-backlog-estimate.h"
#include "twt-trigger.h"

#include "ns3/twt-assignment.h"
#include "ns3/twt-group-scheduler.h"
#include "ns3/twt-problem.h"
#include "ns3/twt-uplink.h"

namespace ns3
{

/// What all groups of an AP share.
struct TwtApContext
{
    TwtRadio radio;                  ///< of the BSS
    Ptr<const TwtMcsLinkModel> link; ///< made from the radio
    Ptr<TwtUplink> uplink;           ///< the channel
    Time origin;                     ///< from which offsets, blocks and budgets count
    Time block;                      ///< between Basic Triggers
    double apPower{0};               ///< of triggers, in dBm
    /// How many TIDs a station has Block Ack agreements for; with none it cannot be triggered.
    std::function<uint32_t(uint32_t station)> countTids;
    TwtAllocationObserver onAllocation; ///< told of each grant in a Basic Trigger
};

/**
 * Decides what the AP sends in one group's service periods: a Basic Trigger for each block in
 * which the allocator grants something, and polls for the backlogs that it does not know.
 *
 * A trigger that a poll or a beacon has delayed goes as soon as it can. Exchanges are a little
 * shorter than a block, so the delay wears off, and the last is cut to end with the period.
 */
class TwtGroupController
{
  public:
    /// The group's offset is a simulation time. The context must outlive the controller.
    TwtGroupController(const TwtApContext& context,
                       uint32_t index,
                       const TwtGroup& group,
                       Ptr<TwtAllocator> allocator);

    /// Adds a member, unless it is one already.
    void Add(uint32_t station, const TwtStationProfile& profile);
    /// Takes in a frame's buffer report; the arguments are those of TwtBacklogEstimate::Hear().
    void Hear(Time now, uint32_t station, uint8_t tid, uint8_t queueSize, bool hasData);

    /// When the group next wants the channel: now or later, and Time::Max() with no members.
    Time GetNextAttempt(Time now) const;
    /// The trigger to send now that the AP has the channel, if any.
    std::optional<TwtTrigger> Next(Time now);

  private:
    struct Member
    {
        uint32_t station;
        double budget;
        TwtBacklogEstimate backlog;
        Time lastPolled;
        uint32_t tids{0};
    };

    /// Refreshes gains and backlogs; returns how many members are known to hold packets.
    uint32_t Survey(Time now);
    std::optional<TwtTrigger> Poll(Time now, uint32_t busy, bool idle);
    bool IsWorthPolling(Time now, uint32_t busy, bool overdue, double airtime) const;
    std::optional<TwtTrigger> Allocate(Time now);
    TwtTrigger::User MakeUser(const TwtGrant& grant, double airtime);
    /// The longest TB PPDU whose exchange, started now, ends within the period.
    double GetAirtimeLeft(Time now, bool poll) const;
    Time GetOverhead(bool poll) const;
    Time GetDue() const;

    const TwtApContext& m_context;
    uint32_t m_index;
    TwtGroup m_group;
    int64_t m_blocks; ///< in a period
    bool m_needsBacklogs;
    TwtGroupScheduler m_scheduler;
    TwtAssignment m_assignment;
    std::vector<Member> m_members;
    std::map<uint32_t, uint32_t> m_memberOf; ///< by station

    Time m_periodStart{Time::Min()};
    int64_t m_block{0};   ///< the first of this period that has had no turn
    bool m_polled{false}; ///< in this period
    uint64_t m_exchange{0};
    Time m_lastLength; ///< of a Basic Trigger's exchange, access included
};

} // namespace ns3

#endif /* TWT_GROUP_CONTROLLER_H */
