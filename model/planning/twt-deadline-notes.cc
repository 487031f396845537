// SPDX-License-Identifier: GPL-2.0-only

#include "twt-deadline-notes.h"

#include "../allocation/twt-decision-log.h"
#include "../slotted/twt-slotted-run.h"

#include "ns3/twt-error.h"

#include <cmath>

namespace ns3
{

namespace
{

constexpr double ENOUGH = 0.9;

/// Of the packets whose fate is known.
double
GetTimelyShare(const TwtFlowStats& flow)
{
    const uint64_t ended = flow.generated - flow.Get(TwtOutcome::QUEUED);
    return ended == 0
               ? 1
               : static_cast<double>(flow.Get(TwtOutcome::TIMELY)) / static_cast<double>(ended);
}

/// That of the flow which fares worst.
double
GetTimelyShare(const TwtStationStats& station)
{
    double least = 1;
    for (const TwtFlowStats& flow : station.flows)
    {
        least = std::min(least, GetTimelyShare(flow));
    }
    return least;
}

double
GetShareAlone(TwtProblem problem, uint32_t station, const TwtDraws& draws, Time horizon)
{
    problem.earlyEnd = false; // so that it never waits for a period
    const Time period = problem.block * 64;
    const auto run =
        std::make_unique<TwtSlottedRun>(TwtSlottedRun::Setup{problem,
                                                             0,
                                                             {Time(), period, period},
                                                             {station},
                                                             draws,
                                                             {},
                                                             horizon.GetNanoSeconds()});
    run->RunTo(INT64_MAX);
    return GetTimelyShare(run->Finish(0));
}

} // namespace

std::vector<std::string>
TwtNoteMissedDeadlines(const TwtProblem& problem,
                       const TwtPartition& partition,
                       const TwtDraws& draws,
                       Time horizon,
                       bool capped)
{
    const TwtUnloggedTrial unlogged;
    const auto stats = TwtRunSlotted(problem, partition, draws, horizon);
    std::vector<std::string> notes;
    // Neighbours with one name and one flow are one kind, of which the worst is named.
    for (uint32_t first = 0, next = 0; first < stats.size(); first = next)
    {
        const TwtStationProfile& kind = problem.stations[first];
        uint32_t worst = first;
        uint32_t missing = 0;
        for (; next < stats.size() && problem.stations[next].traffic == kind.traffic &&
               problem.stations[next].name == kind.name;
             ++next)
        {
            missing += GetTimelyShare(stats[next]) < ENOUGH ? 1 : 0;
            worst = GetTimelyShare(stats[next]) < GetTimelyShare(stats[worst]) ? next : worst;
        }
        if (missing > 0)
        {
            const double share = GetTimelyShare(stats[worst]);
            const double alone = std::max(GetShareAlone(problem, worst, draws, horizon), share);
            notes.push_back(
                TwtJoin("the deadline of ",
                        problem.Describe(worst),
                        missing > 1 ? TwtJoin(" and ", missing - 1, " more like it") : "",
                        " cannot be met",
                        alone < ENOUGH ? ", even with the channel to itself"
                        : problem.groups[partition[worst]].restricted
                            ? TwtJoin(" in the periods of restricted group ", partition[worst] + 1)
                            : " in this plan",
                        ": ",
                        problem.hidesFades ? "at most " : "",
                        std::lround(100 * share),
                        "% of its packets would be timely",
                        alone < ENOUGH && alone > share + 0.01 && !problem.hidesFades
                            ? TwtJoin(" in this plan, and ", std::lround(100 * alone), "% alone")
                            : "",
                        alone < ENOUGH ? "; lengthen the deadline, or shrink the bursts"
                        : capped ? "; raise the cap on the time awake (maxAwake), or lower the load"
                                 : "; lengthen the deadline, or lower the load"));
        }
    }
    return notes;
}

} // namespace ns3
