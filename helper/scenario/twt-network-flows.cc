// SPDX-License-Identifier: GPL-2.0-only

#include "twt-network-flows.h"

#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/twt-traffic-helper.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"

namespace ns3
{

namespace
{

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
}

} // namespace

Ptr<Application>
TwtInstallFlows(const TwtScenario& scenario,
                Ptr<NetDevice> ap,
                const NetDeviceContainer& stations,
                Time start)
{
    const NetDeviceContainer devices(ap, stations);
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        internet.Install(devices.Get(i)->GetNode());
    }
    const auto addresses = Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(devices);

    const TwtTrafficHelper uplink(InetSocketAddress(addresses.GetAddress(0), PORT));
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        const Ptr<NetDevice> station = stations.Get(i);
        const TwtTrafficHelper downlink(InetSocketAddress(addresses.GetAddress(1 + i), PORT));
        uint32_t index = 0;
        for (const auto& flow : scenario.stations[i].GetFlows())
        {
            const bool up = flow->GetDirection() == TwtDirection::UPLINK;
            const Ptr<NetDevice> sender = up ? station : ap;
            ApplicationContainer source = (up ? uplink : downlink).Install(sender->GetNode(), flow);
            source.Get(0)->SetAttribute("Flow", UintegerValue(index++));
            if (up && scenario.IsStock(i) && flow->GetBacklog() == 0)
            {
                source.Get(0)->SetAttribute(
                    "HoldTime",
                    TimeValue(Seconds(scenario.stock.hold * flow->GetDeadline().GetSeconds())));
            }
            source.Start(start);
            TwtTrafficHelper::AssignStreams(source, TwtScenario::FIRST_STREAM + 2 + i);
            if (flow->GetUserPriority() != 0)
            {
                KeepPriorities(sender);
            }
            // A TWT station asks for that of its best-effort uplink by itself.
            if (scenario.IsStock(i) || !up || flow->GetUserPriority() != 0)
            {
                RequestBlockAck(ap, station, *flow, index - 1);
            }
        }
        if (scenario.stations[i].HasFlow(TwtDirection::DOWNLINK))
        {
            downlink.InstallSink(station->GetNode());
        }
    }
    return uplink.InstallSink(ap->GetNode()).Get(0);
}

} // namespace ns3
