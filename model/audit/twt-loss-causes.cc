// SPDX-License-Identifier: GPL-2.0-only

#include "twt-loss-causes.h"

#include "../service/twt-sleep-account.h"
#include "twt-findings.h"

#include "ns3/twt-error.h"
#include "ns3/twt-ru-layouts.h"

namespace ns3
{

namespace
{

/// The share of the periods' time that others must take to be the cause.
constexpr double CONTENDED = 0.25;
/// Likewise of the exchanges that must fail. A measured channel aims at a twentieth.
constexpr double FAILING = 0.15;
/// The price of power holds a station this close to its budget.
constexpr double AT_BUDGET = 0.85;

/// Up to this load the air is mostly idle, so no reader of the counts would call a loss an
/// overload.
constexpr double LIGHT = 0.25;

/// A link on which this share of the packets arrives is not out of reach.
constexpr double ARRIVING = 0.25;

/// A budget that seldom affords a grant leaves a station further from it.
constexpr double NEAR_BUDGET = 0.5;

/// The share of its enforced budget that a station radiated while it had traffic; 0 if it has none.
double
FindBudgetUse(const TwtProblem& problem, const TwtStationRecord& record, uint32_t station)
{
    double seconds = 0;
    for (const TwtFlowRecord& flow : record.flows)
    {
        seconds = std::max(seconds, flow.seconds);
    }
    return record.periods && record.triggered && seconds > 0 &&
                   problem.GetServiceMode().EnforcesBudgets()
               ? record.radiated / (problem.stations[station].averagePower * seconds)
               : 0;
}

/// Whether the channel is wider than 20 MHz, and so spreads a sender's power more thinly.
bool
IsWide(const TwtProblem& problem)
{
    const TwtRuLayouts* layouts = problem.link->GetRuLayouts();
    return layouts != nullptr && layouts->GetSizes().back().bandwidth > 20e6;
}

} // namespace

bool
TwtIsHeldToBudget(const TwtProblem& problem, const TwtRunRecord& run, uint32_t station)
{
    return FindBudgetUse(problem, run.stations[station], station) > AT_BUDGET;
}

TwtLossCauses::TwtLossCauses(const TwtProblem& problem,
                             const TwtRunRecord& run,
                             const TwtLoadEstimate& load)
    : m_problem(problem),
      m_run(run),
      m_load(load)
{
}

TwtLossCauses::Cause
TwtLossCauses::Find(uint32_t station, const TwtFlowRecord& flow, bool unforeseen) const
{
    if (const auto cause = FindCommonCause(station, flow))
    {
        return *cause;
    }
    if (m_run.stations[station].endsEarly)
    {
        return FindCauseUnderPlan(station, flow);
    }
    return m_run.stations[station].periods ? FindCauseWithTwt(station, flow, unforeseen)
                                           : FindCauseWithoutTwt(station, flow);
}

std::optional<TwtLossCauses::Cause>
TwtLossCauses::FindCommonCause(uint32_t station, const TwtFlowRecord& flow) const
{
    const TwtStationRecord& record = m_run.stations[station];
    const bool unheard = record.unheard > (1 - flow.GetTimelyShare()) * flow.seconds / 2;
    // The beacons of a station without TWT are not followed.
    if (m_problem.stations[station].twt ? unheard && record.outage > 0 : record.disassociations > 0)
    {
        return Cause{LOST_AP,
                     TwtJoin("it lost its AP ",
                             record.disassociations,
                             " time(s), by missing its beacons; keep it in range or, for brief "
                             "outages, raise MaxMissedBeacons")};
    }
    if (unheard)
    {
        return Cause{"unheard",
                     TwtJoin("it heard none of its AP's beacons for ",
                             std::round(10 * record.unheard) / 10,
                             " s; keep it in range, or raise the power")};
    }
    if (const uint32_t buffer = m_problem.stations[station].buffer;
        flow.burstPackets > buffer && 2 * flow.overflowed > flow.missed)
    {
        return Cause{"burst",
                     TwtJoin("its buffer of ",
                             buffer,
                             " packets does not hold a burst of ",
                             std::lround(flow.burstPackets),
                             "; raise the buffer")};
    }
    // The gains are those of the start, and in a script a station may since have moved closer.
    if (m_load.Reaches(station, flow) || (!flow.counted && flow.GetTimelyShare() > ARRIVING))
    {
        return 2 * flow.abandoned > flow.missed
                   ? std::optional(
                         Cause{"abandoned",
                               "their sender gave them up, at its retry limit or as its Block Ack "
                               "window moved on; improve the link, or protect them with RTS"})
                   : std::nullopt;
    }
    return DescribeReach(station, flow);
}

TwtLossCauses::Cause
TwtLossCauses::DescribeReach(uint32_t station, const TwtFlowRecord& flow) const
{
    const TwtStationRecord& record = m_run.stations[station];
    const bool granted = record.periods && record.triggered;
    const char* longer = UsesBlocks(flow)
                             ? "lengthen the block, widen the RU, or use the adaptive allocator"
                             : "lengthen the periods";
    if (granted && !m_load.Fits(station, flow))
    {
        return {"fit",
                TwtJoin("no grant is long enough for ",
                        flow.packetSize,
                        " bytes at any MCS that it may use; ",
                        m_run.constantRate ? "raise the constant rate, or " : "",
                        longer)};
    }
    if (m_run.constantRate)
    {
        return {
            "rate",
            "its link is too weak for the AP's constant rate; lower that rate, raise the power or "
            "lower the loss"};
    }
    if (granted && m_load.ReachesAtAnyLength(station, flow))
    {
        return {"reach",
                TwtJoin("its link is too weak to carry ",
                        flow.packetSize,
                        " bytes in a grant at any MCS that it may use; raise the power or lower "
                        "the loss, or ",
                        longer)};
    }
    return {"weak",
            TwtJoin("its link is too weak to carry ",
                    flow.packetSize,
                    " bytes at any MCS; raise the power or lower the loss",
                    IsWide(m_problem) ? ", or narrow the channel" : "")};
}

TwtLossCauses::Cause
TwtLossCauses::DescribeGap(uint32_t station, const TwtFlowRecord& flow) const
{
    const TwtGroup& periods = m_run.stations[station].periods.value();
    return {"gap",
            TwtJoin("its deadline of ",
                    TwtFormat(Seconds(flow.deadline.value())),
                    " is shorter than the ",
                    TwtFormat(periods.interval - periods.duration),
                    " between its service periods; shorten their interval")};
}

const TwtFlowRecord*
TwtLossCauses::FindHigherFlow(uint32_t station, const TwtFlowRecord& flow) const
{
    const auto getRank = [](const TwtFlowRecord& each) {
        return std::find(TWT_TIDS_BY_PRIORITY.begin(), TWT_TIDS_BY_PRIORITY.end(), each.tid);
    };
    for (const TwtFlowRecord& other : m_run.stations[station].flows)
    {
        if (other.direction == flow.direction && getRank(other) < getRank(flow) &&
            other.ended - other.missed > flow.ended - flow.missed)
        {
            return &other;
        }
    }
    return nullptr;
}

TwtLossCauses::Cause
TwtLossCauses::FindCauseWithoutTwt(uint32_t station, const TwtFlowRecord& flow) const
{
    const double listening =
        m_problem.beaconInterval.GetSeconds() *
        m_problem.stations[station].listenInterval.value_or(m_problem.listenInterval);
    const bool powerSave = m_run.stations[station].asleep > 0;
    if (powerSave && flow.direction == TwtDirection::DOWNLINK &&
        flow.deadline.value_or(HUGE_VAL) < listening)
    {
        return {"beacons",
                TwtJoin("in power save it learns of them only every ",
                        TwtFormat(Seconds(listening)),
                        ", which is longer than their deadline; lower its listen interval, "
                        "lengthen the deadline, or keep it awake")};
    }
    if (m_load.GetLoad(station) < TwtLoadEstimate::NEARLY_FULL && 2 * flow.overflowed > flow.missed)
    {
        return DescribeOverflow(station, flow);
    }
    return {"contention",
            "it has no TWT agreement, and in contention with others it did not get the channel in "
            "time; lower the "
            "load, lengthen the deadline or raise the access category",
            m_load.GetLoad(station) > LIGHT};
}

TwtLossCauses::Cause
TwtLossCauses::FindCauseUnderPlan(uint32_t station, const TwtFlowRecord& flow) const
{
    const TwtStationProfile& profile = m_problem.stations[station];
    const double load = m_load.GetLoad(station);
    if (load > TwtLoadEstimate::NEARLY_FULL)
    {
        return {
            "full",
            "the stations together offer more than the channel carries; lower the load, or widen "
            "the channel",
            true};
    }
    if (2 * flow.overflowed > flow.missed)
    {
        return DescribeOverflow(station, flow);
    }
    if (const Time wake = profile.GetDevice().wakeTime;
        flow.deadline && *flow.deadline < 2 * wake.GetSeconds())
    {
        return {"waking",
                TwtJoin("its device takes ",
                        TwtFormat(wake),
                        " to wake; lengthen the deadline, or keep it awake")};
    }
    const TwtFlowSpec planned = profile.GetFlowSpec(station);
    if (const double bound =
            flow.direction == TwtDirection::UPLINK ? planned.deadline : planned.downlinkDeadline;
        flow.deadline && bound > *flow.deadline * 1.01)
    {
        return {"latency",
                TwtJoin("the AP planned without knowing their deadline of ",
                        TwtFormat(Seconds(*flow.deadline)),
                        "; give the station a latency of at most that, or declare the flow")};
    }
    if (flow.direction == TwtDirection::DOWNLINK && load < LIGHT && !(flow.burstPackets > 1))
    {
        return {"learning",
                "the AP was not expecting any, so they waited for a beacon or a period; declare "
                "the flow, or run for longer if the AP was still learning it"};
    }
    return {"peaks",
            "the channel has room for the mean load, but cannot carry the largest bursts in time, "
            "nor those that come together; lengthen the deadline, or lower the load",
            load > LIGHT};
}

TwtLossCauses::Cause
TwtLossCauses::FindCauseWithTwt(uint32_t station, const TwtFlowRecord& flow, bool unforeseen) const
{
    const TwtStationRecord& record = m_run.stations[station];
    const TwtGroup& periods = *record.periods;
    const double lost = 1 - flow.GetTimelyShare();
    const double load =
        std::max(m_load.GetLoad(station), UsesBlocks(flow) ? m_load.GetBlockLoad(station) : 0);
    // Packets that come early in the gap between two periods cannot wait for its end.
    const Time gap = periods.interval - periods.duration;
    if (flow.deadline &&
        (gap.GetSeconds() - *flow.deadline) / periods.interval.GetSeconds() > lost / 2)
    {
        return DescribeGap(station, flow);
    }
    if (const auto cause = record.individual ? FindIndividualCause(station, flow) : std::nullopt)
    {
        return *cause;
    }
    if ((unforeseen || flow.missed == flow.ended) && flow.direction == TwtDirection::UPLINK &&
        !m_problem.GetServiceMode().PollsBacklogs() &&
        std::count_if(record.flows.begin(), record.flows.end(), [](const TwtFlowRecord& each) {
            return each.direction == TwtDirection::UPLINK && each.offered > 0;
        }) > 1)
    {
        return {"unpolled",
                "this allocator polls no station, so the AP may never learn of its other access "
                "categories; use one that polls, such as dpp or adaptive"};
    }
    if (2 * flow.copies > flow.offered)
    {
        return {"broadcasts",
                "the AP sends each broadcast at its basic rate, and again to each sleeper in its "
                "periods; send fewer, raise the NonUnicastMode, or lengthen the periods"};
    }
    if (const TwtFlowRecord* higher = FindHigherFlow(station, flow);
        higher != nullptr && load > TwtLoadEstimate::NEARLY_FULL && !unforeseen)
    {
        return {"priority",
                TwtJoin("its periods are full, and its packets of TID ",
                        +higher->tid,
                        " go strictly first; give the flows one priority, lower that load, or "
                        "lengthen the periods"),
                true};
    }
    if (load > 1 && !unforeseen)
    {
        return DescribeOverload(station, flow);
    }
    if (const auto cause = FindCauseOnTheAir(station))
    {
        return *cause;
    }
    if (TwtIsHeldToBudget(m_problem, m_run, station))
    {
        return {"budget",
                TwtJoin("it is held to its averagePower of ",
                        m_problem.stations[station].averagePower,
                        " W; raise that")};
    }
    if (load < 1 && 2 * flow.overflowed > flow.missed)
    {
        return DescribeOverflow(station, flow);
    }
    if (load > TwtLoadEstimate::NEARLY_FULL)
    {
        return DescribeOverload(station, flow);
    }
    if (const auto [flows, grants] = m_load.CountFlowsAndGrants(station);
        UsesBlocks(flow) && flows > grants)
    {
        return {"grants",
                TwtJoin("a period has ",
                        grants,
                        " grant(s) of one access category each, for ",
                        flows,
                        " uplink flows; shorten the block, narrow the RU, or use the adaptive "
                        "allocator")};
    }
    if (const double used = FindBudgetUse(m_problem, record, station); used > NEAR_BUDGET)
    {
        return {"near",
                TwtJoin("it spent ",
                        TwtFormatShare(used),
                        " of its power budget, which may seldom afford a grant; try a higher "
                        "averagePower")};
    }
    for (uint32_t other = 0; !record.triggered && other < m_run.stations.size(); ++other)
    {
        if (!m_run.stations[other].periods && m_load.GetLoad(other) > CONTENDED)
        {
            return {"contends",
                    "without triggers it must contend in its periods with busy stations that have "
                    "no TWT; lengthen the periods, raise its access category, or ask for triggers"};
        }
    }
    if (record.changed)
    {
        return {"changed",
                "its last periods have room for the load, but it had others earlier in the run; "
                "measure from the change on, or start with the last ones"};
    }
    // A flow whose period is locked to the interval may always come in the worst part of the gap.
    if (flow.deadline && *flow.deadline < gap.GetSeconds())
    {
        return DescribeGap(station, flow);
    }
    if (m_problem.hidesFades)
    {
        return {"margin",
                "the AP cannot foresee its fades, and so chooses a slower MCS to be safe; improve "
                "the link, or lengthen the periods"};
    }
    return {"bursts",
            TwtJoin("no one cause shows, and its periods have room for the mean load, but perhaps "
                    "not for its bursts with their polls, retries and fades",
                    flow.deadline ? " within the deadline" : "",
                    "; try longer periods or a shorter interval",
                    UsesBlocks(flow) ? ", or the adaptive allocator" : ""),
            load > LIGHT};
}

std::optional<TwtLossCauses::Cause>
TwtLossCauses::FindIndividualCause(uint32_t station, const TwtFlowRecord& flow) const
{
    const TwtStationRecord& record = m_run.stations[station];
    const TwtDeviceProfile device = m_problem.stations[station].GetDevice();
    if (record.postponed > (1 - flow.GetTimelyShare()) * flow.seconds / 2)
    {
        return Cause{"postponed",
                     TwtJoin("its periods were put off for ",
                             std::round(10 * record.postponed) / 10,
                             " s of the run; give them an earlier start")};
    }
    if (device.dropsAtEnd && flow.direction == TwtDirection::UPLINK)
    {
        return Cause{"dropped",
                     "its device drops the packets that a period has not carried by its end; "
                     "lengthen the periods, or send just before them"};
    }
    const uint16_t beacons = m_problem.GetListenInterval(station);
    const double listening = m_problem.beaconInterval.GetSeconds() * beacons;
    const double interval = record.periods.value().interval.GetSeconds();
    if (record.announced && !device.wholePeriod && flow.direction == TwtDirection::DOWNLINK &&
        (flow.deadline ? *flow.deadline < listening + interval
                       : listening > interval && m_load.GetLoad(station) < 1))
    {
        return Cause{"announced",
                     TwtJoin("under its announced agreement it sleeps until a beacon tells it of "
                             "them, and it hears one only every ",
                             TwtFormat(Seconds(listening)),
                             beacons > 1 && beacons == device.twtListenInterval
                                 ? "; lower its device's twtListenInterval"
                                 : "; lower its listen interval",
                             ", or leave the agreement unannounced")};
    }
    return std::nullopt;
}

std::optional<TwtLossCauses::Cause>
TwtLossCauses::FindCauseOnTheAir(uint32_t station) const
{
    const TwtStationRecord& record = m_run.stations[station];
    const double failing = static_cast<double>(record.failures) /
                           static_cast<double>(std::max<uint64_t>(record.solicitations, 1));
    const std::string failed = TwtFormatShare(failing) + " of its exchanges with the AP failed, ";
    if (failing > FAILING && !m_load.HearsControlRate(station, m_run.controlRate))
    {
        constexpr uint32_t lowest = 6; // Mb/s
        return Cause{"control",
                     TwtJoin(failed,
                             "since its link is too weak for triggers at ",
                             m_run.controlRate,
                             " Mb/s; ",
                             m_run.controlRate > lowest ? "lower the controlRate to 6 Mb/s"
                                                        : "raise the AP's power or lower the loss",
                             IsWide(m_problem) ? ", or narrow the channel" : "")};
    }
    if (record.overlapped)
    {
        return Cause{"neighbour",
                     TwtJoin("its periods overlap those of a neighbouring BSS, whose frames occupy "
                             "the channel or collide with its own; ",
                             record.individual
                                 ? "ask for offsets that keep them apart"
                                 : "have the APs coordinate or, if they have too little time "
                                   "to share, give them different channels")};
    }
    if (m_run.contended > CONTENDED)
    {
        return Cause{"contended",
                     TwtJoin("other stations kept the AP off the channel for ",
                             TwtFormatShare(std::min(m_run.contended, 1.0)),
                             " of the service periods' time; ",
                             record.periods.value().restricted
                                 ? "lower the txopLimit of the restricted periods' protection"
                                 : "protect the periods with restricted TWT",
                             ", or lengthen them")};
    }
    if (failing > FAILING)
    {
        return Cause{"failing",
                     failed +
                         (m_problem.hidesFades
                              ? "since the AP cannot foresee its fades; improve the link, or "
                                "lengthen the periods for the retries"
                              : "by a weak link or by collisions; improve the link, or lower the "
                                "load of others on the channel")};
    }
    return std::nullopt;
}

bool
TwtLossCauses::UsesBlocks(const TwtFlowRecord& flow) const
{
    return flow.direction == TwtDirection::UPLINK && m_problem.HasBlocks();
}

TwtLossCauses::Cause
TwtLossCauses::DescribeOverflow(uint32_t station, const TwtFlowRecord& flow) const
{
    const bool held = flow.direction == TwtDirection::DOWNLINK && !flow.counted;
    return {"buffer",
            TwtJoin("they overflowed ",
                    held
                        ? "what the AP holds for it"
                        : TwtJoin("its buffer of ", m_problem.stations[station].buffer, " packets"),
                    ", though the channel has room for the mean load; raise ",
                    held ? "the HoldLimit, and the buffer of a profile with a downlink flow"
                         : "the buffer")};
}

TwtLossCauses::Cause
TwtLossCauses::DescribeOverload(uint32_t station, const TwtFlowRecord& flow) const
{
    const TwtGroup& periods = *m_run.stations[station].periods;
    const bool oneRu = UsesBlocks(flow) && m_load.GetBlockLoad(station) > m_load.GetLoad(station);
    return {
        "overload",
        TwtJoin(flow.direction == TwtDirection::UPLINK ? "it sends" : "it is sent",
                " more than its service periods carry",
                periods.restricted ? " in its restricted group" : "",
                oneRu ? TwtJoin(", where ",
                                m_problem.allocator.GetTypeId().GetName(),
                                " gives it one RU of ",
                                m_problem.link->GetLayout().tones,
                                " tones in each block; widen the RU, use the adaptive allocator, "
                                "or lengthen the periods")
                      : ", with all their members' flows; lengthen the periods, or lower the load"),
        true};
}

} // namespace ns3
