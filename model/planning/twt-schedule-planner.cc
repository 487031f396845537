// SPDX-License-Identifier: GPL-2.0-only

#include "twt-schedule-planner.h"

#include "twt-deadline-notes.h"
#include "twt-greedy-grouping.h"
#include "twt-local-search.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/twt-error.h"
#include "ns3/twt-unknown-traffic.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtSchedulePlanner);

namespace
{

/// So many of the schedules that do best in a short trial get a full one.
constexpr std::size_t FINALISTS = 6;
/// So many get the short one, if there was a still shorter one for all.
constexpr std::size_t SEMIFINALISTS = 16;
/// The Horizon is for so many stations.
constexpr std::size_t USUAL_STATIONS = 32;
/// The greedy partition takes a trial for each pair of stations, so larger problems go without.
constexpr std::size_t MAX_GREEDY_STATIONS = 64;
/// Trials that have no polls get a period that is this much shorter.
constexpr int64_t POLL_US = 256;

/// A station that starves costs this share of what the mean station offers.
constexpr double STARVATION = 0.25;
/// What a saturated flow counts as offering, in packets a second.
constexpr double SATURATED_RATE = 1000;

/// The share of the offered packets that it is worth for a restricted group to leave all air to
/// others.
constexpr double AIR_WORTH = 0.03;
/// The most of the time that a planned restricted group takes.
constexpr double RESTRICTED_SHARE = 0.75;
/// A plan leaves time to neighbours only if it then delivers this much of what it would alone.
/// Otherwise contention shares the channel better, since it leaves none of it idle.
constexpr double SHARED_WORTH = 0.998;

/// The TIDs of the declared flows whose deadlines are at most twice the shortest, if there are any.
std::optional<TwtTidBitmaps>
FindUrgentTids(const TwtProblem& problem)
{
    std::multimap<Time, Ptr<TwtTraffic>> flows;
    for (const TwtStationProfile& station : problem.stations)
    {
        for (const auto& flow : station.GetScheduledFlows())
        {
            if (flow->GetBacklog() == 0 && !TwtUnknownTraffic::Is(flow))
            {
                flows.emplace(flow->GetDeadline(), flow);
            }
        }
    }
    TwtTidBitmaps tids{0, 0};
    for (const auto& [deadline, flow] : flows)
    {
        (flow->GetDirection() == TwtDirection::UPLINK ? tids.uplink : tids.downlink) |=
            deadline <= flows.begin()->first * 2 ? 1 << flow->GetUserPriority() : 0;
    }
    return flows.empty() ? std::nullopt : std::optional(tids);
}

/// A flow's packets a second.
double
MeasureRate(const TwtTraffic& traffic, const TwtRandom& random, Time horizon)
{
    double rate = traffic.GetBacklog() > 0 ? SATURATED_RATE : 0;
    TwtTrafficCursor cursor{random};
    for (auto burst = traffic.Next(cursor); burst && burst->timeNs < horizon.GetNanoSeconds();
         burst = traffic.Next(cursor))
    {
        rate += burst->packets / horizon.GetSeconds();
    }
    return rate;
}

/// Whether an uplink deadline is so short that the wait for a poll decides what is timely.
bool
HasShortDeadline(const TwtProblem& problem)
{
    constexpr int64_t blocks = 20;
    for (const TwtStationProfile& station : problem.stations)
    {
        for (const auto& flow : station.GetScheduledFlows())
        {
            if (flow->GetDirection() == TwtDirection::UPLINK &&
                flow->GetDeadline() < problem.block * blocks)
            {
                return true;
            }
        }
    }
    return false;
}

/// Keeps the plans of the highest value, the best first.
void
KeepBest(std::vector<TwtCandidateSchedule>& plans,
         std::size_t count,
         const TwtTrialValues& evaluate)
{
    std::vector<TwtEvaluator::Trial> trials;
    for (const TwtCandidateSchedule& plan : plans)
    {
        for (std::size_t group = 0; group < plan.groups.size(); ++group)
        {
            trials.push_back({plan.groups[group], plan.members[group]});
        }
    }
    const std::vector<double> values = evaluate(trials);
    std::multimap<double, TwtCandidateSchedule, std::greater<>> ranked;
    const double* value = values.data();
    for (TwtCandidateSchedule& plan : plans)
    {
        const double* first = std::exchange(value, value + plan.groups.size());
        ranked.emplace(std::accumulate(first, value, 0.0), std::move(plan));
    }
    plans.clear();
    for (auto entry = ranked.begin(); entry != ranked.end() && plans.size() < count; ++entry)
    {
        plans.push_back(std::move(entry->second));
    }
}

TwtCandidateSchedule
PartitionGreedily(TwtProblem problem, TwtCandidateSchedule plan, const TwtTrialValues& evaluate)
{
    problem.groups = plan.groups;
    const auto partition =
        TwtGreedyGrouping().Choose(problem, TwtGroupValue::FromTrials(problem.groups, evaluate));
    for (uint32_t group = 0; group < plan.groups.size(); ++group)
    {
        plan.members[group] = problem.GetMembers(partition, group);
    }
    return plan;
}

TwtPlan
Finish(const TwtCandidateSchedule& best, std::size_t stations, TwtEvaluator& evaluator)
{
    TwtPlan plan{TwtPartition(stations), {}};
    for (std::size_t group = 0; group < best.groups.size(); ++group)
    {
        for (uint32_t station : best.members[group])
        {
            plan.partition[station] = plan.groups.size();
        }
        if (!best.members[group].empty())
        {
            plan.groups.push_back(best.groups[group]);
            plan.predicted.push_back(
                evaluator.Evaluate({{best.groups[group], best.members[group]}}).front().worth);
        }
    }
    return plan;
}

} // namespace

