// SPDX-License-Identifier: GPL-2.0-only

#include "twt-arp.h"

#include "ns3/arp-cache.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-net-device.h"

namespace ns3
{

namespace
{

Ptr<Ipv4Interface>
FindInterface(NetDevice* device)
{
    const auto ip = device->GetNode()->GetObject<Ipv4L3Protocol>();
    const int32_t index = ip ? ip->GetInterfaceForDevice(device) : -1;
    return index < 0 ? nullptr : ip->GetInterface(index);
}

void
AddEntries(NetDevice* learner, NetDevice* peer)
{
    const auto own = FindInterface(learner);
    const auto other = FindInterface(peer);
    for (uint32_t i = 0; own && other && i < other->GetNAddresses(); ++i)
    {
        const Ipv4Address address = other->GetAddress(i).GetLocal();
        ArpCache::Entry* entry = own->GetArpCache()->Lookup(address);
        entry = entry != nullptr ? entry : own->GetArpCache()->Add(address);
        entry->SetMacAddress(peer->GetAddress());
        entry->MarkPermanent();
        // An entry that was waiting for a reply may hold packets.
        for (auto pending = entry->DequeuePending(); pending.first;
             pending = entry->DequeuePending())
        {
            own->Send(pending.first, pending.second, address);
        }
    }
}

/// The devices in a station's subnet that are not Wi-Fi ones, and so lie behind its AP's bridge.
std::vector<NetDevice*>
FindWiredHosts(NetDevice* station)
{
    const auto own = FindInterface(station);
    std::vector<NetDevice*> hosts;
    for (auto node = NodeList::Begin(); own && own->GetNAddresses() > 0 && node != NodeList::End();
         ++node)
    {
        const Ipv4InterfaceAddress address = own->GetAddress(0);
        for (uint32_t i = 0; i < (*node)->GetNDevices(); ++i)
        {
            NetDevice* device = PeekPointer((*node)->GetDevice(i));
            const auto other =
                dynamic_cast<WifiNetDevice*>(device) != nullptr ? nullptr : FindInterface(device);
            if (other && device->NeedsArp() && other->GetNAddresses() > 0 &&
                address.GetMask().IsMatch(address.GetLocal(), other->GetAddress(0).GetLocal()))
            {
                hosts.push_back(device);
            }
        }
    }
    return hosts;
}

} // namespace

void
TwtExtendArpWait(NetDevice* device, Time interval)
{
    constexpr uint64_t packets = 500; // as many as a MAC queue holds by default
    if (const auto interface = FindInterface(device))
    {
        const Ptr<ArpCache> cache = interface->GetArpCache();
        UintegerValue pending;
        cache->GetAttribute("PendingQueueSize", pending);
        cache->SetAttribute("PendingQueueSize", UintegerValue(std::max(pending.Get(), packets)));
        // Between two sleepers, each frame waits on its way up and on its way down.
        cache->SetWaitReplyTimeout(Max(cache->GetWaitReplyTimeout(), interval * 5));
    }
}

void
TwtAddArpEntries(NetDevice* station, NetDevice* ap)
{
    for (NetDevice* peer : FindInterface(ap) ? std::vector{ap} : FindWiredHosts(station))
    {
        AddEntries(station, peer);
        AddEntries(peer, station);
    }
}

} // namespace ns3
