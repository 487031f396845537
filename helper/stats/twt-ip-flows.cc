// SPDX-License-Identifier: GPL-2.0-only

#include "twt-ip-flows.h"

#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv6-l3-protocol.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/twt-deadline-tag.h"
#include "ns3/twt-error.h"

#include <array>

namespace ns3
{

namespace
{

constexpr uint8_t PROTOCOL_ICMP = 1;
constexpr uint8_t PROTOCOL_TCP = 6;
constexpr uint8_t PROTOCOL_UDP = 17;
constexpr uint8_t PROTOCOL_ICMPV6 = 58;

/// A frame that its sender has dropped may have arrived, and be on a wire or in a reordering
/// buffer.
constexpr int64_t DROP_GRACE_NS = 1'000'000'000;

/// Names a packet. It is a byte tag, so that fragments and A-MSDUs keep it.
class TwtIpPacketTag : public Tag
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::TwtIpPacketTag")
                                .SetParent<Tag>()
                                .SetGroupName("Twt")
                                .AddConstructor<TwtIpPacketTag>()
                                .HideFromDocumentation();
        return tid;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return sizeof(id);
    }

    void Serialize(TagBuffer buffer) const override
    {
        buffer.WriteU64(id);
    }

    void Deserialize(TagBuffer buffer) override
    {
        id = buffer.ReadU64();
    }

    void Print(std::ostream& os) const override
    {
        os << "packet=" << id;
    }

    uint64_t id{0};
};

/// The last id. Several monitors may tag one packet.
uint64_t g_lastPacketId = 0;

/// The start of a transport header, which is read as bytes so that checksums do not matter.
struct Transport
{
    explicit Transport(const Packet& packet)
    {
        packet.CopyData(bytes.data(), bytes.size());
    }

    uint32_t Read(std::size_t at, std::size_t count) const
    {
        uint32_t value = 0;
        for (std::size_t i = at; i < at + count; ++i)
        {
            value = value << 8 | bytes.at(i);
        }
        return value;
    }

    /// Its length in bytes.
    uint32_t GetSize(uint8_t protocol) const
    {
        return protocol == PROTOCOL_TCP ? 4 * (bytes[12] >> 4)
               : protocol == PROTOCOL_UDP || protocol == PROTOCOL_ICMP ||
                       protocol == PROTOCOL_ICMPV6
                   ? 8
                   : 0;
    }

    /// Whether it is ICMP's own signalling, which is all but an echo request or reply.
    bool IsSignalling(uint8_t protocol) const
    {
        return (protocol == PROTOCOL_ICMP && bytes[0] != 0 && bytes[0] != 8) ||
               (protocol == PROTOCOL_ICMPV6 && bytes[0] != 128 && bytes[0] != 129);
    }

    std::array<uint8_t, 13> bytes{};
};

/// The key of a packet without its ports, and its traffic class; nothing unless it is unicast.
std::optional<std::pair<TwtIpFlows::Key, uint8_t>>
ReadHeader(const Ipv4L3Protocol& ip, const Ipv4Header& header)
{
    return ip.IsUnicast(header.GetDestination())
               ? std::optional(std::pair{TwtIpFlows::Key{header.GetSource(),
                                                         header.GetDestination(),
                                                         header.GetProtocol()},
                                         header.GetTos()})
               : std::nullopt;
}

std::optional<std::pair<TwtIpFlows::Key, uint8_t>>
ReadHeader(const Ipv6L3Protocol& /* ip */, const Ipv6Header& header)
{
    return !header.GetDestination().IsMulticast()
               ? std::optional(std::pair{TwtIpFlows::Key{header.GetSource(),
                                                         header.GetDestination(),
                                                         header.GetNextHeader()},
                                         header.GetTrafficClass()})
               : std::nullopt;
}

std::string
NameProtocol(uint8_t protocol)
{
    return protocol == PROTOCOL_UDP                                   ? "udp"
           : protocol == PROTOCOL_TCP                                 ? "tcp"
           : protocol == PROTOCOL_ICMP || protocol == PROTOCOL_ICMPV6 ? "icmp"
                                                                      : TwtJoin("ip-", +protocol);
}

} // namespace