TypeId
TwtSchedulePlanner::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtSchedulePlanner")
            .SetParent<Object>()
            .SetGroupName("Twt")
            .AddConstructor<TwtSchedulePlanner>()
            .AddAttribute(
                "Horizon",
                "Time that a full trial of a candidate schedule simulates. It is raised for few "
                "stations, lowered for many, and made to cover ten periods of every group.",
                TimeValue(Seconds(4)),
                MakeTimeAccessor(&TwtSchedulePlanner::m_horizon),
                MakeTimeChecker(MilliSeconds(10)))
            .AddAttribute("MaxAwake",
                          "The largest share of the time that any station is awake, beacons and "
                          "waking included.",
                          DoubleValue(1),
                          MakeDoubleAccessor(&TwtSchedulePlanner::m_maxAwake),
                          MakeDoubleChecker<double>(0.011, 1))
            .AddAttribute("SleepWorth",
                          "How much sleep counts against throughput: the share of the offered "
                          "packets that the planner would give up to have all stations always "
                          "asleep rather than always awake.",
                          DoubleValue(0.07),
                          MakeDoubleAccessor(&TwtSchedulePlanner::m_sleepWorth),
                          MakeDoubleChecker<double>(0))
            .AddAttribute(
                "Restricted",
                "Plan a restricted TWT schedule for the flows with the shortest deadlines, which "
                "leaves as much airtime as it can to stations without TWT.",
                BooleanValue(false),
                MakeBooleanAccessor(&TwtSchedulePlanner::m_restricted),
                MakeBooleanChecker())
            .AddAttribute("Individual",
                          "In the packet engine, give the stations individual agreements in place "
                          "of groups where those do better.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&TwtSchedulePlanner::m_individual),
                          MakeBooleanChecker())
            .AddAttribute("Threads",
                          "Number of threads that try candidate schedules; 0 for one on each core. "
                          "The plan does not depend on it.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&TwtSchedulePlanner::m_threads),
                          MakeUintegerChecker<uint32_t>(0, 1024));
    return tid;
}

Ptr<TwtSchedulePlanner>
TwtSchedulePlanner::Make(const ObjectFactory& factory, int64_t stream)
{
    if (factory.GetTypeId() != GetTypeId() && !factory.GetTypeId().IsChildOf(GetTypeId()))
    {
        TwtRefuse(
            "the planner is not a TwtSchedulePlanner; name ns3::TwtSchedulePlanner or a subclass");
    }
    const auto planner = factory.Create<TwtSchedulePlanner>();
    planner->m_stream = stream;
    return planner;
}

TwtPlan
TwtSchedulePlanner::Plan(TwtProblem problem) const
{
    const auto getTotal = [](const TwtPlan& plan) {
        return std::accumulate(plan.predicted.begin(), plan.predicted.end(), 0.0);
    };
    TwtPlan alone = PlanWithin(problem, 1, Time());
    for (const Time& interval : std::set<Time, std::greater<>>{problem.neighbourInterval, Time()})
    {
        try
        {
            if (problem.neighbours > 0)
            {
                TwtPlan shared = PlanWithin(problem, 1.0 / (1 + problem.neighbours), interval);
                if (getTotal(shared) >= SHARED_WORTH * getTotal(alone))
                {
                    return shared;
                }
            }
        }
        catch (const TwtConfigError&)
        {
            continue; // no period fits that share, or the devices take none that does
        }
    }
    return alone;
}

