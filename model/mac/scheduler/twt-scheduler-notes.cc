// SPDX-License-Identifier: GPL-2.0-only

#include "twt-scheduler-notes.h"

#include "../../audit/twt-findings.h"
#include "../../audit/twt-loss-audit.h"
#include "../../audit/twt-station-audit.h"
#include "../common/twt-device-setup.h"
#include "../common/twt-overrides.h"

#include "ns3/log.h"
#include "ns3/twt-deadline-tag.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-utils.h"

#include <iostream>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtSchedulerNotes");

TwtSchedulerNotes::TwtSchedulerNotes(const TwtSchedulerSettings& settings,
                                     const TwtSchedulerSetup& setup,
                                     Ptr<WifiMac> mac,
                                     std::function<void(const std::string&)> trace)
    : m_settings(settings),
      m_setup(setup),
      m_mac(mac),
      m_trace(std::move(trace)),
      m_recorder(CreateObject<TwtRunRecorder>(mac))
{
    mac->AggregateObject(m_recorder);
}

TwtRunRecorder&
TwtSchedulerNotes::GetRecorder() const
{
    return *m_recorder;
}

void
TwtSchedulerNotes::Start(const TwtAccessPoint& ap, const TwtSchedulerPlanning& planning)
{
    m_ap = &ap;
    m_planning = &planning;
    m_recorder->Start();
    m_recorder->SetLargestPacket(ap.GetParameters().largestPacket);
    for (uint32_t i = 0; i < ap.GetPeers().GetN(); ++i)
    {
        m_recorder->SetStation(i, m_setup.GetStations()[i], ap.GetPeers().GetProfile(i));
    }
    const std::vector<std::string> ofPlan = planning.GetPlan().notes;
    for (const std::string& note : std::vector(planning.GetAirSchedule().notes))
    {
        std::count(ofPlan.begin(), ofPlan.end(), note) > 0 ? NotePlan(note) : Note(note);
    }
    if (m_settings.stagger && !m_settings.neighbours)
    {
        Note("the AP's periods are not staggered, since it has no list of neighbouring APs; "
             "install TWT with TwtHelper, or call SetNeighbours()");
    }
}

void
TwtSchedulerNotes::Note(const std::string& note, bool print)
{
    if (!m_given.insert(note).second)
    {
        return;
    }
    NS_LOG_WARN(note);
    if (m_settings.printNotes && print)
    {
        Print(note);
    }
    m_trace(note);
}

void
TwtSchedulerNotes::NotePlan(const std::string& note)
{
    // A plan that rests on guesses, or on stations that may be with another AP, can be far too
    // gloomy. The audit then tells what really went badly.
    const bool guessed = !m_planning->ListPlanners().empty() &&
                         TwtCountGuessed(m_ap->GetPeers().GetProblem().stations) > 0;
    Note(note, !guessed && !m_recorder->SharesStations());
}

TwtSchedulerPlanning::Hooks
TwtSchedulerNotes::MakeHooks()
{
    return {[this](const std::string& note, bool ofPlan) { ofPlan ? NotePlan(note) : Note(note); },
            [this](uint32_t station) { return m_recorder->GetUplink(station); }};
}

void
TwtSchedulerNotes::NoteLateAttribute(const std::string& name)
{
    const std::string text = TwtJoin("keeps the old value of its attribute ",
                                     name,
                                     ", which was set after the schedule had been planned; set it "
                                     "on the TwtHelper, before Install()");
    // The audit has it too, for a script that prints no notes.
    if (!m_settings.printNotes)
    {
        TwtOverrides::Set(m_mac, text, true);
    }
    Note("the AP " + text);
}

void
TwtSchedulerNotes::NoteRefusal(const std::string& what, const TwtConfigError& error)
{
    Note(TwtJoin(what, " are declined: ", error.what()));
}

