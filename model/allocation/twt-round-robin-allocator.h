// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_ROUND_ROBIN_ALLOCATOR_H
#define TWT_ROUND_ROBIN_ALLOCATOR_H

#include "twt-allocator.h"

namespace ns3
{

/// @addtogroup twt-allocation
/// @{

/// A baseline allocator in which the stations take the resource units in turn, each at its
/// TwtCandidate::steadyPower, whatever their channel and backlog.
class TwtRoundRobinAllocator : public TwtAllocator
{
  public:
    static TypeId GetTypeId();

    void Allocate(const TwtBlock& block, std::vector<TwtGrant>& grants) override;

    bool IsThreadSafe() const override
    {
        return GetInstanceTypeId() == GetTypeId();
    }

    bool UsesBacklog() const override
    {
        return false;
    }

  private:
    uint32_t m_next{0};
};

/// @}

} // namespace ns3

#endif /* TWT_ROUND_ROBIN_ALLOCATOR_H */
