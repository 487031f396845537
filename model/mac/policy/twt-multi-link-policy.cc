// SPDX-License-Identifier: GPL-2.0-only

#include "twt-multi-link-policy.h"

#include "../../planning/twt-link-planner.h"
#include "twt-planning-policy.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtMultiLinkPolicy");

NS_OBJECT_ENSURE_REGISTERED(TwtMultiLinkPolicy);

TypeId
TwtMultiLinkPolicy::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtMultiLinkPolicy").SetParent<TwtApPolicy>().SetGroupName("Twt");
    return tid;
}

void
TwtMultiLinkPolicy::DoDispose()
{
    for (const auto& policy : std::exchange(m_policies, {}))
    {
        policy->Dispose();
    }
    TwtApPolicy::DoDispose();
}

void
TwtMultiLinkPolicy::SetPolicies(std::vector<Ptr<TwtApPolicy>> policies)
{
    m_policies = std::move(policies);
    m_plans = bool(DynamicCast<TwtPlanningPolicy>(m_policies.front()));
    m_decided.resize(m_policies.size());
    m_profiles.resize(m_policies.size());
    for (std::size_t link = 0; link < m_policies.size(); ++link)
    {
        Host host;
        host.getProblem = [this, link] { return GetPart(link); };
        host.getProfiles = [this, link] { return std::cref(m_profiles[link]); };
        host.note = [this, link](const std::string& note) {
            Note(TwtJoin("on link ", link + 1, ", ", note));
        };
        host.stream = GetStream();
        m_policies[link]->Connect(std::move(host));
    }
}

TwtProblem
TwtMultiLinkPolicy::GetPart(uint8_t link) const
{
    TwtProblem problem = m_schedules.Cut(GetLinkProblem(link), link);
    const auto places = TwtLinkSchedules::ListPlaces(m_groups, link);
    for (TwtStationProfile& station : problem.stations)
    {
        // A station's own group is named by its place among those of all links.
        const auto found = std::find(places.begin(), places.end(), station.group);
        station.group = !station.group          ? station.group
                        : found != places.end() ? found - places.begin()
                                                : 0;
    }
    for (TwtGroup& group : problem.groups)
    {
        group.link = 0; // for the slotted engine
    }
    return problem;
}

void
TwtMultiLinkPolicy::ChooseLinks(const TwtApObservation& observation, bool all)
{
    m_groups = observation.schedule.groups;
    std::vector<TwtTidToLink> tids = m_schedules.GetTids();
    if (all || tids.size() < observation.stations.size())
    {
        std::vector<TwtProblem> problems;
        for (std::size_t link = 0; link < m_policies.size(); ++link)
        {
            problems.push_back(GetLinkProblem(link));
            problems.back().groups.resize(m_plans ? 0 : problems.back().groups.size());
        }
        std::vector<TwtTidToLink> mappings;
        for (uint32_t i = 0; i < observation.stations.size(); ++i)
        {
            TwtTidToLink& links = mappings.emplace_back(observation.stations[i].links);
            const auto group = GetProfiles()[i].group;
            for (std::size_t link = 0;
                 !m_plans && group && *group < m_groups.size() && link < links.size();
                 ++link)
            {
                links[link] = link == m_groups[*group].link ? links[link] : TwtTidBitmaps{0, 0};
            }
        }
        const std::size_t known = tids.size();
        tids = TwtPlanLinks(problems, mappings, tids, !all);
        for (std::size_t i = known; i < tids.size() && !m_groups.empty(); ++i)
        {
            if (GetProfiles()[i].JoinsGroup() &&
                std::all_of(tids[i].begin(), tids[i].end(), std::mem_fn(&TwtTidBitmaps::IsEmpty)))
            {
                Note(TwtJoin(problems.front().Describe(i),
                             " can join no group, since none is on a link that the station has and "
                             "maps its traffic (TIDs) to; add a group on such a link"));
            }
        }
    }
    for (uint32_t i = 0; observation.overridden && i < m_schedules.GetTids().size(); ++i)
    {
        // The user's own choice of groups stands.
        const auto& groups = observation.schedule.memberships[i];
        tids[i] = groups.empty() ? tids[i] : TwtTidToLink(m_policies.size(), {0, 0});
        for (uint32_t group : groups)
        {
            tids[i][m_groups[group].link] = {};
        }
    }
    m_moved = m_moved || tids != m_schedules.GetTids();
    m_schedules.SetTids(std::move(tids));
    TwtProblem profiles;
    profiles.stations = GetProfiles();
    for (std::size_t link = 0; link < m_policies.size(); ++link)
    {
        m_profiles[link] = m_schedules.Cut(profiles, link).stations;
    }
}

std::optional<TwtSchedule>
TwtMultiLinkPolicy::Ask(Method method, const TwtApObservation& observation)
{
    std::vector<std::optional<TwtSchedule>> parts(m_policies.size());
    for (std::size_t link = 0; link < m_policies.size(); ++link)
    {
        const TwtApObservation part = m_schedules.Cut(observation, link);
        const Time interval = m_policies[link]->GetInterval();
        const bool due =
            method != &TwtApPolicy::Decide ||
            (interval.IsStrictlyPositive() &&
             Simulator::Now() - Max(m_decided[link], observation.startTime) >= interval);
        if (due && (m_plans || !part.schedule.groups.empty()))
        {
            m_decided[link] = method == &TwtApPolicy::Decide ? Simulator::Now() : m_decided[link];
            parts[link] = (PeekPointer(m_policies[link])->*method)(part);
        }
    }
    if (!std::exchange(m_moved, false) &&
        std::none_of(parts.begin(), parts.end(), [](const auto& part) { return part.has_value(); }))
    {
        return std::nullopt;
    }
    TwtSchedule schedule = m_schedules.Join(parts, observation.schedule);
    if (schedule.groups == observation.schedule.groups)
    {
        AdmitLeftOut(schedule, observation);
    }
    m_groups = schedule.groups;
    return schedule;
}

