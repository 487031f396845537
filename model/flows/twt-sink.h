// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SINK_H
#define TWT_SINK_H

#include "ns3/address.h"
#include "ns3/application.h"
#include "ns3/traced-callback.h"

namespace ns3
{

class Packet;
class Socket;

/// @addtogroup twt-traffic
/// @{

/// An application that receives packets with a TwtDeadlineTag and counts each as timely or late. It
/// ignores packets without the tag.
class TwtSink : public Application
{
  public:
    static TypeId GetTypeId();
    TwtSink();
    ~TwtSink() override;

    /// How many packets arrived by their deadline.
    uint64_t GetTimely() const;
    /// How many packets arrived after their deadline.
    uint64_t GetLate() const;

  private:
    void DoDispose() override;
    void StartApplication() override;
    void StopApplication() override;
    void Receive(Ptr<Socket> socket);

    Address m_local;
    std::string m_protocol;
    Ptr<Socket> m_socket;
    uint64_t m_timely{0};
    uint64_t m_late{0};
    TracedCallback<Ptr<const Packet>> m_timelyTrace;
    TracedCallback<Ptr<const Packet>> m_lateTrace;
};

/// @}

} // namespace ns3

#endif /* TWT_SINK_H */
