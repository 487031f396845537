// SPDX-License-Identifier: GPL-2.0-only

#include "twt-plan-kind.h"

#include "twt-individual-planner.h"

#include "ns3/boolean.h"
#include "ns3/log.h"
#include "ns3/twt-adaptive-allocator.h"
#include "ns3/twt-air-schedule.h"

#include <algorithm>
#include <set>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtPlanKind");

namespace
{

/// Whether the user has changed any attribute of an object but the named ones.
bool
IsTuned(const Object& object, const std::set<std::string>& except)
{
    for (TypeId tid = object.GetInstanceTypeId(); tid.HasParent(); tid = tid.GetParent())
    {
        for (std::size_t i = 0; i < tid.GetAttributeN(); ++i)
        {
            const TypeId::AttributeInformation attribute = tid.GetAttribute(i);
            const Ptr<AttributeValue> value = attribute.checker->Create();
            object.GetAttribute(attribute.name, *value);
            if (except.count(attribute.name) == 0 &&
                value->SerializeToString(attribute.checker) !=
                    attribute.originalInitialValue->SerializeToString(attribute.checker))
            {
                return true;
            }
        }
    }
    return false;
}

} // namespace

bool
TwtDropsBursts(const ObjectFactory& allocator)
{
    if (allocator.GetTypeId() != TwtAdaptiveAllocator::GetTypeId())
    {
        return false;
    }
    const auto adaptive = allocator.Create<TwtAllocator>();
    BooleanValue admission;
    adaptive->GetAttribute("Admission", admission);
    return admission && TwtServiceMode(*adaptive).TurnsBurstsDown();
}

bool
TwtStartsIndividual(const TwtProblem& problem, const TwtSchedulePlanner& planner)
{
    const bool able =
        std::none_of(problem.stations.begin(), problem.stations.end(), [](const auto& station) {
            return station.JoinsGroup() && station.GetDevice().wholePeriod;
        });
    // The other attributes are for groups and triggers, and would have no effect.
    if (!able || !problem.earlyEnd ||
        planner.GetInstanceTypeId() != TwtSchedulePlanner::GetTypeId() ||
        IsTuned(planner, {"Horizon", "Threads"}) ||
        problem.allocator.GetTypeId() != TwtAdaptiveAllocator::GetTypeId() ||
        IsTuned(*problem.allocator.Create(), {"Objective", "Admission"}))
    {
        return false;
    }
    // The objective of packets has no price on energy, and groups serve it well. They need to know
    // the flows, though, and to be no fewer than the stations.
    const auto& stations = problem.stations;
    const auto isDeclared = [](const auto& one) { return one.JoinsGroup() && !one.IsUndeclared(); };
    if (!problem.GetServiceMode().TurnsBurstsDown() && stations.size() <= TWT_MAX_GROUPS &&
        std::any_of(stations.begin(), stations.end(), isDeclared) &&
        std::none_of(stations.begin(), stations.end(), [](const auto& one) { return one.latency; }))
    {
        return false;
    }
    problem.CheckStations();
    TwtIndividualPlanner individual;
    individual.SetProblem(problem);
    const std::string reason = individual.FindReasonForGroups(false);
    NS_LOG_INFO((reason.empty() ? "Planning individual agreements" : "Planning groups, since ")
                << reason);
    return reason.empty();
}

} // namespace ns3
