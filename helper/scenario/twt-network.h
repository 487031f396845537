// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_NETWORK_H
#define TWT_NETWORK_H

#include "twt-multi-bss-scenario.h"

#include "ns3/twt-monitor.h"
#include "ns3/twt-scheduler-manager.h"

namespace ns3
{

class TwtAirEpisode;
class TwtNetworkBss;

/// @addtogroup twt-scenario
/// @{

/**
 * Builds a TwtScenario or a TwtMultiBssScenario from ns-3 nodes and runs it frame by frame; this is
 * the packet engine. The destructor calls Simulator::Destroy(), so only one can exist at a time.
 */
class TwtNetwork
{
  public:
    /// Builds the network of one basic service set (BSS). Throws TwtConfigError if it cannot work.
    explicit TwtNetwork(const TwtScenario& scenario, const TwtObservers& observers = {});
    /// Builds the network of several BSSs that can interfere with each other. APs count from 0.
    /// Throws TwtConfigError if it cannot work.
    explicit TwtNetwork(const TwtMultiBssScenario& scenario, const TwtObservers& observers = {});
    TwtNetwork(const TwtNetwork&) = delete;
    TwtNetwork& operator=(const TwtNetwork&) = delete;
    ~TwtNetwork();

    /// Writes an AP's radiotap capture to a file, which is complete after the destructor.
    void EnablePcap(const std::string& path, uint32_t ap = 0);
    /// Lets the stations associate and join their groups, then measures for the scenario's
    /// duration. Throws TwtConfigError if a station cannot join, and std::runtime_error if
    /// something stops the simulator early.
    TwtResults Run();

    /// The simulation time at which measuring starts.
    Time GetStart() const
    {
        return m_start;
    }

    /// How many BSSs there are.
    uint32_t GetNAps() const;
    /// The first AP's device.
    Ptr<NetDevice> GetAp() const;
    /// An AP's device.
    Ptr<NetDevice> GetAp(uint32_t ap) const;

    /// The devices of all stations.
    const NetDeviceContainer& GetStations() const
    {
        return m_stations;
    }

    /// The devices of one AP's stations.
    const NetDeviceContainer& GetStations(uint32_t ap) const;
    /// The first AP's manager; null unless its access is TwtAccess::TWT.
    Ptr<TwtSchedulerManager> GetManager() const;
    /// An AP's manager; null unless its access is TwtAccess::TWT.
    Ptr<TwtSchedulerManager> GetManager(uint32_t ap) const;

  private:
    /// Ends the simulation even when the constructor throws.
    struct Session
    {
        ~Session();
    };

    TwtNetwork(std::vector<TwtScenario> scenarios, const TwtObservers& observers);

    /// Readies the scenario for the agent that has started this process, or throws TwtConfigError.
    void AdmitAgent();
    void InstallBsss();

    std::vector<TwtScenario> m_scenarios;
    Time m_start;
    std::vector<std::unique_ptr<TwtNetworkBss>> m_bsss;
    NetDeviceContainer m_stations;
    std::unique_ptr<TwtAirEpisode> m_episode; ///< if an agent has started this process
    std::unique_ptr<TwtMonitor> m_monitor;
    Session m_session;
};

/// @}

} // namespace ns3

#endif /* TWT_NETWORK_H */
