// SPDX-License-Identifier: GPL-2.0-only

#include "twt-monitor.h"

#include "twt-radio-meter.h"

#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/twt-application.h"
#include "ns3/twt-error.h"
#include "ns3/twt-scheduler-manager.h"
#include "ns3/twt-sink.h"
#include "ns3/twt-station-manager.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-mpdu.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

namespace ns3
{

namespace
{

using Source = std::pair<uint32_t, uint32_t>;

/// The stations by their IP addresses.
std::map<Address, uint32_t>
IndexAddresses(const NetDeviceContainer& stations)
{
    std::map<Address, uint32_t> index;
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        const auto add = [&](const auto& ip) {
            const int32_t interface = ip ? ip->GetInterfaceForDevice(stations.Get(i)) : -1;
            for (uint32_t n = 0; interface >= 0 && n < ip->GetNAddresses(interface); ++n)
            {
                index[ip->GetAddress(interface, n).GetAddress()] = i;
            }
        };
        add(stations.Get(i)->GetNode()->GetObject<Ipv4>());
        add(stations.Get(i)->GetNode()->GetObject<Ipv6>());
    }
    return index;
}

Address
GetHost(const Address& socket)
{
    return InetSocketAddress::IsMatchingType(socket)
               ? Address(InetSocketAddress::ConvertFrom(socket).GetIpv4())
           : Inet6SocketAddress::IsMatchingType(socket)
               ? Address(Inet6SocketAddress::ConvertFrom(socket).GetIpv6())
               : socket;
}

Ptr<TwtApplication>
GetApplication(const Source& source)
{
    return DynamicCast<TwtApplication>(
        NodeList::GetNode(source.first)->GetApplication(source.second));
}

/// The flows of each station, in the order of their Flow attributes.
std::vector<std::vector<Source>>
FindSources(const NetDeviceContainer& stations)
{
    const auto stationWith = IndexAddresses(stations);
    std::map<uint32_t, uint32_t> stationOn;
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        stationOn[stations.Get(i)->GetNode()->GetId()] = i;
    }
    std::vector<std::vector<Source>> sources(stations.GetN());
    for (uint32_t node = 0; node < NodeList::GetNNodes(); ++node)
    {
        for (uint32_t i = 0; i < NodeList::GetNode(node)->GetNApplications(); ++i)
        {
            const auto application = GetApplication({node, i});
            const auto to = application ? stationWith.find(GetHost(application->GetRemote()))
                                        : stationWith.end();
            if (application && (stationOn.count(node) > 0 || to != stationWith.end()))
            {
                sources[stationOn.count(node) > 0 ? stationOn[node] : to->second].emplace_back(node,
                                                                                               i);
            }
        }
    }
    for (auto& flows : sources)
    {
        std::stable_sort(flows.begin(), flows.end(), [](const Source& a, const Source& b) {
            return GetApplication(a)->GetFlow() < GetApplication(b)->GetFlow();
        });
    }
    return sources;
}

std::vector<Ptr<WifiMac>>
FindAps()
{
    std::vector<Ptr<WifiMac>> aps;
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        for (uint32_t i = 0; i < (*node)->GetNDevices(); ++i)
        {
            if (const auto wifi = DynamicCast<WifiNetDevice>((*node)->GetDevice(i));
                wifi && wifi->GetMac()->GetTypeOfStation() == AP)
            {
                aps.push_back(wifi->GetMac());
            }
        }
    }
    return aps;
}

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

} // namespace

struct TwtMonitor::Flow
{
    TwtFlowLedger ledger;
    uint32_t index; ///< among its station's
    uint32_t count; ///< of those

    /// One number for the bursts of all flows of the station.
    uint64_t GetBurst(const TwtDeadlineTag& tag) const
    {
        return tag.burst * count + index;
    }
};

struct TwtMonitor::Station
{
    TwtRadioMeter meter;
    std::vector<Flow*> flows{};
    uint32_t disassociations{0};
    std::vector<Ptr<TwtTraffic>> sources{};
    std::size_t agreements{0};
    Time counted{}; ///< up to which the next has been
    Time agreed{};

    /// Notes that it holds so many agreements from now on, in a measurement from a start.
    void Count(std::size_t held, Time start)
    {
        const Time now = Simulator::Now();
        agreed +=
            std::exchange(agreements, held) > 0 ? Max(now - Max(counted, start), Time()) : Time();
        counted = now;
    }
};

