// SPDX-License-Identifier: GPL-2.0-only

#include "twt-grouping.h"

#include "twt-slotted-engine.h"

#include "ns3/log.h"
#include "ns3/twt-error.h"

#include <cmath>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtGrouping");
NS_OBJECT_ENSURE_REGISTERED(TwtGrouping);

TypeId
TwtGrouping::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtGrouping")
                            .SetParent<Object>()
                            .SetGroupName("Twt")
                            .AddAttribute("Horizon",
                                          "Time that each evaluation simulates. It is raised to "
                                          "cover ten periods of every group.",
                                          TimeValue(Seconds(5)),
                                          MakeTimeAccessor(&TwtGrouping::m_horizon),
                                          MakeTimeChecker(MilliSeconds(1)));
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

TwtPlan
TwtGrouping::Plan(const TwtProblem& problem) const
{
    problem.Check();
    Time horizon = m_horizon;
    for (const TwtGroup& group : problem.groups)
    {
        horizon = Max(horizon, group.offset + group.interval * 10);
    }
    const auto draws = TwtDraws::FromKey(TwtRandom::FromStream(m_stream), problem.stations.size());
    const TwtGroupValue value = [&](uint32_t group, const std::vector<uint32_t>& members) {
        return TwtEvaluateGroup(problem, group, members, draws, horizon);
    };

    TwtPlan plan{Choose(problem, value), {}};
    for (uint32_t group = 0; group < problem.groups.size(); ++group)
    {
        const auto members = problem.GetMembers(plan.partition, group);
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
