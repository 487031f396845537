// SPDX-License-Identifier: GPL-2.0-only

#include "twt-policy-settings.h"

#include "../policy/twt-planning-policy.h"

#include "ns3/boolean.h"
#include "ns3/twt-error.h"

namespace ns3
{

namespace
{

/// An attribute of the manager that stands for one of a built-in policy.
struct Shorthand
{
    const char* name;
    const char* policyName;
    Ptr<AttributeValue> value;
    bool chosen; ///< the value is not the default
};

std::vector<Shorthand>
ListShorthands(const TwtSchedulerSettings& settings)
{
    const auto differs = [](const ObjectFactory& factory, const char* type) {
        return TwtJoin(factory) != TwtJoin(ObjectFactory(type));
    };
    return {{"Grouping",
             "Grouping",
             Create<ObjectFactoryValue>(settings.grouping),
             differs(settings.grouping, "ns3::TwtGreedyGrouping")},
            {"Planner",
             "Planner",
             Create<ObjectFactoryValue>(settings.planner),
             differs(settings.planner, "ns3::TwtSchedulePlanner")},
            {"MeasuredTraffic",
             "MeasuredTraffic",
             Create<BooleanValue>(settings.measuredTraffic),
             settings.measuredTraffic},
            {"ReplanInterval",
             "Interval",
             Create<TimeValue>(settings.replanInterval),
             !settings.replanInterval.IsZero()}};
}

} // namespace

bool
TwtNeedsGroups(const TwtSchedulerSettings& settings)
{
    const TypeId type = settings.policy.GetTypeId();
    return settings.broadcast && !settings.autoGroups &&
           (type == TwtApPolicy::GetTypeId() || type == TwtGroupingPolicy::GetTypeId());
}

std::vector<Ptr<TwtApPolicy>>
TwtMakePolicies(const TwtSchedulerSettings& settings, uint8_t links)
{
    ObjectFactory factory = settings.policy;
    const TypeId type = factory.GetTypeId();
    const bool named = type != TwtApPolicy::GetTypeId();
    const bool plans = type == TwtPlanningPolicy::GetTypeId() || settings.autoGroups;
    if (!settings.groups.empty() && (plans || !settings.broadcast))
    {
        TwtRefuse("groups were added, though AutoGroups is true or Broadcast is false; add no "
                  "groups, or leave those attributes at their defaults");
    }
    if (!named)
    {
        factory.SetTypeId(plans && settings.broadcast ? TwtPlanningPolicy::GetTypeId()
                                                      : TwtGroupingPolicy::GetTypeId());
    }
    else if (!type.IsChildOf(TwtApPolicy::GetTypeId()) || !type.HasConstructor())
    {
        TwtRefuse("the policy ",
                  type.GetName(),
                  " cannot be made; name a subclass of TwtApPolicy whose TypeId has a constructor");
    }
    else if (!settings.broadcast || (plans && type != TwtPlanningPolicy::GetTypeId()))
    {
        TwtRefuse("the policy ",
                  type.GetName(),
                  " was chosen, though AutoGroups is true or Broadcast is false; choose no policy, "
                  "or leave those attributes at their defaults");
    }
    // A policy of the user's own sees all links, and decides for them.
    const bool builtIn = factory.GetTypeId() == TwtGroupingPolicy::GetTypeId() ||
                         factory.GetTypeId() == TwtPlanningPolicy::GetTypeId();
    std::vector<Ptr<TwtApPolicy>> policies;
    for (int link = 0; link < (builtIn ? links : 1); ++link)
    {
        const auto policy = policies.emplace_back(factory.Create<TwtApPolicy>());
        for (const auto& [name, policyName, value, chosen] : ListShorthands(settings))
        {
            if (chosen && !policy->SetAttributeFailSafe(policyName, *value) && named)
            {
                TwtRefuse("the attribute ",
                          name,
                          " means nothing to the policy ",
                          type.GetName(),
                          "; leave one of them out");
            }
        }
    }
    return policies;
}

bool
TwtPassAttribute(const TwtSchedulerSettings& settings,
                 const std::string& name,
                 const std::vector<Ptr<TwtApPolicy>>& policies)
{
    for (const Shorthand& shorthand : ListShorthands(settings))
    {
        if (name == shorthand.name)
        {
            return std::all_of(policies.begin(), policies.end(), [&shorthand](const auto& policy) {
                return policy->SetAttributeFailSafe(shorthand.policyName, *shorthand.value);
            });
        }
    }
    return false;
}

} // namespace ns3
