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
#include "ns3/twt-request-traffic.h"
#include "ns3/twt-tcp-traffic.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtApplication");
NS_OBJECT_ENSURE_REGISTERED(TwtApplication);

namespace
{

/// A Wi-Fi device takes the TID from the IP header or, without flow control, from the priority.
void
SetPriority(Packet& packet, uint8_t userPriority)
{
    if (userPriority == 0)
    {
        return;
    }
    SocketIpTosTag tos;
    tos.SetTos(userPriority << 5);
    packet.AddPacketTag(tos);
    SocketIpv6TclassTag trafficClass;
    trafficClass.SetTclass(tos.GetTos());
    packet.AddPacketTag(trafficClass);
    SocketPriorityTag priority;
    priority.SetPriority(userPriority);
    packet.AddPacketTag(priority);
}

} // namespace

TypeId
TwtApplication::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtApplication")
            .SetParent<Application>()
            .SetGroupName("Twt")
            .AddConstructor<TwtApplication>()
            .AddAttribute(
                "Traffic",
                "The TwtTraffic that says when bursts of packets are sent, and their sizes.",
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
            .AddAttribute("Flow",
                          "The index of this flow among its station's flows, from 0. Flows with "
                          "different indices can share a random stream.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&TwtApplication::m_flow),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("HoldTime",
                          "How long a burst waits for later ones, to be sent with them in one "
                          "waking of the radio. The wait counts against the burst's deadline.",
                          TimeValue(Time()),
                          MakeTimeAccessor(&TwtApplication::m_holdTime),
                          MakeTimeChecker(Time()))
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

const Address&
TwtApplication::GetRemote() const
{
    return m_remote;
}

uint32_t
TwtApplication::GetFlow() const
{
    return m_flow;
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
    m_release.Cancel();
    m_held.clear();
    m_socket = nullptr;
    m_traffic = nullptr;
    m_replier = nullptr;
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
    if (DynamicCast<TwtTcpTraffic>(m_traffic) ||
        (DynamicCast<TwtRequestTraffic>(m_traffic) && !m_replier))
    {
        TwtRefuse("a ",
                  m_traffic->GetInstanceTypeId().GetName(),
                  " needs applications at both ends; install it with TwtTrafficHelper's "
                  "InstallRequests() or InstallTransfers()");
    }
    m_socket = Socket::CreateSocket(GetNode(), TypeId::LookupByName(m_protocol));
    if (m_remote.IsInvalid() || m_socket->Connect(m_remote) != 0)
    {
        TwtRefuse("a TwtApplication cannot reach its sink; set Remote to a socket address of its "
                  "Protocol");
    }
    m_cursor = {TwtGetFlowDraws(TwtRandom::FromStream(m_stream), m_flow)};
    m_origin = Simulator::Now();
    m_tag.node = GetNode()->GetId();
    while (GetNode()->GetApplication(m_tag.flow) != this)
    {
        ++m_tag.flow;
    }
    m_running = true;
    if (m_traffic->GetBacklog() > 0 && m_traffic->GetStart().IsZero())
    {
        Saturate(0);
    }
    else if (m_traffic->GetBacklog() > 0)
    {
        m_origin += m_traffic->GetStart();
        m_event = Simulator::Schedule(m_traffic->GetStart(), &TwtApplication::Saturate, this, 0);
    }
    else if (!DynamicCast<TwtReplyTraffic>(m_traffic))
    {
        ScheduleBurst();
    }
}

void
TwtApplication::StopApplication()
{
    NS_LOG_FUNCTION(this);
    m_running = false;
    m_event.Cancel();
    if (m_socket)
    {
        Release();
        m_socket->Close();
    }
}

void
TwtApplication::ScheduleBurst()
{
    if (const auto burst = m_traffic->Draw(m_cursor))
    {
        m_event = Simulator::Schedule(m_origin + NanoSeconds(burst->timeNs) - Simulator::Now(),
                                      &TwtApplication::SendAndSchedule,
                                      this,
                                      *burst);
    }
}

void
TwtApplication::SendAndSchedule(TwtBurst burst)
{
    SendBurst(burst, Simulator::Now());
    ScheduleBurst();
}

void
TwtApplication::SetReplier(Ptr<TwtApplication> replier)
{
    m_replier = replier;
}

bool
TwtApplication::FollowsArrivals() const
{
    return m_replier || (m_traffic && m_traffic->GetBacklog() > 0);
}

void
TwtApplication::CountRequest(const TwtDeadlineTag& tag)
{
    if (++m_arrived[tag.burst] == m_traffic->GetBurstPackets())
    {
        // A flow keeps its order, so earlier requests that are not whole never will be.
        m_arrived.erase(m_arrived.begin(), m_arrived.upper_bound(tag.burst));
        Simulator::ScheduleWithContext(m_replier->GetNode()->GetId(),
                                       Time(),
                                       &TwtApplication::Reply,
                                       m_replier,
                                       tag.deadline - m_traffic->GetDeadline());
    }
}

void
TwtApplication::Reply(Time requested)
{
    if (m_running)
    {
        SendBurst({0, m_traffic->GetBurstPackets()}, requested);
    }
}

void
TwtApplication::NotifyReceived(const TwtDeadlineTag& tag)
{
    if (m_replier)
    {
        CountRequest(tag);
    }
    else if (m_traffic->GetBacklog() > 0 && !m_event.IsExpired())
    {
        m_ended = std::max(m_ended, tag.burst + 1);
        const Time now = Simulator::Now();
        m_longestGap = Max(m_longestGap, now - m_lastArrival.value_or(m_origin));
        m_lastArrival = now;
        Saturate(0);
    }
}

void
TwtApplication::Saturate(uint32_t least)
{
    for (uint32_t sent = 0; sent < least || m_tag.burst - m_ended < m_traffic->GetBacklog(); ++sent)
    {
        SendBurst({0, 1}, Simulator::Now());
    }
    const Time shortest = MilliSeconds(50); // which contention alone seldom exceeds
    const Time longest = Seconds(1);
    // If all are lost, the arrival of one more starts the flow again. That is sent once the silence
    // is well beyond any that the flow has had, and then ever more seldom.
    const Time silence =
        m_lastArrival ? Max(m_longestGap * 2, Simulator::Now() - *m_lastArrival) : longest;
    m_event.Cancel();
    m_event = Simulator::Schedule(std::clamp(silence, shortest, longest),
                                  &TwtApplication::Saturate,
                                  this,
                                  1);
}

void
TwtApplication::SendBurst(const TwtBurst& burst, Time created)
{
    const uint32_t packets = burst.packets;
    NS_LOG_FUNCTION(this << packets);
    TwtDeadlineTag tag = m_tag;
    ++m_tag.burst;
    tag.deadline = created + m_traffic->GetDeadline();
    m_burstTrace(tag, packets);
    for (tag.index = 0; tag.index < packets; ++tag.index)
    {
        auto packet =
            Create<Packet>(burst.packetSize > 0 ? burst.packetSize : m_traffic->GetPacketSize());
        packet->AddPacketTag(tag);
        SetPriority(*packet, m_traffic->GetUserPriority());
        m_held.push_back(packet);
    }
    if (m_holdTime.IsZero())
    {
        Release();
    }
    else if (m_release.IsExpired())
    {
        m_release = Simulator::Schedule(m_holdTime, &TwtApplication::Release, this);
    }
}

void
TwtApplication::Release()
{
    m_release.Cancel();
    for (const auto& packet : std::exchange(m_held, {}))
    {
        m_txTrace(packet);
        m_socket->Send(packet);
    }
}

} // namespace ns3
