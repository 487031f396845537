// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_INSPECT_NEIGHBOURS_H
#define TWT_INSPECT_NEIGHBOURS_H

#include "twt-inspect-agreements.h"

namespace ns3
{

/// The restricted schedules of other BSSs that one AP's beacons pass on.
class TwtNeighbourLog
{
  public:
    /// Whether a set is of that kind, and so no group of the AP that sends it.
    static bool IsNeighbours(const TwtBroadcastSet& set);

    /// Takes those sets out of the TWT element of a beacon.
    void Extract(TwtElement& element, TwtAgreementLog::Moment now);

    /// In the order of their appearance. All have one ID, so only their times tell them apart.
    std::vector<TwtAgreementLog::Schedule> schedules;
};

} // namespace ns3

#endif /* TWT_INSPECT_NEIGHBOURS_H */
