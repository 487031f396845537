// SPDX-License-Identifier: GPL-2.0-only

#include "twt-test-flow.h"

#include "ns3/inet-socket-address.h"
#include "ns3/simulator.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

namespace ns3
{

namespace
{

uint16_t
PickPort()
{
    static uint16_t port = 0;
    return 10000 + port++ % 10000;
}

void
Echo(Ptr<Socket> socket)
{
    Address from;
    while (const auto packet = socket->RecvFrom(from))
    {
        packet->RemoveAllPacketTags();
        socket->SendTo(packet, 0, from);
    }
}

} // namespace

TwtTestFlow::TwtTestFlow(Ptr<Node> from,
                         const NodeContainer& to,
                         Ipv4Address address,
                         const Load& load)
    : m_load(load)
{
    const uint16_t port = PickPort();
    for (uint32_t i = 0; i < to.GetN(); ++i)
    {
        const auto sink = Socket::CreateSocket(to.Get(i), UdpSocketFactory::GetTypeId());
        sink->Bind(InetSocketAddress(Ipv4Address::GetAny(), port));
        sink->SetRecvCallback(load.echoed ? MakeCallback(&Echo)
                                          : MakeCallback(&TwtTestFlow::Receive, this));
    }
    const auto source = Socket::CreateSocket(from, UdpSocketFactory::GetTypeId());
    source->SetAllowBroadcast(true);
    m_source = source;
    source->Connect(InetSocketAddress(address, port));
    source->SetIpTos(load.priority << 5);
    source->SetRecvCallback(MakeCallback(&TwtTestFlow::Receive, this));
    for (uint32_t i = 0; i < load.count; ++i)
    {
        Simulator::Schedule(load.start + load.gap * i, [source, i, bytes = load.bytes] {
            auto packet = Create<Packet>(reinterpret_cast<const uint8_t*>(&i), sizeof(i));
            packet->AddPaddingAtEnd(bytes - sizeof(i));
            source->Send(packet);
        });
    }
}

void
TwtTestFlow::Receive(Ptr<Socket> socket)
{
    while (const auto packet = socket->Recv())
    {
        uint32_t number = 0;
        packet->CopyData(reinterpret_cast<uint8_t*>(&number), sizeof(number));
        ++received;
        disorders += number < std::exchange(m_next[socket], number + 1) ? 1 : 0;
        worstDelay = Max(worstDelay, Simulator::Now() - m_load.start - m_load.gap * number);
    }
}

TwtTestTransfer::TwtTestTransfer(Ptr<Node> from,
                                 Ptr<Node> to,
                                 Ipv4Address address,
                                 Time start,
                                 uint32_t bytes)
{
    const uint16_t port = PickPort();
    const auto listener = Socket::CreateSocket(to, TcpSocketFactory::GetTypeId());
    listener->Bind(InetSocketAddress(Ipv4Address::GetAny(), port));
    listener->Listen();
    const Callback<void, Ptr<Socket>> read([this](Ptr<Socket> socket) {
        while (const auto packet = socket->Recv())
        {
            received += packet->GetSize();
        }
    });
    listener->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                Callback<void, Ptr<Socket>, const Address&>(
                                    [read](Ptr<Socket> socket, const Address& /* peer */) {
                                        socket->SetRecvCallback(read);
                                    }));
    const auto source = Socket::CreateSocket(from, TcpSocketFactory::GetTypeId());
    source->SetAttribute("SegmentSize", UintegerValue(1448));
    source->SetAttribute("SndBufSize", UintegerValue(bytes));
    Simulator::Schedule(start, [source, address, port, bytes] {
        source->Connect(InetSocketAddress(address, port));
        source->Send(Create<Packet>(bytes));
    });
}

} // namespace ns3
