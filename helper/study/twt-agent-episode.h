// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_AGENT_EPISODE_H
#define TWT_AGENT_EPISODE_H

#include "twt-agent-link.h"

#include "ns3/twt-slotted-engine.h"
#include "ns3/twt-station-status.h"

namespace ns3
{

/// @addtogroup twt-stats
/// @{

/// What both engines share of an agent's episode: the counts of packets, and the observations.
class TwtAgentEpisode
{
  public:
    /// What an engine reads of a station. Counts run from any fixed time.
    struct Reading
    {
        TwtStationStatus status; ///< what the AP knows, with times from the start of the episode
        uint32_t backlog;        ///< the packets that the station truly holds
        double energy;           ///< joules that its radio has drawn
        double asleep;           ///< seconds
    };

    /// Connects to the agent.
    explicit TwtAgentEpisode(std::size_t stations);

    /// The time between decisions.
    Time GetStep() const;
    /// An observer of packets that counts them here, and passes them on to another.
    TwtPacketObserver CountPackets(TwtPacketObserver next);

    /// Tells the agent of the stations, and of an AP with a block that may be able to trigger.
    void Describe(const std::vector<TwtStationProfile>& stations, Time block, bool triggers);
    /// Sends the observation at a time from the start, and returns the agent's answer.
    std::optional<TwtSchedule> Decide(Time now, const std::vector<Reading>& readings);
    /// Sends the last one.
    void Finish(Time now, const std::vector<Reading>& readings);

  private:
    struct Counts
    {
        double timely{0};
        double late{0};
        double dropped{0};
        double delay{0}; ///< seconds, over all that arrived
        double timelyBytes{0};
        TwtAge age{};
    };

    void Send(Time now, const std::vector<Reading>& readings, bool last);

    TwtAgentLink m_link;
    std::vector<Counts> m_counts;
};

/// @}

} // namespace ns3

#endif /* TWT_AGENT_EPISODE_H */
