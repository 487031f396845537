// SPDX-License-Identifier: GPL-2.0-only

#include "twt-helper.h"

#include "../model/mac/twt-device-setup.h"

#include "ns3/arp-cache.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/node.h"
#include "ns3/twt-error.h"
#include "ns3/twt-station-manager.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"

namespace ns3
{

namespace
{

Ptr<WifiMac>
GetMac(Ptr<NetDevice> device)
{
    const auto wifi = DynamicCast<WifiNetDevice>(device);
    if (!wifi)
    {
        TwtRefuse(
            "TWT was given a device that is not Wi-Fi; pass the devices from WifiHelper::Install");
    }
    TwtCheckDevice(wifi->GetMac());
    return wifi->GetMac();
}

Ptr<Ipv4Interface>
FindInterface(NetDevice* device)
{
    const auto ip = device->GetNode()->GetObject<Ipv4L3Protocol>();
    const int32_t index = ip ? ip->GetInterfaceForDevice(device) : -1;
    return index < 0 ? nullptr : ip->GetInterface(index);
}

void
TeachAddress(NetDevice* learner, NetDevice* peer)
{
    const auto own = FindInterface(learner);
    const auto other = FindInterface(peer);
    for (uint32_t i = 0; own && other && i < other->GetNAddresses(); ++i)
    {
        const Ipv4Address address = other->GetAddress(i).GetLocal();
        // An entry may be there already, and dead if a request went unanswered.
        ArpCache::Entry* entry = own->GetArpCache()->Lookup(address);
        entry = entry != nullptr ? entry : own->GetArpCache()->Add(address);
        entry->SetMacAddress(peer->GetAddress());
        entry->MarkPermanent();
    }
}

/// An ARP reply would find the station asleep. Association clears the cache, so this comes after.
void
SpareArp(NetDevice* station, NetDevice* ap, uint8_t /* id */, const TwtGroup& /* group */)
{
    TeachAddress(station, ap);
    TeachAddress(ap, station);
}

} // namespace

TwtHelper::TwtHelper()
    : m_manager("ns3::TwtSchedulerManager"),
      m_station("ns3::TwtStationManager")
{
}

void
TwtHelper::AddGroup(Time offset, Time interval, Time duration)
{
    m_groups.push_back({offset, interval, duration});
}

void
TwtHelper::SetAttribute(const std::string& name, const AttributeValue& value)
{
    m_manager.Set(name, value);
}

void
TwtHelper::SetStationAttribute(const std::string& name, const AttributeValue& value)
{
    m_station.Set(name, value);
}

Ptr<TwtSchedulerManager>
TwtHelper::Install(Ptr<NetDevice> ap,
                   const NetDeviceContainer& stations,
                   const TwtStationProfile& profile) const
{
    return Install(ap, stations, std::vector(stations.GetN(), profile));
}

Ptr<TwtSchedulerManager>
TwtHelper::Install(Ptr<NetDevice> ap,
                   const NetDeviceContainer& stations,
                   const std::vector<TwtStationProfile>& profiles) const
{
    if (profiles.size() != stations.GetN())
    {
        TwtRefuse("there are ",
                  profiles.size(),
                  " profiles for ",
                  stations.GetN(),
                  " stations; give one for each");
    }
    const auto manager = m_manager.Create<TwtSchedulerManager>();
    manager->Attach(GetMac(ap));
    for (const TwtGroup& group : m_groups)
    {
        manager->AddGroup(group);
    }
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        const auto mac = GetMac(stations.Get(i));
        const auto station = m_station.Create<TwtStationManager>();
        if (!station->SetAttributeFailSafe("BufferSize", UintegerValue(profiles[i].buffer)))
        {
            TwtRefuse("station ",
                      i + 1,
                      " has a buffer of ",
                      profiles[i].buffer,
                      " packets; give 1 to 1000000");
        }
        station->Attach(mac);
        station->TraceConnectWithoutContext(
            "Joined",
            MakeBoundCallback(&SpareArp, PeekPointer(stations.Get(i)), PeekPointer(ap)));
        manager->AddStation(mac, profiles[i]);
    }
    return manager;
}

int64_t
TwtHelper::AssignStreams(const NetDeviceContainer& devices, int64_t stream)
{
    int64_t used = 0;
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        const auto wifi = DynamicCast<WifiNetDevice>(*device);
        if (const auto manager = wifi ? wifi->GetMac()->GetObject<TwtSchedulerManager>() : nullptr)
        {
            used += manager->AssignStreams(stream + used);
        }
    }
    return used;
}

} // namespace ns3
