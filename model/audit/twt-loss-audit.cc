// SPDX-License-Identifier: GPL-2.0-only

#include "twt-loss-audit.h"

#include "../service/twt-sleep-account.h"
#include "twt-findings.h"
#include "twt-load-estimate.h"

#include "ns3/twt-allocator.h"
#include "ns3/twt-error.h"

namespace ns3
{

namespace
{

/// A flow has lost much if it has missed this share of its packets, and this many or all.
constexpr double MUCH = 0.05;
constexpr uint64_t FEW_PACKETS = 5;
/// A flow starves below this timely share.
constexpr double STARVED = 0.1;
/// A run and its prediction differ by chance up to this share of a flow's packets.
constexpr double CHANCE = 0.15;
/// Bursts and polls fill the periods from about this mean load on.
constexpr double NEARLY_FULL = 0.6;
/// The share of the periods' time that others must take to be the cause.
constexpr double CONTENDED = 0.25;
/// Likewise of the exchanges that must fail. A measured channel aims at a twentieth.
constexpr double FAILING = 0.15;
/// The price of power holds a station this close to its budget.
constexpr double AT_BUDGET = 0.85;

/// Why a flow has lost packets.
struct Cause
{
    const char* kind;
    std::string text;     ///< with the fix
    bool overload{false}; ///< there was no room for the packets
};

class LossAudit
{
  public:
    LossAudit(const TwtProblem& problem, const TwtRunRecord& run)
        : m_problem(problem),
          m_run(run),
          m_load(problem, run),
          m_findings(problem)
    {
        if (run.predict)
        {
            m_predicted = TwtRunRecord::From(problem, run.predict(), run.seconds);
        }
    }

    static bool LostMuch(const TwtFlowRecord& flow)
    {
        return 1 - flow.GetTimelyShare() > MUCH &&
               (flow.missed >= FEW_PACKETS || flow.missed == flow.ended);
    }

    std::vector<std::string> Run()
    {
        for (uint32_t i = 0; i < m_run.stations.size(); ++i)
        {
            for (const TwtFlowRecord& flow : m_run.stations[i].flows)
            {
                if (LostMuch(flow))
                {
                    Judge(i, flow);
                }
            }
        }
        return m_findings.GetNotes();
    }

  private:
    void Judge(uint32_t station, const TwtFlowRecord& flow)
    {
        const double share = flow.GetTimelyShare();
        const std::optional<double> predicted = FindPrediction(station, flow);
        // In full periods chance decides which flow loses, so all together must have fallen short.
        const bool unforeseen = predicted && *predicted - share > CHANCE &&
                                (m_load.GetLoad(station) < NEARLY_FULL ||
                                 GetTimelyShare(*m_predicted) - GetTimelyShare(m_run) > CHANCE / 2);
        const Cause cause = m_run.stations[station].periods ? FindCause(station, flow, unforeseen)
                                                            : FindCauseWithoutTwt(station, flow);
        if (m_run.counted && cause.overload && share >= STARVED && !unforeseen)
        {
            return;
        }
        const char* direction = TwtGetName(flow.direction);
        m_findings.Add(TwtJoin(cause.kind, direction),
                       station,
                       1 - share,
                       TwtJoin(flow.deadline ? "missed the deadline of " : "lost ",
                               flow.missed,
                               " of ",
                               flow.ended,
                               " ",
                               direction,
                               " packets",
                               unforeseen ? TwtJoin(", where the plan predicted ",
                                                    TwtFormatShare(*predicted),
                                                    " timely")
                                          : "",
                               ": ",
                               cause.text));
    }

    /// Of all flows of the stations with TWT.
    double GetTimelyShare(const TwtRunRecord& run) const
    {
        TwtFlowRecord total;
        for (uint32_t i = 0; i < run.stations.size(); ++i)
        {
            for (const TwtFlowRecord& flow : run.stations[i].flows)
            {
                total.ended += m_problem.stations[i].twt ? flow.ended : 0;
                total.missed += m_problem.stations[i].twt ? flow.missed : 0;
            }
        }
        return total.GetTimelyShare();
    }

