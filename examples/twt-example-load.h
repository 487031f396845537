// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_EXAMPLE_LOAD_H
#define TWT_EXAMPLE_LOAD_H

#include "twt-example-bss.h"

#include "ns3/udp-client-server-helper.h"
#include "ns3/udp-server.h"
#include "ns3/uinteger.h"

#include <iostream>

namespace ns3
{

/// Stock applications: each station sends 10 packets a second, and for two seconds 500 more.
struct ExampleLoad
{
    explicit ExampleLoad(const ExampleBss& bss)
        : server(StaticCast<UdpServer>(UdpServerHelper(9).Install(bss.nodes.Get(0)).Get(0)))
    {
        for (uint32_t i = 1; i <= bss.stations.GetN(); ++i)
        {
            for (const auto& [start, gapMs, count] :
                 {std::tuple{1.0, 100, 60}, {1 + 0.7 * i, 2, 1000}})
            {
                UdpClientHelper client(bss.addresses.GetAddress(0), 9);
                client.SetAttribute("Interval", TimeValue(MilliSeconds(gapMs)));
                client.SetAttribute("MaxPackets", UintegerValue(count));
                client.Install(bss.nodes.Get(i)).Start(Seconds(start));
                sent += count;
            }
        }
    }

    /// Prints how many packets have arrived, and returns whether all have.
    bool Report() const
    {
        std::cout << server->GetReceived() << " of " << sent << " packets arrived\n";
        return server->GetReceived() == sent;
    }

    Ptr<UdpServer> server;
    uint32_t sent{0};
};

} // namespace ns3

#endif /* TWT_EXAMPLE_LOAD_H */
