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

/// Installs UDP flows whose packets have deadlines, the sink that counts them as timely or late,
/// and bulk transfers over TCP.
class TwtTrafficHelper
{
  public:
    /// Creates a helper for flows to the sink at an IPv4 address and port.
    explicit TwtTrafficHelper(const InetSocketAddress& sink);
    /// Creates a helper for flows to the sink at an IPv6 address and port.
    explicit TwtTrafficHelper(const Inet6SocketAddress& sink);

    /// Installs on each node a TwtApplication that sends `traffic` to the sink. The applications
    /// share that object, but each has its own random draws.
    ApplicationContainer Install(const NodeContainer& nodes, Ptr<TwtTraffic> traffic) const;
    /**
     * Installs on each node a TwtApplication that sends requests, and a TwtSink for the replies at
     * the sink's port.
     *
     * The sink's node gets one answering TwtApplication for each node; call InstallSink() for it
     * too. Assign the IP addresses first. Returns the requesting applications, then the answering
     * ones.
     */
    ApplicationContainer InstallRequests(const NodeContainer& nodes,
                                         Ptr<Node> sink,
                                         Ptr<TwtRequestTraffic> traffic) const;
    /// Installs a bulk transfer over TCP from each node to the sink's address and port, and their
    /// receiver on the sink's node. Returns the senders.
    ApplicationContainer InstallTransfers(const NodeContainer& nodes,
                                          Ptr<Node> sink,
                                          Ptr<TwtTcpTraffic> traffic) const;
    /// Installs on a node the TwtSink, which listens on the port given to the constructor.
    ApplicationContainer InstallSink(Ptr<Node> node) const;

    /// Fixes the random stream of each sender, in order. Returns the number of streams used.
    static int64_t AssignStreams(const ApplicationContainer& applications, int64_t stream);

  private:
    Address m_sink;
    Address m_local; ///< the address on which the sink listens
};

/// @}

} // namespace ns3

#endif /* TWT_TRAFFIC_HELPER_H */