TwtMonitor::TwtMonitor(const NetDeviceContainer& stations,
                       Ptr<Application> sink,
                       Time start,
                       const TwtPacketObserver& observer,
                       const TwtSleepObserver& sleep)
    : m_start(start)
{
    if (!DynamicCast<TwtSink>(sink))
    {
        TwtRefuse("TwtMonitor was not given a TwtSink; pass the application from InstallSink");
    }
    WatchSink(sink);
    const auto sources = FindSources(stations);
    bool downlink = false;
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        WatchRadio(stations.Get(i), sleep);
        WatchFlows(i, sources[i], observer);
        const Ptr<Node> node = stations.Get(i)->GetNode();
        for (uint32_t n = 0; n < node->GetNApplications(); ++n)
        {
            WatchSink(DynamicCast<TwtSink>(node->GetApplication(n)));
        }
        downlink = downlink ||
                   std::any_of(sources[i].begin(), sources[i].end(), [&node](const Source& source) {
                       return source.first != node->GetId();
                   });
    }
    for (const auto& ap : downlink ? FindAps() : std::vector<Ptr<WifiMac>>())
    {
        WatchDrops(ap);
    }
    WatchManagers();
}

TwtMonitor::~TwtMonitor() = default;

void
TwtMonitor::WatchSink(Ptr<Application> sink)
{
    for (const auto& [name, outcome] :
         {std::pair{"Timely", TwtOutcome::TIMELY}, {"Late", TwtOutcome::LATE}})
    {
        if (sink)
        {
            sink->TraceConnectWithoutContext(
                name,
                Callback<void, Ptr<const Packet>>(
                    [this, outcome = outcome](Ptr<const Packet> packet) {
                        Close(packet, outcome);
                    }));
        }
    }
}

void
TwtMonitor::WatchRadio(Ptr<NetDevice> device, const TwtSleepObserver& sleep)
{
    const auto wifi = DynamicCast<WifiNetDevice>(device);
    if (!wifi)
    {
        TwtRefuse(
            "TwtMonitor was given a device that is not Wi-Fi; pass the stations' Wi-Fi devices");
    }
    const auto index = static_cast<uint32_t>(m_stations.size());
    const auto onSleep = [sleep, index](Time from, Time to) {
        if (sleep)
        {
            sleep(index, from.GetNanoSeconds(), to.GetNanoSeconds());
        }
    };
    auto* station = new Station{{wifi->GetPhy(), m_start, onSleep}};
    m_stations.emplace_back(station);
    m_stationWith[PeekPointer(wifi->GetMac())] = station;
    wifi->GetMac()->TraceConnectWithoutContext(
        "DeAssoc",
        Callback<void, Mac48Address>(
            [station](Mac48Address /* ap */) { ++station->disassociations; }));
    WatchDrops(wifi->GetMac());
}

void
TwtMonitor::WatchFlows(uint32_t station,
                       const std::vector<Source>& sources,
                       const TwtPacketObserver& observer)
{
    const auto count = static_cast<uint32_t>(sources.size());
    for (uint32_t i = 0; i < count; ++i)
    {
        Flow* flow =
            (m_flows[sources[i]] = std::make_unique<Flow>(Flow{{station, observer, i}, i, count}))
                .get();
        m_stations[station]->flows.push_back(flow);
        m_stations[station]->sources.push_back(GetApplication(sources[i])->GetTraffic());
        GetApplication(sources[i])
            ->TraceConnectWithoutContext(
                "Burst",
                Callback<void, const TwtDeadlineTag&, uint32_t>(
                    [this, flow](const TwtDeadlineTag& tag, uint32_t packets) {
                        WatchManagers(); // TWT may be installed during the run
                        if (const Time now = Simulator::Now(); now >= m_start)
                        {
                            flow->ledger.Open(flow->GetBurst(tag),
                                              packets,
                                              (now - m_start).GetNanoSeconds(),
                                              (tag.deadline - m_start).GetNanoSeconds());
                        }
                    }));
    }
}

void
TwtMonitor::WatchManagers()
{
    const auto connect = [this](const Ptr<WifiMac>& mac) {
        const auto manager = mac->GetTypeOfStation() == AP
                                 ? Ptr<Object>(mac->GetObject<TwtSchedulerManager>())
                                 : Ptr<Object>(mac->GetObject<TwtStationManager>());
        if (manager && mac->GetTypeOfStation() == STA)
        {
            WatchAgreements(mac);
        }
        return manager &&
               manager->TraceConnectWithoutContext("Drop", MakeCallback(&TwtMonitor::Close, this));
    };
    m_unmanaged.erase(std::remove_if(m_unmanaged.begin(), m_unmanaged.end(), connect),
                      m_unmanaged.end());
}

