// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_GREEDY_ALLOCATOR_H
#define TWT_GREEDY_ALLOCATOR_H

#include "twt-matching-allocator.h"

namespace ns3
{

/// @addtogroup twt-allocation
/// @{

/// A baseline allocator that gives each station its TwtCandidate::steadyPower, and matches stations
/// to resource units so as to carry the most weighted packets in the present block.
class TwtGreedyAllocator : public TwtMatchingAllocator
{
  public:
    static TypeId GetTypeId();

    bool IsThreadSafe() const override
    {
        return GetInstanceTypeId() == GetTypeId();
    }

    bool UsesBacklog() const override
    {
        return m_bufferAware;
    }

  private:
    bool Score(const TwtBlock& block, uint32_t candidate, double* scores) const override;
    TwtGrant Grant(const TwtBlock& block, uint32_t candidate, uint32_t ru) const override;

    bool m_bufferAware{true};
};

/// @}

} // namespace ns3

#endif /* TWT_GREEDY_ALLOCATOR_H */
