// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_MONITOR_H
#define TWT_MONITOR_H

#include "ns3/net-device-container.h"
#include "ns3/twt-slotted-engine.h"

#include <map>
#include <memory>

namespace ns3
{

class Application;
class Packet;
class WifiMac;

/// @addtogroup twt-stats
/// @{

/**
 * Follows every packet of the TwtApplications that are on the stations, or send to them from
 * elsewhere, to its one outcome, and meters the stations' radios. Make it after the applications
 * and before the run, and keep it until the run ends.
 */
class TwtMonitor
{
  public:
    /**
     * @param stations their Wi-Fi devices
     * @param sink the TwtSink of the uplink; those on the stations are found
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
    struct Flow;

    void WatchRadio(Ptr<NetDevice> device, const TwtSleepObserver& sleep);
    void WatchSink(Ptr<Application> sink);
    /// Follows the packets that a MAC drops.
    void WatchDrops(Ptr<WifiMac> mac);
    /// Follows those that its queues have no room for.
    void WatchOverflow(Ptr<WifiMac> mac);
    void CloseOffered();
    /// Follows those of the flows of a station, each given by its application's node and index.
    void WatchFlows(uint32_t station,
                    const std::vector<std::pair<uint32_t, uint32_t>>& sources,
                    const TwtPacketObserver& observer);
    /// Follows the drops of the TWT managers that have been installed since the last call.
    void WatchManagers();
    /// Follows the agreements of a station that has a manager.
    void WatchAgreements(Ptr<WifiMac> mac);
    void Close(Ptr<const Packet> packet, TwtOutcome outcome);

    Time m_start;
    std::vector<std::unique_ptr<Station>> m_stations;
    std::map<const WifiMac*, Station*> m_stationWith;
    std::map<std::pair<uint32_t, uint32_t>, std::unique_ptr<Flow>>
        m_flows;                           ///< by node and application
    std::vector<Ptr<WifiMac>> m_senders;   ///< whose drops are followed
    std::vector<Ptr<WifiMac>> m_unmanaged; ///< those of them that have no TWT yet
    Ptr<const Packet> m_offered;           ///< to a MAC with a full queue, and not enqueued
};

/// @}

} // namespace ns3

#endif /* TWT_MONITOR_H */
