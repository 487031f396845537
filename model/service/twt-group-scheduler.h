// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_GROUP_SCHEDULER_H
#define TWT_GROUP_SCHEDULER_H

#include "ns3/twt-allocator.h"
#include "ns3/twt-group.h"
#include "ns3/twt-power-account.h"

#include <functional>

namespace ns3
{

/// A grant as it was used, with the inputs that led to it.
struct TwtAllocationRecord
{
    int64_t timeNs;    ///< of the block or the trigger, from the start of the schedule
    uint32_t group;    ///< from 0
    uint32_t station;  ///< from 0
    uint32_t ru;       ///< from 0
    uint32_t tones;    ///< size of the RU
    int mcs;           ///< -1 under the Shannon model
    double power;      ///< watts
    uint32_t packets;  ///< sent, in the slotted engine; asked for, in the packet engine
    double airtime;    ///< seconds for which the station transmits
    uint32_t backlog;  ///< as in TwtCandidate
    uint32_t held;     ///< as in TwtCandidate
    double gain;       ///< SNR per watt on the RU
    double powerQueue; ///< as in TwtCandidate
};

/// Told of each grant.
using TwtAllocationObserver = std::function<void(const TwtAllocationRecord&)>;

/**
 * Runs one group's allocator for either engine: keeps the members' power accounts, puts each
 * block's question to the allocator and checks its answer.
 */
class TwtGroupScheduler
{
  public:
    TwtGroupScheduler(const TwtGroup& group,
                      Time block,
                      Ptr<const TwtLinkModel> link,
                      Ptr<TwtAllocator> allocator);

    /// Adds a member. Members are numbered from 0 in the order of these calls.
    void Add(uint32_t station, double weight, double budget, uint32_t packetSize);

    /// Removes a member; the later ones move down.
    void Remove(uint32_t member);
    /// Changes the payload that a member's grants are sized for.
    void SetPacketSize(uint32_t member, uint32_t packetSize);

    /// Sets a member's backlog, as TwtCandidate defines it, for the next decision.
    void SetBacklog(uint32_t member, uint32_t backlog, uint32_t held)
    {
        m_block.candidates[member].backlog = backlog;
        m_block.candidates[member].held = held;
    }

    /// Where to write a member's gains, one for each RU, for the next decision.
    double* GetGains(uint32_t member)
    {
        return &m_gains[std::size_t{member} * m_block.rus];
    }

    /**
     * Decides a block. Allocates no memory while the members and the airtime stay the same.
     *
     * @param now seconds since the schedule began
     * @param airtime the longest that stations may transmit, in seconds
     */
    const std::vector<TwtGrant>& Decide(double now, double airtime);

    /// How long all stations of the last decision transmit: a TB PPDU is padded to the longest.
    double GetAirtime() const
    {
        return m_airtime;
    }

    /// A member's power account, for the caller to charge with what was really sent.
    TwtPowerAccount& GetAccount(uint32_t member)
    {
        return m_members[member].account;
    }

    /// Whether a member may radiate some joules outside a decision.
    bool CanSpend(uint32_t member, double energy) const
    {
        return !m_allocator->IsBudgetEnforced() || energy <= m_members[member].account.GetCredit();
    }

    /// The record of a grant of the last decision.
    TwtAllocationRecord Describe(const TwtGrant& grant, uint32_t group, int64_t timeNs) const;

  private:
    struct Member
    {
        TwtPowerAccount account;
        uint32_t packetSize;
        std::vector<TwtRate> rates;
    };

    void Prepare(double now, double airtime);
    void Check(const TwtGrant& grant);

    Ptr<const TwtLinkModel> m_link;
    Ptr<TwtAllocator> m_allocator;
    double m_blockSeconds;
    double m_intervalSeconds;
    double m_dutyCycle;

    std::vector<Member> m_members;
    std::vector<double> m_gains;
    TwtBlock m_block;
    double m_ratesAirtime{0}; ///< what the members' rates were made for
    std::vector<TwtGrant> m_grants;
    double m_airtime{0};
    uint64_t m_decision{0};
    std::vector<uint64_t> m_lastUse; ///< the decision that last used each RU, then each member
};

} // namespace ns3

#endif /* TWT_GROUP_SCHEDULER_H */
