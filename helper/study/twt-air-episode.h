// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_AIR_EPISODE_H
#define TWT_AIR_EPISODE_H

#include "twt-agent-episode.h"

#include "ns3/twt-monitor.h"
#include "ns3/twt-scheduler-manager.h"

namespace ns3
{

/// @addtogroup twt-stats
/// @{

/// Lets an agent set the schedule of a running ns-3 simulation.
class TwtAirEpisode
{
  public:
    /// Connects to the agent, which will know the stations in this order and by these profiles.
    TwtAirEpisode(Ptr<TwtSchedulerManager> manager,
                  NetDeviceContainer stations,
                  std::vector<TwtStationProfile> profiles);

    /// See TwtAgentEpisode::CountPackets(). The monitor must be given the result.
    TwtPacketObserver CountPackets(TwtPacketObserver next);
    /// Schedules the decisions, from the time at which a monitor of the stations starts.
    void Start(TwtMonitor& monitor, Time start);
    /// Sends the last observation. Call it after the monitor's Finish().
    void Finish();

  private:
    void Decide();
    /// Reads the stations, and finds the AP's numbers for them.
    std::vector<TwtAgentEpisode::Reading> Read(const TwtApObservation& observation);
    /// Puts a schedule in the AP's order of stations.
    TwtSchedule Renumber(const TwtSchedule& schedule, std::size_t known) const;

    Ptr<TwtSchedulerManager> m_manager;
    NetDeviceContainer m_stations;
    std::vector<TwtStationProfile> m_profiles;
    TwtAgentEpisode m_episode;
    TwtMonitor* m_monitor{nullptr};
    Time m_start;
    bool m_begun{false};
    std::vector<std::optional<uint32_t>> m_numbers; ///< at the AP, which may not yet know a station
};

/// @}

} // namespace ns3

#endif /* TWT_AIR_EPISODE_H */
