// SPDX-License-Identifier: GPL-2.0-only

#include "../../audit/twt-findings.h"
#include "../../audit/twt-loss-audit.h"
#include "../../audit/twt-station-audit.h"
#include "../ap/twt-access-point.h"
#include "../common/twt-device-setup.h"
#include "../common/twt-overrides.h"
#include "twt-run-recorder.h"
#include "twt-scheduler-manager.h"

#include "ns3/log.h"
#include "ns3/twt-deadline-tag.h"
#include "ns3/twt-schedule-planner.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-utils.h"

#include <iostream>

namespace ns3
{

// The part of TwtSchedulerManager that tells the user what limits a station.

NS_LOG_COMPONENT_DEFINE("TwtSchedulerNotes");

namespace
{

std::string
NameRestrictedGroup(const std::optional<TwtAgreement>& agreement)
{
    return agreement && agreement->periods.restricted
               ? TwtJoin(" in restricted group ", +agreement->id)
               : "";
}

} // namespace

void
TwtSchedulerManager::Note(const std::string& note, bool print)
{
    NS_LOG_WARN(note);
    if (m_printNotes && print)
    {
        Print(note);
    }
    m_noteTrace(note);
}

void
TwtSchedulerManager::Print(const std::string& note) const
{
    std::cerr << "twt: note: AP " << m_mac->GetAddress() << ": " << note << '\n';
}

void
TwtSchedulerManager::PrintAudit()
{
    if (!m_ap || !m_printNotes || m_audited == Simulator::Now())
    {
        return;
    }
    for (const std::string& note : Audit())
    {
        Print(note);
    }
}

std::vector<std::string>
TwtSchedulerManager::Audit()
{
    Prepare();
    return Audit(m_recorder->MakeRecord(m_problem, *m_ap));
}

std::vector<std::string>
TwtSchedulerManager::Audit(const std::vector<TwtStationStats>& stats, Time start)
{
    Prepare();
    if (stats.size() != m_stations.size())
    {
        TwtRefuse("the audit was given the counts of ",
                  stats.size(),
                  " stations, and the AP has ",
                  m_stations.size(),
                  "; monitor them all, in the AP's order");
    }
    return Audit(
        m_recorder->MakeRecord(m_problem, *m_ap, stats, (Simulator::Now() - start).GetSeconds()));
}

std::vector<std::string>
TwtSchedulerManager::Audit(TwtRunRecord run)
{
    m_audited = Simulator::Now();
    if (run.seconds <= 0)
    {
        return {};
    }
    const bool planned = m_autoGroups && !m_controlled;
    run.maxAwake = planned ? TwtSchedulePlanner::Make(m_planner, m_stream)->GetMaxAwake() : 1;
    run.constantRate = m_ap->GetParameters().radio.mcs.has_value();
    run.controlRate = m_ap->GetParameters().radio.controlRate;
    run.controlled = m_controlled;
    if (!m_problem.groups.empty() && !m_controlled && !HasUndeclared())
    {
        run.predict = [this, &run] {
            return TwtPredictRun(m_problem, m_plan.partition, m_stream, run.seconds);
        };
    }
    std::vector<std::string> notes = ListOverrides();
    const bool triggered =
        std::any_of(run.stations.begin(), run.stations.end(), [](const TwtStationRecord& station) {
            return station.solicitations > 0;
        });
    for (const auto& more : {triggered ? m_periodNotes : std::vector<std::string>(),
                             TwtAuditStations(m_problem, run),
                             TwtAuditLosses(m_problem, run)})
    {
        notes.insert(notes.end(), more.begin(), more.end());
    }
    return notes;
}

std::vector<std::string>
TwtSchedulerManager::ListOverrides() const
{
    TwtFindings findings(m_problem);
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        for (const std::string& text : TwtOverrides::List(m_stations[i]))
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

void
TwtSchedulerManager::NoteAllocator()
{
    if (std::exchange(m_declaringChoseAllocator, false))
    {
        Note("since all stations have declared their traffic, the allocator is the paper's "
             "ns3::TwtDppAllocator, with one RU for each station and block. "
             "ns3::TwtAdaptiveAllocator, which serves undeclared traffic, carries more and lets "
             "stations sleep sooner; name either in TwtHelper::SetAllocator()");
    }
}

bool
TwtSchedulerManager::IsFirstOverload(uint32_t station, TwtDirection direction)
{
    // One member speaks for its group. A plan that was learnt is about to follow the load.
    const auto agreement = GetAgreement(station);
    return agreement && !m_learnt && m_ap->IsResponsive(station) &&
           m_overloaded
               .emplace(agreement->individual ? TWT_MAX_GROUPS + 1 + station : agreement->id,
                        direction)
               .second;
}

void
TwtSchedulerManager::NotifyOverload(uint32_t station)
{
    // A backlog that never empties may still be no more than the packets of an interval.
    if (!m_recorder->HasDropped(station) || !IsFirstOverload(station, TwtDirection::UPLINK))
    {
        return;
    }
    const bool blocks = !m_problem.allocator.Create<TwtAllocator>()->ChoosesLayout();
    Note(TwtJoin(m_problem.Describe(station),
                 " sends more than its service periods carry",
                 NameRestrictedGroup(GetAgreement(station)),
                 ". ",
                 blocks ? TwtJoin(m_problem.allocator.GetTypeId().GetName(),
                                  " gives it at most one RU of ",
                                  m_ruTones,
                                  " tones in each Block; raise RuTones, or use "
                                  "ns3::TwtAdaptiveAllocator. Or lengthen")
                        : "Lengthen",
                 " the periods, or raise its averagePower of ",
                 m_problem.stations[station].averagePower,
                 " W"),
         false);
}

void
TwtSchedulerManager::NotifyDrop(uint32_t station, Ptr<const Packet> packet, TwtOutcome reason)
{
    m_dropTrace(packet, reason);
    m_recorder->NotifyHeldDrop(station, packet);
    // A packet that misses its own deadline is counted by whoever set that.
    if (TwtDeadlineTag tag; (reason == TwtOutcome::OVERFLOWED || !packet->PeekPacketTag(tag)) &&
                            IsFirstOverload(station, TwtDirection::DOWNLINK))
    {
        Note(TwtJoin(
                 "packets for ",
                 m_problem.Describe(station),
                 " are dropped, since it is sent more than its service periods carry",
                 NameRestrictedGroup(GetAgreement(station)),
                 ". Lengthen the periods or, if the load comes in bursts, raise the HoldLimit of ",
                 m_holdLimit),
             false);
    }
}

void
TwtSchedulerManager::NoteStreams()
{
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        if (m_problem.stations[i].twt &&
            std::min(TwtCountStreams(m_mac), TwtCountStreams(m_stations[i])) > CountStreams())
        {
            Note(TwtJoin("service periods use ",
                         +CountStreams(),
                         " spatial stream(s), the fewest of any TWT station, though ",
                         m_problem.Describe(i),
                         " has more; give all the same antennas"));
            return;
        }
    }
}

void
TwtSchedulerManager::NoteReach(Mac48Address address)
{
    const uint32_t station = m_ap->GetStations().Find(address).value();
    const auto rssi = m_ap->GetStations().FindTwtSupport(address);
    if (!rssi || m_fading || m_problem.hidesFades ||
        !m_problem.stations[station].HasFlow(TwtDirection::UPLINK) ||
        m_problem.allocator.Create<TwtAllocator>()->ChoosesLayout())
    {
        return;
    }
    const TwtRadio& radio = m_ap->GetParameters().radio;
    const TwtLinkModel& link = *m_problem.link;
    const TwtFlowSpec flow = m_problem.stations[station].GetFlowSpec(station);
    const uint32_t bytes = flow.packetSize;
    const auto rates = link.GetRatesUpTo(flow.maxMcs, bytes, link.GetMaxAirtime());
    const double gain =
        DbmToW(*rssi) / radio.GetMaxPower(20e6) / radio.GetRuNoise() / flow.powerMargin;
    if (!rates.empty() && rates.front().snr > gain * link.GetPowers().GetMaximum() &&
        m_outOfReach.insert(station).second)
    {
        Note(TwtJoin(m_problem.Describe(station),
                     " is received at ",
                     std::lround(*rssi),
                     " dBm, at which no Block carries ",
                     bytes,
                     " bytes on ",
                     m_ruTones,
                     " tones; raise Block or RuTones, or use ns3::TwtAdaptiveAllocator"));
    }
}

} // namespace ns3