std::string
TwtFormatEndpoint(const Address& address, uint16_t port)
{
    if (InetSocketAddress::IsMatchingType(address))
    {
        const auto socket = InetSocketAddress::ConvertFrom(address);
        return TwtFormatEndpoint(socket.GetIpv4(), socket.GetPort());
    }
    if (Inet6SocketAddress::IsMatchingType(address))
    {
        const auto socket = Inet6SocketAddress::ConvertFrom(address);
        return TwtFormatEndpoint(socket.GetIpv6(), socket.GetPort());
    }
    const std::string suffix = port == 0 ? "" : TwtJoin(":", port);
    if (Ipv6Address::IsMatchingType(address))
    {
        return TwtJoin(port == 0 ? "" : "[",
                       Ipv6Address::ConvertFrom(address),
                       port == 0 ? "" : "]",
                       suffix);
    }
    return Ipv4Address::IsMatchingType(address) ? TwtJoin(Ipv4Address::ConvertFrom(address), suffix)
                                                : TwtJoin(address);
}

uint32_t
TwtIpFlows::State::Receive(int64_t first, uint32_t bytes)
{
    int64_t last = first + bytes;
    int64_t known = 0;
    auto range = received.upper_bound(first);
    range =
        range != received.begin() && std::prev(range)->second >= first ? std::prev(range) : range;
    for (; range != received.end() && range->first <= last; range = received.erase(range))
    {
        known += range->second - range->first;
        first = std::min(first, range->first);
        last = std::max(last, range->second);
    }
    received[first] = last;
    return last - first - known;
}

TwtIpFlows::TwtIpFlows(Time start, Hooks hooks)
    : m_start(start),
      m_hooks(std::move(hooks))
{
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        Watch<Ipv4L3Protocol, Ipv4Header>((*node)->GetObject<Ipv4L3Protocol>(), (*node)->GetId());
        Watch<Ipv6L3Protocol, Ipv6Header>((*node)->GetObject<Ipv6L3Protocol>(), (*node)->GetId());
    }
}

template <typename Protocol, typename Header>
void
TwtIpFlows::Watch(Ptr<Protocol> ip, uint32_t node)
{
    if (!ip)
    {
        return;
    }
    using Sink = Callback<void, const Header&, Ptr<const Packet>, uint32_t>;
    ip->TraceConnectWithoutContext(
        "SendOutgoing",
        Sink([this, node, ip = PeekPointer(ip)](const Header& header,
                                                Ptr<const Packet> packet,
                                                uint32_t /* interface */) {
            if (const auto read = ReadHeader(*ip, header))
            {
                NotifySent(node, read->first, read->second, *packet);
            }
        }));
    ip->TraceConnectWithoutContext(
        "LocalDeliver",
        Sink([this](const Header& /* header */,
                    Ptr<const Packet> packet,
                    uint32_t /* interface */) { NotifyDelivered(packet); }));
}

int64_t
TwtIpFlows::GetTimeNs() const
{
    return (Simulator::Now() - m_start).GetNanoSeconds();
}

void
TwtIpFlows::NotifySent(uint32_t node, Key key, uint8_t trafficClass, const Packet& packet)
{
    const Transport transport(packet);
    const int64_t nowNs = GetTimeNs();
    if (nowNs < 0 || transport.IsSignalling(key.protocol) || m_hooks.isFollowed(node, packet))
    {
        return;
    }
    Update();
    const bool tcp = key.protocol == PROTOCOL_TCP;
    if (tcp || key.protocol == PROTOCOL_UDP)
    {
        key.sourcePort = transport.Read(0, 2);
        key.destinationPort = transport.Read(2, 2);
    }
    const auto [found, added] = m_flows.try_emplace(key);
    State& state = found->second;
    state.flow = added ? m_hooks.makeFlow(key) : state.flow;
    if (state.flow == nullptr)
    {
        return;
    }
    TwtFlowInfo& info = state.flow->info;
    if (added)
    {
        info.protocol = NameProtocol(key.protocol);
        info.source = TwtFormatEndpoint(key.source, key.sourcePort);
        info.destination = TwtFormatEndpoint(key.destination, key.destinationPort);
        info.acks = tcp;
    }
    const uint32_t bytes =
        packet.GetSize() - std::min(transport.GetSize(key.protocol), packet.GetSize());
    info.userPriority = trafficClass >> 5;
    info.acks = info.acks && bytes == 0;
    int64_t deadlineNs = info.deadline ? nowNs + info.deadline->GetNanoSeconds() : INT64_MAX;
    if (TwtDeadlineTag own; packet.PeekPacketTag(own))
    {
        deadlineNs = (own.deadline - m_start).GetNanoSeconds();
        info.deadline = NanoSeconds(deadlineNs - nowNs);
    }
    state.sequence +=
        static_cast<int32_t>(transport.Read(4, 4) - static_cast<uint32_t>(state.sequence));

    TwtIpPacketTag tag;
    tag.id = ++g_lastPacketId;
    packet.AddByteTag(tag);
    TwtFlowStats& stats = state.flow->stats;
    ++stats.generated;
    m_packets.emplace(
        tag.id,
        Entry{&state,
              {0, stats.bursts++, 1, nowNs, deadlineNs, TwtOutcome::QUEUED, nowNs, 0, bytes},
              tcp ? std::optional(state.sequence) : std::nullopt});
}