TwtPlan
TwtSchedulePlanner::PlanWithin(TwtProblem problem, double share, Time interval) const
{
    problem.CheckStations();
    const bool polled = problem.polled;
    problem.polled =
        polled && HasShortDeadline(problem); // elsewhere the search can spare their cost
    const std::size_t stations = problem.stations.size();
    const auto draws = TwtDraws::FromKey(TwtRandom::FromStream(m_stream), stations);
    std::vector<double> loads(stations);
    double offered = 0;
    for (std::size_t i = 0; i < stations; ++i)
    {
        const auto flows = problem.stations[i].GetScheduledFlows();
        for (uint32_t flow = 0; flow < flows.size(); ++flow)
        {
            const double rate =
                MeasureRate(*flows[flow], TwtGetFlowDraws(draws.traffic[i], flow), m_horizon * 10);
            offered += problem.stations[i].weight * rate;
            loads[i] += rate * flows[flow]->GetPacketSize();
        }
    }
    offered = std::max(offered, 1e-3); // with no traffic, sleep alone decides

    const Time pollTime = MicroSeconds(problem.HasBlocks() ? POLL_US : 0);
    const auto restricted = m_restricted ? FindUrgentTids(problem) : std::nullopt;
    const Time lateStart = restricted ? problem.lateStart : Time();
    TwtScheduleLimits limits{(problem.block + pollTime + lateStart).GetMicroSeconds(),
                             restricted ? RESTRICTED_SHARE : 1,
                             restricted};
    limits.sharedTime = share;
    limits.sharedCycleUs = interval.IsZero() ? INT64_MAX : interval.GetMicroSeconds();
    if (limits.shortestUs > limits.GetLongestUs(INT32_MAX))
    {
        TwtRefuse("groups cannot be planned for a block of ",
                  TwtFormat(problem.block),
                  "; shorten the block to 65 ms, or give the groups yourself");
    }
    limits.CapTimeAwake(problem, m_maxAwake);
    std::vector<TwtCandidateSchedule> plans = TwtListCandidateSchedules(problem, loads, limits);
    // Few stations make a trial cheap, and its result noisy.
    // Many make it costly, and average their own noise out.
    Time horizon = stations <= USUAL_STATIONS
                       ? m_horizon * std::min<int64_t>(USUAL_STATIONS / stations, 4)
                       : m_horizon * USUAL_STATIONS / static_cast<int64_t>(stations);
    Time longestInterval;
    for (const TwtCandidateSchedule& plan : plans)
    {
        longestInterval = Max(longestInterval, plan.groups.back().interval);
    }
    horizon = Max(horizon, longestInterval * 10);
    const auto judge = [&](TwtEvaluator& evaluator) -> TwtTrialValues {
        return [&, price = m_sleepWorth * offered / static_cast<double>(stations)](
                   std::vector<TwtEvaluator::Trial> trials) {
            for (auto& trial : trials)
            {
                trial.group.duration -= lateStart + (problem.polled ? Time() : pollTime);
            }
            std::vector<double> values;
            for (const auto& score : evaluator.Evaluate(trials))
            {
                const TwtGroup& group = trials[values.size()].group;
                // Two late starts stand for the air that protection takes.
                const double air = restricted ? (group.duration + lateStart * 2).GetSeconds() /
                                                    group.interval.GetSeconds()
                                              : 0;
                values.push_back(score.worth - price * score.awake - AIR_WORTH * offered * air -
                                 STARVATION * offered / static_cast<double>(stations) *
                                     score.starved);
            }
            return values;
        };
    };
    TwtEvaluator brief(problem, draws, horizon / 4, m_threads);
    TwtEvaluator full(problem, draws, horizon, m_threads);
    const auto leastGain = [offered](const TwtCandidateSchedule& plan) {
        return 5e-4 * offered / static_cast<double>(plan.groups.size());
    };
    // In the block model nobody leaves a period early, and a restricted one is priced by its
    // length, so a plan is no good until its periods fit.
    for (std::size_t i = 0; i < plans.size() && (pollTime.IsStrictlyPositive() || restricted); ++i)
    {
        TwtFitDurations(plans[i], limits, judge(brief), leastGain(plans[i]));
    }
    if (!problem.HasBlocks() && !restricted)
    {
        // Most schedules are so far behind that a glance shows it.
        TwtEvaluator glance(problem, draws, Max(horizon / 16, longestInterval * 2), m_threads);
        KeepBest(plans, SEMIFINALISTS, judge(glance));
    }
    KeepBest(plans, FINALISTS, judge(brief));
    KeepBest(plans, 1, judge(full));
    if (stations <= MAX_GREEDY_STATIONS)
    {
        plans.push_back(PartitionGreedily(problem, plans.front(), judge(brief)));
        KeepBest(plans, 1, judge(full));
    }
    TwtImprovePlan(plans.front(), limits, judge(full), leastGain(plans.front()));

    for (std::size_t group = 0; group < plans.front().groups.size(); ++group)
    {
        for (uint32_t station : plans.front().members[group])
        {
            problem.CheckDevice(station, plans.front().groups[group]);
        }
    }
    problem.polled = polled;
    TwtEvaluator last(problem, draws, horizon, 1);
    TwtPlan plan = Finish(plans.front(), stations, last);
    problem.groups = plan.groups;
    plan.notes = TwtNoteMissedDeadlines(problem, plan.partition, draws, horizon, m_maxAwake < 1);
    if (m_restricted && !restricted)
    {
        plan.notes.emplace_back(
            "no group is restricted, since no station has declared a flow with a deadline");
    }
    return plan;
}

} // namespace ns3
