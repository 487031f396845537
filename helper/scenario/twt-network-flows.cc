// SPDX-License-Identifier: GPL-2.0-only

#include "twt-network-flows.h"

#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/qos-utils.h"
#include "ns3/queue-item.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/twt-application.h"
#include "ns3/twt-traffic-helper.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"

namespace ns3
{

namespace
{

/// Of all TwtSinks. Each TCP transfer has a port of its own above it.
constexpr uint16_t PORT = 5000;

void
SendFirstPacket(NetDevice* from, NetDevice* to, uint8_t tid)
{
    constexpr uint16_t experimental = 0x88b5; // an EtherType that nobody listens to
    const auto packet = Create<Packet>(1);
    SocketPriorityTag priority;
    priority.SetPriority(tid);
    packet->AddPacketTag(priority);
    from->Send(packet, to->GetAddress(), experimental);
}

/// Has the sender of a flow ask for Block Ack once the station has associated. Its flows take
/// turns, since a stock MAC can lose an agreement for good if their dialogs collide.
void
RequestBlockAck(Ptr<NetDevice> ap, Ptr<NetDevice> station, const TwtTraffic& flow, uint32_t turn)
{
    const bool up = flow.GetDirection() == TwtDirection::UPLINK;
    StaticCast<WifiNetDevice>(station)->GetMac()->TraceConnectWithoutContext(
        "Assoc",
        Callback<void, Mac48Address>([up,
                                      from = PeekPointer(up ? station : ap),
                                      to = PeekPointer(up ? ap : station),
                                      tid = flow.GetUserPriority(),
                                      turn](Mac48Address /* bssid */) {
            // The AP counts a station as associated once its response is acknowledged.
            Simulator::Schedule(MilliSeconds((up ? 0 : 5) + 3 * turn),
                                &SendFirstPacket,
                                from,
                                to,
                                tid);
        }));
}

/// Traffic control takes the priority off the packets of a device that shows it just one queue.
void
KeepPriorities(Ptr<NetDevice> device)
{
    if (!device->GetObject<NetDeviceQueueInterface>())
    {
        device->AggregateObject(
            CreateObjectWithAttributes<NetDeviceQueueInterface>("NTxQueues", UintegerValue(4)));
    }
    // Forwarding replaces a packet's priority, so it is taken from the IP header again.
    device->GetObject<NetDeviceQueueInterface>()->SetSelectQueueCallback(&SelectQueueByDSField);
}

/// Gives some devices the addresses of 10.number.0.0/16.
Ipv4InterfaceContainer
AssignSubnet(std::size_t number, const NetDeviceContainer& devices)
{
    return Ipv4AddressHelper(TwtJoin("10.", number, ".0.0").c_str(), "255.255.0.0").Assign(devices);
}

/// Makes a server on a wire to the AP, which routes for it. Returns its node and its address.
std::pair<Ptr<Node>, Ipv4Address>
AddServer(const TwtServer& server,
          Ptr<Node> ap,
          const Ipv4InterfaceContainer& wireless,
          std::size_t subnet)
{
    const auto node = CreateObject<Node>();
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    internet.Install(node);
    SimpleNetDeviceHelper wire;
    wire.SetNetDevicePointToPointMode(true);
    // Packets then wait in traffic control, whose default serves each flow in turn.
    wire.SetQueue("ns3::DropTailQueue<Packet>", "MaxSize", QueueSizeValue(QueueSize("2p")));
    wire.SetChannelAttribute("Delay", TimeValue(server.delay));
    wire.SetDeviceAttribute("DataRate", DataRateValue(DataRate(std::llround(server.rate))));
    const NetDeviceContainer devices = wire.Install(NodeContainer(ap, node));
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        devices.Get(i)->SetMtu(wireless.Get(0).first->GetMtu(
            wireless.Get(0).second)); // which also sets each flow's turn
    }
    const auto ends = AssignSubnet(subnet, devices);
    const auto setGateway = [](const std::pair<Ptr<Ipv4>, uint32_t>& host, Ipv4Address gateway) {
        Ipv4StaticRoutingHelper()
            .GetStaticRouting(host.first)
            ->SetDefaultRoute(gateway, host.second);
    };
    setGateway(ends.Get(1), ends.GetAddress(0));
    for (uint32_t i = 1; i < wireless.GetN(); ++i)
    {
        setGateway(wireless.Get(i), wireless.GetAddress(0));
    }
    return {node, ends.GetAddress(1)};
}

/// The place among a station's flows of the reverse flow of another; those follow the rest in turn.
uint32_t
FindReverseFlow(const std::vector<Ptr<TwtTraffic>>& flows, uint32_t answered)
{
    uint32_t place = flows.size();
    for (uint32_t i = answered; i < flows.size(); ++i)
    {
        place -= flows[i]->MakeReverseFlow() ? 1 : 0;
    }
    const auto expected = flows[answered]->MakeReverseFlow();
    if (place <= answered || flows[place]->GetInstanceTypeId() != expected->GetInstanceTypeId() ||
        flows[place]->GetDirection() != expected->GetDirection())
    {
        TwtRefuse(
            "flow ",
            answered + 1,
            " of a station lacks the reverse flow for its replies or TCP acknowledgements; end the "
            "station's flows with the MakeReverseFlow() of each such flow, in their order");
    }
    return place;
}

/// One end of a station's flows.
struct Host
{
    Ptr<Node> node;
    Ipv4Address address;
};

/**
 * Installs the applications of a station's flows, and returns where those over TCP belong.
 *
 * @param scenario the whole
 * @param number the station's
 * @param hosts the station, and then the AP or the server
 * @param start when the flows begin
 * @param port the last that has been used
 */
std::map<uint32_t, TwtTransfer>
InstallApplications(const TwtScenario& scenario,
                    uint32_t number,
                    const std::array<Host, 2>& hosts,
                    Time start,
                    uint16_t& port)
{
    std::map<uint32_t, TwtTransfer> transfers;
    std::map<uint32_t, Ptr<TwtApplication>> requesters; // by the places of their replies
    const auto flows = scenario.stations[number].GetFlows();
    for (uint32_t i = 0; i < flows.size(); ++i)
    {
        if (transfers.count(i) > 0)
        {
            continue; // TCP's own ACKs
        }
        const bool up = flows[i]->GetDirection() == TwtDirection::UPLINK;
        const Host& from = hosts.at(up ? 0 : 1);
        const Host& to = hosts.at(up ? 1 : 0);
        ApplicationContainer source;
        if (const auto tcp = DynamicCast<TwtTcpTraffic>(flows[i]))
        {
            source = TwtTrafficHelper(InetSocketAddress(to.address, ++port))
                         .InstallTransfers(from.node, to.node, tcp);
            const uint32_t station = scenario.GetNumber(number) - 1;
            const uint32_t reverse = FindReverseFlow(flows, i);
            transfers[i] = {station, i, tcp->GetDirection(), port};
            transfers[reverse] = {station,
                                  reverse,
                                  up ? TwtDirection::DOWNLINK : TwtDirection::UPLINK,
                                  port};
        }
        else
        {
            source =
                TwtTrafficHelper(InetSocketAddress(to.address, PORT)).Install(from.node, flows[i]);
            const auto application = StaticCast<TwtApplication>(source.Get(0));
            application->SetAttribute("Flow", UintegerValue(i));
            if (up && scenario.IsStock(number) && flows[i]->GetBacklog() == 0)
            {
                application->SetAttribute(
                    "HoldTime",
                    TimeValue(Seconds(scenario.stock.hold * flows[i]->GetDeadline().GetSeconds())));
            }
            if (requesters.count(i) > 0)
            {
                requesters[i]->SetReplier(application);
            }
            if (flows[i]->MakeReverseFlow())
            {
                requesters[FindReverseFlow(flows, i)] = application;
            }
        }
        source.Start(start);
        TwtTrafficHelper::AssignStreams(source, scenario.firstStream + 2 + number);
    }
    return transfers;
}

} // namespace

