// SPDX-License-Identifier: GPL-2.0-only

#include "twt-traffic-helper.h"

#include "../model/flows/twt-tcp-application.h"

#include "ns3/ipv4.h"
#include "ns3/ipv6.h"
#include "ns3/pointer.h"
#include "ns3/twt-application.h"
#include "ns3/twt-error.h"
#include "ns3/twt-sink.h"

namespace ns3
{

namespace
{

/// The helper for packets to a node, at the port and in the IP version of a socket address.
TwtTrafficHelper
MakeHelperFor(Ptr<Node> node, const Address& like)
{
    // Interface 0 is the loopback, and an IPv6 interface has its link-local address first.
    if (const auto ip = node->GetObject<Ipv4>(); InetSocketAddress::IsMatchingType(like) && ip &&
                                                 ip->GetNInterfaces() > 1 &&
                                                 ip->GetNAddresses(1) > 0)
    {
        return TwtTrafficHelper(InetSocketAddress(ip->GetAddress(1, 0).GetLocal(),
                                                  InetSocketAddress::ConvertFrom(like).GetPort()));
    }
    if (const auto ip = node->GetObject<Ipv6>(); Inet6SocketAddress::IsMatchingType(like) && ip &&
                                                 ip->GetNInterfaces() > 1 &&
                                                 ip->GetNAddresses(1) > 1)
    {
        return TwtTrafficHelper(
            Inet6SocketAddress(ip->GetAddress(1, 1).GetAddress(),
                               Inet6SocketAddress::ConvertFrom(like).GetPort()));
    }
    TwtRefuse("node ",
              node->GetId(),
              " has no address for replies to go to; assign the addresses first");
}

bool
HasSink(Ptr<Node> node, const Address& local)
{
    for (uint32_t i = 0; i < node->GetNApplications(); ++i)
    {
        if (AddressValue address; DynamicCast<TwtSink>(node->GetApplication(i)) &&
                                  node->GetApplication(i)->GetAttributeFailSafe("Local", address) &&
                                  address.Get() == local)
        {
            return true;
        }
    }
    return false;
}

} // namespace

TwtTrafficHelper::TwtTrafficHelper(const InetSocketAddress& sink)
    : m_sink(sink),
      m_local(InetSocketAddress(Ipv4Address::GetAny(), sink.GetPort()))
{
}

TwtTrafficHelper::TwtTrafficHelper(const Inet6SocketAddress& sink)
    : m_sink(sink),
      m_local(Inet6SocketAddress(Ipv6Address::GetAny(), sink.GetPort()))
{
}

ApplicationContainer
TwtTrafficHelper::Install(const NodeContainer& nodes, Ptr<TwtTraffic> traffic) const
{
    ApplicationContainer applications;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        const auto application = CreateObject<TwtApplication>();
        application->SetAttribute("Traffic", PointerValue(traffic));
        application->SetAttribute("Remote", AddressValue(m_sink));
        (*node)->AddApplication(application);
        applications.Add(application);
    }
    return applications;
}

ApplicationContainer
TwtTrafficHelper::InstallRequests(const NodeContainer& nodes,
                                  Ptr<Node> sink,
                                  Ptr<TwtRequestTraffic> traffic) const
{
    ApplicationContainer applications = Install(nodes, traffic);
    const Ptr<TwtTraffic> replies = traffic->MakeReverseFlow();
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const TwtTrafficHelper back = MakeHelperFor(nodes.Get(i), m_sink);
        const Ptr<Application> replier = back.Install(sink, replies).Get(0);
        StaticCast<TwtApplication>(applications.Get(i))
            ->SetReplier(StaticCast<TwtApplication>(replier));
        applications.Add(replier);
        if (!HasSink(nodes.Get(i), m_local))
        {
            back.InstallSink(nodes.Get(i));
        }
    }
    return applications;
}

ApplicationContainer
TwtTrafficHelper::InstallTransfers(const NodeContainer& nodes,
                                   Ptr<Node> sink,
                                   Ptr<TwtTcpTraffic> traffic) const
{
    sink->AddApplication(CreateObject<TwtTcpApplication>(traffic, m_local, false));
    ApplicationContainer senders;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        const auto sender = CreateObject<TwtTcpApplication>(traffic, m_sink, true);
        (*node)->AddApplication(sender);
        senders.Add(sender);
    }
    return senders;
}

ApplicationContainer
TwtTrafficHelper::InstallSink(Ptr<Node> node) const
{
    const auto sink = CreateObject<TwtSink>();
    sink->SetAttribute("Local", AddressValue(m_local));
    node->AddApplication(sink);
    return ApplicationContainer(sink);
}

int64_t
TwtTrafficHelper::AssignStreams(const ApplicationContainer& applications, int64_t stream)
{
    int64_t used = 0;
    for (auto application = applications.Begin(); application != applications.End(); ++application)
    {
        if (const auto source = DynamicCast<TwtApplication>(*application))
        {
            used += source->AssignStreams(stream + used);
        }
        else if (const auto sender = DynamicCast<TwtTcpApplication>(*application))
        {
            used += sender->AssignStreams(stream + used);
        }
    }
    return used;
}

} // namespace ns3
