// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_NETWORK_BSS_H
#define TWT_NETWORK_BSS_H

#include "twt-network-channel.h"
#include "twt-network-flows.h"

#include "ns3/node-container.h"
#include "ns3/twt-scheduler-manager.h"
#include "ns3/twt-uplink-channel.h"

namespace ns3
{

/// @addtogroup twt-scenario
/// @{

/// The devices of one of a TwtNetwork's BSSs, and its part of the results.
class TwtNetworkBss
{
  public:
    /// Fits a scenario to the packet engine. Throws TwtConfigError if it cannot work there.
    static void Prepare(TwtScenario& scenario);

    /**
     * Installs Wi-Fi, and TWT or stock access. Throws TwtConfigError if it cannot work.
     *
     * @param bsss all of the network, prepared
     * @param index this one's place among them
     * @param nodes its AP's, then its stations'
     * @param channels that all share
     * @param start of the measurement
     */
    TwtNetworkBss(const std::vector<TwtScenario>& bsss,
                  std::size_t index,
                  const NodeContainer& nodes,
                  const TwtBandChannels& channels,
                  Time start);

    Ptr<NetDevice> GetAp() const;
    const NetDeviceContainer& GetStations() const;
    /// Null under stock access.
    Ptr<TwtSchedulerManager> GetManager() const;

    /// Why the measurement cannot start now; empty if all stations have joined.
    std::string FindObjection() const;
    /// The results at the end of the run, given the counts of its stations.
    TwtResults MakeResults(std::vector<TwtStationStats> stats) const;

  private:
    void InstallTwt();
    /// Has each station ask for its individual agreements, at times that the AP has room for.
    void SuggestAgreements() const;
    /// Has stock devices withstand the frames of other BSSs, as those with TWT do.
    void PrepareForNeighbours() const;

    std::optional<uint32_t> FindUnjoinedStation() const;
    std::vector<std::string> ListNotes(const TwtAirSchedule& schedule,
                                       const std::vector<TwtStationStats>& stats) const;
    /// The note for a BSS that has neighbours and loses much; an audit looks only within the BSS.
    std::optional<std::string> NoteNeighbours(const TwtFlowStats& total) const;

    TwtScenario m_scenario;
    bool m_alone; ///< the network has no other BSS
    std::vector<std::size_t> m_neighbours;
    Time m_start;
    Ptr<NetDevice> m_ap;
    NetDeviceContainer m_stations;
    Ptr<TwtSchedulerManager> m_manager;
    Ptr<TwtUplinkChannel> m_stockChannel;
};

/// @}

} // namespace ns3

#endif /* TWT_NETWORK_BSS_H */
