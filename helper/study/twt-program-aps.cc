// SPDX-License-Identifier: GPL-2.0-only

#include "twt-program-aps.h"

#include "../../model/compat/twt-multi-link.h"

#include "ns3/frame-exchange-manager.h"
#include "ns3/he-configuration.h"
#include "ns3/mobility-model.h"
#include "ns3/names.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/twt-tgax-loss-model.h"
#include "ns3/twt-uplink-channel.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

namespace ns3
{

namespace
{

void
WatchGrants(const std::vector<Ptr<TwtSchedulerManager>>& managers,
            std::size_t ap,
            const NetDeviceContainer& stations,
            Time start,
            const TwtAllocationObserver& observer)
{
    const Time origin = managers[ap]->Observe().startTime; // as it is rounded for the air
    const auto numbers = std::make_shared<std::vector<uint32_t>>();
    std::vector<TwtSchedulerManager*> all;
    all.reserve(managers.size());
    for (const auto& manager : managers)
    {
        all.push_back(PeekPointer(manager));
    }
    const auto pass = [=,
                       &stations,
                       manager = PeekPointer(managers[ap]),
                       shiftNs = (origin - start).GetNanoSeconds()](TwtAllocationRecord record) {
        while (numbers->size() <= record.station)
        {
            const Address address = manager->GetStationStatus().at(numbers->size()).address;
            numbers->push_back(
                std::find_if(stations.Begin(),
                             stations.End(),
                             [&](const auto& one) { return one->GetAddress() == address; }) -
                stations.Begin());
        }
        record.station = (*numbers)[record.station];
        record.timeNs += shiftNs;
        if (all.size() > 1)
        {
            // An individual agreement counts as a group of its station's, after all true ones.
            const bool own = record.group >= manager->GetSchedule().groups.size();
            record.group = own ? record.station : record.group;
            for (std::size_t i = 0; i < (own ? all.size() : ap); ++i)
            {
                record.group += all[i]->GetSchedule().groups.size();
            }
        }
        if (record.timeNs >= 0 && record.station < stations.GetN())
        {
            observer(record);
        }
    };
    for (const char* name : {"Allocation", "DownlinkAllocation"})
    {
        managers[ap]->TraceConnectWithoutContext(name,
                                                 Callback<void, const TwtAllocationRecord&>(pass));
    }
}

std::vector<Ptr<WifiNetDevice>>
FindAps()
{
    std::vector<Ptr<WifiNetDevice>> aps;
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        for (uint32_t i = 0; i < (*node)->GetNDevices(); ++i)
        {
            if (const auto wifi = DynamicCast<WifiNetDevice>((*node)->GetDevice(i));
                wifi && wifi->GetMac()->GetTypeOfStation() == AP)
            {
                aps.push_back(wifi);
            }
        }
    }
    return aps;
}

std::optional<TwtPoint>
FindPosition(Ptr<NetDevice> device)
{
    const auto mobility = device->GetNode()->GetObject<MobilityModel>();
    return mobility ? std::optional(TwtPoint{mobility->GetPosition().x, mobility->GetPosition().y})
                    : std::nullopt;
}

std::vector<TwtWall>
FindWalls(Ptr<WifiNetDevice> ap)
{
    for (auto model = TwtUplinkChannel::GetLossModel(ap->GetPhy()); model; model = model->GetNext())
    {
        if (const auto tgax = DynamicCast<TwtTgaxPropagationLossModel>(model))
        {
            return tgax->GetFloorPlan().GetWalls();
        }
    }
    return {};
}

TwtApResult
DescribeDevice(Ptr<WifiNetDevice> device)
{
    const Ptr<WifiPhy> phy = device->GetPhy();
    TwtApResult ap;
    ap.name = Names::FindName(device->GetNode());
    ap.ssid = device->GetMac()->GetSsid().PeekString();
    ap.mac = TwtJoin(device->GetMac()->GetAddress());
    ap.position = FindPosition(device);
    ap.frequency = 1e6 * phy->GetFrequency();
    ap.width = static_cast<uint16_t>(phy->GetChannelWidth());
    // Channel numbers lie 5 MHz apart.
    const int lowest = phy->GetChannelNumber() - (std::max<int>(ap.width / 20, 1) - 1) * 2;
    ap.channel =
        lowest + (ap.width < 40 ? 0 : 4 * phy->GetOperatingChannel().GetPrimaryChannelIndex(20));
    if (const auto he = device->GetHeConfiguration())
    {
        UintegerValue color;
        he->GetAttribute("BssColor", color);
        ap.color = color.Get();
    }
    ap.access = "stock";
    if (const auto manager = device->GetMac()->GetObject<TwtSchedulerManager>())
    {
        ap.access = "twt";
        ap.groups = manager->GetSchedule().groups.size();
        ap.protection = manager->GetProtectionStats();
        ap.notes = manager->Audit();
    }
    return ap;
}

/// The AP that a station was with last, unless there is just one.
std::optional<uint32_t>
FindApOf(Ptr<NetDevice> station, const std::vector<Ptr<WifiNetDevice>>& aps)
{
    const Ptr<WifiMac> mac = StaticCast<WifiNetDevice>(station)->GetMac();
    for (uint32_t i = 0; i < aps.size() && mac->GetTypeOfStation() == STA; ++i)
    {
        const Ptr<WifiMac> ap = aps[i]->GetMac();
        bool own = aps.size() == 1;
        for (uint8_t link = 0; link < ap->GetNLinks(); ++link)
        {
            own = own || ap->GetBssid(link) == twtcompat::ListFeManagers(mac).front()->GetBssid();
        }
        if (own)
        {
            return i;
        }
    }
    return std::nullopt;
}

} // namespace

void
TwtWatchAllocations(const std::vector<Ptr<TwtSchedulerManager>>& managers,
                    const NetDeviceContainer& stations,
                    Time start,
                    const TwtAllocationObserver& observer)
{
    for (std::size_t ap = 0; observer && ap < managers.size(); ++ap)
    {
        WatchGrants(managers, ap, stations, start, observer);
    }
}

void
TwtAddProgramAps(const NetDeviceContainer& stations, TwtResults& results)
{
    const auto devices = FindAps();
    std::vector<TwtApResult> aps;
    for (const auto& device : devices)
    {
        const TwtApResult ap = DescribeDevice(device);
        if (const auto manager = device->GetMac()->GetObject<TwtSchedulerManager>())
        {
            const auto& groups = manager->GetSchedule().groups;
            results.groups.insert(results.groups.end(), groups.begin(), groups.end());
        }
        for (const std::string& note : ap.notes)
        {
            results.notes.push_back(
                devices.size() > 1 ? TwtDescribeAp(aps.size(), ap.name) + ": " + note : note);
        }
        aps.push_back(ap);
    }
    results.protection = TwtMergeProtection(aps);
    results.walls = devices.empty() ? std::vector<TwtWall>() : FindWalls(devices.front());
    if (aps.size() > 1 || !results.walls.empty())
    {
        results.aps = aps;
    }
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        results.stations[i].ap = FindApOf(stations.Get(i), devices);
        results.stations[i].position =
            results.aps.empty() ? std::nullopt : FindPosition(stations.Get(i));
    }
}

} // namespace ns3