void
TwtMonitor::WatchAgreements(Ptr<WifiMac> mac)
{
    const auto count = [this,
                        station = m_stationWith.at(PeekPointer(mac)),
                        manager = PeekPointer(mac->GetObject<TwtStationManager>())](
                           const auto&... /* agreement */) {
        station->Count(manager->GetAgreements().size(), m_start);
    };
    count();
    for (const char* name : {"Joined", "Left"})
    {
        mac->GetObject<TwtStationManager>()->TraceConnectWithoutContext(
            name,
            Callback<void, uint8_t, const TwtGroup&>(count));
    }
}

void
TwtMonitor::WatchDrops(Ptr<WifiMac> mac)
{
    m_senders.push_back(mac);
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
            part->TraceConnectWithoutContext("Drop", MakeCallback(&TwtMonitor::Close, this));
        }
    }
    WatchOverflow(mac);
    mac->TraceConnectWithoutContext(
        "MacTxDrop",
        Callback<void, Ptr<const Packet>>(
            [this](Ptr<const Packet> packet) { Close(packet, TwtOutcome::LOST); }));
    mac->TraceConnectWithoutContext(
        "DroppedMpdu",
        Callback<void, WifiMacDropReason, Ptr<const WifiMpdu>>([this](WifiMacDropReason reason,
                                                                      Ptr<const WifiMpdu> mpdu) {
            for (const auto& packet : GetMsdus(*mpdu))
            {
                // A stock MAC also gives up packets that the Block Ack window has passed.
                TwtDeadlineTag tag;
                const bool overdue = packet->PeekPacketTag(tag) && tag.deadline <= Simulator::Now();
                Close(packet,
                      reason == WIFI_MAC_DROP_EXPIRED_LIFETIME || overdue ? TwtOutcome::EXPIRED
                      : reason == WIFI_MAC_DROP_FAILED_ENQUEUE            ? TwtOutcome::OVERFLOWED
                                                                          : TwtOutcome::LOST);
            }
        }));
}

void
TwtMonitor::WatchOverflow(Ptr<WifiMac> mac)
{
    // A full queue turns a packet away and fires no trace, so the lack of an Enqueue must tell.
    std::vector<WifiMacQueue*> queues;
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        if (mac->GetQosSupported())
        {
            queues.push_back(PeekPointer(mac->GetTxopQueue(ac)));
            queues.back()->TraceConnectWithoutContext(
                "Enqueue",
                Callback<void, Ptr<const WifiMpdu>>([this](Ptr<const WifiMpdu> mpdu) {
                    if (m_offered && m_offered->GetUid() == mpdu->GetPacket()->GetUid())
                    {
                        m_offered = nullptr;
                    }
                }));
        }
    }
    mac->TraceConnectWithoutContext(
        "MacTx",
        Callback<void, Ptr<const Packet>>([this, queues](Ptr<const Packet> packet) {
            CloseOffered();
            if (std::any_of(queues.begin(), queues.end(), [](const WifiMacQueue* queue) {
                    return queue->GetCurrentSize() >= queue->GetMaxSize();
                }))
            {
                m_offered = packet;
                Simulator::ScheduleNow(&TwtMonitor::CloseOffered, this);
            }
        }));
}

void
TwtMonitor::CloseOffered()
{
    if (const auto packet = std::exchange(m_offered, nullptr))
    {
        Close(packet, TwtOutcome::OVERFLOWED);
    }
}

void
TwtMonitor::Close(Ptr<const Packet> packet, TwtOutcome outcome)
{
    TwtDeadlineTag tag;
    if (!packet->PeekPacketTag(tag))
    {
        return;
    }
    if (const auto flow = m_flows.find({tag.node, tag.flow}); flow != m_flows.end())
    {
        flow->second->ledger.Close(flow->second->GetBurst(tag),
                                   tag.index,
                                   outcome,
                                   (Simulator::Now() - m_start).GetNanoSeconds());
    }
}

std::vector<TwtStationStats>
TwtMonitor::Finish()
{
    // A stock queue notices that a packet has expired only when it is looked at.
    for (const auto& mac : m_senders)
    {
        for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
        {
            if (mac->GetQosSupported())
            {
                mac->GetTxopQueue(ac)->WipeAllExpiredMpdus();
            }
        }
    }
    std::vector<TwtStationStats> stats;
    for (const auto& station : m_stations)
    {
        TwtStationStats& total = stats.emplace_back(TwtStationStats{{},
                                                                    station->meter.Read(),
                                                                    station->disassociations,
                                                                    {},
                                                                    station->sources});
        station->Count(station->agreements, m_start);
        total.agreed = station->agreed.GetSeconds();
        for (Flow* flow : station->flows)
        {
            flow->ledger.CloseAll((Simulator::Now() - m_start).GetNanoSeconds());
            total.flow.Merge(total.flows.emplace_back(flow->ledger.GetStats()));
        }
    }
    return stats;
}

} // namespace ns3
