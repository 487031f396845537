// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_MATCHING_ALLOCATOR_H
#define TWT_MATCHING_ALLOCATOR_H

#include "twt-allocator.h"
#include "twt-assignment.h"

namespace ns3
{

/// @addtogroup twt-allocation
/// @{

/// The base class of allocators that score each pair of a station and a resource unit (RU), and
/// grant the matching with the highest total score. A subclass overrides Score() and Grant().
class TwtMatchingAllocator : public TwtAllocator
{
  public:
    static TypeId GetTypeId();

    void Allocate(const TwtBlock& block, std::vector<TwtGrant>& grants) final;

  private:
    /**
     * Fills scores[0 .. block.rus) for a candidate and returns true, or returns false if the
     * candidate can use no RU. A pair that does not score above 0 is never granted.
     */
    virtual bool Score(const TwtBlock& block, uint32_t candidate, double* scores) const = 0;
    /// Returns the grant for a pair of a candidate and an RU that the matching has chosen.
    virtual TwtGrant Grant(const TwtBlock& block, uint32_t candidate, uint32_t ru) const = 0;

    TwtAssignment m_assignment;
    std::vector<double> m_scores;
    std::vector<uint32_t> m_candidates; ///< the candidate of each row of the scores
    uint32_t m_turn{0};
};

/// @}

} // namespace ns3

#endif /* TWT_MATCHING_ALLOCATOR_H */
