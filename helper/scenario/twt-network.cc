// SPDX-License-Identifier: GPL-2.0-only

#include "twt-network.h"

#include "../study/twt-air-episode.h"
#include "twt-network-devices.h"
#include "twt-network-flows.h"
#include "twt-planned-agreements.h"
#include "twt-stock-access.h"

#include "ns3/double.h"
#include "ns3/spectrum-channel.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/twt-error.h"
#include "ns3/twt-helper.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-utils.h"

namespace ns3
{

namespace
{

Ptr<StaWifiMac>
GetStaMac(Ptr<NetDevice> station)
{
    return StaticCast<StaWifiMac>(StaticCast<WifiNetDevice>(station)->GetMac());
}

} // namespace

TwtNetwork::Session::~Session()
{
    Simulator::Destroy();
}

TwtNetwork::TwtNetwork(const TwtScenario& scenario, const TwtObservers& observers)
    : m_scenario(scenario),
      m_start(TwtGetSettlingTime(scenario))
{
    m_scenario.shannon = false;
    const bool twt = scenario.access == TwtAccess::TWT;
    m_scenario.controlled = m_scenario.controlled || TwtAgentLink::IsWanted();
    if (TwtAgentLink::IsWanted() && !twt)
    {
        TwtRefuse("stock access has no schedule for an agent to set; set \"access\" to twt");
    }
    if (!twt)
    {
        m_scenario.allocator = ObjectFactory("ns3::TwtAdaptiveAllocator"); // has no blocks to fit
    }
    m_scenario.MakeProblem().CheckStations();
    m_scenario.stock.Check(m_scenario.radio);
    m_scenario.plansAgreements = TwtMayPlanAgreements(m_scenario);
    const auto rates = TwtStockRates::Make(m_scenario, m_start);
    const NetDeviceContainer devices = TwtMakeDevices(m_scenario, PeekPointer(rates));
    m_ap = devices.Get(0);
    for (uint32_t i = 1; i < devices.GetN(); ++i)
    {
        m_stations.Add(devices.Get(i));
    }
    if (twt)
    {
        InstallTwt(observers);
    }
    m_stockChannel = TwtPrepareStock(m_scenario, PeekPointer(rates), m_ap, m_stations, m_start);
    TwtObservers watching = observers;
    if (TwtAgentLink::IsWanted())
    {
        m_episode = std::make_unique<TwtAirEpisode>(m_manager, m_stations, m_scenario.stations);
        watching.packet = m_episode->CountPackets(observers.packet);
    }
    m_monitor = TwtInstallFlows(m_scenario, m_ap, m_stations, m_start, watching);
}

TwtNetwork::~TwtNetwork() = default;

void
TwtNetwork::InstallTwt(const TwtObservers& observers)
{
    const TwtRadio& radio = m_scenario.radio;
    TwtHelper twt;
    for (const TwtGroup& group :
         m_scenario.autoGroups ? std::vector<TwtGroup>() : m_scenario.groups)
    {
        group.restricted ? twt.AddRestrictedGroup(group.offset,
                                                  group.interval,
                                                  group.duration,
                                                  *group.restricted)
                         : twt.AddGroup(group.offset, group.interval, group.duration);
    }
    twt.SetProtection(m_scenario.protection);
    if (m_scenario.declareOnAir)
    {
        twt.DeclareFlowsOnAir();
    }
    if (m_scenario.declareNothing)
    {
        twt.DeclareNothing();
    }
    if (m_scenario.restrictedSupport > 0 || m_scenario.quietSupport > 0)
    {
        NetDeviceContainer others;
        for (uint32_t i = 0; i < m_stations.GetN(); ++i)
        {
            others.Add(m_scenario.IsStock(i) ? NetDeviceContainer(m_stations.Get(i))
                                             : NetDeviceContainer());
        }
        TwtHelper::SupportRestrictedTwt(others, m_scenario.restrictedSupport);
        TwtHelper::SupportQuiet(others, m_scenario.quietSupport);
    }
    twt.SetAttribute("StartTime", TimeValue(m_start));
    twt.SetAttribute("TriggerEarly", BooleanValue(false)); // nothing is sent before
    twt.SetAttribute("PrintNotes", BooleanValue(false));   // the results have them
    // A scenario's constant rate manager is only a placeholder under TWT, unless it has one MCS.
    twt.SetAttribute("ConstantRate", BooleanValue(radio.mcs.has_value()));
    twt.SetAttribute("Block", TimeValue(m_scenario.block));
    twt.SetAttribute("RuTones", UintegerValue(radio.ruTones));
    twt.SetAttribute("ControlRate", UintegerValue(radio.controlRate));
    twt.SetAttribute("MaxErrorRate", DoubleValue(radio.maxErrorRate));
    twt.SetAttribute("MinPower", DoubleValue(WToDbm(radio.minPower)));
    twt.SetAttribute("Allocator", ObjectFactoryValue(m_scenario.allocator));
    twt.SetAttribute("Grouping", ObjectFactoryValue(m_scenario.grouping));
    twt.SetAttribute("AutoGroups", BooleanValue(m_scenario.autoGroups && m_scenario.HasMembers()));
    ObjectFactory planner = m_scenario.planner;
    planner.Set("Individual", BooleanValue(m_scenario.plansAgreements));
    twt.SetAttribute("Planner",
                     ObjectFactoryValue(m_scenario.autoGroups ? planner : m_scenario.planner));
    twt.SetAttribute("EarlyEnd", BooleanValue(m_scenario.earlyEnd));
    twt.SetAttribute("MeasuredChannel", BooleanValue(m_scenario.measuredChannel));
    twt.SetAttribute("RayleighCoherence", TimeValue(m_scenario.coherence));
    twt.SetAttribute("RicianK", DoubleValue(m_scenario.fadingSpec.kFactor));
    twt.SetAttribute("Doppler", DoubleValue(m_scenario.fadingSpec.doppler));
    twt.SetAttribute("CoherenceBandwidth", DoubleValue(m_scenario.fadingSpec.coherenceBandwidth));

    uint32_t holdLimit = 0;
    for (const TwtStationProfile& station : m_scenario.stations)
    {
        holdLimit =
            std::max(holdLimit, station.HasFlow(TwtDirection::DOWNLINK) ? station.buffer : 0);
    }
    if (holdLimit > 0)
    {
        twt.SetAttribute("HoldLimit", UintegerValue(holdLimit));
    }
    m_manager = twt.Install(m_ap, m_stations, m_scenario.MakeProblem().stations);
    m_manager->SetFading(m_scenario.fading);
    m_manager->SetPowerLevels(radio.powerLevels);
    m_manager->AssignStreams(TwtScenario::FIRST_STREAM);
    for (const char* name : {"Allocation", "DownlinkAllocation"})
    {
        if (observers.allocation)
        {
            m_manager->TraceConnectWithoutContext(
                name,
                Callback<void, const TwtAllocationRecord&>(observers.allocation));
        }
    }
    m_manager->Prepare();
    SuggestAgreements();
}

void
TwtNetwork::SuggestAgreements() const
{
    // The order in which stations ask is random, and the offsets are to be those of the slotted
    // engine.
    TwtProblem problem = m_scenario.MakeProblem();
    problem.groups = m_manager->GetSchedule().groups;
    for (TwtGroup& group : problem.groups)
    {
        group.offset -= m_start;
    }
    const auto agreements = problem.PlaceAgreements();
    for (uint32_t i = 0; i < agreements.size(); ++i)
    {
        for (TwtAgreement agreement : agreements[i])
        {
            agreement.periods.offset += m_start;
            TwtHelper::GetStationManager(m_stations.Get(i))->RequestIndividual(agreement);
        }
    }
}

void
TwtNetwork::EnablePcap(const std::string& path)
{
    SpectrumWifiPhyHelper phy;
    phy.SetPcapDataLinkType(WifiPhyHelper::DLT_IEEE802_11_RADIO);
    phy.EnablePcap(path, m_ap, true, true);
}

std::optional<uint32_t>
TwtNetwork::FindUnjoinedStation() const
{
    for (uint32_t i = 0; i < m_stations.GetN(); ++i)
    {
        // A group whose next start is too far off for a frame to name takes its members later.
        const auto isDue = [this, i] {
            return !m_scenario.stations[i].JoinsGroup() ||
                   TwtGetNamingTime(
                       m_manager->GetSchedule().groups[m_manager->GetPlan().partition[i]],
                       Time())
                       .IsZero();
        };
        if (!GetStaMac(m_stations.Get(i))->IsAssociated() ||
            (!m_scenario.IsStock(i) && !m_manager->IsMember(i) && isDue()))
        {
            return i;
        }
    }
    return std::nullopt;
}

TwtResults
TwtNetwork::Run()
{
    // Scheduled first, so that whatever else is due at those instants comes after.
    std::optional<uint32_t> unjoined;
    Simulator::Schedule(m_start, [this, &unjoined] {
        if (unjoined = FindUnjoinedStation(); unjoined)
        {
            Simulator::Stop();
        }
    });
    Simulator::Stop(m_start + m_scenario.duration);
    if (m_episode)
    {
        m_episode->Start(*m_monitor, m_start);
    }
    Simulator::Run();
    if (unjoined)
    {
        TwtRefuse("station ",
                  *unjoined + 1,
                  " had not joined after ",
                  TwtFormat(m_start),
                  ", so it cannot hear the AP or be heard; lower the channel's loss or raise ",
                  m_scenario.IsStock(*unjoined) && m_scenario.stock.txPower
                      ? "the stock stations' txPower"
                      : "the maximum power");
    }
    if (Simulator::Now() < m_start + m_scenario.duration)
    {
        throw std::runtime_error("the run was stopped early, so it has no results");
    }
    auto stats = m_monitor->Finish();
    for (std::size_t i = 0; i < stats.size(); ++i)
    {
        stats[i].sources = m_scenario.stations[i].GetFlows(); // also of those over TCP
    }
    if (m_episode)
    {
        m_episode->Finish();
    }

    const TwtAirSchedule schedule = m_manager ? m_manager->GetSchedule() : TwtAirSchedule();
    TwtResults results{m_start, m_scenario.duration, schedule.groups, {}, schedule.notes};
    if (m_manager && m_scenario.measuredChannel && m_scenario.Fades())
    {
        // The plan's shares of timely packets are then only upper bounds, and the audit has the
        // true ones.
        for (const std::string& note : m_manager->GetPlan().notes)
        {
            results.notes.erase(std::remove(results.notes.begin(), results.notes.end(), note),
                                results.notes.end());
        }
    }
    results.protection = m_manager ? m_manager->GetProtectionStats() : TwtProtectionStats();
    auto audited = stats;
    for (const auto& more : {m_scenario.ListNotes(), TwtAuditWire(m_scenario, audited)})
    {
        results.notes.insert(results.notes.end(), more.begin(), more.end());
    }
    for (std::size_t i = 0; i < schedule.groups.size(); ++i)
    {
        if (const Time time = TwtGetNamingTime(schedule.groups[i], Time()); time > m_start)
        {
            results.notes.push_back(TwtJoin("no frame can name a start of group ",
                                            i + 1,
                                            " until ",
                                            TwtFormat(time),
                                            ", so its members use EDCA until then"));
        }
    }
    for (const std::string& note :
         m_manager ? m_manager->Audit(audited, m_start) : m_scenario.Audit(audited, {}))
    {
        results.notes.push_back(note);
    }
    for (uint32_t i = 0; i < m_stations.GetN(); ++i)
    {
        const auto mac = GetStaMac(m_stations.Get(i));
        const uint16_t aid = mac->IsAssociated() ? mac->GetAssociationId() : 0;
        const uint32_t group = m_manager ? m_manager->GetPlan().partition[i] : 0;
        TwtStationResult& station =
            results.stations.emplace_back(TwtStationResult{m_scenario.stations[i],
                                                           group,
                                                           std::move(stats[i]),
                                                           TwtJoin(mac->GetAddress()),
                                                           aid});
        // Under its own schedule, a station that has lost its AP is still listed in its group.
        if (const auto manager = mac->GetObject<TwtStationManager>();
            manager &&
            (m_scenario.controlled || m_scenario.plansAgreements || !station.profile.JoinsGroup()))
        {
            station.SetAgreements(manager->GetAgreements(), group);
        }
    }
    return results;
}

} // namespace ns3
