// SPDX-License-Identifier: GPL-2.0-only

#include "twt-individual-schedule.h"

#include "../../planning/twt-plan-kind.h"

namespace ns3
{

bool
TwtIndividualSchedule::SuitsStart(const TwtProblem& problem,
                                  const TwtApObservation& observation,
                                  const TwtSchedulePlanner& planner)
{
    for (uint32_t i = 0; i < problem.stations.size(); ++i)
    {
        if (problem.stations[i].JoinsGroup() && !observation.stations[i].endsPeriodsEarly)
        {
            return false;
        }
    }
    return TwtStartsIndividual(problem, planner);
}

std::string
TwtIndividualSchedule::SetProblem(const TwtProblem& problem,
                                  const TwtApObservation& observation,
                                  bool inGroups)
{
    problem.CheckStations();
    m_planner.SetProblem(problem);
    m_followsDownlink = m_planner.FollowsDownlink();
    for (uint32_t i = 0; i < problem.stations.size(); ++i)
    {
        // Groups serve packets only within their deadlines, so those must be more than a guess.
        if (observation.stations[i].flowsAreLearnt && !problem.stations[i].latency)
        {
            return "";
        }
    }
    return m_planner.FindReasonForGroups(inGroups);
}

std::optional<TwtSchedule>
TwtIndividualSchedule::Make(const TwtApObservation& observation, const TwtGroup& group)
{
    std::vector<TwtIndividualPlanner::Seen> seen;
    seen.reserve(observation.stations.size());
    for (const TwtStationStatus& station : observation.stations)
    {
        seen.push_back({station.uplinkTiming, station.downlinkBursts, station.answeredAtOnce});
    }
    TwtSchedule schedule{{group}};
    schedule.stagger = observation.schedule.groups.empty();
    schedule.agreements = m_planner.Plan(seen, observation.startTime + observation.stagger);
    schedule.keepsOwnAgreements = true;
    schedule.memberships.resize(seen.size());
    m_given.resize(seen.size());
    for (uint32_t i = 0; i < seen.size(); ++i)
    {
        // A station that the user has moved to the group stays there.
        const bool moved = m_given[i] && !observation.schedule.memberships[i].empty();
        if (moved || !observation.stations[i].endsPeriodsEarly || schedule.agreements[i].empty())
        {
            schedule.memberships[i] = {0};
            schedule.agreements[i].clear();
        }
        m_given[i] = moved || !schedule.agreements[i].empty();
    }
    return m_planner.HasChanged() || seen.empty() ? std::optional(schedule) : std::nullopt;
}

bool
TwtIndividualSchedule::FollowsDownlink() const
{
    return m_followsDownlink;
}

std::vector<uint32_t>
TwtIndividualSchedule::ListInPowerSave() const
{
    return m_planner.ListInPowerSave();
}

} // namespace ns3
