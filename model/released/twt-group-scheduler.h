// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_GROUP_SCHEDULER_H
#define TWT_GROUP_SCHEDULER_H

#include "ns3/twt-block-policy.h"

namespace ns3
{

/// @addtogroup twt-released
/// @{

/// Now TwtBlockPolicy, which reads backlogs and gains from a TwtGroupView.
class TwtGroupScheduler : private TwtBlockPolicy
{
  public:
    TwtGroupScheduler(const TwtGroup& group,
                      Time block,
                      Ptr<const TwtLinkModel> link,
                      Ptr<TwtAllocator> allocator)
        : TwtBlockPolicy({group, block, link, allocator, false, true})
    {
    }

    using TwtBlockPolicy::Describe;
    using TwtBlockPolicy::GetAccount;
    using TwtBlockPolicy::Remove;
    using TwtBlockPolicy::SetPacketSize;

    void Add(uint32_t station, double weight, double budget, uint32_t packetSize)
    {
        TwtBlockPolicy::Add({station, weight, budget, packetSize});
    }

    /// Sets a member's backlog, as TwtCandidate defines it, for the next decision.
    void SetBacklog(uint32_t member, uint32_t backlog, uint32_t held)
    {
        m_block.candidates[member].backlog = backlog;
        m_block.candidates[member].held = held;
    }

    /// Where to write a member's gains, one for each RU, for the next decision.
    double* GetGains(uint32_t member)
    {
        return m_members[member].gains.data();
    }

    /// Decides a block, in which stations may transmit for so many seconds.
    const std::vector<TwtGrant>& Decide(double now, double airtime)
    {
        ResetStep();
        Allocate(now, airtime);
        return m_step.grants;
    }

    /// How long the stations of the last decision transmit.
    double GetAirtime() const
    {
        return m_step.airtime;
    }

    /// Whether a member may radiate some joules outside a decision.
    bool CanSpend(uint32_t member, double energy) const
    {
        return !m_setup.allocator->IsBudgetEnforced() ||
               energy <= m_members[member].account.GetCredit();
    }
};

/// @}

} // namespace ns3

#endif /* TWT_GROUP_SCHEDULER_H */
