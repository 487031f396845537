// SPDX-License-Identifier: GPL-2.0-only

#include "twt-ap-policy.h"

#include "ns3/twt-greedy-grouping.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtApPolicy);

TypeId
TwtApPolicy::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtApPolicy")
            .SetParent<Object>()
            .SetGroupName("Twt")
            .AddAttribute("Interval",
                          "Time between the policy's decisions. With 0, a policy of your own "
                          "decides once a second, and the built-in ones do not regroup.",
                          TimeValue(Time()),
                          MakeTimeAccessor(&TwtApPolicy::m_interval),
                          MakeTimeChecker(Seconds(0)));
    return tid;
}

void
TwtApPolicy::DoDispose()
{
    m_host = {};
    Object::DoDispose();
}

void
TwtApPolicy::Connect(Host host)
{
    m_host = std::move(host);
}

std::optional<TwtSchedule>
TwtApPolicy::Start(const TwtApObservation& /* observation */)
{
    return std::nullopt;
}

std::optional<TwtSchedule>
TwtApPolicy::Decide(const TwtApObservation& /* observation */)
{
    return std::nullopt;
}

std::optional<TwtSchedule>
TwtApPolicy::Replan(const TwtApObservation& observation)
{
    return Decide(observation);
}

std::optional<TwtSchedule>
TwtApPolicy::FollowDeclaredFlows(const TwtApObservation& /* observation */)
{
    return std::nullopt;
}

std::optional<TwtSchedule>
TwtApPolicy::FollowNeighbours(const TwtApObservation& /* observation */)
{
    return std::nullopt;
}

void
TwtApPolicy::NotifyStationsChanged(const TwtApObservation& /* observation */)
{
}

std::optional<uint32_t>
TwtApPolicy::Admit(const TwtApObservation& observation, uint32_t station)
{
    const TwtProblem problem = GetProblem();
    std::vector<uint32_t> members(problem.groups.size());
    for (uint32_t other = 0; other < problem.stations.size(); ++other)
    {
        for (uint32_t group : observation.schedule.memberships[other])
        {
            members[group] += problem.stations[other].JoinsGroup() ? 1 : 0;
        }
    }
    return TwtFindRoomiestGroup(problem, station, members);
}

Time
TwtApPolicy::GetInterval() const
{
    return m_interval.IsZero() ? Seconds(1) : m_interval;
}

TwtPlan
TwtApPolicy::GetPlan() const
{
    return {};
}

TwtProblem
TwtApPolicy::GetProblem() const
{
    return m_host.getProblem();
}

TwtProblem
TwtApPolicy::GetLinkProblem(uint8_t link) const
{
    return m_host.getLinkProblem ? m_host.getLinkProblem(link) : GetProblem();
}

const std::vector<TwtStationProfile>&
TwtApPolicy::GetProfiles() const
{
    return m_host.getProfiles();
}

void
TwtApPolicy::Note(const std::string& note) const
{
    m_host.note(note);
}

int64_t
TwtApPolicy::GetStream() const
{
    return m_host.stream;
}

Time
TwtApPolicy::GetChosenInterval() const
{
    return m_interval;
}

} // namespace ns3
