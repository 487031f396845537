// SPDX-License-Identifier: GPL-2.0-only

#include "twt-application.h"

#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/packet.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/string.h"
#include "ns3/twt-error.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtApplication");
NS_OBJECT_ENSURE_REGISTERED(TwtApplication);

TypeId
TwtApplication::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtApplication")
            .SetParent<Application>()
            .SetGroupName("Twt")
            .AddConstructor<TwtApplication>()
            .AddAttribute("Traffic",
                          "The source of bursts.",
                          PointerValue(),
                          MakePointerAccessor(&TwtApplication::m_traffic),
                          MakePointerChecker<TwtTraffic>())
            .AddAttribute("Remote",
                          "Socket address of the sink.",
                          AddressValue(),
                          MakeAddressAccessor(&TwtApplication::m_remote),
                          MakeAddressChecker())
            .AddAttribute("Protocol",
                          "Name of a datagram socket factory.",
                          StringValue("ns3::UdpSocketFactory"),
                          MakeStringAccessor(&TwtApplication::m_protocol),
                          MakeStringChecker())
            .AddTraceSource("Burst",
                            "A burst is created: the tag of its packets, and how many there are.",
                            MakeTraceSourceAccessor(&TwtApplication::m_burstTrace),
                            "ns3::TwtApplication::BurstCallback")
            .AddTraceSource("Tx",
                            "A packet goes to the socket.",
                            MakeTraceSourceAccessor(&TwtApplication::m_txTrace),
                            "ns3::Packet::TracedCallback");
    return tid;
}

TwtApplication::TwtApplication() = default;
TwtApplication::~TwtApplication() = default;

Ptr<TwtTraffic>
TwtApplication::GetTraffic() const
{
    return m_traffic;
}

int64_t
TwtApplication::AssignStreams(int64_t stream)
{
    m_stream = stream;
    return 1;
}

void
TwtApplication::DoDispose()
{
    m_event.Cancel();
    m_socket = nullptr;
    m_traffic = nullptr;
    Application::DoDispose();
}

void
TwtApplication::StartApplication()
{
    NS_LOG_FUNCTION(this);
    if (!m_traffic)
    {
        TwtRefuse("a TwtApplication has no traffic; set its Traffic attribute");
    }
    m_socket = Socket::CreateSocket(GetNode(), TypeId::LookupByName(m_protocol));
    if (m_remote.IsInvalid() || m_socket->Connect(m_remote) != 0)
    {
        TwtRefuse("a TwtApplication cannot reach its sink; set Remote to a socket address of its "
                  "Protocol");
    }
    m_cursor = {TwtRandom::FromStream(m_stream)};
    m_origin = Simulator::Now();
    m_tag.node = GetNode()->GetId();
    while (GetNode()->GetApplication(m_tag.flow) != this)
    {
        ++m_tag.flow;
    }
    ScheduleBurst();
}

void
TwtApplication::StopApplication()
{
    NS_LOG_FUNCTION(this);
    m_event.Cancel();
    if (m_socket)
    {
        m_socket->Close();
    }
}

void
TwtApplication::ScheduleBurst()
{
    if (const auto burst = m_traffic->Next(m_cursor))
    {
        m_event = Simulator::Schedule(m_origin + NanoSeconds(burst->timeNs) - Simulator::Now(),
                                      &TwtApplication::SendBurst,
                                      this,
                                      burst->packets);
    }
}

void
TwtApplication::SendBurst(uint32_t packets)
{
    NS_LOG_FUNCTION(this << packets);
    TwtDeadlineTag tag = m_tag;
    ++m_tag.burst;
    tag.deadline = Simulator::Now() + m_traffic->GetDeadline();
    m_burstTrace(tag, packets);
    for (tag.index = 0; tag.index < packets; ++tag.index)
    {
        auto packet = Create<Packet>(m_traffic->GetPacketSize());
        packet->AddPacketTag(tag);
        m_txTrace(packet);
        m_socket->Send(packet);
    }
    ScheduleBurst();
}

} // namespace ns3
