// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_TCP_APPLICATION_H
#define TWT_TCP_APPLICATION_H

#include "ns3/address.h"
#include "ns3/application.h"
#include "ns3/event-id.h"
#include "ns3/twt-maybe-override.h"
#include "ns3/twt-tcp-traffic.h"

#include <vector>

namespace ns3
{

class Socket;

/// @addtogroup twt-traffic
/// @{

/**
 * Either end of a bulk transfer over TCP. ns-3's BulkSendApplication and PacketSink take their
 * segment size and buffers from global defaults, which this module leaves alone.
 */
class TwtTcpApplication : public Application
{
  public:
    static TypeId GetTypeId();

    /// It sends to a socket address, or else listens on it and discards what it receives.
    TwtTcpApplication(Ptr<TwtTcpTraffic> traffic, const Address& address, bool sends);
    ~TwtTcpApplication() override;

    /// Fixes the random stream of the start. Returns the number of streams used: 1.
    TWT_MAYBE_OVERRIDE(int64_t AssignStreams(int64_t stream));

  private:
    void DoDispose() override;
    void StartApplication() override;
    void StopApplication() override;

    Ptr<Socket> MakeSocket();
    void Connect();
    void Accept(Ptr<Socket> socket, const Address& from);
    void SetPriority(Ptr<Socket> socket) const;
    void Fill(Ptr<Socket> socket, uint32_t room);

    Ptr<TwtTcpTraffic> m_traffic;
    Address m_address;
    bool m_sends;
    int64_t m_stream{-1};
    std::vector<Ptr<Socket>> m_sockets;
    EventId m_event;
};

/// @}

} // namespace ns3

#endif /* TWT_TCP_APPLICATION_H */
