// SPDX-License-Identifier: GPL-2.0-only

#include "twt-greedy-allocator.h"

#include "ns3/boolean.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtGreedyAllocator);

TypeId
TwtGreedyAllocator::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtGreedyAllocator")
                            .SetParent<TwtMatchingAllocator>()
                            .SetGroupName("Twt")
                            .AddConstructor<TwtGreedyAllocator>()
                            .AddAttribute("BufferAware",
                                          "Count only packets that the station holds. If false, "
                                          "count what the RU could carry.",
                                          BooleanValue(true),
                                          MakeBooleanAccessor(&TwtGreedyAllocator::m_bufferAware),
                                          MakeBooleanChecker());
    return tid;
}

bool
TwtGreedyAllocator::MakeOffers(const TwtBlock& block, uint32_t candidate, Offer* offers) const
{
    const TwtCandidate& station = block.candidates[candidate];
    const uint32_t limit = m_bufferAware ? station.held : UINT32_MAX;
    if (limit == 0)
    {
        return false;
    }
    for (uint32_t ru = 0; ru < block.rus; ++ru)
    {
        const TwtGrant grant = block.MakeGrant(candidate, ru, station.steadyPower, limit);
        offers[ru] = {grant, station.weight * grant.packets};
    }
    return true;
}

} // namespace ns3
