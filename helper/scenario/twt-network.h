// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_NETWORK_H
#define TWT_NETWORK_H

#include "twt-scenario.h"

#include "ns3/twt-monitor.h"
#include "ns3/twt-scheduler-manager.h"

namespace ns3
{

class TwtAirEpisode;
class TwtUplinkChannel;

/// @addtogroup twt-scenario
/// @{

/**
 * A TwtScenario as ns-3 nodes, for the packet engine. The destructor calls Simulator::Destroy(),
 * so there can be one at a time.
 */
class TwtNetwork
{
  public:
    /// Builds the network. Throws TwtConfigError if it cannot work.
    explicit TwtNetwork(const TwtScenario& scenario, const TwtObservers& observers = {});
    TwtNetwork(const TwtNetwork&) = delete;
    TwtNetwork& operator=(const TwtNetwork&) = delete;
    ~TwtNetwork();

    /// Writes the AP's radiotap capture to a file, which is complete after the destructor.
    void EnablePcap(const std::string& path);
    /// Lets the stations associate and join their groups, then measures. Throws TwtConfigError if
    /// one cannot join, and std::runtime_error if something stops the simulator early.
    TwtResults Run();

    /// The simulation time at which measuring starts.
    Time GetStart() const
    {
        return m_start;
    }

    /// The AP's device.
    Ptr<NetDevice> GetAp() const
    {
        return m_ap;
    }

    /// The stations' devices.
    const NetDeviceContainer& GetStations() const
    {
        return m_stations;
    }

    /// The AP's manager; null under stock access.
    Ptr<TwtSchedulerManager> GetManager() const
    {
        return m_manager;
    }

  private:
    /// Ends the simulation even when the constructor throws.
    struct Session
    {
        ~Session();
    };

    void InstallTwt(const TwtObservers& observers);
    /// Has each station ask for its individual agreements, at times that the AP has room for.
    void SuggestAgreements() const;

    std::optional<uint32_t> FindUnjoinedStation() const;

    TwtScenario m_scenario;
    Time m_start;
    Ptr<NetDevice> m_ap;
    NetDeviceContainer m_stations;
    Ptr<TwtSchedulerManager> m_manager;
    Ptr<TwtUplinkChannel> m_stockChannel;
    std::unique_ptr<TwtAirEpisode> m_episode; ///< if an agent has started this process
    std::unique_ptr<TwtMonitor> m_monitor;
    Session m_session;
};

/// @}

} // namespace ns3

#endif /* TWT_NETWORK_H */
