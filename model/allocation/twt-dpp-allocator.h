// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_DPP_ALLOCATOR_H
#define TWT_DPP_ALLOCATOR_H

#include "twt-matching-allocator.h"

namespace ns3
{

/**
 * Drift plus penalty. Each pair takes the power P that maximises (B + V * weight) * R - G * P,
 * the lowest on a tie, where R is the packets it would send.
 */
class TwtDppAllocator : public TwtMatchingAllocator
{
  public:
    static TypeId GetTypeId();

  private:
    bool Score(const TwtBlock& block, uint32_t candidate, double* scores) const override;
    TwtGrant Grant(const TwtBlock& block, uint32_t candidate, uint32_t ru) const override;
    /// The factors of R and of P in a candidate's score.
    std::pair<double, double> GetFactors(const TwtCandidate& station) const;

    double m_v{0};
};

} // namespace ns3

#endif /* TWT_DPP_ALLOCATOR_H */