void
TwtSchedulerNotes::NotifyProfile(uint32_t station)
{
    m_recorder->SetStation(station,
                           m_setup.GetStations()[station],
                           m_ap->GetPeers().GetProfile(station));
}

void
TwtSchedulerNotes::NotifyStation(uint32_t station)
{
    m_recorder->SetLargestPacket(m_ap->GetParameters().largestPacket);
    NotifyProfile(station);
}

TwtProblem
TwtSchedulerNotes::GetProblem() const
{
    TwtProblem problem = m_ap->GetPeers().GetProblem();
    problem.groups = m_ap->GetSchedule().GetPeriods();

    for (std::size_t i = 0; i < problem.stations.size(); ++i)
    {
        // A station's own attribute is what holds, whatever its AP was told.
        if (const auto manager = TwtFindStationManager(m_setup.GetStations()[i]))
        {
            UintegerValue packets;
            manager->GetAttribute("BufferSize", packets);
            problem.stations[i].buffer = packets.Get();
        }
    }
    return problem;
}

Ptr<const TwtPlanningPolicy>
TwtSchedulerNotes::FindPlanner(uint8_t link) const
{
    const auto planners = m_planning->ListPlanners();
    return m_planning->GetControl().IsOverridden() || link >= planners.size() ? nullptr
                                                                              : planners[link];
}

std::string
TwtSchedulerNotes::NameRestrictedGroup(uint32_t station) const
{
    const TwtAgreement& agreement =
        m_ap->GetLink(station)->GetPowerState(station).GetAgreements().back();
    return agreement.periods.restricted ? TwtJoin(" in restricted group ", +agreement.id) : "";
}

void
TwtSchedulerNotes::Print(const std::string& note) const
{
    std::cerr << "twt: note: AP " << m_mac->GetAddress() << ": " << note << '\n';
}

void
TwtSchedulerNotes::PrintAudit()
{
    if (m_ap == nullptr || !m_settings.printNotes || m_audited == Simulator::Now())
    {
        return;
    }
    for (const std::string& note : Audit())
    {
        Print(note);
    }
}

std::vector<std::string>
TwtSchedulerNotes::Audit()
{
    return Audit(m_recorder->MakeRecord(GetProblem(), *m_ap));
}

std::vector<std::string>
TwtSchedulerNotes::Audit(const std::vector<TwtStationStats>& stats, Time start)
{
    const TwtPeerTable& peers = m_ap->GetPeers();
    uint32_t declared = 0;
    for (uint32_t i = 0; i < peers.GetN(); ++i)
    {
        declared += peers.GetCapabilities(i).declared ? 1 : 0;
    }
    if (stats.size() != declared && stats.size() != peers.GetN())
    {
        TwtRefuse("the audit was given the counts of ",
                  stats.size(),
                  " stations, and the AP has ",
                  peers.GetN(),
                  "; monitor them all, in the AP's order");
    }
    return Audit(m_recorder->MakeRecord(GetProblem(),
                                        *m_ap,
                                        stats,
                                        (Simulator::Now() - start).GetSeconds()));
}

std::vector<std::string>
TwtSchedulerNotes::Audit(TwtRunRecord run)
{
    m_audited = Simulator::Now();
    if (run.seconds <= 0)
    {
        return {};
    }
    const TwtProblem problem = GetProblem();
    run.maxAwake = FindPlanner() ? FindPlanner()->GetMaxAwake() : 1;
    run.constantRate = m_ap->GetParameters().radio.mcs.has_value();
    run.controlRate = m_ap->GetParameters().radio.controlRate;
    // Only the built-in policies keep to one schedule, for which a prediction can be made.
    run.controlled = m_planning->GetControl().IsOverridden() ||
                     !DynamicCast<TwtGroupingPolicy>(m_planning->GetPolicy());
    const bool individual = FindPlanner() && FindPlanner()->IsIndividual();
    if (!problem.groups.empty() && !run.controlled && !individual &&
        TwtCountGuessed(problem.stations) == 0)
    {
        run.predict = [this, &problem, &run] {
            return TwtPredictRun(problem,
                                 m_planning->GetPlan().partition,
                                 m_settings.stream,
                                 run.seconds);
        };
    }
    std::vector<std::string> notes = ListOverrides();
    const bool triggered =
        std::any_of(run.stations.begin(), run.stations.end(), [](const TwtStationRecord& station) {
            return station.solicitations > 0;
        });
    for (const auto& more : {triggered ? m_setup.GetPeriodNotes() : std::vector<std::string>(),
                             ListStrangers(),
                             ListInPowerSave(),
                             TwtAuditStations(problem, run),
                             TwtAuditLosses(problem, run)})
    {
        notes.insert(notes.end(), more.begin(), more.end());
    }
    return notes;
}

