// SPDX-License-Identifier: GPL-2.0-only

#include "twt-planning-policy.h"

#include "../../planning/twt-candidate-schedule.h"

#include "ns3/log.h"
#include "ns3/string.h"
#include "ns3/twt-error.h"
#include "ns3/twt-unknown-traffic.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtPlanningPolicy");
NS_OBJECT_ENSURE_REGISTERED(TwtPlanningPolicy);

namespace
{

/// The seconds over which loads are measured: about twenty periods of the default group.
constexpr double LEARN_INTERVAL = 1;
/// Undeclared stations share a guess of so many packets a burst, which fill a fifth of 20 MHz.
constexpr uint32_t GUESSED_PACKETS = 20;
/// The deadline of those packets.
constexpr int64_t GUESSED_DEADLINE_MS = 100;
/// Individual agreements are fitted to new stations, and to the times of the downlink, so often.
constexpr int64_t FOLLOW_INTERVAL_MS = 100;

} // namespace

TypeId
TwtPlanningPolicy::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtPlanningPolicy")
                            .SetParent<TwtGroupingPolicy>()
                            .SetGroupName("Twt")
                            .AddConstructor<TwtPlanningPolicy>()
                            .AddAttribute("Planner",
                                          "Type and attributes of the TwtSchedulePlanner, which "
                                          "chooses the groups and their times.",
                                          StringValue("ns3::TwtSchedulePlanner"),
                                          MakeObjectFactoryAccessor(&TwtPlanningPolicy::m_planner),
                                          MakeObjectFactoryChecker());
    return tid;
}

Ptr<TwtSchedulePlanner>
TwtPlanningPolicy::MakePlanner() const
{
    return TwtSchedulePlanner::Make(m_planner, GetStream());
}

double
TwtPlanningPolicy::GetMaxAwake() const
{
    return MakePlanner()->GetMaxAwake();
}

bool
TwtPlanningPolicy::IsLearnt() const
{
    return m_learnt;
}

bool
TwtPlanningPolicy::IsIndividual() const
{
    return m_individual.has_value();
}

std::vector<uint32_t>
TwtPlanningPolicy::ListInPowerSave() const
{
    return m_individual ? m_individual->ListInPowerSave() : std::vector<uint32_t>();
}

Time
TwtPlanningPolicy::GetInterval() const
{
    if (m_individual)
    {
        return MilliSeconds(
            m_stationsChanged || m_individual->FollowsDownlink() ? FOLLOW_INTERVAL_MS : 0);
    }
    return m_learning && GetChosenInterval().IsZero() ? Seconds(LEARN_INTERVAL)
                                                      : GetChosenInterval();
}

TwtPlan
TwtPlanningPolicy::GetPlan() const
{
    TwtPlan plan = m_plan;
    plan.notes = m_basePlan.notes; // a learnt plan is adopted only if it has none
    return plan;
}

TwtSchedule
TwtPlanningPolicy::Adopt(const TwtPlan& plan)
{
    m_plan = plan;
    TwtSchedule schedule = TwtSchedule::FromPartition(plan.groups, plan.partition);
    schedule.stagger = true;
    return schedule;
}

TwtPlan
TwtPlanningPolicy::PlanForProfiles(TwtProblem problem) const
{
    const auto planner = MakePlanner();
    if (std::all_of(problem.stations.begin(),
                    problem.stations.end(),
                    [](const TwtStationProfile& station) {
                        return !station.JoinsGroup() ||
                               (TwtIsGuessed(station) && station.moreTraffic.empty() &&
                                !station.latency);
                    }))
    {
        const TwtGroup group = TwtMakeDefaultGroup(problem, planner->GetMaxAwake());
        return {TwtPartition(problem.stations.size()),
                {0},
                {group},
                {TwtJoin("no station has declared its traffic, so all share one group of ",
                         TwtFormat(group.duration),
                         " every ",
                         TwtFormat(group.interval),
                         " until their loads are known; to plan from the start, give "
                         "TwtStationProfile::traffic")}};
    }
    // A guess far above what the channel carries would make sleep look better than any packet.
    const uint32_t guessed = TwtCountGuessed(problem.stations);
    for (TwtStationProfile& station : problem.stations)
    {
        if (TwtIsGuessed(station) && station.latency)
        {
            station.traffic =
                CreateObject<TwtUnknownTraffic>(1,
                                                *station.latency,
                                                Max(*station.latency / 2, problem.block));
        }
        else if (TwtIsGuessed(station))
        {
            station.traffic =
                CreateObject<TwtUnknownTraffic>(std::max(GUESSED_PACKETS / guessed, 1U),
                                                MilliSeconds(GUESSED_DEADLINE_MS));
        }
    }
    problem.polled = true;
    TwtPlan plan = planner->Plan(problem);
    if (guessed > 0)
    {
        plan.notes.push_back(TwtJoin(
            guessed,
            " of the stations have declared no traffic, so the plan guesses their loads until "
            "those are known; to plan from the start, give TwtStationProfile::traffic"));
    }
    return plan;
}

