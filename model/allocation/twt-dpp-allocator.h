// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_DPP_ALLOCATOR_H
#define TWT_DPP_ALLOCATOR_H

#include "twt-matching-allocator.h"

namespace ns3
{

/// @addtogroup twt-allocation
/// @{

/// Returns the factors of the packets R and of the power P in a candidate's score; see
/// TwtDppAllocator. `v` is the attribute V, and `enforced` is TwtAllocator::IsBudgetEnforced().
inline std::pair<double, double>
TwtGetDppFactors(const TwtCandidate& station, double v, bool enforced)
{
    // The price is in packets, so it is scaled by the utility of a packet with a short backlog.
    return {station.backlog + v * station.weight,
            enforced ? (1 + v * station.weight) * station.powerPrice : station.powerQueue};
}

/**
 * The drift-plus-penalty (DPP) allocator of Roy et al. (arXiv:2302.11512), which trades timely
 * packets against each station's power budget.
 *
 * For each pair of a station and a resource unit it takes the power P that maximises the score (B +
 * V * weight) * R - G * P, the lowest P on a tie. It then grants the matching with the highest
 * total score.
 *
 * R is the number of packets that the station would send, B its backlog, and V the attribute that
 * weighs throughput against the queues. G is the cost of power: TwtCandidate::powerQueue, or under
 * an enforced budget, which is the default, (1 + V * weight) * TwtCandidate::powerPrice.
 */
class TwtDppAllocator : public TwtMatchingAllocator
{
  public:
    static TypeId GetTypeId();

    bool IsThreadSafe() const override
    {
        return GetInstanceTypeId() == GetTypeId();
    }

  private:
    bool Score(const TwtBlock& block, uint32_t candidate, double* scores) const override;
    TwtGrant Grant(const TwtBlock& block, uint32_t candidate, uint32_t ru) const override;

    double m_v{0};
};

/// @}

} // namespace ns3

#endif /* TWT_DPP_ALLOCATOR_H */
