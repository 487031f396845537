// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_PLANNED_AGREEMENTS_H
#define TWT_PLANNED_AGREEMENTS_H

#include "twt-scenario.h"

namespace ns3
{

/// @addtogroup twt-scenario
/// @{

/// Whether the packet engine's plan for a scenario starts with individual agreements. Its stations
/// are then set up to contend.
bool TwtMayPlanAgreements(const TwtScenario& scenario);

/// For each of those stations, the ratio by which its PPDUs may be longer than at its fastest MCS,
/// without crowding the channel or making its bursts late. It is below 1 under overload, and 1
/// unless the flows are declared.
std::vector<double> TwtFindSpareAirtime(const TwtScenario& scenario);

/// The RTS threshold of those stations, or of their AP; nothing for no RTS.
std::optional<uint32_t> TwtGetPlannedRtsThreshold(const TwtScenario& scenario, bool ap);

/// @}

} // namespace ns3

#endif /* TWT_PLANNED_AGREEMENTS_H */
