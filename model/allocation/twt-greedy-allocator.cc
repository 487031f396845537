// SPDX-License-Identifier: GPL-2.0-only

#include "twt-greedy-allocator.h"

#include "ns3/boolean.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtGreedyAllocator);

TypeId
TwtGreedyAllocator::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtGreedyAllocator")
            .SetParent<TwtMatchingAllocator>()
            .SetGroupName("Twt")
            .AddConstructor<TwtGreedyAllocator>()
            .AddAttribute("BufferAware",
                          "Rate a station on a resource unit (RU) by only the packets that the "
                          "station holds. If false, rate it by all that the RU could carry.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&TwtGreedyAllocator::m_bufferAware),
                          MakeBooleanChecker());
    return tid;
}

bool
TwtGreedyAllocator::Score(const TwtBlock& block, uint32_t candidate, double* scores) const
{
    const TwtCandidate& station = block.candidates[candidate];
    if (m_bufferAware && station.held == 0)
    {
        return false;
    }
    for (uint32_t ru = 0; ru < block.rus; ++ru)
    {
        scores[ru] = station.weight * Grant(block, candidate, ru).packets;
    }
    return true;
}

TwtGrant
TwtGreedyAllocator::Grant(const TwtBlock& block, uint32_t candidate, uint32_t ru) const
{
    const TwtCandidate& station = block.candidates[candidate];
    return block.MakeGrant(candidate,
                           ru,
                           station.steadyPower,
                           m_bufferAware ? station.held : UINT32_MAX);
}

} // namespace ns3
