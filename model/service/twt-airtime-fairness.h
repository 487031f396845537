// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_AIRTIME_FAIRNESS_H
#define TWT_AIRTIME_FAIRNESS_H

#include "twt-exchange-member.h"

namespace ns3
{

/// @addtogroup twt-service
/// @{

/**
 * Sets the weights of a block's candidates. Members whose packets have deadlines keep their own.
 * The others get weights that steer the allocator toward equal airtime, in proportion to their own.
 */
void TwtWeighForFairness(const std::vector<TwtServicePolicy::Member>& members,
                         const std::vector<TwtExchangeMember>& states,
                         TwtBlock& block);

/// @}

} // namespace ns3

#endif /* TWT_AIRTIME_FAIRNESS_H */
