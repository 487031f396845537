// SPDX-License-Identifier: GPL-2.0-only

#include "twt-helper.h"

#include "../model/compat/twt-multi-link.h"
#include "../model/mac/ap/twt-ap-wifi-mac.h"
#include "../model/mac/common/twt-device-setup.h"
#include "../model/mac/sta/twt-sta-frame-exchange-manager.h"
#include "../model/planning/twt-plan-kind.h"
#include "twt-arp.h"

#include "ns3/string.h"
#include "ns3/twt-adaptive-allocator.h"
#include "ns3/twt-device-model.h"
#include "ns3/twt-error.h"
#include "ns3/twt-schedule-planner.h"
#include "ns3/twt-unknown-traffic.h"
#include "ns3/twt-uplink-channel.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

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

Ptr<TwtStationManager>
Attach(const ObjectFactory& factory,
       Ptr<WifiMac> mac,
       std::optional<uint32_t> buffer,
       std::optional<uint16_t> listenInterval = std::nullopt)
{
    const auto manager = factory.Create<TwtStationManager>();
    if (listenInterval &&
        !manager->SetAttributeFailSafe("ListenInterval", UintegerValue(*listenInterval)))
    {
        TwtRefuse("the station ",
                  mac->GetAddress(),
                  " has a listen interval of 0; give at least 1");
    }
    if (buffer && !manager->SetAttributeFailSafe("BufferSize", UintegerValue(*buffer)))
    {
        TwtRefuse("the station ",
                  mac->GetAddress(),
                  " has a buffer of ",
                  *buffer,
                  " packets; give 1 to 1000000");
    }
    manager->Attach(mac);
    return manager;
}

/// The frame exchange managers of a share of some stations, to the nearest whole number.
std::vector<Ptr<TwtStaFrameExchangeManager>>
Choose(const NetDeviceContainer& stations, double share)
{
    if (!(share >= 0 && share <= 1))
    {
        TwtRefuse("the share of stations that support restricted TWT is ", share, "; give 0 to 1");
    }
    std::vector<Ptr<TwtStaFrameExchangeManager>> chosen;
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        const auto mac = GetMac(stations.Get(i));
        const auto feManager =
            DynamicCast<TwtStaFrameExchangeManager>(twtcompat::ListFeManagers(mac).front());
        if (!feManager)
        {
            TwtRefuse(
                "the device ",
                mac->GetAddress(),
                " cannot heed restricted periods; make it an ns3::StaWifiMac with TwtMacHelper");
        }
        if (std::lround(share * (i + 1)) > std::lround(share * i))
        {
            for (const auto& link : twtcompat::ListFeManagers(mac))
            {
                chosen.push_back(StaticCast<TwtStaFrameExchangeManager>(link));
            }
        }
    }
    return chosen;
}

void
DeclareFlows(Ptr<TwtStationManager> manager, Ptr<WifiMac> mac, TwtStationProfile profile)
{
    profile.traffic = profile.traffic ? profile.traffic : TwtGuessTraffic(mac);
    auto flows = profile.GetFlows();
    flows.erase(std::remove_if(flows.begin(),
                               flows.end(),
                               [](const Ptr<TwtTraffic>& flow) {
                                   TwtTrafficCursor cursor;
                                   return TwtUnknownTraffic::Is(flow) ||
                                          (flow->GetBacklog() == 0 && !flow->Next(cursor));
                               }),
                flows.end());
    manager->DeclareFlows(flows);
}

/// Adapts ARP to an agreement that a station has just made, at the station and at its AP.
void
AdaptArp(NetDevice* station, bool staticArp, uint8_t /* id */, const TwtGroup& periods)
{
    const Ptr<WifiMac> mac = GetMac(station);
    const auto links = twtcompat::ListFeManagers(mac);
    for (const auto& other : TwtListMacs(mac))
    {
        if (std::any_of(links.begin(), links.end(), [&other](const auto& link) {
                return twtcompat::HasAddress(*other->GetDevice()->GetPhy(), link->GetBssid());
            }))
        {
            TwtExtendArpWait(station, periods.interval);
            // An AP that knows its sleepers asks only for others, and should soon repeat a lost
            // request.
            TwtExtendArpWait(PeekPointer(other->GetDevice()),
                             staticArp ? Time() : periods.interval);
            if (staticArp)
            {
                TwtAddArpEntries(station, PeekPointer(other->GetDevice()));
            }
        }
    }
}

