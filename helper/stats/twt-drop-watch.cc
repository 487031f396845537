// SPDX-License-Identifier: GPL-2.0-only

#include "twt-drop-watch.h"

#include "ns3/arp-cache.h"
#include "ns3/arp-l3-protocol.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv6-l3-protocol.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/queue-disc.h"
#include "ns3/simulator.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/twt-deadline-tag.h"
#include "ns3/twt-scheduler-manager.h"
#include "ns3/twt-station-manager.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-mpdu.h"
#include "ns3/wifi-net-device.h"

#include <utility>

namespace ns3
{

namespace
{

/// The packet of a frame, or those of its A-MSDU.
std::vector<Ptr<const Packet>>
GetMsdus(const WifiMpdu& mpdu)
{
    std::vector<Ptr<const Packet>> packets;
    for (const auto& [packet, header] : mpdu)
    {
        packets.push_back(packet);
    }
    return packets.empty() ? std::vector{mpdu.GetPacket()} : packets;
}

/// Connects a trace that gives just the packet, if there is such an object and it has the trace.
void
ConnectDrop(Ptr<Object> source,
            const char* name,
            const TwtDropWatch::Listener& listener,
            TwtOutcome outcome,
            TwtLossCause cause)
{
    if (source)
    {
        source->TraceConnectWithoutContext(
            name,
            Callback<void, Ptr<const Packet>>(
                [&listener, outcome, cause](Ptr<const Packet> packet) {
                    listener(packet, outcome, cause);
                }));
    }
}

template <typename Protocol, typename Header, typename Ip>
void
ConnectIpDrop(Ptr<Protocol> ip, const TwtDropWatch::Listener& listener)
{
    if (!ip)
    {
        return;
    }
    using Reason = typename Protocol::DropReason;
    ip->TraceConnectWithoutContext(
        "Drop",
        Callback<void, const Header&, Ptr<const Packet>, Reason, Ptr<Ip>, uint32_t>(
            [&listener](const Header& /* header */,
                        Ptr<const Packet> packet,
                        Reason reason,
                        Ptr<Ip> /* ip */,
                        uint32_t /* interface */) {
                listener(packet,
                         TwtOutcome::LOST,
                         reason == Protocol::DROP_FRAGMENT_TIMEOUT ? TwtLossCause::UNKNOWN
                                                                   : TwtLossCause::NO_ROUTE);
            }));
}

} // namespace

TwtDropWatch::TwtDropWatch(Listener listener)
    : m_listener(std::move(listener))
{
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        WatchStack(*node);
        for (uint32_t i = 0; i < (*node)->GetNDevices(); ++i)
        {
            const Ptr<NetDevice> device = (*node)->GetDevice(i);
            if (const auto wifi = DynamicCast<WifiNetDevice>(device))
            {
                WatchMac(wifi->GetMac());
                continue;
            }
            for (const char* name : {"MacTxDrop", "PhyTxDrop", "PhyRxDrop"})
            {
                ConnectDrop(device, name, m_listener, TwtOutcome::LOST, TwtLossCause::WIRE);
            }
        }
    }
}

TwtDropWatch::~TwtDropWatch() = default;

void
TwtDropWatch::WatchStack(Ptr<Node> node)
{
    const auto ip = node->GetObject<Ipv4L3Protocol>();
    ConnectIpDrop<Ipv4L3Protocol, Ipv4Header, Ipv4>(ip, m_listener);
    ConnectIpDrop<Ipv6L3Protocol, Ipv6Header, Ipv6>(node->GetObject<Ipv6L3Protocol>(), m_listener);
    ConnectDrop(node->GetObject<ArpL3Protocol>(),
                "Drop",
                m_listener,
                TwtOutcome::LOST,
                TwtLossCause::ARP);
    for (uint32_t i = 0; ip && i < ip->GetNInterfaces(); ++i)
    {
        ConnectDrop(ip->GetInterface(i)->GetArpCache(),
                    "Drop",
                    m_listener,
                    TwtOutcome::LOST,
                    TwtLossCause::ARP);
    }
    const auto control = node->GetObject<TrafficControlLayer>();
    // Without a queue disc, it drops what a device that has stopped its queue cannot take.
    ConnectDrop(control, "TcDrop", m_listener, TwtOutcome::OVERFLOWED, TwtLossCause::QUEUE_FULL);
    for (uint32_t i = 0; control && i < node->GetNDevices(); ++i)
    {
        if (const auto disc = control->GetRootQueueDiscOnDevice(node->GetDevice(i)))
        {
            disc->TraceConnectWithoutContext(
                "Drop",
                Callback<void, Ptr<const QueueDiscItem>>([this](Ptr<const QueueDiscItem> item) {
                    m_listener(item->GetPacket(), TwtOutcome::OVERFLOWED, TwtLossCause::QUEUE_DISC);
                }));
        }
    }
}

void
TwtDropWatch::NotifyDrop(Ptr<const Packet> packet, TwtOutcome outcome)
{
    m_listener(packet, outcome, TwtGetLossCause(outcome));
}

