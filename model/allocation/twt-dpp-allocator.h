// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_DPP_ALLOCATOR_H
#define TWT_DPP_ALLOCATOR_H

#include "twt-matching-allocator.h"

namespace ns3
{

/// @addtogroup twt-allocation
/// @{

/// The factors of R and of P in a candidate's score.
inline std::pair<double, double>
TwtGetDppFactors(const TwtCandidate& station, double v, bool enforced)
{
    // The price is in packets, so it is scaled by the utility of a packet with a short backlog.
    return {station.backlog + v * station.weight,
            enforced ? (1 + v * station.weight) * station.powerPrice : station.powerQueue};
}

/**
 * Drift plus penalty. Each pair takes the power P that maximises (B + V * weight) * R - G * P,
 * the lowest on a tie, where R is the packets it would send.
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