void
TwtMultiLinkPolicy::AdmitLeftOut(TwtSchedule& schedule, TwtApObservation observation)
{
    observation.schedule = schedule;
    for (std::size_t link = 0; link < m_policies.size(); ++link)
    {
        const auto places = TwtLinkSchedules::ListPlaces(schedule.groups, link);
        TwtApObservation part = m_schedules.Cut(observation, link);
        for (uint32_t i = 0; !places.empty() && i < part.stations.size(); ++i)
        {
            const bool individual =
                i < schedule.agreements.size() && !schedule.agreements[i].empty();
            if (m_schedules.Uses(i, link) && part.schedule.memberships[i].empty() && !individual)
            {
                part.schedule.memberships[i] = {m_policies[link]->Admit(part, i).value_or(0)};
                schedule.memberships[i].push_back(places[part.schedule.memberships[i].front()]);
            }
        }
    }
}

std::optional<TwtSchedule>
TwtMultiLinkPolicy::Start(const TwtApObservation& observation)
{
    ChooseLinks(observation, true);
    return Ask(&TwtApPolicy::Start, observation);
}

std::optional<TwtSchedule>
TwtMultiLinkPolicy::Decide(const TwtApObservation& observation)
{
    ChooseLinks(observation, false);
    return Ask(&TwtApPolicy::Decide, observation);
}

std::optional<TwtSchedule>
TwtMultiLinkPolicy::Replan(const TwtApObservation& observation)
{
    ChooseLinks(observation, false);
    return Ask(&TwtApPolicy::Replan, observation);
}

std::optional<TwtSchedule>
TwtMultiLinkPolicy::FollowDeclaredFlows(const TwtApObservation& observation)
{
    ChooseLinks(observation, !observation.overridden);
    return Ask(&TwtApPolicy::FollowDeclaredFlows, observation);
}

std::optional<TwtSchedule>
TwtMultiLinkPolicy::FollowNeighbours(const TwtApObservation& observation)
{
    ChooseLinks(observation, false);
    return Ask(&TwtApPolicy::FollowNeighbours, observation);
}

void
TwtMultiLinkPolicy::NotifyStationsChanged(const TwtApObservation& observation)
{
    ChooseLinks(observation, false);
    for (std::size_t link = 0; link < m_policies.size(); ++link)
    {
        m_policies[link]->NotifyStationsChanged(m_schedules.Cut(observation, link));
    }
}

std::optional<uint32_t>
TwtMultiLinkPolicy::Admit(const TwtApObservation& observation, uint32_t station)
{
    ChooseLinks(observation, false);
    for (std::size_t link = 0; link < m_policies.size(); ++link)
    {
        if (const auto places = TwtLinkSchedules::ListPlaces(m_groups, link);
            m_schedules.Uses(station, link) && !places.empty())
        {
            NS_LOG_INFO("Station " << station + 1 << " is to use the link with the ID " << link);
            const auto group = m_policies[link]->Admit(m_schedules.Cut(observation, link), station);
            return group ? std::optional(places[*group]) : std::nullopt;
        }
    }
    return std::nullopt;
}

Time
TwtMultiLinkPolicy::GetInterval() const
{
    // A station that is new gets its further links with the next schedule.
    constexpr int64_t soonMs = 100;
    Time shortest = m_moved ? MilliSeconds(soonMs) : Time::Max();
    for (const auto& policy : m_policies)
    {
        shortest = policy->GetInterval().IsZero() ? shortest : Min(shortest, policy->GetInterval());
    }
    return shortest == Time::Max() ? Time() : shortest;
}

TwtPlan
TwtMultiLinkPolicy::GetPlan() const
{
    TwtPlan whole{{},
                  std::vector<double>(m_groups.size()),
                  m_plans ? m_groups : std::vector<TwtGroup>()};
    for (std::size_t link = 0; link < m_policies.size(); ++link)
    {
        const TwtPlan part = m_policies[link]->GetPlan();
        const auto places = TwtLinkSchedules::ListPlaces(m_groups, link);
        for (std::size_t i = 0; i < std::min(places.size(), part.predicted.size()); ++i)
        {
            whole.predicted[places[i]] = part.predicted[i];
        }

        // A link's plan takes all of a flow for its own, so it is too gloomy about a shared one.
        const auto& stations = m_profiles[link];
        const bool telling =
            std::any_of(stations.begin(), stations.end(), std::mem_fn(&TwtStationProfile::twt)) &&
            !m_schedules.SharesFlows(link);
        for (const std::string& note : telling ? part.notes : std::vector<std::string>())
        {
            whole.notes.push_back(TwtJoin("on link ", link + 1, ", ", note));
        }
    }
    return whole;
}

} // namespace ns3
