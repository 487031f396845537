// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_AGENT_LINK_H
#define TWT_AGENT_LINK_H

#include "../stats/twt-json-value.h"

#include "ns3/twt-problem.h"

namespace ns3
{

/// @addtogroup twt-stats
/// @{

/**
 * The socket to the Python process that has started this simulation as an episode of its
 * environment. TWT_AGENT names the socket, and TWT_AGENT_STEP_NS the time between decisions.
 *
 * Each message is a count of bytes and then those, with numbers in 64 bits as the machine has them.
 * The first is JSON that describes the stations. Then observations (doubles) and schedules
 * (integers) take turns; ns3_twt/simulation.py is the other side.
 */
class TwtAgentLink
{
  public:
    /// Whether an agent has started this process.
    static bool IsWanted();

    /// Connects. Throws TwtConfigError if it cannot.
    TwtAgentLink();
    TwtAgentLink(const TwtAgentLink&) = delete;
    TwtAgentLink& operator=(const TwtAgentLink&) = delete;
    ~TwtAgentLink();

    /// The time between decisions.
    Time GetStep() const;

    void Send(const TwtJsonValue& description);
    void Send(const std::vector<double>& observation);
    /// Waits for the agent's schedule, which is nothing if it keeps the present one. If the agent
    /// has gone, the process ends.
    std::optional<TwtSchedule> Receive();

  private:
    void Write(const void* data, uint64_t bytes);
    void Read(void* data, uint64_t bytes) const;

    int m_socket{-1};
    Time m_step;
};

/// @}

} // namespace ns3

#endif /* TWT_AGENT_LINK_H */
