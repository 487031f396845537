// SPDX-License-Identifier: GPL-2.0-only

// One station sends video over TCP, under an individual agreement without triggers. Prints the
// 95th percentile of its IP packets' delay, in milliseconds. The set-up follows Georgia Tech's
// study of the duty cycle, in the repository gtgnan/wifiTwt.

#include "twt-example-bss.h"

#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/twt-helper.h"
#include "ns3/uinteger.h"

#include <iostream>

using namespace ns3;

void
SendFrame(Ptr<Socket> socket, Ptr<RandomVariableStream> size)
{
    socket->Send(Create<Packet>(size->GetInteger() + 1));
    Simulator::Schedule(Seconds(1.0 / 30), &SendFrame, socket, size);
}

void
Discard(Ptr<Socket> socket)
{
    while (socket->Recv())
    {
    }
}

void
StartVideo(const ExampleBss& bss)
{
    const auto sink = Socket::CreateSocket(bss.nodes.Get(0), TcpSocketFactory::GetTypeId());
    sink->Bind(InetSocketAddress(Ipv4Address::GetAny(), 5000));
    sink->Listen();
    sink->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                            Callback<void, Ptr<Socket>, const Address&>(
                                [](Ptr<Socket> socket, const Address& /* peer */) {
                                    socket->SetRecvCallback(MakeCallback(&Discard));
                                }));
    const auto source = Socket::CreateSocket(bss.nodes.Get(1), TcpSocketFactory::GetTypeId());
    source->Connect(InetSocketAddress(bss.addresses.GetAddress(0), 5000));
    SendFrame(source,
              CreateObjectWithAttributes<WeibullRandomVariable>("Scale",
                                                                DoubleValue(6950),
                                                                "Shape",
                                                                DoubleValue(0.8099)));
}

int
main(int argc, char* argv[])
{
    double duty = 0.1;
    Time interval = MicroSeconds(102400);
    Time duration = Seconds(40);
    CommandLine command(__FILE__);
    command.AddValue("duty",
                     "Share of the interval, less 2 ms, that a period lasts; 1 for no TWT",
                     duty);
    command.AddValue("interval", "Between periods", interval);
    command.AddValue("duration", "Of the run, whose first quarter is not measured", duration);
    command.Parse(argc, argv);

    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(1500));
    Config::SetDefault("ns3::WifiMacQueue::MaxDelay", TimeValue(Seconds(1)));
    Config::SetDefault("ns3::ApWifiMac::EnableBeaconJitter", BooleanValue(false));
    Config::SetDefault("ns3::HeConfiguration::GuardInterval", TimeValue(NanoSeconds(800)));
    const ExampleBss bss(1, "HeMcs7");
    if (duty < 1)
    {
        TwtHelper twt;
        twt.SetAttribute("Broadcast", BooleanValue(false));
        twt.Install(bss.ap, bss.stations, TwtStationProfile{"", 1, 0.05, 1000, {}, {}});
        const Time afterBeacon = MilliSeconds(2);
        TwtHelper::GetStationManager(bss.stations.Get(0))
            ->RequestIndividual(
                {{afterBeacon, interval, Seconds(duty * (interval - afterBeacon).GetSeconds())},
                 true,
                 0,
                 false,
                 false});
    }
    Simulator::Schedule(Seconds(1), [&bss] { StartVideo(bss); });

    using IpCallback = Callback<void, const Ipv4Header&, Ptr<const Packet>, uint32_t>;
    std::map<uint16_t, Time> sent;
    std::vector<double> delays;
    bss.nodes.Get(1)->GetObject<Ipv4L3Protocol>()->TraceConnectWithoutContext(
        "SendOutgoing",
        IpCallback([&sent](const Ipv4Header& header,
                           Ptr<const Packet> /* packet */,
                           uint32_t /* interface */) {
            sent[header.GetIdentification()] = Simulator::Now();
        }));
    bss.nodes.Get(0)->GetObject<Ipv4L3Protocol>()->TraceConnectWithoutContext(
        "LocalDeliver",
        IpCallback([&](const Ipv4Header& header,
                       Ptr<const Packet> /* packet */,
                       uint32_t /* interface */) {
            if (Simulator::Now() >= duration / 4)
            {
                delays.push_back(
                    1e3 * (Simulator::Now() - sent[header.GetIdentification()]).GetSeconds());
            }
        }));
    Simulator::Stop(duration);
    Simulator::Run();
    Simulator::Destroy();
    if (delays.empty())
    {
        std::cerr << "no packet arrived\n";
        return 1;
    }
    std::sort(delays.begin(), delays.end());
    std::cout << delays[delays.size() * 95 / 100] << '\n';
    return 0;
}
