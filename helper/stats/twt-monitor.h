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
    std::optional<Time> all{};         ///< for flows not listed in byPort; if unset, none is late
    std::map<uint16_t, Time> byPort{}; ///< by destination port, or else by source port
};

/**
 * Records the outcome of every packet to or from some stations, and meters their radios.
 *
 * It counts the packets of TwtApplications by burst, and those of other applications by IP flow.
 * Create it after the applications and before the run, and keep it until the run ends.
 * TwtResultsHelper does that for you, and writes the result files.
 */
class TwtMonitor
{
  public:
    /**
     * Monitors stations whose uplink traffic goes to one application.
     * @param stations the stations' Wi-Fi devices
     * @param sink the application that receives the uplink. If it is a TwtSink, only the
     * TwtApplications are counted at a station that has any
     * @param start when measuring starts; earlier bursts are left out
     * @param observer if not empty, called when a packet gets its outcome
     * @param sleep if not empty, called at the end of each sleep
     */
    TwtMonitor(const NetDeviceContainer& stations,
               Ptr<Application> sink,
               Time start,
               const TwtPacketObserver& observer = {},
               const TwtSleepObserver& sleep = {});
    /// Monitors all flows of the stations from `start` on. The allocation observer in `observers`
    /// is not used.
    TwtMonitor(const NetDeviceContainer& stations,
               Time start,
               const TwtDeadlines& deadlines = {},
               const TwtObservers& observers = {});
    TwtMonitor(const TwtMonitor&) = delete;
    TwtMonitor& operator=(const TwtMonitor&) = delete;
    ~TwtMonitor();

    /// Reserves the index `place` among a station's flows for its IP flow in a direction, to or
    /// from a port. Other IP flows come after those of the TwtApplications, in the order in which
    /// they appear.
    void ExpectFlow(uint32_t station, uint32_t place, TwtDirection direction, uint16_t port);

    /// Reports to the packet observer all drops that are certain by now.
    void Update();
    /// Returns how a station's radio has been used so far.
    TwtRadioUse GetRadio(uint32_t station) const;

    /// Ends the measurement and returns each station's statistics. Call it after Simulator::Run()
    /// and before Simulator::Destroy().
    std::vector<TwtStationStats> Finish();

  private:
    struct Station;
    struct Flow;

    /// Connects the traces. Without `allFlows`, IP flows count only at stations with no
    /// TwtApplication.
    void Watch(const NetDeviceContainer& stations, bool allFlows, const TwtSleepObserver& sleep);
    void WatchRadio(Ptr<NetDevice> device, const TwtSleepObserver& sleep);
    void WatchSink(Ptr<Application> sink);
    /// Follows the flows of a station, each given by its application's node and index.
    void WatchFlows(uint32_t station, const std::vector<std::pair<uint32_t, uint32_t>>& sources);
    void WatchIp(const NetDeviceContainer& stations, bool allFlows);
    /// Follows the agreements of the stations that have got TWT since the last call.
    void WatchManagers();
    /// Inserts a flow at an index among a station's flows.
    Flow& AddFlow(uint32_t station, std::size_t place, TwtFlowInfo info);
    /// The flow of the TwtApplication that has made a packet, if it is followed.
    Flow* FindFlow(const Packet& packet) const;
    /// Records the outcome of a TwtApplication's packet.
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
