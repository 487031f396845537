// SPDX-License-Identifier: GPL-2.0-only

#include "twt-station-audit.h"

#include "twt-findings.h"
#include "twt-loss-causes.h"

#include "ns3/twt-error.h"
#include "ns3/twt-power-account.h"
#include "ns3/twt-unknown-traffic.h"

#include <functional>

namespace ns3
{

namespace
{

/// The time awake says little until a station has had so many periods.
constexpr double FEW_PERIODS = 5;
/// A station that is awake for this share of the time has gained nothing from TWT.
constexpr double HARDLY_ASLEEP = 0.95;
/// Beacons and waking may add this share of the time to that of the periods.
constexpr double BEYOND_PERIODS = 0.3;
/// The share of a limit by which a measurement may pass it.
constexpr double TOLERANCE = 0.02;

/// A time of the run, to a hundredth of a second.
std::string
FormatInstant(double seconds)
{
    return TwtJoin(std::round(100 * seconds) / 100, " s");
}

const char*
Explain(TwtStationRecord::Lack lack)
{
    using Lack = TwtStationRecord::Lack;
    switch (lack)
    {
    case Lack::NEVER_ASSOCIATED:
        return "it never associated; check its SSID, channel and distance, and give a crowd some "
               "seconds to join";
    case Lack::LOST_AP:
        return "it lost its AP; keep it in range or, for brief outages, raise MaxMissedBeacons";
    case Lack::REFUSED:
        return "the AP has no room for the periods that it asked for, the AP's policy does not "
               "give it that group, or its device cannot keep the periods on offer; shorten the "
               "periods, lengthen their interval, or ask for another group";
    case Lack::UNANSWERED:
        return "its TWT Setup frames got no answer; improve the link, or lower the load while "
               "stations join";
    case Lack::NOTHING_TO_JOIN:
        return "the AP has no broadcast group on a link that it can use; add one, or call "
               "TwtStationManager::RequestIndividual()";
    case Lack::NO_BEACON:
        return "it has heard no beacon since TWT was installed, and only a beacon starts the "
               "set-up; set the AP's BeaconGeneration";
    default:
        return "the run ended before the set-up did; run for longer";
    }
}

/// Whether a station had the agreement that it should, throughout.
void
CheckAgreement(const TwtStationRecord& record, uint32_t station, TwtFindings& findings)
{
    using Lack = TwtStationRecord::Lack;
    if (record.outage > 0)
    {
        findings.Add("outage",
                     station,
                     record.outage,
                     TwtJoin("lost its AP and heard none for ",
                             FormatInstant(record.outage),
                             record.lack == Lack::LOST_AP ? ", until the end" : "",
                             ", during which any packets were lost and it stayed awake to search; "
                             "keep it in range or, for brief outages, raise MaxMissedBeacons"));
    }
    if (record.lack != Lack::NONE && (record.lack != Lack::LOST_AP || record.outage == 0))
    {
        findings.Add(
            Explain(record.lack),
            station,
            0,
            TwtJoin("has no TWT agreement and does not sleep, since ", Explain(record.lack)));
    }
    if (record.failedRequest != Lack::NONE)
    {
        const std::string text =
            TwtJoin("has kept its earlier agreement in place of the one that it asked for, since ",
                    Explain(record.failedRequest));
        findings.Add(text, station, 0, text);
    }
    if (record.neverBegan)
    {
        findings.Add("unbegun",
                     station,
                     0,
                     TwtJoin("has had no service period under its last agreement, which begins at ",
                             FormatInstant(record.periods.value().offset.GetSeconds()),
                             "; lower its offset, or run for longer"));
    }
    // The overlap of groups has its note at the start.
    if (record.overlapped && record.individual)
    {
        findings.Add(
            "overlap",
            station,
            0,
            "has service periods that overlap those of a neighbouring BSS, so that both contend "
            "for the channel then; ask for other offsets, as APs stagger only their groups");
    }
}

/// Whether a flow that a script has declared went in another access category.
void
CheckDeclared(const TwtStationProfile& profile,
              const TwtStationRecord& record,
              uint32_t station,
              TwtFindings& findings)
{
    if (record.flowsAreLearnt)
    {
        return;
    }
    constexpr uint64_t few = 5; // packets, as for ARP
    for (const auto& traffic : profile.GetFlows())
    {
        TwtFlowRecord declared{traffic->GetDirection()};
        declared.tid = traffic->GetUserPriority();
        for (const TwtFlowRecord& flow : record.flows)
        {
            declared.offered += flow.SharesQueue(declared) ? flow.offered : 0;
        }
        for (const TwtFlowRecord& flow : record.flows)
        {
            if (!TwtUnknownTraffic::Is(traffic) && !flow.counted && !flow.deadline &&
                flow.direction == declared.direction && declared.offered < few &&
                flow.offered > 4 * few)
            {
                findings.Add(TwtJoin("category", TwtGetName(flow.direction)),
                             station,
                             static_cast<double>(flow.offered),
                             TwtJoin("had ",
                                     flow.offered,
                                     " ",
                                     TwtGetName(flow.direction),
                                     " packets in AC_",
                                     TwtGetAccessCategory(flow.tid),
                                     ", which has no deadline to check, and hardly any in AC_",
                                     TwtGetAccessCategory(declared.tid),
                                     ", for which it has declared one; if they are that flow, set "
                                     "its UserPriority to ",
                                     +flow.tid));
            }
        }
    }
}

/// Whether the run measured a station in the state that its user meant.
void
CheckTiming(const TwtRunRecord& run, uint32_t station, TwtFindings& findings)
{
    const TwtStationRecord& record = run.stations[station];
    if (record.associatedLate)
    {
        findings.Add("late",
                     station,
                     *record.associatedLate,
                     TwtJoin("associated only at ",
                             FormatInstant(*record.associatedLate),
                             ", after the traffic had begun, and until then could neither send "
                             "nor sleep; start the traffic and the measurement later"));
    }
    else if (record.joinedLate && !run.controlled)
    {
        findings.Add("joined",
                     station,
                     *record.joinedLate,
                     TwtJoin("got its agreement only at ",
                             FormatInstant(*record.joinedLate),
                             ", after the traffic had begun, and until then ran without TWT; "
                             "start the traffic and the measurement later"));
    }
    uint64_t queued = 0;
    uint64_t offered = 0;
    for (const TwtFlowRecord& flow : record.flows)
    {
        queued += flow.queued;
        offered += flow.offered;
    }
    if (record.periods && !record.endsEarly &&
        record.agreed < 2 * record.periods->interval.GetSeconds() && 2 * queued > offered)
    {
        findings.Add(
            "short",
            station,
            static_cast<double>(queued),
            TwtJoin("still has ",
                    queued,
                    " of ",
                    offered,
                    " packets queued, since it held its agreement for under two intervals of ",
                    TwtFormat(record.periods->interval),
                    "; run for longer"));
    }
    if (record.IsSentUndeclared())
    {
        findings.Add("unexpected",
                     station,
                     static_cast<double>(record.unexpected),
                     TwtJoin("was sent ",
                             record.unexpected,
                             " packets, but has declared only an uplink, and so wakes for them "
                             "only once a second; declare its downlink flow too, TCP's Acks "
                             "included, or use the objective packets"));
    }
}

/// Tells of a station that its plan has left awake.
void
CheckPlannedSleep(const TwtRunRecord& run, uint32_t station, TwtFindings& findings)
{
    constexpr double mostly = 0.5;
    const TwtStationRecord& record = run.stations[station];
    if (const double awake = 1 - record.asleep / run.seconds;
        awake > HARDLY_ASLEEP - BEYOND_PERIODS)
    {
        const bool suspended = record.agreed < mostly * run.seconds;
        findings.Add(
            suspended ? "transfer" : "busy",
            station,
            awake,
            TwtJoin(
                "was awake ",
                TwtFormatShare(awake),
                " of the time, since ",
                suspended
                    ? "it suspends its agreements during a transfer, which would crawl if it slept"
                    : "its packets come, or wait for the channel, with too few gaps for its "
                      "device to sleep in; raise its latency, or lower the load"));
    }
}

void
CheckSleep(const TwtProblem& problem,
           const TwtRunRecord& run,
           uint32_t station,
           TwtFindings& findings)
{
    const TwtStationRecord& record = run.stations[station];
    if (record.endsEarly)
    {
        CheckPlannedSleep(run, station, findings);
        return;
    }
    if (!record.periods || record.agreed < FEW_PERIODS * record.periods->interval.GetSeconds())
    {
        return;
    }
    const TwtGroup& periods = *record.periods;
    const double awake = 1 - record.asleep / record.agreed;
    const double dutyCycle =
        std::max(record.dutyCycle, periods.duration.GetSeconds() / periods.interval.GetSeconds());
    const Time gap = periods.interval - periods.duration;
    const Time shortest = problem.stations[station].GetDevice().GetShortestSleep();
    const std::string said = TwtJoin("was awake ", TwtFormatShare(awake), " of the time");
    // A run that begins and ends in a period has one more than its share.
    const double oneMore = (periods.duration + shortest).GetSeconds() / record.agreed;
    if (awake > run.maxAwake * (1 + TOLERANCE) + oneMore)
    {
        findings.Add("cap",
                     station,
                     awake,
                     TwtJoin(said,
                             ", above the cap of ",
                             TwtFormatShare(run.maxAwake),
                             ", since it also waited for a busy medium, for late beacons or for "
                             "management frames; lower maxAwake by the difference"));
    }
    else if (awake > HARDLY_ASLEEP && dutyCycle > 1 - BEYOND_PERIODS)
    {
        findings.Add("full",
                     station,
                     awake,
                     TwtJoin(said,
                             ", since its periods of ",
                             TwtFormat(periods.duration),
                             " nearly fill their interval of ",
                             TwtFormat(periods.interval),
                             " and seldom ended early; shorten them, or give a plan a maxAwake"));
    }
    else if (const Time lead = problem.stations[station].GetDevice().twtBeaconLead;
             awake > dutyCycle + BEYOND_PERIODS &&
             lead.GetSeconds() > (awake - dutyCycle) / 2 * problem.beaconInterval.GetSeconds() *
                                     problem.GetListenInterval(station))
    {
        findings.Add("lead",
                     station,
                     awake,
                     TwtJoin(said,
                             ", since its device listens for ",
                             TwtFormat(lead),
                             " before each beacon; raise its listen interval"));
    }
    else if (awake > dutyCycle + BEYOND_PERIODS)
    {
        const bool slow =
            shortest.GetSeconds() > BEYOND_PERIODS / 3 * periods.interval.GetSeconds();
        findings.Add(
            slow ? "slow" : "waits",
            station,
            awake,
            TwtJoin(said,
                    ", though its periods take ",
                    TwtFormatShare(dutyCycle),
                    ", since ",
                    run.controlled && gap > shortest * 2
                        ? "it is awake while its schedule changes and whenever it has no "
                          "agreement; change the schedule less often, and leave it one"
                    : slow
                        ? TwtJoin("its device needs a gap of over ",
                                  TwtFormat(shortest),
                                  " to sleep, and the periods leave ",
                                  TwtFormat(gap),
                                  gap > shortest ? ", which beacons cut into pieces" : "",
                                  "; lengthen their interval")
                        : "it waited for a busy medium, for beacons or for management frames; "
                          "improve the link, lower the load of stations without TWT, or lower its "
                          "WakeLead"));
    }
}

void
CheckBudget(const TwtProblem& problem,
            const TwtRunRecord& run,
            uint32_t station,
            TwtFindings& findings)
{
    const TwtStationProfile& profile = problem.stations[station];
    const TwtStationRecord& record = run.stations[station];
    const double used = record.radiated / (profile.averagePower * run.seconds);
    const bool isDefault = profile.averagePower == TwtStationProfile().averagePower;
    if (record.radiated >
        profile.averagePower * (run.seconds + TwtPowerAccount::ADVANCE) * (1 + TOLERANCE))
    {
        // Nobody has asked for a budget that is at its default and does not apply.
        const bool applies = record.periods && record.triggered;
        if (applies || !isDefault)
        {
            const char* cause =
                !applies ? "only triggers keep a station to its budget; give it a trigger-enabled "
                           "agreement, or lower its transmit power"
                : !problem.GetServiceMode().EnforcesBudgets()
                    ? "the paper's rule holds only in the long run; enforce the budget by "
                      "allocator.budget=enforced, or the attribute EnforceBudget"
                    : "its Acks and management frames go at full power, and the AP cannot ration "
                      "them; raise the budget, or lower its transmit power";
            findings.Add(cause,
                         station,
                         used,
                         TwtJoin("exceeded its power budget of ",
                                 profile.averagePower,
                                 " W by ",
                                 TwtFormatShare(used - 1),
                                 ", since ",
                                 cause));
        }
    }
    else if (isDefault &&
             !std::all_of(record.flows.begin(),
                          record.flows.end(),
                          std::mem_fn(&TwtFlowRecord::counted)) &&
             TwtIsHeldToBudget(problem, run, station))
    {
        findings.Add("default",
                     station,
                     used,
                     TwtJoin("was held to the default power budget of ",
                             profile.averagePower,
                             " W, which may have slowed it; to lift the budget, raise "
                             "TwtStationProfile::averagePower to its transmit power"));
    }
}

} // namespace

std::vector<std::string>
TwtAuditStations(const TwtProblem& problem, const TwtRunRecord& run)
{
    TwtFindings findings(problem);
    for (uint32_t i = 0; i < run.stations.size(); ++i)
    {
        if (const auto off = run.stations[i].switchedOff)
        {
            findings.Add("off",
                         i,
                         -*off,
                         TwtJoin("has been switched off since ",
                                 FormatInstant(*off),
                                 ", as by an empty battery; its counts end there"));
            continue;
        }
        CheckAgreement(run.stations[i], i, findings);
        CheckDeclared(problem.stations[i], run.stations[i], i, findings);
        CheckTiming(run, i, findings);
        CheckSleep(problem, run, i, findings);
        CheckBudget(problem, run, i, findings);
    }
    return findings.GetNotes();
}

} // namespace ns3
