// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_GROUP_SCHEDULER_H
#define TWT_GROUP_SCHEDULER_H

#include "ns3/twt-block-policy.h"

#include <algorithm>

namespace ns3
{

/// @addtogroup twt-released
/// @{

/// An earlier form of TwtBlockPolicy, kept for existing programs. That class reads backlogs and
/// gains from a TwtGroupView.
class TwtGroupScheduler
{
  public:
    TwtGroupScheduler(const TwtGroup& group,
                      Time block,
                      Ptr<const TwtLinkModel> link,
                      Ptr<TwtAllocator> allocator)
        : m_policy({group, block, link, allocator, false, true}),
          m_allocator(allocator),
          m_rus(link->GetLayout().count)
    {
    }

    void Add(uint32_t station, double weight, double budget, uint32_t packetSize)
    {
        m_policy.Add({station, weight, budget, packetSize});
        m_view.members.push_back({{}, std::vector<double>(m_rus)});
    }

    void Remove(uint32_t member)
    {
        m_policy.Remove(member);
        m_view.members.erase(m_view.members.begin() + member);
    }

    void SetPacketSize(uint32_t member, uint32_t packetSize)
    {
        m_policy.SetPacketSize(member, packetSize);
    }

    TwtPowerAccount& GetAccount(uint32_t member)
    {
        return m_policy.GetAccount(member);
    }

    /// Sets a member's backlog, as TwtCandidate defines it, for the next decision.
    void SetBacklog(uint32_t member, uint32_t backlog, uint32_t held)
    {
        m_view.members[member].backlog = {backlog, held, held};
    }

    /// Where to write a member's gains, one for each RU, for the next decision.
    double* GetGains(uint32_t member)
    {
        return m_view.members[member].gains.data();
    }

    /// Decides a block, in which stations may transmit for so many seconds.
    const std::vector<TwtGrant>& Decide(double now, double airtime)
    {
        const TwtServiceStep& step = m_policy.DecideUplink(now, airtime, m_view);
        m_airtime = step.airtime;
        return step.grants;
    }

    /// How long the stations of the last decision transmit.
    double GetAirtime() const
    {
        return m_airtime;
    }

    /// Whether a member may radiate some joules outside a decision.
    bool CanSpend(uint32_t member, double energy) const
    {
        return !m_allocator->IsBudgetEnforced() ||
               energy <= m_policy.GetAccount(member).GetCredit();
    }

    TwtAllocationRecord Describe(const TwtGrant& grant, uint32_t group, int64_t timeNs) const
    {
        return m_policy.Describe(grant, group, timeNs);
    }

  private:
    /// Shows the policy what the caller has set.
    struct View : TwtGroupView
    {
        struct Member
        {
            Backlog backlog;
            std::vector<double> gains;
        };

        Status GetStatus(uint32_t /* member */) const override
        {
            return {};
        }

        Backlog GetBacklog(uint32_t member) override
        {
            return members[member].backlog;
        }

        bool HasPendingFrames(uint32_t /* member */) const override
        {
            return false;
        }

        void GetGains(uint32_t member, double /* floor */, double* gains) const override
        {
            std::copy(members[member].gains.begin(), members[member].gains.end(), gains);
        }

        std::vector<Member> members;
    };

    TwtBlockPolicy m_policy;
    View m_view;
    Ptr<TwtAllocator> m_allocator;
    uint32_t m_rus;
    double m_airtime{0};
};

/// @}

} // namespace ns3

#endif /* TWT_GROUP_SCHEDULER_H */
