// SPDX-License-Identifier: GPL-2.0-only

#include "twt-traffic-helper.h"

#include "ns3/pointer.h"
#include "ns3/twt-application.h"
#include "ns3/twt-sink.h"

namespace ns3
{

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
    }
    return used;
}

} // namespace ns3
