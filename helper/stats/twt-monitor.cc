// SPDX-License-Identifier: GPL-2.0-only

#include "twt-monitor.h"

#include "twt-drop-watch.h"
#include "twt-ip-flows.h"
#include "twt-radio-meter.h"
#include "twt-station-meter.h"

#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/twt-application.h"
#include "ns3/twt-error.h"
#include "ns3/twt-sink.h"
#include "ns3/twt-station-manager.h"
#include "ns3/wifi-mac.h"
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

/// The first address of a node that is not its loopback's, as text.
std::string
DescribeHost(Ptr<Node> node, const Address& remote)
{
    const auto describe = [](const auto& ip) {
        return ip && ip->GetNInterfaces() > 1 && ip->GetNAddresses(1) > 0
                   ? TwtFormatEndpoint(ip->GetAddress(1, ip->GetNAddresses(1) - 1).GetAddress())
                   : "";
    };
    return Inet6SocketAddress::IsMatchingType(remote) ? describe(node->GetObject<Ipv6>())
                                                      : describe(node->GetObject<Ipv4>());
}

} // namespace

struct TwtMonitor::Flow
{
    TwtIpFlows::Flow counts;
    std::optional<TwtFlowLedger> ledger{}; ///< of a TwtApplication, in place of those stats
    uint32_t index{0};                     ///< among its station's TwtApplications
    uint32_t count{0};                     ///< of those
    std::optional<uint16_t> port{};        ///< of an IP flow that is expected

    /// One number for the bursts of all TwtApplications of the station.
    uint64_t GetBurst(const TwtDeadlineTag& tag) const
    {
        return tag.burst * count + index;
    }
};

struct TwtMonitor::Station
{
    TwtStationMeter meter;
    uint32_t node;
    std::vector<std::unique_ptr<Flow>> flows{};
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
    : m_start(start),
      m_observer(observer)
{
    Watch(stations, !DynamicCast<TwtSink>(sink), sleep);
}

TwtMonitor::TwtMonitor(const NetDeviceContainer& stations,
                       Time start,
                       const TwtDeadlines& deadlines,
                       const TwtObservers& observers)
    : m_start(start),
      m_deadlines(deadlines),
      m_observer(observers.packet)
{
    Watch(stations, true, observers.sleep);
}

TwtMonitor::~TwtMonitor() = default;

void
TwtMonitor::Watch(const NetDeviceContainer& stations, bool allFlows, const TwtSleepObserver& sleep)
{
    const auto sources = FindSources(stations);
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        WatchRadio(stations.Get(i), sleep);
        WatchFlows(i, sources[i]);
    }
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        for (uint32_t i = 0; i < (*node)->GetNApplications(); ++i)
        {
            WatchSink(DynamicCast<TwtSink>((*node)->GetApplication(i)));
        }
    }
    if (allFlows ||
        std::any_of(sources.begin(), sources.end(), std::mem_fn(&std::vector<Source>::empty)))
    {
        WatchIp(stations, allFlows);
    }
    m_drops = std::make_unique<TwtDropWatch>(
        [this](Ptr<const Packet> packet, TwtOutcome outcome, TwtLossCause cause) {
            Close(packet, outcome, 0, cause);
            if (m_ip)
            {
                m_ip->NotifyDrop(*packet, outcome, cause);
            }
        });
    WatchManagers();
}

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
                        Close(packet, outcome, packet->GetSize(), std::nullopt);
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
    auto* station = new Station{{wifi->GetPhys(), m_start, onSleep}, wifi->GetNode()->GetId()};
    m_stations.emplace_back(station);
    m_stationWith[PeekPointer(wifi->GetMac())] = station;
    wifi->GetMac()->TraceConnectWithoutContext(
        "DeAssoc",
        Callback<void, Mac48Address>(
            [station](Mac48Address /* ap */) { ++station->disassociations; }));
}