std::vector<std::string>
TwtAuditWire(const TwtScenario& scenario, std::vector<TwtStationStats>& stats)
{
    constexpr double full = 0.85; // TCP's slow start keeps a short run below all of it
    constexpr uint32_t headers = 28;
    std::map<TwtDirection, double> bits;
    for (const TwtStationStats& station : stats)
    {
        for (std::size_t i = 0; i < station.flows.size(); ++i)
        {
            const TwtFlowStats& flow = station.flows[i];
            const auto timely = static_cast<double>(flow.Get(TwtOutcome::TIMELY));
            const double size = timely > 0 ? static_cast<double>(flow.timelyBytes) / timely
                                           : station.sources[i]->GetPacketSize();
            // What Wi-Fi drops in the uplink never gets to the wire.
            const bool up = station.infos[i].direction == TwtDirection::UPLINK;
            const uint64_t crossed = flow.Get(TwtOutcome::TIMELY) + flow.Get(TwtOutcome::LATE) +
                                     flow.GetLosses(TwtLossCause::QUEUE_DISC);
            bits[station.infos[i].direction] +=
                8 * (size + headers) * static_cast<double>(up ? crossed : flow.generated);
        }
    }
    std::vector<std::string> notes;
    for (const auto& [direction, sent] : bits)
    {
        if (scenario.server && sent > full * scenario.server->rate * scenario.duration.GetSeconds())
        {
            notes.push_back(
                TwtJoin("the ",
                        TwtGetName(direction),
                        " fills the wire to the server, so some of its delays and losses arise "
                        "there; raise the server's rate to see those of Wi-Fi alone"));
            for (TwtStationStats& station : stats)
            {
                for (std::size_t i = 0; i < station.flows.size(); ++i)
                {
                    station.flows[i] =
                        station.infos[i].direction == direction ? TwtFlowStats() : station.flows[i];
                }
            }
        }
    }
    return notes;
}

