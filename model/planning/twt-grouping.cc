// SPDX-License-Identifier: GPL-2.0-only

#include "twt-grouping.h"

#include "ns3/log.h"
#include "ns3/twt-error.h"
#include "ns3/uinteger.h"

#include <cmath>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtGrouping");
NS_OBJECT_ENSURE_REGISTERED(TwtGrouping);

TwtGroupValue
TwtGroupValue::FromTrials(
    const std::vector<TwtGroup>& groups,
    std::function<std::vector<double>(const std::vector<TwtEvaluator::Trial>&)> evaluate)
{
    const auto each =
        [&groups, evaluate = std::move(evaluate)](uint32_t group,
                                                  const std::vector<std::vector<uint32_t>>& sets) {
            std::vector<TwtEvaluator::Trial> trials;
            trials.reserve(sets.size());
            for (const auto& members : sets)
            {
                trials.push_back({groups[group], members});
            }
            return evaluate(trials);
        };
    TwtGroupValue value([each](uint32_t group, const std::vector<uint32_t>& members) {
        return each(group, {members}).front();
    });
    value.m_each = each;
    return value;
}

std::vector<double>
TwtGroupValue::GetEach(uint32_t group, const std::vector<std::vector<uint32_t>>& sets) const
{
    if (m_each)
    {
        return m_each(group, sets);
    }
    std::vector<double> values(sets.size());
    std::transform(sets.begin(), sets.end(), values.begin(), [&](const auto& members) {
        return (*this)(group, members);
    });
    return values;
}

TypeId
TwtGrouping::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtGrouping")
            .SetParent<Object>()
            .SetGroupName("Twt")
            .AddAttribute("Horizon",
                          "Time that is simulated to evaluate each candidate group. It is raised "
                          "to cover ten periods of every group.",
                          TimeValue(Seconds(5)),
                          MakeTimeAccessor(&TwtGrouping::m_horizon),
                          MakeTimeChecker(MilliSeconds(1)))
            .AddAttribute("Threads",
                          "Number of threads that evaluate candidate groups; 0 for one on each "
                          "core. The plan does not depend on it.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&TwtGrouping::m_threads),
                          MakeUintegerChecker<uint32_t>(0, 1024));
    return tid;
}

Ptr<TwtGrouping>
TwtGrouping::Make(const ObjectFactory& factory)
{
    if (!factory.GetTypeId().IsChildOf(GetTypeId()))
    {
        TwtRefuse(
            "the grouping is not a TwtGrouping; name a subclass such as ns3::TwtGreedyGrouping");
    }
    return factory.Create<TwtGrouping>();
}

TwtGroupValue
TwtGrouping::MakeValue(const TwtProblem& problem) const
{
    problem.Check();
    Time horizon = m_horizon;
    for (const TwtGroup& group : problem.groups)
    {
        horizon = Max(horizon, group.offset + group.interval * 10);
    }
    const auto draws = TwtDraws::FromKey(TwtRandom::FromStream(m_stream), problem.stations.size());
    const auto evaluator = std::make_shared<TwtEvaluator>(problem, draws, horizon, m_threads);
    return TwtGroupValue::FromTrials(problem.groups,
                                     [evaluator](const std::vector<TwtEvaluator::Trial>& trials) {
                                         std::vector<double> values;
                                         for (const auto& score : evaluator->Evaluate(trials))
                                         {
                                             values.push_back(score.worth);
                                         }
                                         return values;
                                     });
}

TwtPlan
TwtGrouping::Plan(const TwtProblem& problem) const
{
    const TwtGroupValue value = MakeValue(problem);

    TwtPlan plan{Choose(problem, value), {}};
    for (uint32_t group = 0; group < problem.groups.size(); ++group)
    {
        const auto members = problem.GetMembers(plan.partition, group);
        for (uint32_t station : members)
        {
            problem.CheckDevice(station, problem.groups[group]);
        }
        plan.predicted.push_back(value(group, members));
        NS_LOG_INFO("Group " << group + 1 << ": " << members.size() << " stations, "
                             << plan.predicted.back() << " packets/s");
    }
    return plan;
}

int64_t
TwtGrouping::AssignStreams(int64_t stream)
{
    m_stream = stream;
    return 1;
}

bool
TwtGrouping::IsHigher(double a, double b)
{
    return a - b > 1e-9 * std::max(std::abs(a), std::abs(b)) + 1e-9;
}

} // namespace ns3
