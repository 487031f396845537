// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_CONSTANT_RATE_H
#define TWT_CONSTANT_RATE_H

#include "ns3/ptr.h"
#include "ns3/twt-problem.h"
#include "ns3/twt-radio.h"

namespace ns3
{

/// @addtogroup twt-mac-scheduler
/// @{

class WifiMac;
class WifiPhy;

/// What becomes of the ConstantRateWifiManagers of a BSS in its triggered service periods.
struct TwtConstantRate
{
    /**
     * As with ns-3's own multi-user scheduler, the AP's DataMode holds for both directions.
     *
     * @param ap its MAC
     * @param stations theirs
     * @param problem has their profiles, the allocator and the block
     * @param radio of the BSS, without an MCS
     */
    TwtConstantRate(Ptr<WifiPhy> ap,
                    const std::vector<Ptr<WifiMac>>& stations,
                    const TwtProblem& problem,
                    TwtRadio radio);

    std::optional<int> mcs;         ///< of all data, if the AP has one and it can be obeyed
    std::vector<std::string> notes; ///< on what is not obeyed
};

/// @}

} // namespace ns3

#endif /* TWT_CONSTANT_RATE_H */
