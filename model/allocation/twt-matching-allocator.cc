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
    m_scores.resize(count * rus);
    m_candidates.resize(count);
    // The solver settles ties by position, so the stations take turns at the front.
    m_turn = m_turn + 1 < count ? m_turn + 1 : 0;
    uint32_t rows = 0;
    for (uint32_t i = m_turn; i < m_turn + count; ++i)
    {
        m_candidates[rows] = i < count ? i : i - count;
        rows += Score(block, m_candidates[rows], &m_scores[rows * rus]) ? 1 : 0;
    }
    m_assignment.ForEachMatch(
        rows,
        block.rus,
        [&](uint32_t row, uint32_t ru) { return m_scores[row * rus + ru]; },
        [&](uint32_t row, uint32_t ru) { grants.push_back(Grant(block, m_candidates[row], ru)); });
}

} // namespace ns3
