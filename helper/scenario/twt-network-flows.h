// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_NETWORK_FLOWS_H
#define TWT_NETWORK_FLOWS_H

#include "twt-scenario.h"

#include "ns3/net-device-container.h"
#include "ns3/twt-monitor.h"

namespace ns3
{

/// @addtogroup twt-scenario
/// @{

/// Installs IP, any server, and the scenario's flows, which begin at a time. Returns their monitor.
std::unique_ptr<TwtMonitor> TwtInstallFlows(const TwtScenario& scenario,
                                            Ptr<NetDevice> ap,
                                            const NetDeviceContainer& stations,
                                            Time start,
                                            const TwtObservers& observers);

/// The notes on a run in which the wire to the server was the bottleneck. It clears the counts of
/// the flows that this has held back, whose losses an audit would blame on Wi-Fi.
std::vector<std::string> TwtAuditWire(const TwtScenario& scenario,
                                      std::vector<TwtStationStats>& stats);

/// @}

} // namespace ns3

#endif /* TWT_NETWORK_FLOWS_H */