std::vector<Ptr<WifiMac>>
TwtDropWatch::WatchManagers()
{
    std::vector<Ptr<WifiMac>> managed;
    const auto connect = [this, &managed](const Ptr<WifiMac>& mac) {
        const auto manager = mac->GetTypeOfStation() == AP
                                 ? Ptr<Object>(mac->GetObject<TwtSchedulerManager>())
                                 : Ptr<Object>(mac->GetObject<TwtStationManager>());
        if (manager)
        {
            manager->TraceConnectWithoutContext("Drop",
                                                MakeCallback(&TwtDropWatch::NotifyDrop, this));
            managed.push_back(mac);
        }
        return bool(manager);
    };
    m_unmanaged.erase(std::remove_if(m_unmanaged.begin(), m_unmanaged.end(), connect),
                      m_unmanaged.end());
    return managed;
}

void
TwtDropWatch::WatchMac(Ptr<WifiMac> mac)
{
    // Only a MAC that TwtMacHelper made can get TWT.
    const auto find = [&mac](const char* name) {
        return mac->GetObject<Object>(TypeId::LookupByName(name));
    };
    if (mac->GetInstanceTypeId().GetGroupName() == "Twt" && !find("ns3::TwtLegacyStation"))
    {
        m_unmanaged.push_back(mac);
    }
    for (const auto& part : {find("ns3::TwtLegacyAp"), find("ns3::TwtBurstDropper")})
    {
        if (part)
        {
            part->TraceConnectWithoutContext("Drop", MakeCallback(&TwtDropWatch::NotifyDrop, this));
        }
    }
    WatchOverflow(mac);
    m_aps += mac->GetTypeOfStation() == AP ? 1 : 0;
    mac->TraceConnectWithoutContext(
        "MacTxDrop",
        Callback<void, Ptr<const Packet>>(
            [this, ap = mac->GetTypeOfStation() == AP](Ptr<const Packet> packet) {
                // A bridge floods a packet to all APs, of which only one knows the station.
                if (!ap || m_aps == 1)
                {
                    m_listener(packet, TwtOutcome::LOST, TwtLossCause::NOT_ASSOCIATED);
                }
            }));
    mac->TraceConnectWithoutContext(
        "DroppedMpdu",
        Callback<void, WifiMacDropReason, Ptr<const WifiMpdu>>([this](WifiMacDropReason reason,
                                                                      Ptr<const WifiMpdu> mpdu) {
            for (const auto& packet : GetMsdus(*mpdu))
            {
                // A stock MAC also gives up packets that the Block Ack window has passed.
                TwtDeadlineTag tag;
                const bool overdue = packet->PeekPacketTag(tag) && tag.deadline <= Simulator::Now();
                if (reason == WIFI_MAC_DROP_EXPIRED_LIFETIME || overdue)
                {
                    NotifyDrop(packet, TwtOutcome::EXPIRED);
                }
                else if (reason == WIFI_MAC_DROP_FAILED_ENQUEUE)
                {
                    NotifyDrop(packet, TwtOutcome::OVERFLOWED);
                }
                else
                {
                    m_listener(packet, TwtOutcome::LOST, TwtLossCause::RETRY_LIMIT);
                }
            }
        }));
}

void
TwtDropWatch::WatchOverflow(Ptr<WifiMac> mac)
{
    // A full queue turns a packet away and fires no trace, so the lack of an Enqueue must tell.
    std::vector<WifiMacQueue*> queues;
    for (AcIndex ac :
         mac->GetQosSupported() ? std::vector{AC_BE, AC_BK, AC_VI, AC_VO} : std::vector{AC_BE_NQOS})
    {
        queues.push_back(PeekPointer(m_queues.emplace_back(mac->GetTxopQueue(ac))));
        queues.back()->TraceConnectWithoutContext(
            "Enqueue",
            Callback<void, Ptr<const WifiMpdu>>([this](Ptr<const WifiMpdu> mpdu) {
                if (m_offered && m_offered->GetUid() == mpdu->GetPacket()->GetUid())
                {
                    m_offered = nullptr;
                }
            }));
    }
    mac->TraceConnectWithoutContext(
        "MacTx",
        Callback<void, Ptr<const Packet>>([this, queues](Ptr<const Packet> packet) {
            ReportOffered();
            if (std::any_of(queues.begin(), queues.end(), [](const WifiMacQueue* queue) {
                    return queue->GetCurrentSize() >= queue->GetMaxSize();
                }))
            {
                m_offered = packet;
                Simulator::ScheduleNow(&TwtDropWatch::ReportOffered, this);
            }
        }));
}

void
TwtDropWatch::ReportOffered()
{
    if (const auto packet = std::exchange(m_offered, nullptr))
    {
        NotifyDrop(packet, TwtOutcome::OVERFLOWED);
    }
}

void
TwtDropWatch::Expire() const
{
    for (const auto& queue : m_queues)
    {
        queue->WipeAllExpiredMpdus();
    }
}

} // namespace ns3
