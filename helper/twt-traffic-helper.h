// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_TRAFFIC_HELPER_H
#define TWT_TRAFFIC_HELPER_H

#include "ns3/application-container.h"
#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/node-container.h"
#include "ns3/twt-request-traffic.h"
#include "ns3/twt-tcp-traffic.h"

namespace ns3
{

/// @addtogroup twt-helper
/// @{

/// Installs deadline-bound UDP flows and the sink that judges them, and transfers over TCP.
class TwtTrafficHelper
{
  public:
    /// Takes the address and port of the sink.
    explicit TwtTrafficHelper(const InetSocketAddress& sink);
    /// The same for IPv6.
    explicit TwtTrafficHelper(const Inet6SocketAddress& sink);

    /// Installs a TwtApplication on each node. They share the source, and draw from it apart.
    ApplicationContainer Install(const NodeContainer& nodes, Ptr<TwtTraffic> traffic) const;
    /**
     * Installs a TwtRequestTraffic on each node, with a TwtSink for the replies at the sink's port.
     * The sink's node gets a TwtApplication that answers each; it needs InstallSink() too. Returns
     * the requesting applications, then the answering ones.
     */
    ApplicationContainer InstallRequests(const NodeContainer& nodes,
                                         Ptr<Node> sink,
                                         Ptr<TwtRequestTraffic> traffic) const;
    /// Installs a bulk transfer over TCP from each node to the sink's address and port, and their
    /// receiver on the sink's node. Returns the senders.
    ApplicationContainer InstallTransfers(const NodeContainer& nodes,
                                          Ptr<Node> sink,
                                          Ptr<TwtTcpTraffic> traffic) const;
    /// Installs the TwtSink.
    ApplicationContainer InstallSink(Ptr<Node> node) const;

    /// Fixes the random stream of each sender, in order. Returns how many it used.
    static int64_t AssignStreams(const ApplicationContainer& applications, int64_t stream);

  private:
    Address m_sink;
    Address m_local; ///< on which the sink listens
};

/// @}

} // namespace ns3

#endif /* TWT_TRAFFIC_HELPER_H */
