// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_BOUND_H
#define TWT_BOUND_H

#include "twt-problem.h"

namespace ns3
{

/// @addtogroup twt-slotted
/// @{

/// Whether TwtComputeBound() covers a problem: all its stations use TWT for one uplink flow of
/// bursts.
bool TwtHasBound(const TwtProblem& problem);

/**
 * An upper bound on the weighted timely packets a second of one slotted run, for any allocator
 * that keeps the enforced budget, even one that knows all arrivals and gains beforehand. It is
 * a Lagrangian dual; the manual has the proof.
 *
 * @param problem its allocator is ignored
 * @param partition the stations' groups; with none, the bound holds for every partition
 * @param draws those of the run
 * @param duration that of the run
 */
double TwtComputeBound(const TwtProblem& problem,
                       const std::optional<TwtPartition>& partition,
                       const TwtDraws& draws,
                       Time duration);

/// @}

} // namespace ns3

#endif /* TWT_BOUND_H */
