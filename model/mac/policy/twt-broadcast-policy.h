// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_BROADCAST_POLICY_H
#define TWT_BROADCAST_POLICY_H

#include "twt-station-policy.h"

namespace ns3
{

/// @addtogroup twt-mac-policy
/// @{

/// Asks to join a broadcast group, and takes the one that the AP names.
class TwtBroadcastPolicy : public TwtStationPolicy
{
  public:
    static TypeId GetTypeId();

    TwtRequest Start(const TwtStationObservation& observation) override;
    Time GetInterval() const override;
};

/// @}

} // namespace ns3

#endif /* TWT_BROADCAST_POLICY_H */
