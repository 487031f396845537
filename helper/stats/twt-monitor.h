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
class TwtDropWatch;
class TwtIpFlows;
class WifiMac;

/// @addtogroup twt-stats
/// @{

/// The deadlines by which a TwtMonitor judges packets that carry no TwtDeadlineTag.
struct TwtDeadlines
{
    std::optional<Time> all{};         ///< of all other flows; without one, none is late
    std::map<uint16_t, Time> byPort{}; ///< of the flows to a port, or else from it
};

/**
 * Follows every packet that some stations send or are sent to its one outcome, and meters their
 * radios. It knows the bursts of TwtApplications, and takes other applications' packets as IP
 * flows. Make it after the applications and before the run, and keep it until the run ends.
 * TwtResultsHelper does that for you, and writes the result files.
 */
class TwtMonitor
{
  public:
    /**
     * @param stations their Wi-Fi devices
     * @param sink the application that receives the uplink. If it is a TwtSink, a station that has
     *             TwtApplications is counted by those alone
     * @param start when measuring starts; bursts from before are left out
     * @param observer told of each packet as it ends, if not empty
     * @param sleep told of each sleep as it ends, if not empty
     */
    TwtMonitor(const NetDeviceContainer& stations,
               Ptr<Application> sink,
               Time start,
               const TwtPacketObserver& observer = {},
               const TwtSleepObserver& sleep = {});
    /// Follows all flows of the stations. It does not use the observer of allocations.
    TwtMonitor(const NetDeviceContainer& stations,
               Time start,
               const TwtDeadlines& deadlines = {},
               const TwtObservers& observers = {});
    TwtMonitor(const TwtMonitor&) = delete;
    TwtMonitor& operator=(const TwtMonitor&) = delete;
    ~TwtMonitor();

    /// Gives a station's IP flow in a direction, to or from a port, a place among its flows. Others
    /// follow those of the TwtApplications in the order in which they appear.
    void ExpectFlow(uint32_t station, uint32_t place, TwtDirection direction, uint16_t port);

    /// Tells the observer of all drops that are certain by now.
    void Update();
    /// The use of a station's radio so far.
    TwtRadioUse GetRadio(uint32_t station) const;

    /// Ends the measurement now. Call it after Simulator::Run() and before Simulator::Destroy().
    std::vector<TwtStationStats> Finish();

  private:
    struct Station;
    struct Flow;

    /// Sets it up for all flows, or for other than TwtApplications' only at stations without those.
    void Watch(const NetDeviceContainer& stations, bool allFlows, const TwtSleepObserver& sleep);
    void WatchRadio(Ptr<NetDevice> device, const TwtSleepObserver& sleep);
    void WatchSink(Ptr<Application> sink);
    /// Follows the flows of a station, each given by its application's node and index.
    void WatchFlows(uint32_t station, const std::vector<std::pair<uint32_t, uint32_t>>& sources);
    void WatchIp(const NetDeviceContainer& stations, bool allFlows);
    /// Follows the agreements of the stations that have got TWT since the last call.
    void WatchManagers();
    /// Adds a flow to a station at a place.
    Flow& AddFlow(uint32_t station, std::size_t place, TwtFlowInfo info);
    /// The flow of the TwtApplication that has made a packet, if it is followed.
    Flow* FindFlow(const Packet& packet) const;
    /// Ends a TwtApplication's packet.
    void Close(Ptr<const Packet> packet,
               TwtOutcome outcome,
               uint32_t bytes,
               std::optional<TwtLossCause> cause);

    Time m_start;
    TwtDeadlines m_deadlines;
    TwtPacketObserver m_observer;
    std::vector<std::unique_ptr<Station>> m_stations;
    std::map<const WifiMac*, Station*> m_stationWith;
    std::map<std::pair<uint32_t, uint32_t>, Flow*> m_flows; ///< by node and application
    std::unique_ptr<TwtDropWatch> m_drops;
    std::unique_ptr<TwtIpFlows> m_ip; ///< null if no station needs it
};

/// @}

} // namespace ns3

#endif /* TWT_MONITOR_H */
