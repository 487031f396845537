// SPDX-License-Identifier: GPL-2.0-only

#include "twt-sink.h"

#include "twt-application.h"

#include "ns3/log.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/packet.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/string.h"
#include "ns3/twt-error.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtSink");
NS_OBJECT_ENSURE_REGISTERED(TwtSink);

namespace
{

/// No frame carries this. It stands for a source that never runs dry, or finds the application on
/// this node that answers a request.
void
NotifySource(const TwtDeadlineTag& tag)
{
    if (tag.node >= NodeList::GetNNodes() ||
        tag.flow >= NodeList::GetNode(tag.node)->GetNApplications())
    {
        return;
    }
    if (const auto source =
            DynamicCast<TwtApplication>(NodeList::GetNode(tag.node)->GetApplication(tag.flow));
        source && source->FollowsArrivals())
    {
        Simulator::ScheduleWithContext(tag.node,
                                       Time(),
                                       &TwtApplication::NotifyReceived,
                                       source,
                                       tag);
    }
}

} // namespace

TypeId
TwtSink::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtSink")
                            .SetParent<Application>()
                            .SetGroupName("Twt")
                            .AddConstructor<TwtSink>()
                            .AddAttribute("Local",
                                          "Socket address to listen on.",
                                          AddressValue(),
                                          MakeAddressAccessor(&TwtSink::m_local),
                                          MakeAddressChecker())
                            .AddAttribute("Protocol",
                                          "Name of a datagram socket factory.",
                                          StringValue("ns3::UdpSocketFactory"),
                                          MakeStringAccessor(&TwtSink::m_protocol),
                                          MakeStringChecker())
                            .AddTraceSource("Timely",
                                            "A packet arrives by its deadline.",
                                            MakeTraceSourceAccessor(&TwtSink::m_timelyTrace),
                                            "ns3::Packet::TracedCallback")
                            .AddTraceSource("Late",
                                            "A packet arrives after its deadline.",
                                            MakeTraceSourceAccessor(&TwtSink::m_lateTrace),
                                            "ns3::Packet::TracedCallback");
    return tid;
}

TwtSink::TwtSink() = default;
TwtSink::~TwtSink() = default;

uint64_t
TwtSink::GetTimely() const
{
    return m_timely;
}

uint64_t
TwtSink::GetLate() const
{
    return m_late;
}

void
TwtSink::DoDispose()
{
    m_socket = nullptr;
    Application::DoDispose();
}

void
TwtSink::StartApplication()
{
    NS_LOG_FUNCTION(this);
    m_socket = Socket::CreateSocket(GetNode(), TypeId::LookupByName(m_protocol));
    if (m_local.IsInvalid() || m_socket->Bind(m_local) != 0)
    {
        TwtRefuse("a TwtSink cannot listen; set Local to a free socket address of its Protocol");
    }
    m_socket->SetRecvCallback(MakeCallback(&TwtSink::Receive, this));
}

void
TwtSink::StopApplication()
{
    NS_LOG_FUNCTION(this);
    if (m_socket)
    {
        m_socket->Close();
    }
}

void
TwtSink::Receive(Ptr<Socket> socket)
{
    while (const auto packet = socket->Recv())
    {
        TwtDeadlineTag tag;
        if (!packet->PeekPacketTag(tag))
        {
            NS_LOG_WARN("Ignoring a packet that has no deadline");
            continue;
        }
        const bool timely = Simulator::Now() <= tag.deadline;
        ++(timely ? m_timely : m_late);
        (timely ? m_timelyTrace : m_lateTrace)(packet);
        NotifySource(tag);
    }
}

} // namespace ns3
