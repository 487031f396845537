// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SERVICE_MODE_H
#define TWT_SERVICE_MODE_H

#include "twt-allocator.h"

namespace ns3
{

/// @addtogroup twt-allocation
/// @{

/**
 * What an allocator implies for the rest of the module: how service periods run, and what a plan
 * aims for. Only this class reads TwtAllocator's UsesBacklog(), ChoosesLayout() and CountsBursts().
 */
class TwtServiceMode
{
  public:
    /// What a plan maximises.
    enum class Objective
    {
        PACKETS, ///< timely packets, less a price on time awake
        BURSTS   ///< packets in bursts that are timely as a whole, less a price on energy
    };

    explicit TwtServiceMode(const TwtAllocator& allocator)
        : m_hasBlocks(!allocator.ChoosesLayout()),
          m_pollsBacklogs(allocator.UsesBacklog()),
          m_objective(allocator.CountsBursts() ? Objective::BURSTS : Objective::PACKETS),
          m_enforcesBudgets(allocator.IsBudgetEnforced()),
          m_allowsThreads(allocator.IsThreadSafe())
    {
    }

    /// Whether periods are cut into blocks of equal RUs, by TwtBlockPolicy. If not,
    /// TwtExchangePolicy runs them.
    bool HasBlocks() const
    {
        return m_hasBlocks;
    }

    /// Whether the AP polls for backlogs, and so can tell when a member has nothing left to send.
    bool PollsBacklogs() const
    {
        return m_pollsBacklogs;
    }

    /// What a plan maximises.
    Objective GetObjective() const
    {
        return m_objective;
    }

    /// Whether the allocator may reject bursts, so that a backlog is no reason to stay awake.
    bool TurnsBurstsDown() const
    {
        return m_objective == Objective::BURSTS;
    }

    /// Whether a member with nothing to send should sleep through whole periods.
    bool FavoursSkipping() const
    {
        return m_objective == Objective::BURSTS;
    }

    /// Whether stations are held to their power budgets.
    bool EnforcesBudgets() const
    {
        return m_enforcesBudgets;
    }

    /// Whether a planner may run its trials on several threads.
    bool AllowsThreads() const
    {
        return m_allowsThreads;
    }

  private:
    bool m_hasBlocks;
    bool m_pollsBacklogs;
    Objective m_objective;
    bool m_enforcesBudgets;
    bool m_allowsThreads;
};

/// @}

} // namespace ns3

#endif /* TWT_SERVICE_MODE_H */
