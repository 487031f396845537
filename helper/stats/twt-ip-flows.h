// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_IP_FLOWS_H
#define TWT_IP_FLOWS_H

#include "ns3/address.h"
#include "ns3/packet.h"
#include "ns3/twt-slotted-engine.h"

#include <deque>
#include <map>
#include <tuple>
#include <unordered_map>

namespace ns3
{

/// @addtogroup twt-stats
/// @{

/**
 * Follows unicast IP packets from the node that makes them to the one that takes them, whatever
 * their applications. As in FlowMonitor, a flow is one direction between two addresses and ports,
 * and each TCP segment is a packet.
 */
class TwtIpFlows
{
  public:
    /// The ends of a flow.
    struct Key
    {
        Address source;
        Address destination;
        uint8_t protocol{0};
        uint16_t sourcePort{0};
        uint16_t destinationPort{0};

        bool operator<(const Key& other) const
        {
            return std::tie(sourcePort, destinationPort, protocol, source, destination) <
                   std::tie(other.sourcePort,
                            other.destinationPort,
                            other.protocol,
                            other.source,
                            other.destination);
        }
    };

    /// Where the packets of a flow are counted. It must stay in its place until the end.
    struct Flow
    {
        TwtFlowInfo info;
        TwtFlowStats stats{};
        std::function<void(TwtPacketRecord)> observer{};
    };

    /// What it asks of its owner.
    struct Hooks
    {
        /// Whether a packet that a node makes is followed in another way.
        std::function<bool(uint32_t node, const Packet&)> isFollowed;
        /// Such a packet, or any other that this does not follow, has arrived.
        std::function<void(Ptr<const Packet>)> arrived;
        /// The counts for a new flow, with its direction and deadline; null to ignore it.
        std::function<Flow*(const Key&)> makeFlow;
    };

    /// Follows the packets that are made from a time on. It must outlive the run.
    TwtIpFlows(Time start, Hooks hooks);
    TwtIpFlows(const TwtIpFlows&) = delete;
    TwtIpFlows& operator=(const TwtIpFlows&) = delete;

    /// Notes a drop. It counts unless the packet arrives within a second all the same.
    void NotifyDrop(const Packet& packet, TwtOutcome outcome, TwtLossCause cause);
    /// Counts the drops that have waited for that long.
    void Update();
    /// Ends all packets that are left.
    void Finish();

  private:
    /// What is kept of a flow.
    struct State
    {
        Flow* flow{nullptr};
        uint64_t passed{0};                    ///< the packets before this one have been overtaken
        int64_t sequence{0};                   ///< of the last TCP segment, without wrapping
        std::map<int64_t, int64_t> received{}; ///< the ranges of TCP's bytes that have arrived

        /// Enters a segment that has arrived, and returns how many of its bytes are new.
        uint32_t Receive(int64_t first, uint32_t bytes);
    };

    /// A packet that is under way.
    struct Entry
    {
        State* state;
        TwtPacketRecord record;
        std::optional<int64_t> sequence; ///< of a TCP segment
    };

    template <typename Protocol, typename Header>
    void Watch(Ptr<Protocol> ip, uint32_t node);
    /// Takes a packet with its transport header, and a key without the ports.
    void NotifySent(uint32_t node, Key key, uint8_t trafficClass, const Packet& packet);
    void NotifyDelivered(Ptr<const Packet> packet);
    /// The numbers of the packets under way whose bytes a packet has.
    std::vector<uint64_t> Identify(const Packet& packet) const;
    /// Counts a packet by its record.
    void Close(uint64_t id);
    int64_t GetTimeNs() const;

    Time m_start;
    Hooks m_hooks;
    std::map<Key, State> m_flows;
    std::unordered_map<uint64_t, Entry> m_packets;
    std::deque<uint64_t> m_dropped; ///< those of them that are about to be counted so, oldest first
};

/// An IP address or a socket address as text, with a port if that is not 0.
std::string TwtFormatEndpoint(const Address& address, uint16_t port = 0);

/// @}

} // namespace ns3

#endif /* TWT_IP_FLOWS_H */