std::optional<TwtSchedule>
TwtPlanningPolicy::PlanEither(const TwtApObservation& observation)
{
    const TwtProblem problem = GetProblem();
    const bool inGroups = !m_individual && !m_plan.groups.empty();
    if (!m_individual)
    {
        m_individual.emplace();
    }
    m_stationsChanged = false;
    const std::string reason = m_individual->SetProblem(problem, observation, inGroups);
    if (reason.empty())
    {
        m_plan = {TwtPartition(problem.stations.size()), {0}, {TwtMakeDefaultGroup(problem, 1)}};
        m_basePlan = m_plan;
        return m_individual->Make(observation, m_plan.groups.front());
    }
    NS_LOG_INFO("Planning groups, since " << reason);
    m_individual.reset();
    m_basePlan = PlanForProfiles(problem);
    TwtSchedule schedule = Adopt(m_basePlan);
    schedule.agreements.resize(problem.stations.size());
    schedule.keepsOwnAgreements = true;
    return schedule;
}

std::optional<TwtSchedule>
TwtPlanningPolicy::Replan(const TwtApObservation& observation)
{
    return m_individual && !observation.overridden ? PlanEither(observation)
                                                   : TwtGroupingPolicy::Replan(observation);
}

std::optional<uint32_t>
TwtPlanningPolicy::Admit(const TwtApObservation& observation, uint32_t station)
{
    return m_individual && !observation.overridden ? 0
                                                   : TwtGroupingPolicy::Admit(observation, station);
}

std::optional<TwtSchedule>
TwtPlanningPolicy::Start(const TwtApObservation& observation)
{
    const TwtProblem problem = GetProblem();
    m_mayBeIndividual = GetChosenInterval().IsZero() &&
                        TwtIndividualSchedule::SuitsStart(problem, observation, *MakePlanner());
    if (m_mayBeIndividual)
    {
        Measure(observation);
        return PlanEither(observation);
    }
    m_basePlan = PlanForProfiles(problem);
    m_learning = GetChosenInterval().IsZero() && TwtCountGuessed(problem.stations) > 0;
    Measure(observation);
    return Adopt(m_basePlan);
}

void
TwtPlanningPolicy::NotifyStationsChanged(const TwtApObservation& observation)
{
    m_stationsChanged = !observation.overridden;
    if (!m_mayBeIndividual && !m_learning && GetChosenInterval().IsZero() &&
        !observation.overridden && TwtCountGuessed(GetProfiles()) > 0)
    {
        m_learning = true;
        m_basePlan = GetPlan();
        m_basePlan.partition = observation.schedule.GetPartition();
        Measure(observation); // the first span starts now
    }
}

std::optional<TwtSchedule>
TwtPlanningPolicy::Decide(const TwtApObservation& observation)
{
    if (m_individual && observation.overridden)
    {
        m_individual.reset();
    }
    if (m_individual)
    {
        return m_stationsChanged ? FollowDeclaredFlows(observation)
                                 : m_individual->Make(observation, m_plan.groups.front());
    }
    if (GetChosenInterval().IsStrictlyPositive())
    {
        return Replan(observation);
    }
    m_learning = m_learning && !observation.overridden;
    return m_learning ? Learn(observation) : std::nullopt;
}

std::optional<TwtSchedule>
TwtPlanningPolicy::Learn(const TwtApObservation& observation)
{
    const auto [span, traffic] = Measure(observation);
    if (!span.IsStrictlyPositive())
    {
        return std::nullopt;
    }
    std::vector<double> loads(traffic.size());
    for (uint32_t i = 0; i < loads.size(); ++i)
    {
        if (TwtIsGuessed(GetProfiles()[i]))
        {
            loads[i] = (traffic[i].uplink.packets + traffic[i].downlinkPackets) / span.GetSeconds();
        }
    }
    m_plannedLoads.resize(loads.size());
    if (!TwtHasLoadChanged(m_plannedLoads, loads))
    {
        return std::nullopt;
    }
    NS_LOG_INFO("Planning again, for the loads that have been measured");
    m_plannedLoads = loads;
    TwtProblem problem = GetProblem();
    for (uint32_t i = 0; i < loads.size(); ++i)
    {
        if (TwtIsGuessed(problem.stations[i]))
        {
            TwtLearnTraffic(traffic[i], span, problem.stations[i]);
        }
    }
    problem.groups = m_basePlan.groups;
    m_basePlan.partition.resize(loads.size());
    const auto plan = TwtPlanAgain(problem, m_basePlan.partition, *MakePlanner());
    const bool wasLearnt = std::exchange(m_learnt, plan.has_value());
    return plan || wasLearnt ? std::optional(Adopt(plan.value_or(m_basePlan))) : std::nullopt;
}

std::optional<TwtSchedule>
TwtPlanningPolicy::FollowNeighbours(const TwtApObservation& observation)
{
    m_plannedLoads.clear(); // so that measured loads are planned for again too
    return m_individual ? std::nullopt : FollowDeclaredFlows(observation);
}

std::optional<TwtSchedule>
TwtPlanningPolicy::FollowDeclaredFlows(const TwtApObservation& observation)
{
    if (observation.overridden)
    {
        return std::nullopt;
    }
    NS_LOG_INFO("Planning again, for the flows and the neighbours that are known now");
    try
    {
        if (m_mayBeIndividual)
        {
            return PlanEither(observation);
        }
        m_basePlan = PlanForProfiles(GetProblem());
    }
    catch (const TwtConfigError& error)
    {
        Note(
            TwtJoin("the groups stay as they are, since the declared flows cannot be planned for: ",
                    error.what()));
        return std::nullopt;
    }
    m_learnt = false;
    m_learning = m_learning && TwtCountGuessed(GetProfiles()) > 0;
    return Adopt(m_basePlan);
}

} // namespace ns3
