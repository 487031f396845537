// SPDX-License-Identifier: GPL-2.0-only

#include "twt-replanning.h"

#include "twt-greedy-grouping.h"

#include "ns3/boolean.h"
#include "ns3/twt-cbr-traffic.h"
#include "ns3/twt-trace-traffic.h"
#include "ns3/twt-unknown-traffic.h"
#include "ns3/uinteger.h"

#include <cmath>
#include <numeric>
#include <utility>

namespace ns3
{

namespace
{

/// A channel as some of its stations, numbered anew, see it.
class ChannelOfSome : public TwtChannelModel
{
  public:
    ChannelOfSome(Ptr<const TwtChannelModel> all, std::vector<uint32_t> stations)
        : m_all(all),
          m_stations(std::move(stations))
    {
    }

    void GetGains(const TwtRandom& random,
                  uint32_t station,
                  int64_t block,
                  uint32_t rus,
                  double* gains) const override
    {
        m_all->GetGains(random, m_stations[station], block, rus, gains);
    }

  private:
    Ptr<const TwtChannelModel> m_all;
    std::vector<uint32_t> m_stations;
};

std::vector<double>
Predict(const TwtProblem& problem, const TwtPartition& partition, const TwtGroupValue& value)
{
    std::vector<double> predicted;
    for (uint32_t group = 0; group < problem.groups.size(); ++group)
    {
        predicted.push_back(value(group, problem.GetMembers(partition, group)));
    }
    return predicted;
}

/// The totals of a schedule over two seconds.
TwtEvaluator::Score
Evaluate(const TwtProblem& problem, const TwtPartition& partition)
{
    std::vector<TwtEvaluator::Trial> trials;
    for (uint32_t group = 0; group < problem.groups.size(); ++group)
    {
        TwtGroup periods = problem.groups[group];
        periods.offset = periods.GetNextStart(Time());
        trials.push_back({periods, problem.GetMembers(partition, group)});
    }
    TwtEvaluator::Score total;
    for (const auto& score :
         TwtEvaluator(problem, TwtDraws::FromKey(TwtRandom(), partition.size()), Seconds(2), 1)
             .Evaluate(trials))
    {
        total.worth += score.worth;
        total.awake += score.awake;
    }
    return total;
}

} // namespace

bool
TwtIsGuessed(const TwtStationProfile& station)
{
    return station.JoinsGroup() && TwtUnknownTraffic::Is(station.traffic);
}

uint32_t
TwtCountGuessed(const std::vector<TwtStationProfile>& stations)
{
    return std::count_if(stations.begin(), stations.end(), &TwtIsGuessed);
}

void
TwtMeasureUplink(const TwtBacklogEstimate::Arrivals& arrivals,
                 Time span,
                 TwtStationProfile& station)
{
    std::vector<Ptr<TwtTraffic>> flows;
    bool measured = false;
    for (const auto& flow : station.GetFlows())
    {
        if (flow->GetDirection() == TwtDirection::DOWNLINK || flow->GetBacklog() > 0)
        {
            flows.push_back(flow);
        }
        else if (!std::exchange(measured, true))
        {
            flows.push_back(TwtMakeMeasuredTraffic(arrivals, span, *flow));
        }
    }
    station.traffic = flows.front();
    station.moreTraffic.assign(flows.begin() + 1, flows.end());
}

bool
TwtHasLoadChanged(const std::vector<double>& planned, const std::vector<double>& measured)
{
    constexpr double noise = 10; // packets a second
    return !std::equal(planned.begin(),
                       planned.end(),
                       measured.begin(),
                       [](double before, double now) { return now <= 2 * before + noise; }) ||
           std::accumulate(measured.begin(), measured.end(), noise) <
               std::accumulate(planned.begin(), planned.end(), 0.0) / 2 ||
           (std::accumulate(planned.begin(), planned.end(), 0.0) == 0 &&
            std::accumulate(measured.begin(), measured.end(), 0.0) > 0);
}

void
TwtLearnTraffic(const TwtMeasuredTraffic& measured, Time span, TwtStationProfile& station)
{
    const auto make = [span, &station](double packets, uint32_t size) {
        // By default, what the one group for unknown traffic gives: its interval, and a little
        const Time patience = station.latency.value_or(MilliSeconds(57));
        const double offered = std::max(2 * packets, 1.0);
        const double batch = std::ceil(offered * 0.005 / span.GetSeconds()); // keeps trials quick
        return CreateObject<TwtUnknownTraffic>(static_cast<uint32_t>(batch),
                                               patience,
                                               span * (batch / offered),
                                               std::clamp(size, 1U, TwtTraffic::MAX_PACKET_SIZE));
    };
    station.traffic = make(measured.uplink.packets, measured.uplinkSize);
    if (measured.downlinkPackets > 0 && !station.HasFlow(TwtDirection::DOWNLINK))
    {
        station.moreTraffic.emplace_back(make(measured.downlinkPackets, measured.downlinkSize))
            ->SetAttribute("Downlink", BooleanValue(true));
    }
}

std::optional<TwtPlan>
TwtPlanAgain(const TwtProblem& problem,
             const TwtPartition& partition,
             const TwtSchedulePlanner& planner)
{
    TwtPlan plan = planner.Plan(problem);
    TwtProblem changed = problem;
    changed.groups = plan.groups;
    const auto before = Evaluate(problem, partition);
    const auto after = Evaluate(changed, plan.partition);
    const bool better = after.worth > 1.05 * before.worth ||
                        (after.worth > 0.98 * before.worth && after.awake < 0.8 * before.awake);
    return better && plan.notes.empty() ? std::optional(plan) : std::nullopt;
}

Ptr<TwtTraffic>
TwtMakeMeasuredTraffic(const TwtBacklogEstimate::Arrivals& arrivals,
                       Time span,
                       const TwtTraffic& declared)
{
    Ptr<TwtTraffic> traffic = CreateObject<TwtTraceTraffic>();
    if (arrivals.bursts > 0)
    {
        const double packets =
            std::max(std::round(arrivals.packets / static_cast<double>(arrivals.bursts)), 1.0);
        traffic = CreateObjectWithAttributes<TwtCbrTraffic>(
            "Bytes",
            UintegerValue(static_cast<uint64_t>(packets) * declared.GetPacketSize()),
            "Period",
            TimeValue(span * (packets /
                              std::max(arrivals.packets, static_cast<double>(arrivals.bursts)))));
    }
    traffic->SetAttribute("Deadline", TimeValue(declared.GetDeadline()));
    traffic->SetAttribute("PacketSize", UintegerValue(declared.GetPacketSize()));
    return traffic;
}

void
TwtReplan(TwtProblem problem,
          const std::vector<uint32_t>& present,
          const TwtGrouping& grouping,
          TwtPlan& plan)
{
    const auto all = std::exchange(problem.stations, {});
    TwtPartition kept;
    for (uint32_t station : present)
    {
        problem.stations.push_back(all[station]);
        kept.push_back(plan.partition[station]);
    }
    problem.channel = Create<ChannelOfSome>(problem.channel, present);
    const TwtGroupValue value = grouping.MakeValue(problem);
    const TwtPartition chosen = grouping.Choose(problem, value);
    plan.predicted = Predict(problem, kept, value);
    const std::vector<double> predicted = Predict(problem, chosen, value);
    if (std::accumulate(predicted.begin(), predicted.end(), 0.0) >
        1.01 * std::accumulate(plan.predicted.begin(), plan.predicted.end(), 0.0))
    {
        plan.predicted = predicted;
        for (std::size_t i = 0; i < present.size(); ++i)
        {
            plan.partition[present[i]] = chosen[i];
        }
    }
}

uint32_t
TwtPlaceNewStation(const TwtProblem& problem,
                   const TwtGrouping& grouping,
                   const TwtPartition& partition)
{
    if (problem.stations.back().IsUndeclared())
    {
        std::vector<uint32_t> members(problem.groups.size());
        for (uint32_t station = 0; station < partition.size(); ++station)
        {
            members[partition[station]] += problem.stations[station].JoinsGroup() ? 1 : 0;
        }
        return TwtFindRoomiestGroup(problem, partition.size(), members);
    }
    const TwtGroupValue value = grouping.MakeValue(problem);
    std::vector<double> gains;
    for (uint32_t group = 0; group < problem.groups.size(); ++group)
    {
        TwtPartition with = partition;
        with.push_back(group);
        std::vector<uint32_t> members = problem.GetMembers(with, group);
        gains.push_back(value(group, members));
        members.pop_back();
        gains.back() -= value(group, members);
    }
    return std::max_element(gains.begin(), gains.end()) - gains.begin();
}

} // namespace ns3
