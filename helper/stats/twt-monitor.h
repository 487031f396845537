// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_MONITOR_H
#define TWT_MONITOR_H

#include "ns3/net-device-container.h"
#include "ns3/twt-slotted-engine.h"

#include <memory>

namespace ns3
{

class Application;
class Packet;

/// @addtogroup twt-stats
/// @{

/**
 * Follows every packet of the stations' TwtApplications to its one outcome, and meters their
 * radios. Make it after the applications and before the run, and keep it until the run ends.
 */
class TwtMonitor
{
  public:
    /**
     * @param stations their Wi-Fi devices
     * @param sink the TwtSink
     * @param start when measuring starts; bursts from before are left out
     * @param observer told of each packet as it ends, if not empty
     * @param sleep told of each sleep as it ends, if not empty
     */
    TwtMonitor(const NetDeviceContainer& stations,
               Ptr<Application> sink,
               Time start,
               const TwtPacketObserver& observer = {},
               const TwtSleepObserver& sleep = {});
    TwtMonitor(const TwtMonitor&) = delete;
    TwtMonitor& operator=(const TwtMonitor&) = delete;
    ~TwtMonitor();

    /// Ends the measurement now. Call it after Simulator::Run() and before Simulator::Destroy().
    std::vector<TwtStationStats> Finish();

  private:
    struct Station;

    void Watch(Ptr<NetDevice> device,
               const TwtPacketObserver& observer,
               const TwtSleepObserver& sleep);
    void Close(Ptr<const Packet> packet, TwtOutcome outcome);

    Time m_start;
    std::vector<std::unique_ptr<Station>> m_stations;
    std::map<uint32_t, Station*> m_stationOn; ///< by node
};

/// @}

} // namespace ns3

#endif /* TWT_MONITOR_H */
