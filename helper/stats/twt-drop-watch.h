// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_DROP_WATCH_H
#define TWT_DROP_WATCH_H

#include "ns3/ptr.h"
#include "ns3/twt-flow-stats.h"

#include <functional>

namespace ns3
{

class Node;
class Packet;
class WifiMac;
class WifiMacQueue;

/// @addtogroup twt-stats
/// @{

/// Listens to every trace in the simulation that tells of a dropped packet.
class TwtDropWatch
{
  public:
    /// Told of each drop. A sender that has missed an acknowledgment may drop what did arrive.
    using Listener = std::function<void(Ptr<const Packet>, TwtOutcome, TwtLossCause)>;

    /// Connects to the nodes as they now are. It must outlive the run.
    explicit TwtDropWatch(Listener listener);
    TwtDropWatch(const TwtDropWatch&) = delete;
    TwtDropWatch& operator=(const TwtDropWatch&) = delete;
    ~TwtDropWatch();

    /// Connects to the TWT managers that have been installed since the last call, and returns their
    /// MACs.
    std::vector<Ptr<WifiMac>> WatchManagers();
    /// Has the queues drop what has expired. A stock one notices that only when it is looked at.
    void Expire() const;

  private:
    void WatchMac(Ptr<WifiMac> mac);
    /// Follows the packets that a MAC's queues have no room for.
    void WatchOverflow(Ptr<WifiMac> mac);
    void ReportOffered();
    /// Follows IP, ARP and traffic control.
    void WatchStack(Ptr<Node> node);
    /// The sink of a Drop trace of this module, which gives the outcome.
    void NotifyDrop(Ptr<const Packet> packet, TwtOutcome outcome);

    Listener m_listener;
    uint32_t m_aps{0}; ///< in the simulation
    std::vector<Ptr<WifiMacQueue>> m_queues;
    std::vector<Ptr<WifiMac>> m_unmanaged; ///< those that may yet get TWT
    Ptr<const Packet> m_offered;           ///< to a MAC with a full queue, and not enqueued
};

/// @}

} // namespace ns3

#endif /* TWT_DROP_WATCH_H */
