// SPDX-License-Identifier: GPL-2.0-only

#include "twt-round-robin-allocator.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtRoundRobinAllocator);

TypeId
TwtRoundRobinAllocator::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtRoundRobinAllocator")
                            .SetParent<TwtAllocator>()
                            .SetGroupName("Twt")
                            .AddConstructor<TwtRoundRobinAllocator>();
    return tid;
}

void
TwtRoundRobinAllocator::Allocate(const TwtBlock& block, std::vector<TwtGrant>& grants)
{
    const auto count = static_cast<uint32_t>(block.candidates.size());
    for (uint32_t ru = 0; ru < std::min(block.rus, count); ++ru)
    {
        const uint32_t candidate = m_next % count;
        m_next = candidate + 1;
        grants.push_back(block.MakeGrant(candidate, ru, block.candidates[candidate].steadyPower));
    }
}

} // namespace ns3