    /// The timely share that the slotted engine gives the flow, or its direction.
    std::optional<double> FindPrediction(uint32_t station, const TwtFlowRecord& flow) const
    {
        if (!m_predicted || !m_run.stations[station].periods)
        {
            return std::nullopt;
        }
        const auto& flows = m_predicted->stations[station].flows;
        const auto index = static_cast<std::size_t>(&flow - m_run.stations[station].flows.data());
        TwtFlowRecord total;
        for (std::size_t i = 0; i < flows.size(); ++i)
        {
            if (m_run.counted && flows.size() == m_run.stations[station].flows.size()
                    ? i == index
                    : flows[i].direction == flow.direction)
            {
                total.ended += flows[i].ended;
                total.missed += flows[i].missed;
            }
        }
        return total.ended > 0 ? std::optional(total.GetTimelyShare()) : std::nullopt;
    }

    /// The causes that hold with or without TWT.
    std::optional<Cause> FindCommonCause(uint32_t station, const TwtFlowRecord& flow) const
    {
        const TwtStationRecord& record = m_run.stations[station];
        if (record.disassociations > 0)
        {
            return Cause{"left",
                         TwtJoin("it lost its AP ",
                                 record.disassociations,
                                 " time(s), by missing its beacons; improve the link, or raise "
                                 "MaxMissedBeacons")};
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
        if (m_load.Reaches(station, flow))
        {
            return 2 * flow.abandoned > flow.missed
                       ? std::optional(Cause{
                             "abandoned",
                             "their sender gave them up, at its retry limit or as its Block Ack "
                             "window moved on; improve the link, or protect them with RTS"})
                       : std::nullopt;
        }
        return Cause{
            "reach",
            TwtJoin("its link is too weak to carry ",
                    flow.packetSize,
                    " bytes",
                    record.periods && record.triggered ? " in a grant at any MCS that it may use"
                                                       : "",
                    "; raise the power or lower the loss",
                    !record.periods ? ""
                    : UsesBlocks(flow)
                        ? ", lengthen the block, widen the RU, or use the adaptive allocator"
                        : ", or lengthen the periods")};
    }

    Cause FindCauseWithoutTwt(uint32_t station, const TwtFlowRecord& flow) const
    {
        if (const auto cause = FindCommonCause(station, flow))
        {
            return *cause;
        }
        const double listening = TwtSleepAccount::BEACON_INTERVAL * m_problem.listenInterval;
        if (m_run.powerSave && flow.direction == TwtDirection::DOWNLINK &&
            flow.deadline.value_or(HUGE_VAL) < listening)
        {
            return {
                "beacons",
                TwtJoin("in power save it learns of them only every ",
                        TwtFormat(Seconds(listening)),
                        ", which is longer than their deadline; lengthen that, or keep it awake")};
        }
        if (m_load.GetLoad(station) < NEARLY_FULL && 2 * flow.overflowed > flow.missed)
        {
            return DescribeOverflow(station, flow);
        }
        return {"contention",
                "it has no TWT agreement, and contention did not win it the air in time; lower the "
                "load, lengthen the deadline or raise the access category",
                true};
    }

    Cause FindCause(uint32_t station, const TwtFlowRecord& flow, bool unforeseen) const
    {
        if (const auto cause = FindCommonCause(station, flow))
        {
            return *cause;
        }
        const TwtStationRecord& record = m_run.stations[station];
        const TwtGroup& periods = *record.periods;
        const double lost = 1 - flow.GetTimelyShare();
        const double load =
            std::max(m_load.GetLoad(station), UsesBlocks(flow) ? m_load.GetBlockLoad(station) : 0);
        if (load > 1 && !unforeseen)
        {
            return DescribeOverload(station, flow);
        }
        // Packets that come early in the gap between two periods cannot wait for its end.
        const Time gap = periods.interval - periods.duration;
        if (flow.deadline &&
            (gap.GetSeconds() - *flow.deadline) / periods.interval.GetSeconds() > lost / 2)
        {
            return {"gap",
                    TwtJoin("its deadline of ",
                            TwtFormat(Seconds(*flow.deadline)),
                            " is shorter than the ",
                            TwtFormat(gap),
                            " between its service periods; shorten their interval")};
        }
        if (m_run.contended > CONTENDED)
        {
            return {"contended",
                    TwtJoin("other stations kept the AP off the channel for ",
                            TwtFormatShare(std::min(m_run.contended, 1.0)),
                            " of the service periods' time; ",
                            periods.restricted
                                ? "lower the txopLimit of the restricted periods' protection"
                                : "protect the periods with restricted TWT",
                            ", or lengthen them")};
        }
        if (const double failing = static_cast<double>(record.failures) /
                                   static_cast<double>(std::max<uint64_t>(record.solicitations, 1));
            failing > FAILING)
        {
            return {"failing",
                    TwtJoin(TwtFormatShare(failing),
                            " of its exchanges with the AP failed, ",
                            m_problem.hidesFades
                                ? "since the AP cannot foresee its fades; improve the link, or "
                                  "lengthen the periods for the retries"
                                : "by a weak link or by collisions; improve the link, or stagger "
                                  "the periods of neighbours")};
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
        if (load > NEARLY_FULL)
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
        if (m_problem.hidesFades)
        {
            return {"margin",
                    "the AP cannot foresee its fades, and the margin that it keeps for them slows "
                    "it; improve the link, or lengthen the periods"};
        }
        return {"bursts",
                TwtJoin("its periods have room for the mean load, but not for its bursts with "
                        "their polls, retries and fades",
                        flow.deadline ? " within the deadline" : "",
                        "; lengthen them or shorten their interval",
                        UsesBlocks(flow) ? ", or use the adaptive allocator" : ""),
                true};
    }

    bool UsesBlocks(const TwtFlowRecord& flow) const
    {
        return flow.direction == TwtDirection::UPLINK &&
               !m_problem.allocator.Create<TwtAllocator>()->ChoosesLayout();
    }

    Cause DescribeOverflow(uint32_t station, const TwtFlowRecord& flow) const
    {
        const bool held = flow.direction == TwtDirection::DOWNLINK && !m_run.counted;
        return {
            "buffer",
            TwtJoin("they overflowed ",
                    held
                        ? "what the AP holds for it"
                        : TwtJoin("its buffer of ", m_problem.stations[station].buffer, " packets"),
                    ", though the air has room for the mean load; raise ",
                    held ? "the HoldLimit, and the buffer of a profile with a downlink flow"
                         : "the buffer")};
    }

    Cause DescribeOverload(uint32_t station, const TwtFlowRecord& flow) const
    {
        const TwtGroup& periods = *m_run.stations[station].periods;
        const bool oneRu =
            UsesBlocks(flow) && m_load.GetBlockLoad(station) > m_load.GetLoad(station);
        return {
            "overload",
            TwtJoin(
                flow.direction == TwtDirection::UPLINK ? "it sends" : "it is sent",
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

    const TwtProblem& m_problem;
    const TwtRunRecord& m_run;
    TwtLoadEstimate m_load;
    TwtFindings m_findings;
    std::optional<TwtRunRecord> m_predicted;
};

} // namespace

bool
TwtIsHeldToBudget(const TwtProblem& problem, const TwtRunRecord& run, uint32_t station)
{
    const TwtStationRecord& record = run.stations[station];
    double seconds = 0;
    for (const TwtFlowRecord& flow : record.flows)
    {
        seconds = std::max(seconds, flow.seconds);
    }
    return record.periods && record.triggered && seconds > 0 &&
           problem.allocator.Create<TwtAllocator>()->IsBudgetEnforced() &&
           record.radiated > AT_BUDGET * problem.stations[station].averagePower * seconds;
}

std::vector<std::string>
TwtAuditLosses(const TwtProblem& problem, const TwtRunRecord& run)
{
    const bool any =
        std::any_of(run.stations.begin(), run.stations.end(), [](const TwtStationRecord& station) {
            return std::any_of(station.flows.begin(), station.flows.end(), &LossAudit::LostMuch);
        });
    return any ? LossAudit(problem, run).Run() : std::vector<std::string>();
}

} // namespace ns3
