// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_NETWORK_FLOWS_H
#define TWT_NETWORK_FLOWS_H

#include "twt-scenario.h"

#include "ns3/application.h"
#include "ns3/net-device-container.h"

namespace ns3
{

/// @addtogroup twt-scenario
/// @{

/// Installs IP and the scenario's flows, which begin at a time. Returns the AP's sink.
Ptr<Application> TwtInstallFlows(const TwtScenario& scenario,
                                 Ptr<NetDevice> ap,
                                 const NetDeviceContainer& stations,
                                 Time start);

/// @}

} // namespace ns3

#endif /* TWT_NETWORK_FLOWS_H */
