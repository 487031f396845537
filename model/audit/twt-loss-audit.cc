// SPDX-License-Identifier: GPL-2.0-only

#include "twt-loss-audit.h"

#include "twt-findings.h"
#include "twt-loss-causes.h"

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
/// A script offers clearly more than it has declared from this factor on, even if that is video.
constexpr double UNDERSTATED = 2;

class LossAudit
{
  public:
    LossAudit(const TwtProblem& problem, const TwtRunRecord& run)
        : m_problem(problem),
          m_run(run),
          m_load(problem, run),
          m_causes(problem, run, m_load),
          m_findings(problem)
    {
        if (run.predict)
        {
            m_predicted = run.predict();
        }
    }

    static bool LostMuch(const TwtFlowRecord& flow)
    {
        return 1 - flow.GetTimelyShare() > MUCH &&
               (flow.missed >= FEW_PACKETS || (flow.missed == flow.ended && flow.copies == 0));
    }

    std::vector<std::string> Run()
    {
        for (uint32_t i = 0; i < m_run.stations.size(); ++i)
        {
            for (const TwtFlowRecord& flow : m_run.stations[i].flows)
            {
                if (LostMuch(flow) && !IsExplained(m_run.stations[i], flow))
                {
                    Judge(i, flow);
                }
            }
        }
        return m_findings.GetNotes();
    }

  private:
    struct Prediction
    {
        double timely; ///< the share of the packets
        double rate;   ///< bytes of payload that are offered a second
    };

    /// Whether TwtAuditStations() tells why a flow loses.
    static bool IsExplained(const TwtStationRecord& station, const TwtFlowRecord& flow)
    {
        return station.switchedOff || station.neverBegan ||
               (flow.direction == TwtDirection::DOWNLINK && station.IsSentUndeclared());
    }

    void Judge(uint32_t station, const TwtFlowRecord& flow)
    {
        const double share = flow.GetTimelyShare();
        const auto expected = FindPrediction(station, flow);
        const double excess =
            expected && !flow.counted ? flow.GetOfferedRate() / expected->rate : 1;
        const double predicted = expected ? expected->timely : 0;
        // In full periods chance decides which flow loses, so all together must have fallen short.
        const bool unforeseen = excess < UNDERSTATED && predicted - share > CHANCE &&
                                (m_load.GetLoad(station) < TwtLoadEstimate::NEARLY_FULL ||
                                 GetTimelyShare(*m_predicted) - GetTimelyShare(m_run) > CHANCE / 2);
        const TwtLossCauses::Cause cause = m_causes.Find(station, flow, unforeseen);
        // An outage has its own note. Most of its losses are above the MAC, which misses them.
        if (flow.counted ? cause.overload && share >= STARVED && !unforeseen
                         : cause.kind == TwtLossCauses::LOST_AP)
        {
            return;
        }
        const char* direction = TwtGetName(flow.direction);
        m_findings.Add(
            TwtJoin(cause.kind, direction),
            station,
            1 - share,
            TwtJoin(
                flow.deadline ? "missed the deadline of " : "lost ",
                flow.missed,
                " of ",
                flow.ended,
                " ",
                direction,
                " packets",
                HasOtherCategories(station, flow)
                    ? TwtJoin(" of AC_", TwtGetAccessCategory(flow.tid))
                    : "",
                flow.copies >= FEW_PACKETS ? ", copies of broadcasts included" : "",
                10 * flow.overdue > flow.missed
                    ? TwtJoin(", counting ", flow.overdue, " that have long been queued")
                    : "",
                !flow.counted && 10 * (flow.queued - flow.overdue) > flow.missed
                    ? TwtJoin(", and ", flow.queued - flow.overdue, " more are still queued")
                    : "",
                unforeseen
                    ? TwtJoin(", where the plan predicted ", TwtFormatShare(predicted), " timely")
                    : "",
                excess < UNDERSTATED ? ""
                                     : TwtJoin(", at ",
                                               std::lround(excess),
                                               " times the load that its profile declares"),
                ": ",
                cause.text));
    }

    bool HasOtherCategories(uint32_t station, const TwtFlowRecord& flow) const
    {
        const auto& flows = m_run.stations[station].flows;
        return std::any_of(flows.begin(), flows.end(), [&flow](const TwtFlowRecord& other) {
            return other.direction == flow.direction && !other.SharesQueue(flow);
        });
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

    /// What the slotted engine gives the flow, or all those in its queue.
    std::optional<Prediction> FindPrediction(uint32_t station, const TwtFlowRecord& flow) const
    {
        if (!m_predicted || !m_run.stations[station].periods)
        {
            return std::nullopt;
        }
        const auto& flows = m_predicted->stations[station].flows;
        const auto& own = m_run.stations[station].flows;
        const auto index = static_cast<std::size_t>(&flow - own.data());
        const std::size_t counted =
            std::count_if(own.begin(), own.end(), std::mem_fn(&TwtFlowRecord::counted));
        TwtFlowRecord total;
        double rate = 0;
        for (std::size_t i = 0; i < flows.size(); ++i)
        {
            if (flow.counted && flows.size() == counted ? i == index : flows[i].SharesQueue(flow))
            {
                total.ended += flows[i].ended;
                total.missed += flows[i].missed;
                rate += flows[i].GetOfferedRate();
            }
        }
        return total.ended > 0 ? std::optional(Prediction{total.GetTimelyShare(), rate})
                               : std::nullopt;
    }

    const TwtProblem& m_problem;
    const TwtRunRecord& m_run;
    TwtLoadEstimate m_load;
    TwtLossCauses m_causes;
    TwtFindings m_findings;
    std::optional<TwtRunRecord> m_predicted;
};

} // namespace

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
