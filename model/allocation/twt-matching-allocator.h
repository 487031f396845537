// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_MATCHING_ALLOCATOR_H
#define TWT_MATCHING_ALLOCATOR_H

#include "twt-allocator.h"
#include "twt-assignment.h"

namespace ns3
{

/// @addtogroup twt-allocation
/// @{

/// An allocator that scores each pair of station and RU, and takes the best matching.
class TwtMatchingAllocator : public TwtAllocator
{
  public:
    static TypeId GetTypeId();

    void Allocate(const TwtBlock& block, std::vector<TwtGrant>& grants) final;

  private:
    /**
     * Fills scores[0 .. block.rus) for a candidate, or returns false if it can use no RU.
     * A pair that does not score above 0 is left out.
     */
    virtual bool Score(const TwtBlock& block, uint32_t candidate, double* scores) const = 0;
    /// The grant behind the score of a pair that was chosen.
    virtual TwtGrant Grant(const TwtBlock& block, uint32_t candidate, uint32_t ru) const = 0;

    TwtAssignment m_assignment;
    std::vector<double> m_scores;
    std::vector<uint32_t> m_candidates; ///< by row of the scores
    uint32_t m_turn{0};
};

/// @}

} // namespace ns3

#endif /* TWT_MATCHING_ALLOCATOR_H */