TwtMonitor::Flow&
TwtMonitor::AddFlow(uint32_t station, std::size_t place, TwtFlowInfo info)
{
    auto& flows = m_stations.at(station)->flows;
    const auto at = flows.begin() + static_cast<std::ptrdiff_t>(std::min(place, flows.size()));
    Flow& flow = **flows.insert(at, std::make_unique<Flow>(Flow{{std::move(info)}}));
    flow.counts.observer = [this, station, &flows, &flow](TwtPacketRecord record) {
        if (m_observer)
        {
            record.station = station;
            record.flow = std::find_if(flows.begin(),
                                       flows.end(),
                                       [&flow](const auto& one) { return one.get() == &flow; }) -
                          flows.begin();
            m_observer(record);
        }
    };
    return flow;
}

void
TwtMonitor::ExpectFlow(uint32_t station, uint32_t place, TwtDirection direction, uint16_t port)
{
    AddFlow(station, place, {direction}).port = port;
}

void
TwtMonitor::WatchFlows(uint32_t station, const std::vector<Source>& sources)
{
    for (const Source& source : sources)
    {
        const auto application = GetApplication(source);
        const Ptr<TwtTraffic> traffic = application->GetTraffic();
        const bool up = source.first == m_stations[station]->node;
        TwtFlowInfo info{up ? TwtDirection::UPLINK : TwtDirection::DOWNLINK,
                         traffic ? traffic->GetUserPriority() : uint8_t{0},
                         "udp",
                         DescribeHost(application->GetNode(), application->GetRemote()),
                         TwtFormatEndpoint(application->GetRemote())};
        info.deadline = traffic && traffic->GetBacklog() == 0
                            ? std::optional(traffic->GetDeadline())
                            : std::nullopt;
        Flow* flow = m_flows[source] = &AddFlow(station, SIZE_MAX, info);
        flow->ledger.emplace(station, flow->counts.observer);
        flow->index = &source - sources.data();
        flow->count = sources.size();
        m_stations[station]->sources.push_back(traffic);
        application->TraceConnectWithoutContext(
            "Burst",
            Callback<void, const TwtDeadlineTag&, uint32_t>(
                [this, flow, application = PeekPointer(application)](const TwtDeadlineTag& tag,
                                                                     uint32_t packets) {
                    WatchManagers(); // TWT may be installed during the run
                    // That is now, but for a reply, which counts from its request.
                    if (const Time created =
                            tag.deadline - application->GetTraffic()->GetDeadline();
                        created >= m_start)
                    {
                        flow->ledger->Open(flow->GetBurst(tag),
                                           packets,
                                           (created - m_start).GetNanoSeconds(),
                                           (tag.deadline - m_start).GetNanoSeconds());
                    }
                }));
    }
}

void
TwtMonitor::WatchIp(const NetDeviceContainer& stations, bool allFlows)
{
    TwtIpFlows::Hooks hooks;
    hooks.isFollowed = [this](uint32_t node, const Packet& packet) {
        WatchManagers();
        TwtDeadlineTag tag;
        return packet.PeekPacketTag(tag) && tag.node == node && FindFlow(packet) != nullptr;
    };
    // A TwtApplication may send to any sink.
    hooks.arrived = [this](Ptr<const Packet> packet) {
        constexpr uint32_t udpHeader = 8;
        if (TwtDeadlineTag tag; packet->PeekPacketTag(tag))
        {
            Close(packet,
                  Simulator::Now() <= tag.deadline ? TwtOutcome::TIMELY : TwtOutcome::LATE,
                  packet->GetSize() - udpHeader,
                  std::nullopt);
        }
    };
    hooks.makeFlow = [this, stations, allFlows](const TwtIpFlows::Key& key) -> TwtIpFlows::Flow* {
        // Addresses may come during the run, by DHCP or from a router.
        const auto stationWith = IndexAddresses(stations);
        const bool up = stationWith.count(key.source) > 0;
        const auto found = stationWith.find(up ? key.source : key.destination);
        if (found == stationWith.end() ||
            (!allFlows && !m_stations[found->second]->sources.empty()))
        {
            return nullptr;
        }
        const TwtDirection direction = up ? TwtDirection::UPLINK : TwtDirection::DOWNLINK;
        for (const auto& flow : m_stations[found->second]->flows)
        {
            if (flow->counts.info.direction == direction &&
                (flow->port == key.destinationPort || flow->port == key.sourcePort))
            {
                return &flow->counts;
            }
        }
        TwtFlowInfo info{direction};
        info.deadline = m_deadlines.all;
        for (uint16_t port : {key.sourcePort, key.destinationPort})
        {
            info.deadline =
                m_deadlines.byPort.count(port) > 0 ? m_deadlines.byPort.at(port) : info.deadline;
        }
        return &AddFlow(found->second, SIZE_MAX, info).counts;
    };
    m_ip = std::make_unique<TwtIpFlows>(m_start, hooks);
}

