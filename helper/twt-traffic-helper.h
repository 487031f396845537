// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_TRAFFIC_HELPER_H
#define TWT_TRAFFIC_HELPER_H

#include "ns3/application-container.h"
#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/node-container.h"
#include "ns3/twt-traffic.h"

namespace ns3
{

/// @addtogroup twt-helper
/// @{

/// Installs deadline-bound UDP flows and the sink that judges them.
class TwtTrafficHelper
{
  public:
    /// Takes the address and port of the sink.
    explicit TwtTrafficHelper(const InetSocketAddress& sink);
    /// The same for IPv6.
    explicit TwtTrafficHelper(const Inet6SocketAddress& sink);

    /// Installs a TwtApplication on each node. They share the source, and draw from it apart.
    ApplicationContainer Install(const NodeContainer& nodes, Ptr<TwtTraffic> traffic) const;
    /// Installs the TwtSink.
    ApplicationContainer InstallSink(Ptr<Node> node) const;

    /// Fixes the random stream of each TwtApplication, in order. Returns how many it used.
    static int64_t AssignStreams(const ApplicationContainer& applications, int64_t stream);

  private:
    Address m_sink;
    Address m_local; ///< on which the sink listens
};

/// @}

} // namespace ns3

#endif /* TWT_TRAFFIC_HELPER_H */
