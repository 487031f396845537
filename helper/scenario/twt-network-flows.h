// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_NETWORK_FLOWS_H
#define TWT_NETWORK_FLOWS_H

#include "twt-scenario.h"

#include "ns3/application.h"
#include "ns3/net-device-container.h"
#include "ns3/twt-monitor.h"

namespace ns3
{

/// @addtogroup twt-scenario
/// @{

/// An IP flow over TCP, for a monitor to expect.
struct TwtTransfer
{
    uint32_t station; ///< among those of all BSSs
    uint32_t place;   ///< among its station's flows
    TwtDirection direction;
    uint16_t port;
};

/// What a monitor needs to know of some BSSs' flows.
struct TwtFlowEnds
{
    Ptr<Application> sink; ///< of any uplink
    std::vector<TwtTransfer> transfers;
};

/// Installs IP, any server, and the flows of the BSS at a place in a network's list, which begin at
/// a time. Each BSS has subnets of its own. It adds to the ends.
void TwtInstallFlows(const TwtScenario& scenario,
                     std::size_t index,
                     Ptr<NetDevice> ap,
                     const NetDeviceContainer& stations,
                     Time start,
                     TwtFlowEnds& ends);

/// The monitor of those flows, given the stations of all BSSs.
std::unique_ptr<TwtMonitor> TwtMonitorFlows(const NetDeviceContainer& stations,
                                            const TwtFlowEnds& ends,
                                            Time start,
                                            const TwtObservers& observers);

/// The notes on a run in which the wire to the server was the bottleneck. It clears the counts of
/// the flows that this has held back, whose losses an audit would blame on Wi-Fi.
std::vector<std::string> TwtAuditWire(const TwtScenario& scenario,
                                      std::vector<TwtStationStats>& stats);

/// @}

} // namespace ns3

#endif /* TWT_NETWORK_FLOWS_H */
