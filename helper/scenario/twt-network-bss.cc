// SPDX-License-Identifier: GPL-2.0-only

#include "twt-network-bss.h"

#include "../../model/compat/twt-compat.h"
#include "../../model/compat/twt-multi-link.h"
#include "../stats/twt-battery-notes.h"
#include "twt-network-channel.h"
#include "twt-network-devices.h"
#include "twt-network-links.h"
#include "twt-planned-agreements.h"
#include "twt-stock-access.h"

#include "ns3/double.h"
#include "ns3/qos-txop.h"
#include "ns3/spectrum-channel.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/twt-error.h"
#include "ns3/twt-helper.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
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

void
TwtNetworkBss::Prepare(TwtScenario& scenario)
{
    scenario.shannon = false;
    if (scenario.access != TwtAccess::TWT)
    {
        scenario.allocator = ObjectFactory("ns3::TwtAdaptiveAllocator"); // has no blocks to fit
    }
    TwtCheckLinks(scenario);
    scenario.MakeProblem().CheckStations();
    scenario.stock.Check(scenario.radio);
    scenario.plansAgreements = TwtMayPlanAgreements(scenario);
}

TwtNetworkBss::TwtNetworkBss(const std::vector<TwtScenario>& bsss,
                             std::size_t index,
                             const NodeContainer& nodes,
                             const TwtBandChannels& channels,
                             Time start)
    : m_scenario(bsss[index]),
      m_alone(bsss.size() == 1),
      m_neighbours(TwtListNeighbours(bsss, index)),
      m_start(start)
{
    std::vector<Ptr<TwtStockRates>> rates;
    for (const TwtScenario& link : TwtListLinks(m_scenario))
    {
        rates.push_back(TwtStockRates::Make(link, m_start));
    }
    const NetDeviceContainer devices = TwtMakeDevices(m_scenario, rates, nodes, channels);
    m_ap = devices.Get(0);
    for (uint32_t i = 1; i < devices.GetN(); ++i)
    {
        m_stations.Add(devices.Get(i));
    }
    if (m_scenario.access == TwtAccess::TWT)
    {
        InstallTwt();
    }
    if (!m_alone)
    {
        PrepareForNeighbours();
    }
    uint32_t contenders = 0;
    for (std::size_t neighbour : m_neighbours)
    {
        for (uint32_t i = 0; i < bsss[neighbour].stations.size(); ++i)
        {
            contenders += bsss[neighbour].IsStock(i) ? 1 : 0;
        }
    }
    m_stockChannel = TwtPrepareStock(m_scenario,
                                     PeekPointer(rates.front()),
                                     m_ap,
                                     m_stations,
                                     m_start,
                                     contenders);
}

Ptr<NetDevice>
TwtNetworkBss::GetAp() const
{
    return m_ap;
}

const NetDeviceContainer&
TwtNetworkBss::GetStations() const
{
    return m_stations;
}

Ptr<TwtSchedulerManager>
TwtNetworkBss::GetManager() const
{
    return m_manager;
}

void
TwtNetworkBss::PrepareForNeighbours() const
{
    // A neighbour's frame easily delays an ADDBA Response beyond ns-3's own timeout. The data then
    // goes without Block Ack, and the recipient holds all later frames while it waits for that one.
    const Time patience = MilliSeconds(200);
    NetDeviceContainer stock = m_manager ? NetDeviceContainer() : NetDeviceContainer(m_ap);
    for (uint32_t i = 0; i < m_stations.GetN(); ++i)
    {
        stock.Add(m_scenario.IsStock(i) ? NetDeviceContainer(m_stations.Get(i))
                                        : NetDeviceContainer());
    }
    for (auto each = stock.Begin(); each != stock.End(); ++each)
    {
        const auto device = StaticCast<WifiNetDevice>(*each);
        for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
        {
            device->GetMac()->GetQosTxop(ac)->SetAddBaResponseTimeout(patience);
        }
        // Under TWT these have been done already.
        for (const auto& phy : m_manager ? std::vector<Ptr<WifiPhy>>() : device->GetPhys())
        {
            twtcompat::PrepareForMuPpdus(phy);
            if (*each == m_ap)
            {
                twtcompat::GuardTbReception(phy);
            }
        }
    }
}