void
TwtInstallFlows(const TwtScenario& scenario,
                std::size_t index,
                Ptr<NetDevice> ap,
                const NetDeviceContainer& stations,
                Time start,
                TwtFlowEnds& ends)
{
    const NetDeviceContainer devices(ap, stations);
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        internet.Install(devices.Get(i)->GetNode());
    }
    const auto addresses = AssignSubnet(2 * index + 1, devices);
    const auto [node, address] =
        scenario.server ? AddServer(*scenario.server, ap->GetNode(), addresses, 2 * index + 2)
                        : std::pair{ap->GetNode(), addresses.GetAddress(0)};

    uint16_t port = PORT;
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        const Ptr<NetDevice> station = stations.Get(i);
        const auto transfers = InstallApplications(
            scenario,
            i,
            {Host{station->GetNode(), addresses.GetAddress(1 + i)}, Host{node, address}},
            start,
            port);
        for (const auto& [place, transfer] : transfers)
        {
            ends.transfers.push_back(transfer);
        }
        uint32_t turn = 0;
        for (const auto& flow : scenario.stations[i].GetFlows())
        {
            const bool up = flow->GetDirection() == TwtDirection::UPLINK;
            if (flow->GetUserPriority() != 0)
            {
                KeepPriorities(up ? station : ap);
            }
            // A TWT station asks for that of its best-effort uplink by itself.
            if (scenario.IsStock(i) || !up || flow->GetUserPriority() != 0)
            {
                RequestBlockAck(ap, station, *flow, turn);
            }
            ++turn;
        }
        if (scenario.stations[i].HasFlow(TwtDirection::DOWNLINK))
        {
            TwtTrafficHelper(InetSocketAddress(addresses.GetAddress(1 + i), PORT))
                .InstallSink(station->GetNode());
        }
    }
    ends.sink = TwtTrafficHelper(InetSocketAddress(address, PORT)).InstallSink(node).Get(0);
}

std::unique_ptr<TwtMonitor>
TwtMonitorFlows(const NetDeviceContainer& stations,
                const TwtFlowEnds& ends,
                Time start,
                const TwtObservers& observers)
{
    if (ends.transfers.empty())
    {
        return std::make_unique<TwtMonitor>(stations,
                                            ends.sink,
                                            start,
                                            observers.packet,
                                            observers.sleep);
    }
    auto monitor = std::make_unique<TwtMonitor>(stations, start, TwtDeadlines(), observers);
    for (const auto& [station, place, direction, port] : ends.transfers)
    {
        monitor->ExpectFlow(station, place, direction, port);
    }
    return monitor;
}

} // namespace ns3