std::vector<uint64_t>
TwtIpFlows::Identify(const Packet& packet) const
{
    std::vector<uint64_t> ids;
    for (auto tags = packet.GetByteTagIterator(); tags.HasNext();)
    {
        if (const auto item = tags.Next(); item.GetTypeId() == TwtIpPacketTag::GetTypeId())
        {
            TwtIpPacketTag tag;
            item.GetTag(tag);
            if (m_packets.count(tag.id) > 0 && std::count(ids.begin(), ids.end(), tag.id) == 0)
            {
                ids.push_back(tag.id);
            }
        }
    }
    return ids;
}

void
TwtIpFlows::NotifyDelivered(Ptr<const Packet> packet)
{
    const auto ids = Identify(*packet);
    if (ids.empty())
    {
        m_hooks.arrived(packet);
    }
    for (uint64_t id : ids)
    {
        auto& [state, record, sequence] = m_packets.at(id);
        record.timeNs = GetTimeNs();
        record.outcome = record.timeNs <= record.deadlineNs ? TwtOutcome::TIMELY : TwtOutcome::LATE;
        record.cause.reset();
        record.bytes =
            sequence && record.bytes > 0 ? state->Receive(*sequence, record.bytes) : record.bytes;
        state->passed = std::max(state->passed, record.burst);
        // ACKs and copies of earlier segments are no goodput.
        if (record.outcome == TwtOutcome::TIMELY && (!sequence || record.bytes > 0))
        {
            ++state->flow->stats.timelyBursts;
            ++state->flow->stats.timelyBurstPackets;
        }
        Close(id);
    }
}

void
TwtIpFlows::NotifyDrop(const Packet& packet, TwtOutcome outcome, TwtLossCause cause)
{
    for (uint64_t id : Identify(packet))
    {
        if (TwtPacketRecord& record = m_packets.at(id).record; !record.cause)
        {
            record.outcome = outcome;
            record.cause = cause;
            record.timeNs = GetTimeNs();
            m_dropped.push_back(id);
        }
    }
}

void
TwtIpFlows::Update()
{
    for (; !m_dropped.empty(); m_dropped.pop_front())
    {
        if (const auto found = m_packets.find(m_dropped.front()); found != m_packets.end())
        {
            if (GetTimeNs() < found->second.record.timeNs + DROP_GRACE_NS)
            {
                return;
            }
            Close(found->first);
        }
    }
}

void
TwtIpFlows::Close(uint64_t id)
{
    const Entry entry = m_packets.extract(id).mapped();
    entry.state->flow->stats.Add(entry.record);
    entry.state->flow->observer(entry.record);
}

void
TwtIpFlows::Finish()
{
    std::vector<uint64_t> ids;
    for (auto& [id, entry] : m_packets)
    {
        ids.push_back(id);
        if (!entry.record.cause)
        {
            // A flow keeps its order, so a packet that a later one has overtaken will not come.
            entry.record.outcome =
                entry.record.burst < entry.state->passed ? TwtOutcome::LOST : TwtOutcome::QUEUED;
            entry.record.timeNs = GetTimeNs();
        }
    }
    std::sort(ids.begin(), ids.end());
    for (uint64_t id : ids)
    {
        Close(id);
    }
    m_dropped.clear();
}

} // namespace ns3