void
TwtNetworkBss::InstallTwt()
{
    const TwtRadio& radio = m_scenario.radio;
    TwtHelper twt;
    for (const TwtGroup& group :
         m_scenario.autoGroups ? std::vector<TwtGroup>() : m_scenario.groups)
    {
        twt.AddGroup(group);
    }
    if (!m_alone)
    {
        twt.SetCoordination(m_scenario.ap.coordination);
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
    m_manager->AssignStreams(m_scenario.firstStream);
    m_manager->Prepare();
    SuggestAgreements();
}

void
TwtNetworkBss::SuggestAgreements() const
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

std::optional<uint32_t>
TwtNetworkBss::FindUnjoinedStation() const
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

std::string
TwtNetworkBss::FindObjection() const
{
    const auto unjoined = FindUnjoinedStation();
    return !unjoined
               ? ""
               : TwtJoin(
                     "station ",
                     m_scenario.GetNumber(*unjoined),
                     " had not joined after ",
                     TwtFormat(m_start),
                     ", so it cannot hear the AP or be heard; lower the channel's loss or raise ",
                     m_scenario.IsStock(*unjoined) && m_scenario.stock.txPower
                         ? "the stock stations' txPower"
                         : "the maximum power",
                     m_neighbours.empty() ? "" : ", or move the neighbours to other channels");
}

std::optional<std::string>
TwtNetworkBss::NoteNeighbours(const TwtFlowStats& total) const
{
    constexpr double notedShare = 0.05; // as in the audits
    const uint64_t ended = total.generated - total.Get(TwtOutcome::QUEUED);
    const uint64_t missed = ended - total.Get(TwtOutcome::TIMELY);
    if (m_neighbours.empty() ||
        static_cast<double>(missed) <= notedShare * static_cast<double>(ended))
    {
        return std::nullopt;
    }
    std::string others;
    for (std::size_t neighbour : m_neighbours)
    {
        others += TwtJoin(others.empty() ? "" : ", ", neighbour + 1);
    }
    return TwtJoin(missed,
                   " of the AP's ",
                   ended,
                   " packets were not timely, and it shares its channel with AP",
                   m_neighbours.size() > 1 ? "s " : " ",
                   others,
                   ", whose interference neither its choice of rates nor its other notes take into "
                   "account; give it a channel of its own to see how much that costs");
}

std::vector<std::string>
TwtNetworkBss::ListNotes(const TwtAirSchedule& schedule,
                         const std::vector<TwtStationStats>& stats) const
{
    std::vector<std::string> notes = schedule.notes;
    if (m_manager && m_scenario.measuredChannel && m_scenario.Fades())
    {
        // The plan's shares of timely packets are then only upper bounds, and the audit has the
        // true ones.
        for (const std::string& note : m_manager->GetPlan().notes)
        {
            notes.erase(std::remove(notes.begin(), notes.end(), note), notes.end());
        }
    }
    const auto& stations = m_scenario.stations;
    if (m_manager && !m_neighbours.empty() &&
        std::any_of(stations.begin(), stations.end(), [](const TwtStationProfile& station) {
            const auto flows = station.GetFlows();
            return station.JoinsGroup() &&
                   std::any_of(flows.begin(), flows.end(), [](const auto& flow) {
                       return flow->GetBacklog() > 0;
                   });
        }))
    {
        notes.emplace_back(
            "the AP serves a flow that takes all the airtime it can get, and contends for it at "
            "voice priority (AC_VO), so the AP may leave its neighbours far less than their share; "
            "give it groups that leave time free, or a channel of its own");
    }
    auto audited = stats;
    for (const auto& more : {m_scenario.ListNotes(), TwtAuditWire(m_scenario, audited)})
    {
        notes.insert(notes.end(), more.begin(), more.end());
    }
    for (std::size_t i = 0; i < schedule.groups.size(); ++i)
    {
        if (const Time time = TwtGetNamingTime(schedule.groups[i], Time()); time > m_start)
        {
            notes.push_back(TwtJoin(
                "the AP cannot announce a start of group ",
                i + 1,
                " until ",
                TwtFormat(time),
                ", since the Target Wake Time field reaches only about a minute ahead, so the "
                "members contend without TWT until then; shorten the group's interval"));
        }
    }
    for (const std::string& note :
         m_manager ? m_manager->Audit(audited, m_start) : m_scenario.Audit(audited, {}))
    {
        notes.push_back(note);
    }
    return notes;
}

TwtResults
TwtNetworkBss::MakeResults(std::vector<TwtStationStats> stats) const
{
    for (std::size_t i = 0; i < stats.size(); ++i)
    {
        stats[i].sources = m_scenario.stations[i].GetFlows(); // also of those over TCP
    }
    const TwtAirSchedule schedule = m_manager ? m_manager->GetSchedule() : TwtAirSchedule();
    TwtResults results{m_start,
                       m_scenario.duration,
                       schedule.groups,
                       {},
                       ListNotes(schedule, stats)};
    results.protection = m_manager ? m_manager->GetProtectionStats() : TwtProtectionStats();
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
    for (const std::string& note : TwtAuditBatteries(results))
    {
        results.notes.push_back(note);
    }
    if (const auto note = NoteNeighbours(results.GetTotal()))
    {
        results.notes.push_back(*note);
    }
    TwtListAp(m_scenario, results);
    for (TwtApResult& ap : results.aps)
    {
        ap.mac = TwtJoin(Mac48Address::ConvertFrom(m_ap->GetAddress()));
        ap.coordination =
            m_manager && !m_alone ? std::optional(m_scenario.ap.coordination) : std::nullopt;
    }
    return results;
}

} // namespace ns3
