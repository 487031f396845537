// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_INSPECT_PERIODS_H
#define TWT_INSPECT_PERIODS_H

#include "ns3/twt-agreement.h"
#include "ns3/twt-element.h"

namespace ns3
{

/// The terms of a broadcast set in a frame at a TSF; without one, their offset means nothing.
TwtAgreement TwtGetTerms(const TwtBroadcastSet& set, bool longUnit, std::optional<int64_t> tsf);

/// How far a time is from the nearest stretch of that length at the start of a period.
Time TwtGetGap(const TwtGroup& periods, Time length, Time t);

/// Whether two frames name the same terms. Other APs cut each start to the field's step, where ours
/// name one that is on a step.
bool TwtAreAlike(const TwtAgreement& a, const TwtAgreement& b);

} // namespace ns3

#endif /* TWT_INSPECT_PERIODS_H */