std::vector<std::string>
TwtSchedulerNotes::ListOverrides() const
{
    TwtFindings findings(m_ap->GetPeers().GetProblem());
    const auto& stations = m_setup.GetStations();
    for (uint32_t i = 0; i < stations.size(); ++i)
    {
        for (const std::string& text : TwtOverrides::List(stations[i]))
        {
            findings.Add(text, i, 0, text);
        }
    }
    std::vector<std::string> notes = findings.GetNotes();
    for (const std::string& text : TwtOverrides::List(m_mac))
    {
        notes.push_back("the AP " + text);
    }
    return notes;
}

std::vector<std::string>
TwtSchedulerNotes::ListInPowerSave() const
{
    TwtFindings findings(m_ap->GetPeers().GetProblem());
    std::set<uint32_t> stations;
    for (uint8_t link = 0; FindPlanner(link); ++link)
    {
        const auto own = FindPlanner(link)->ListInPowerSave();
        stations.insert(own.begin(), own.end());
    }
    for (uint32_t i : stations)
    {
        if (m_ap->GetLink(i)->GetPowerState(i).EndsPeriodsEarly())
        {
            findings.Add("power save",
                         i,
                         0,
                         "is left in power save by the plan, since more than one period a minute "
                         "would save it no energy: it sends each packet at once, and learns from "
                         "beacons of the packets that the AP holds for it");
        }
    }
    return findings.GetNotes();
}

std::vector<std::string>
TwtSchedulerNotes::ListStrangers() const
{
    const auto unknown = m_ap->GetPeers().ListUnknown();
    if (!unknown.empty())
    {
        return {TwtJoin("the undeclared station ",
                        unknown.front(),
                        " has no TWT agreement and does not sleep, since it has asked for nothing "
                        "that the AP offers; give it a TwtBroadcastPolicy if the AP has groups, or "
                        "a TwtIndividualPolicy if the AP's Broadcast is false",
                        unknown.size() > 1 ? TwtJoin(" (likewise ", unknown.size() - 1, " more)")
                                           : "")};
    }
    if (m_ap->GetPeers().GetN() == 0)
    {
        return {"no station with TWT has associated; give stations TWT with "
                "TwtHelper::InstallStations(), and check their SSID, channel and distance"};
    }
    return {};
}

void
TwtSchedulerNotes::NotifyTriggered(Mac48Address address)
{
    if (m_setup.HasDeclaringChosenAllocator())
    {
        Note("since all stations have declared their traffic, the allocator is the paper's "
             "ns3::TwtDppAllocator, which gives each station one resource unit (RU) in a block. "
             "ns3::TwtAdaptiveAllocator, the default for undeclared traffic, carries more and lets "
             "stations sleep sooner; name either in TwtHelper::SetAllocator()");
    }
    NoteReach(m_ap->GetPeers().Find(address).value());
}

