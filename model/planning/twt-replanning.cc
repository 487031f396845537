// SPDX-License-Identifier: GPL-2.0-only

#include "twt-replanning.h"

#include "ns3/twt-cbr-traffic.h"
#include "ns3/twt-trace-traffic.h"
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

} // namespace

Ptr<TwtTraffic>
TwtMakeMeasuredTraffic(const TwtBacklogEstimate::Arrivals& arrivals,
                       Time span,
                       const TwtTraffic& declared)
{
    Ptr<TwtTraffic> traffic = CreateObject<TwtTraceTraffic>();
    if (arrivals.bursts > 0)
    {
        const double packets = std::max(std::round(arrivals.packets / arrivals.bursts), 1.0);
        traffic = CreateObjectWithAttributes<TwtCbrTraffic>(
            "Bytes",
            UintegerValue(static_cast<uint64_t>(packets) * declared.GetPacketSize()),
            "Period",
            TimeValue(span * (packets / std::max<double>(arrivals.packets, arrivals.bursts))));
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