/// The groups of the APs that an AP can hear, and that have their schedules already.
std::vector<TwtGroup>
ListNeighbourGroups(Ptr<WifiMac> ap)
{
    std::vector<TwtGroup> groups;
    for (const auto& mac : TwtListMacs(ap))
    {
        const auto other = mac->GetObject<TwtSchedulerManager>();
        for (TwtGroup group :
             other && other->IsPrepared() ? other->GetSchedule().groups : std::vector<TwtGroup>())
        {
            const Ptr<WifiPhy> phy = mac->GetWifiPhy(group.link);
            for (group.link = 0; group.link < ap->GetNLinks(); ++group.link)
            {
                if (TwtUplinkChannel::Hears(ap->GetWifiPhy(group.link), phy))
                {
                    groups.push_back(group);
                }
            }
        }
    }
    return groups;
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
TwtHelper::AddGroup(const TwtGroup& group)
{
    m_groups.push_back(group);
}

void
TwtHelper::AddRestrictedGroup(Time offset, Time interval, Time duration, TwtTidBitmaps tids)
{
    m_groups.push_back({offset, interval, duration, tids});
}

void
TwtHelper::SetProtection(const TwtProtection& protection)
{
    protection.Check();
    m_protection = protection;
}

void
TwtHelper::SupportRestrictedTwt(const NetDeviceContainer& stations, double share)
{
    for (const auto& feManager : Choose(stations, share))
    {
        feManager->SupportRestrictedTwt();
    }
}

void
TwtHelper::SupportQuiet(const NetDeviceContainer& stations, double share)
{
    for (const auto& feManager : Choose(stations, share))
    {
        feManager->SupportQuiet();
    }
}

void
TwtHelper::DeclareFlowsOnAir()
{
    m_declareOnAir = true;
    m_declareNothing = false;
}

void
TwtHelper::DeclareNothing()
{
    m_declareOnAir = false;
    m_declareNothing = true;
}

ObjectFactory
TwtHelper::MakeStationFactory(const TwtSchedulerManager& scheduler,
                              const TwtStationProfile& profile) const
{
    ObjectFactory factory = m_station;
    const auto setUnlessChosen = [&](const std::string& name, const AttributeValue& value) {
        TypeId::AttributeInformation attribute;
        TwtStationManager::GetTypeId().LookupAttributeByName(name, &attribute);
        if (m_stationAttributes.count(name) == 0 &&
            attribute.initialValue == attribute.originalInitialValue)
        {
            factory.Set(name, value);
        }
    };
    if (profile.latency && !profile.latency->IsStrictlyPositive())
    {
        TwtRefuse("a station has a latency of ",
                  TwtFormat(*profile.latency),
                  "; give a positive one");
    }
    if (profile.latency)
    {
        factory.Set("Latency", TimeValue(*profile.latency));
    }
    if (m_declareNothing)
    {
        factory.Set("ReadDeadlines", BooleanValue(false));
    }
    BooleanValue plans;
    ObjectFactoryValue policy;
    ObjectFactoryValue allocator;
    scheduler.GetAttribute("AutoGroups", plans);
    scheduler.GetAttribute("Policy", policy);
    scheduler.GetAttribute("Allocator", allocator);
    ObjectFactoryValue planner;
    BooleanValue individual(true);
    scheduler.GetAttribute("Planner", planner);
    if (planner.Get().GetTypeId() == TwtSchedulePlanner::GetTypeId())
    {
        planner.Get().Create()->GetAttribute("Individual", individual);
    }
    const bool bursts = allocator.Get().GetTypeId() == TwtAdaptiveAllocator::GetTypeId() &&
                        TwtServiceMode(*allocator.Get().Create<TwtAllocator>()).TurnsBurstsDown();
    // The AP cannot foresee flows that will be declared on the air, for which it would keep groups.
    const bool declares = m_declareOnAir && !bursts && !profile.latency;
    if ((plans || policy.Get().GetTypeId().GetName() == "ns3::TwtPlanningPolicy") && individual &&
        !declares && profile.agreements.empty())
    {
        setUnlessChosen("Policy", StringValue("ns3::TwtLearningPolicy"));
        setUnlessChosen("DropBursts", BooleanValue(TwtDropsBursts(allocator.Get())));
    }
    return factory;
}

void
TwtHelper::StaggerPeriods()
{
    SetAttribute("Stagger", BooleanValue(true));
}

void
TwtHelper::SetCoordination(TwtCoordination coordination)
{
    m_coordination = coordination;
}

void
TwtHelper::SetDevice(const TwtDeviceProfile& device)
{
    device.Check();
    m_device = device;
}

void
TwtHelper::SetStaticArp(bool enabled)
{
    m_staticArp = enabled;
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
    m_stationAttributes.insert(name);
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
    manager->SetProtection(m_protection);
    if (m_coordination)
    {
        manager->SetCoordination(*m_coordination);
    }
    manager->SetNeighbours([mac = GetMac(ap)] { return ListNeighbourGroups(mac); });
    for (const TwtGroup& group : m_groups)
    {
        manager->AddGroup(group);
    }
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        Add(ap, stations.Get(i), profiles[i]);
    }
    return manager;
}

