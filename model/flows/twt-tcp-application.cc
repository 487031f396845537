// SPDX-License-Identifier: GPL-2.0-only

#include "twt-tcp-application.h"

#include "ns3/node.h"
#include "ns3/packet.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/twt-error.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtTcpApplication);

namespace
{

/// A random start lies within this time, which is several round trips, so slow starts fall apart.
constexpr double RANDOM_START_SECONDS = 0.1;

void
Discard(Ptr<Socket> socket)
{
    while (socket->GetRxAvailable() > 0)
    {
        socket->Recv();
    }
}

} // namespace

TypeId
TwtTcpApplication::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtTcpApplication").SetParent<Application>().SetGroupName("Twt");
    return tid;
}

TwtTcpApplication::TwtTcpApplication(Ptr<TwtTcpTraffic> traffic, const Address& address, bool sends)
    : m_traffic(traffic),
      m_address(address),
      m_sends(sends)
{
}

TwtTcpApplication::~TwtTcpApplication() = default;

int64_t
TwtTcpApplication::AssignStreams(int64_t stream)
{
    m_stream = stream;
    return 1;
}

void
TwtTcpApplication::DoDispose()
{
    m_event.Cancel();
    m_sockets.clear();
    m_traffic = nullptr;
    Application::DoDispose();
}

Ptr<Socket>
TwtTcpApplication::MakeSocket()
{
    const auto socket =
        Socket::CreateSocket(GetNode(), TypeId::LookupByName("ns3::TcpSocketFactory"));
    socket->SetAttribute("SegmentSize", UintegerValue(m_traffic->GetSegmentSize()));
    socket->SetAttribute("SndBufSize", UintegerValue(m_traffic->GetWindow()));
    socket->SetAttribute("RcvBufSize", UintegerValue(m_traffic->GetWindow()));
    return m_sockets.emplace_back(socket);
}

void
TwtTcpApplication::StartApplication()
{
    if (m_sends)
    {
        const Time start =
            m_traffic->HasRandomStart()
                ? Seconds(RANDOM_START_SECONDS * TwtRandom::FromStream(m_stream).GetUniform(0))
                : m_traffic->GetStart();
        m_event = Simulator::Schedule(start, &TwtTcpApplication::Connect, this);
        return;
    }
    const auto socket = MakeSocket();
    if (socket->Bind(m_address) != 0 || socket->Listen() != 0)
    {
        TwtRefuse("the receiver of a TCP transfer cannot listen; give it a port of its own");
    }
    socket->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                              MakeCallback(&TwtTcpApplication::Accept, this));
}

void
TwtTcpApplication::StopApplication()
{
    m_event.Cancel();
    for (const auto& socket : std::exchange(m_sockets, {}))
    {
        socket->SetSendCallback(MakeNullCallback<void, Ptr<Socket>, uint32_t>());
        socket->Close();
    }
}

void
TwtTcpApplication::Connect()
{
    const auto socket = MakeSocket();
    if (socket->Connect(m_address) != 0)
    {
        TwtRefuse("the sender of a TCP transfer cannot reach its receiver; give it a route");
    }
    SetPriority(socket);
    socket->SetSendCallback(MakeCallback(&TwtTcpApplication::Fill, this));
}

void
TwtTcpApplication::Accept(Ptr<Socket> socket, const Address& /* from */)
{
    SetPriority(m_sockets.emplace_back(socket));
    socket->SetRecvCallback(MakeCallback(&Discard));
}

void
TwtTcpApplication::SetPriority(Ptr<Socket> socket) const
{
    if (const uint8_t priority = m_traffic->GetUserPriority(); priority != 0)
    {
        socket->SetIpTos(priority << 5);
        socket->SetIpv6Tclass(priority << 5);
        socket->SetPriority(priority);
    }
}

void
TwtTcpApplication::Fill(Ptr<Socket> socket, uint32_t /* room */)
{
    const uint32_t bytes = m_traffic->GetSegmentSize();
    while (socket->GetTxAvailable() >= bytes && socket->Send(Create<Packet>(bytes)) > 0)
    {
    }
}

} // namespace ns3
