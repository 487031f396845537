// SPDX-License-Identifier: GPL-2.0-only

#include "twt-matching-allocator.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtMatchingAllocator);

TypeId
TwtMatchingAllocator::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtMatchingAllocator").SetParent<TwtAllocator>().SetGroupName("Twt");
    return tid;
}

void
TwtMatchingAllocator::Allocate(const TwtBlock& block, std::vector<TwtGrant>& grants)
{
    const auto count = static_cast<uint32_t>(block.candidates.size());
    const std::size_t rus = block.rus;
    m_offers.resize(count * rus);
    // The solver settles ties by position, so the stations take turns at the front.
    m_turn = m_turn + 1 < count ? m_turn + 1 : 0;
    uint32_t rows = 0;
    for (uint32_t i = m_turn; i < m_turn + count; ++i)
    {
        rows += MakeOffers(block, i < count ? i : i - count, &m_offers[rows * rus]) ? 1 : 0;
    }
    m_assignment.ForEachMatch(rows, block.rus, m_offers, [&grants](const Offer& offer) {
        grants.push_back(offer.grant);
    });
}

} // namespace ns3