Ptr<TwtStationManager>
TwtHelper::Add(Ptr<NetDevice> ap, Ptr<NetDevice> station, const TwtStationProfile& profile) const
{
    const auto scheduler = GetMac(ap)->GetObject<TwtSchedulerManager>();
    if (!scheduler)
    {
        TwtRefuse("the AP ",
                  GetMac(ap)->GetAddress(),
                  " has no TWT to add a station to; call Install first");
    }
    const auto mac = GetMac(station);
    TwtStationProfile known = profile;
    known.device = profile.device ? profile.device : m_device;
    if (profile.twt && (m_declareOnAir || m_declareNothing))
    {
        known.traffic = CreateObject<TwtUnknownTraffic>();
        known.moreTraffic.clear();
    }
    scheduler->CheckNewStation(mac, known); // before anything is changed
    if (!profile.twt)
    {
        scheduler->AddStation(mac, known);
        return nullptr;
    }
    // A station that may roam is declared to each of its APs.
    const auto earlier = mac->GetObject<TwtStationManager>();
    const auto manager = earlier ? earlier
                                 : Attach(MakeStationFactory(*scheduler, profile),
                                          mac,
                                          profile.buffer,
                                          profile.listenInterval);
    UintegerValue beacons;
    manager->GetAttribute("ListenInterval", beacons);
    if (!earlier && known.GetDevice().GetTwtListenInterval(beacons.Get()) == 1)
    {
        manager->SetAttribute("ListenInterval",
                              UintegerValue(TwtApWifiMac::GetListenInterval(GetMac(ap), 1)));
    }
    Connect(station, profile);
    scheduler->AddStation(mac, known);
    TimeValue start;
    scheduler->GetAttribute("StartTime", start);
    for (std::size_t flow = 0; flow < profile.agreements.size(); ++flow)
    {
        const auto& [interval, duration, trigger, announced, offset, link] =
            profile.agreements[flow];
        manager->RequestIndividual(
            {{offset ? start.Get() + *offset : Time(), interval, duration, std::nullopt, link},
             true,
             static_cast<uint8_t>(flow),
             trigger,
             announced},
            offset ? TwtSetupCommand::SUGGEST : TwtSetupCommand::REQUEST);
    }
    return manager;
}

void
TwtHelper::InstallStations(const NetDeviceContainer& stations) const
{
    const auto settings = m_manager.Create<TwtSchedulerManager>(); // that its APs are taken to have
    const ObjectFactory factory = MakeStationFactory(*settings, {});
    settings->Dispose();
    for (auto station = stations.Begin(); station != stations.End(); ++station)
    {
        const auto mac = GetMac(*station);
        if (mac->GetObject<TwtStationManager>())
        {
            TwtRefuse("the station ",
                      mac->GetAddress(),
                      " has TWT already; install TWT on it once");
        }
        Attach(factory, mac, std::nullopt);
        Connect(*station, {});
        if (m_device)
        {
            TwtInstallDevice(mac, *m_device);
        }
    }
}

void
TwtHelper::Connect(Ptr<NetDevice> station, const TwtStationProfile& profile) const
{
    const auto manager = GetStationManager(station);
    manager->TraceConnectWithoutContext(
        "Joined",
        MakeBoundCallback(&AdaptArp, PeekPointer(station), m_staticArp));
    if (m_declareOnAir)
    {
        // By then the script has installed its applications.
        Simulator::ScheduleNow(&DeclareFlows, manager, GetMac(station), profile);
    }
}

Ptr<TwtStationManager>
TwtHelper::GetStationManager(Ptr<NetDevice> station)
{
    const auto wifi = DynamicCast<WifiNetDevice>(station);
    return wifi ? wifi->GetMac()->GetObject<TwtStationManager>() : nullptr;
}

void
TwtHelper::EnableLogComponents(LogLevel level)
{
    for (const auto& [name, component] : *LogComponent::GetComponentList())
    {
        if (name.rfind("Twt", 0) == 0)
        {
            component->Enable(static_cast<LogLevel>(level | LOG_PREFIX_TIME | LOG_PREFIX_NODE));
        }
    }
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
    // The radios come last, so that giving one a power error changes no manager's streams.
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        const auto wifi = DynamicCast<WifiNetDevice>(*device);
        for (const auto& phy :
             wifi ? twtcompat::ListPhys(wifi->GetMac()) : std::vector<Ptr<WifiPhy>>())
        {
            if (const auto model = phy->GetObject<TwtDeviceModel>())
            {
                used += model->AssignStreams(stream + used);
            }
        }
    }
    return used;
}

} // namespace ns3
