// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_INDIVIDUAL_POLICY_H
#define TWT_INDIVIDUAL_POLICY_H

#include "twt-station-policy.h"

namespace ns3
{

/// @addtogroup twt-mac-policy
/// @{

/// Asks for one individual agreement, and leaves its offset to the AP.
class TwtIndividualPolicy : public TwtStationPolicy
{
  public:
    static TypeId GetTypeId();

    TwtRequest Start(const TwtStationObservation& observation) override;
    Time GetInterval() const override;

  private:
    Time m_wakeInterval;
    Time m_wakeDuration;
    bool m_trigger{true};
    bool m_announced{false};
};

/// @}

} // namespace ns3

#endif /* TWT_INDIVIDUAL_POLICY_H */
