// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_GREEDY_ALLOCATOR_H
#define TWT_GREEDY_ALLOCATOR_H

#include "twt-matching-allocator.h"

namespace ns3
{

/// @addtogroup twt-allocation
/// @{

/// A baseline: fixed power, and the matching that carries the most weighted packets now.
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