void
TwtMonitor::WatchManagers()
{
    for (const auto& mac : m_drops->WatchManagers())
    {
        const auto station = m_stationWith.find(PeekPointer(mac));
        const auto manager = mac->GetObject<TwtStationManager>();
        if (station == m_stationWith.end() || !manager)
        {
            continue;
        }
        const auto count = [this, station = station->second, manager = PeekPointer(manager)](
                               const auto&... /* agreement */) {
            station->Count(manager->GetAgreements().size(), m_start);
        };
        count();
        for (const char* name : {"Joined", "Left"})
        {
            manager->TraceConnectWithoutContext(name,
                                                Callback<void, uint8_t, const TwtGroup&>(count));
        }
    }
}

TwtMonitor::Flow*
TwtMonitor::FindFlow(const Packet& packet) const
{
    TwtDeadlineTag tag;
    const auto found =
        packet.PeekPacketTag(tag) ? m_flows.find({tag.node, tag.flow}) : m_flows.end();
    return found == m_flows.end() ? nullptr : found->second;
}

void
TwtMonitor::Close(Ptr<const Packet> packet,
                  TwtOutcome outcome,
                  uint32_t bytes,
                  std::optional<TwtLossCause> cause)
{
    if (Flow* flow = FindFlow(*packet))
    {
        TwtDeadlineTag tag;
        packet->PeekPacketTag(tag);
        flow->ledger->Close(flow->GetBurst(tag),
                            tag.index,
                            outcome,
                            (Simulator::Now() - m_start).GetNanoSeconds(),
                            bytes,
                            cause);
    }
}

void
TwtMonitor::Update()
{
    WatchManagers();
    if (m_ip)
    {
        m_ip->Update();
    }
}

TwtRadioUse
TwtMonitor::GetRadio(uint32_t station) const
{
    return m_stations.at(station)->meter.Peek();
}

std::vector<TwtStationStats>
TwtMonitor::Finish()
{
    m_drops->Expire();
    if (m_ip)
    {
        m_ip->Finish();
    }
    std::vector<TwtStationStats> stats;
    for (const auto& station : m_stations)
    {
        TwtStationStats& total = stats.emplace_back(
            TwtStationStats{{}, {}, station->disassociations, {}, station->sources});
        station->meter.Read(total);
        station->Count(station->agreements, m_start);
        total.agreed = station->agreed.GetSeconds();
        for (const auto& flow : station->flows)
        {
            if (flow->ledger)
            {
                flow->ledger->CloseAll((Simulator::Now() - m_start).GetNanoSeconds());
            }
            TwtFlowStats& counts = total.flows.emplace_back(flow->ledger ? flow->ledger->GetStats()
                                                                         : flow->counts.stats);
            counts.age =
                flow->counts.info.acks ? TwtAge() : counts.age; // they carry no information
            total.flow.Merge(counts);
            total.infos.push_back(flow->counts.info);
        }
    }
    return stats;
}

} // namespace ns3