bool
TwtSchedulerNotes::IsFirstOverload(uint32_t station, TwtDirection direction)
{
    const TwtApLink& link = *m_ap->GetLink(station);
    const auto& agreements = link.GetPowerState(station).GetAgreements();
    // A plan for measured loads is about to follow the overload, so that needs no note.
    if (agreements.empty() || link.GetTracker().IsUnresponsive(station) ||
        (FindPlanner() && FindPlanner()->IsLearnt()))
    {
        return false;
    }
    // One member speaks for its group. Individual agreements are numbered after all Broadcast TWT
    // IDs.
    const TwtAgreement& newest = agreements.back();
    return m_overloaded.emplace(newest.individual ? UINT8_MAX + station : newest.id, direction)
        .second;
}

void
TwtSchedulerNotes::NotifyOverload(uint32_t station)
{
    // A backlog that never empties may still be no more than the packets of an interval.
    if (!m_recorder->HasDropped(station) || !IsFirstOverload(station, TwtDirection::UPLINK))
    {
        return;
    }
    const TwtProblem& problem = m_ap->GetPeers().GetProblem();
    Note(TwtJoin(problem.Describe(station),
                 " sends more than its service periods carry",
                 NameRestrictedGroup(station),
                 ". ",
                 problem.HasBlocks() ? TwtJoin(problem.allocator.GetTypeId().GetName(),
                                               " gives it at most one RU of ",
                                               m_settings.ruTones,
                                               " tones in each Block; raise RuTones, or use "
                                               "ns3::TwtAdaptiveAllocator. Or lengthen")
                                     : "Lengthen",
                 " the periods, or raise its averagePower of ",
                 problem.stations[station].averagePower,
                 " W"),
         false);
}

void
TwtSchedulerNotes::NotifyDrop(uint32_t station, Ptr<const Packet> packet, TwtOutcome reason)
{
    m_recorder->NotifyHeldDrop(station, packet);
    // A packet that misses its own deadline is counted by whoever set that.
    if (TwtDeadlineTag tag; (reason == TwtOutcome::OVERFLOWED || !packet->PeekPacketTag(tag)) &&
                            IsFirstOverload(station, TwtDirection::DOWNLINK))
    {
        Note(TwtJoin(
                 "packets for ",
                 m_ap->GetPeers().GetProblem().Describe(station),
                 " are dropped, since it is sent more than its service periods carry",
                 NameRestrictedGroup(station),
                 ". Lengthen the periods or, if the load comes in bursts, raise the HoldLimit of ",
                 m_settings.holdLimit),
             false);
    }
}

void
TwtSchedulerNotes::NoteReach(uint32_t station)
{
    const TwtPeerTable& peers = m_ap->GetPeers();
    const TwtProblem& problem = peers.GetProblem();
    const auto rssi = peers.FindTwtSupport(peers.GetAddress(station));
    if (!rssi || m_ap->GetNLinks() > 1 || m_settings.fading || problem.hidesFades ||
        !problem.stations[station].HasFlow(TwtDirection::UPLINK) || !problem.HasBlocks())
    {
        return;
    }
    const TwtRadio& radio = peers.GetRadio(station, 0);
    const TwtLinkModel& link = problem.GetRateModel(station);
    const TwtFlowSpec flow = problem.stations[station].GetFlowSpec(station);
    const uint32_t bytes = flow.packetSize;
    const auto rates = link.GetRatesUpTo(flow.maxMcs, bytes, link.GetMaxAirtime());
    const double gain =
        DbmToW(*rssi) / radio.GetMaxPower(20e6) / radio.GetRuNoise() / flow.powerMargin;
    if (!rates.empty() && rates.front().snr > gain * link.GetPowers().GetMaximum() &&
        m_outOfReach.insert(station).second)
    {
        Note(TwtJoin(problem.Describe(station),
                     " is received at ",
                     std::lround(*rssi),
                     " dBm, at which no Block carries a packet of ",
                     bytes,
                     " bytes on ",
                     m_settings.ruTones,
                     " tones; raise Block or RuTones, or use ns3::TwtAdaptiveAllocator"));
    }
}

} // namespace ns3
