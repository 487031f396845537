// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_EXAMPLE_BSS_H
#define TWT_EXAMPLE_BSS_H

#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/string.h"
#include "ns3/twt-mac-helper.h"

namespace ns3
{

/// The network of the example twt-minimal, before TWT is installed: an AP and stations in a row.
struct ExampleBss
{
    /// The data rate is constant if it is named.
    explicit ExampleBss(uint32_t count, const std::string& rate = "")
        : nodes(1 + count)
    {
        MobilityHelper mobility;
        mobility.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", StringValue("3"));
        mobility.Install(nodes);
        auto channel = CreateObject<MultiModelSpectrumChannel>();
        channel->AddPropagationLossModel(CreateObject<LogDistancePropagationLossModel>());
        SpectrumWifiPhyHelper phy;
        phy.SetChannel(channel);
        phy.Set("ChannelSettings", StringValue("{36, 20, BAND_5GHZ, 0}"));
        WifiHelper wifi;
        wifi.SetStandard(WIFI_STANDARD_80211ax);
        if (!rate.empty())
        {
            wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                         "DataMode",
                                         StringValue(rate),
                                         "ControlMode",
                                         StringValue("OfdmRate24Mbps"));
        }
        TwtMacHelper mac;
        mac.SetType("ns3::ApWifiMac");
        ap = wifi.Install(phy, mac, nodes.Get(0)).Get(0);
        mac.SetType("ns3::StaWifiMac");
        for (uint32_t i = 1; i <= count; ++i)
        {
            stations.Add(wifi.Install(phy, mac, nodes.Get(i)));
        }
        InternetStackHelper().Install(nodes);
        addresses =
            Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(NetDeviceContainer(ap, stations));
    }

    NodeContainer nodes; ///< the AP, then the stations
    Ptr<NetDevice> ap;
    NetDeviceContainer stations;
    Ipv4InterfaceContainer addresses; ///< by node
};

} // namespace ns3

#endif /* TWT_EXAMPLE_BSS_H */
