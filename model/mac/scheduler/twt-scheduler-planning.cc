// SPDX-License-Identifier: GPL-2.0-only

#include "twt-scheduler-planning.h"

#include "../policy/twt-multi-link-policy.h"
#include "twt-policy-settings.h"

#include "ns3/log.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtSchedulerPlanning");

namespace
{

/// Stations declare their flows one after another. Waiting this long after the last, which is more
/// than a beacon interval, saves planning for each and moving them all again and again.
constexpr int64_t DECLARATION_WAIT_MS = 150;

} // namespace

TwtSchedulerPlanning::TwtSchedulerPlanning(const TwtSchedulerSettings& settings,
                                           const TwtSchedulerSetup& setup,
                                           TwtAccessPoint& ap,
                                           Hooks hooks,
                                           TwtAirSchedule& airSchedule,
                                           TwtPlan& plan)
    : m_settings(settings),
      m_setup(setup),
      m_ap(ap),
      m_hooks(std::move(hooks)),
      m_control(settings, ap, [this] { UpdateViews(); }),
      m_decided(Simulator::Now()),
      m_airSchedule(airSchedule),
      m_plan(plan)
{
    m_policies = TwtMakePolicies(settings, ap.GetNLinks());
    ConnectPolicy();
    Start();
    if (const Time wait = ap.GetParameters().origin - Simulator::Now(); wait.IsStrictlyPositive())
    {
        m_startEvent = Simulator::Schedule(wait, [this] { StartSpan(Observe()); });
    }
}

TwtSchedulerPlanning::~TwtSchedulerPlanning()
{
    m_decideEvent.Cancel();
    m_declaredEvent.Cancel();
    m_startEvent.Cancel();
    m_beaconEvent.Cancel();
    m_policy->Dispose();
}

void
TwtSchedulerPlanning::ConnectPolicy()
{
    TwtApPolicy::Host host;
    host.getProblem = [this] { return GetProblem(std::nullopt); };
    host.getLinkProblem = [this](uint8_t link) { return GetProblem(link); };
    host.getProfiles = [this] { return std::cref(m_ap.GetPeers().GetProblem().stations); };
    host.note = [this](const std::string& note) { m_hooks.note(note, false); };
    host.stream = m_settings.stream;
    const auto multiLink = m_policies.size() > 1 ? CreateObject<TwtMultiLinkPolicy>() : nullptr;
    m_policy = multiLink ? Ptr<TwtApPolicy>(multiLink) : m_policies.front();
    m_policy->Connect(std::move(host));
    if (multiLink)
    {
        multiLink->SetPolicies(m_policies);
    }
}

bool
TwtSchedulerPlanning::PassAttribute(const std::string& name)
{
    const bool passed = TwtPassAttribute(m_settings, name, m_policies);
    if (passed && name == "ReplanInterval")
    {
        m_decideEvent.Cancel();
        UpdateTimer();
    }
    return passed;
}

void
TwtSchedulerPlanning::Start()
{
    constexpr auto start = TwtSchedulerControl::Source::START;
    const auto& stations = m_ap.GetPeers().GetProblem().stations;
    const bool individual =
        !stations.empty() &&
        std::none_of(stations.begin(), stations.end(), std::mem_fn(&TwtStationProfile::JoinsGroup));
    if (TwtNeedsGroups(m_settings) && m_settings.groups.empty() && !individual)
    {
        TwtRefuse("there is no TWT group; add at least one, call TwtHelper::PlanGroups() or "
                  "SetPolicy(), or give every station's profile agreements; if stations ask for "
                  "their own, set the AP's attribute Broadcast to false");
    }
    m_control.SetSchedule({m_settings.groups}, start);
    if (ListPlanners().empty())
    {
        m_ap.GetPeers().GetProblem().CheckStations(); // the planner checks what it plans for
    }
    const TwtApObservation observation = Observe();
    Apply(m_policy->Start(observation).value_or(TwtSchedule{observation.schedule.groups}), start);
}

TwtSchedulerControl&
TwtSchedulerPlanning::GetControl()
{
    return m_control;
}

const TwtSchedulerControl&
TwtSchedulerPlanning::GetControl() const
{
    return m_control;
}

Ptr<TwtApPolicy>
TwtSchedulerPlanning::GetPolicy() const
{
    return m_policy;
}

std::vector<Ptr<const TwtPlanningPolicy>>
TwtSchedulerPlanning::ListPlanners() const
{
    std::vector<Ptr<const TwtPlanningPolicy>> planners;
    for (const auto& policy : m_policies)
    {
        if (const auto planner = DynamicCast<TwtPlanningPolicy>(policy))
        {
            planners.emplace_back(planner);
        }
    }
    return planners;
}

const TwtAirSchedule&
TwtSchedulerPlanning::GetAirSchedule() const
{
    return m_airSchedule;
}

const TwtPlan&
TwtSchedulerPlanning::GetPlan() const
{
    return m_plan;
}

TwtApObservation
TwtSchedulerPlanning::Observe() const
{
    TwtApObservation observation;
    observation.startTime = m_ap.GetParameters().origin;
    observation.schedule = m_ap.GetSchedule().Get();
    observation.stagger = Max(m_ap.GetSchedule().GetStart() - observation.startTime, Time());
    observation.overridden = m_control.IsOverridden();
    observation.links = m_ap.GetNLinks();
    observation.neighbours = m_ap.GetNeighbours().heard;
    observation.elapsed = Simulator::Now() - m_decided;
    const uint32_t count = m_ap.GetPeers().GetN();
    for (uint32_t station = 0; station < count; ++station)
    {
        observation.stations.push_back(m_ap.GetStatus(station));
        observation.oracleUplink.push_back(m_hooks.readUplink(station));
    }
    observation.previous = m_previous.stations;
    observation.previous.resize(count);
    observation.previousOracleUplink = m_previous.oracleUplink;
    observation.previousOracleUplink.resize(count);
    return observation;
}

TwtProblem
TwtSchedulerPlanning::GetProblem(std::optional<uint8_t> link)
{
    if (std::exchange(m_channelIsStale, false))
    {
        m_setup.UpdateChannel(m_ap);
    }
    if (link >= m_ap.GetNLinks())
    {
        TwtRefuse("the AP has no link with the ID ",
                  +*link,
                  "; count from 0, below ",
                  +m_ap.GetNLinks());
    }
    TwtProblem problem = m_ap.GetPeers().GetProblem(link.value_or(0));
    for (const TwtGroup& group : m_ap.GetSchedule().GetPeriods())
    {
        if (group.link == link.value_or(group.link))
        {
            problem.groups.push_back(group);
        }
    }
    problem.neighbours = m_timeShare.GetNeighbours();
    problem.neighbourInterval = m_timeShare.GetNeighbourInterval();
    return problem;
}

void
TwtSchedulerPlanning::Apply(const TwtSchedule& schedule, TwtSchedulerControl::Source source)
{
    m_control.SetSchedule(schedule, source);
    if (schedule.groups.empty() || schedule.memberships.size() == m_ap.GetPeers().GetN())
    {
        return;
    }
    TwtApObservation observation = Observe();
    for (uint32_t station = schedule.memberships.size(); station < observation.stations.size();
         ++station)
    {
        auto& groups = observation.schedule.memberships[station];
        if (!groups.empty())
        {
            continue;
        }
        if (const auto group = m_policy->Admit(observation, station))
        {
            m_control.Place(station, *group);
            groups = {*group};
        }
    }
}

void
TwtSchedulerPlanning::SetSchedule(const TwtSchedule& schedule)
{
    Apply(schedule, TwtSchedulerControl::Source::USER);
}

void
TwtSchedulerPlanning::StartSpan(const TwtApObservation& observation)
{
    m_previous = observation;
    m_decided = Simulator::Now();
}

void
TwtSchedulerPlanning::Ask(Method method)
{
    const std::vector<std::string> notes = m_plan.notes;
    const TwtApObservation observation = Observe();
    if (method == &TwtApPolicy::Decide || method == &TwtApPolicy::Replan)
    {
        StartSpan(observation);
    }
    m_channelIsStale = true;
    const auto schedule = (PeekPointer(m_policy)->*method)(observation);
    m_channelIsStale = false;
    NS_LOG_INFO(m_policy->GetInstanceTypeId().GetName()
                << (schedule ? " gives a schedule" : " keeps the schedule"));
    try
    {
        schedule ? Apply(*schedule, TwtSchedulerControl::Source::POLICY) : UpdateViews();
    }
    catch (const TwtConfigError& error)
    {
        TwtRefuse("the schedule that ",
                  m_policy->GetInstanceTypeId().GetName(),
                  " gave at ",
                  Simulator::Now().GetSeconds(),
                  " s cannot work: ",
                  error.what());
    }
    UpdateTimer();
    for (const std::string& note : std::vector(m_plan.notes))
    {
        if (std::count(notes.begin(), notes.end(), note) == 0)
        {
            m_hooks.note(note, true);
        }
    }
}

void
TwtSchedulerPlanning::Replan()
{
    Ask(&TwtApPolicy::Replan);
}

void
TwtSchedulerPlanning::DecideRegularly()
{
    UpdateTimer();
    Ask(&TwtApPolicy::Decide);
}

void
TwtSchedulerPlanning::NotifyBeacon(Time next)
{
    if (m_beaconEvent.IsExpired())
    {
        m_beaconEvent = Simulator::Schedule(Max(next - TimeStep(1) - Simulator::Now(), Time()),
                                            &TwtSchedulerPlanning::Coordinate,
                                            this);
    }
}

void
TwtSchedulerPlanning::Coordinate()
{
    if (m_control.Coordinate())
    {
        m_hooks.staggered(m_ap.GetSchedule().GetStart() - m_ap.GetParameters().origin);
    }
    else if (m_control.IsCrowded() && m_timeShare.Follow(m_ap.GetNeighbours()))
    {
        Ask(&TwtApPolicy::FollowNeighbours);
    }
}

void
TwtSchedulerPlanning::UpdateTimer()
{
    if (const Time interval = m_policy->GetInterval(); !interval.IsStrictlyPositive())
    {
        m_decideEvent.Cancel();
    }
    else if (m_decideEvent.IsExpired())
    {
        const Time wait = Max(m_ap.GetParameters().origin - Simulator::Now(), Time()) + interval;
        m_decideEvent = Simulator::Schedule(wait, &TwtSchedulerPlanning::DecideRegularly, this);
    }
}

void
TwtSchedulerPlanning::NotifyStation(uint32_t station)
{
    const TwtPeerTable& peers = m_ap.GetPeers();
    std::optional<uint32_t> group;
    if (!m_ap.GetSchedule().GetGroups().empty())
    {
        group = m_policy->Admit(Observe(), station);
    }
    NS_LOG_INFO("The policy puts " << peers.GetAddress(station) << " in "
                                   << (group ? TwtJoin("group ", *group + 1) : "no group"));
    if (!group)
    {
        UpdateViews();
    }
    else if (peers.GetCapabilities(station).declared && peers.GetProfile(station).JoinsGroup() &&
             !m_ap.GetResponder().HasIndividualAgreement(station))
    {
        m_control.Move(station, *group); // it may have associated, and need not wait to ask
    }
    else
    {
        m_control.Place(station, *group);
    }
    NotifyProfile(false);
}

void
TwtSchedulerPlanning::NotifyProfile(bool onAir)
{
    m_policy->NotifyStationsChanged(Observe());
    UpdateTimer();
    if (onAir)
    {
        NotifyDeclaration();
    }
}

void
TwtSchedulerPlanning::NotifyDeclaration()
{
    // Individual agreements take little planning, and stations may never stop reporting.
    if (const auto planners = ListPlanners();
        !m_declaredEvent.IsExpired() &&
        std::any_of(planners.begin(), planners.end(), [](const auto& planner) {
            return planner->IsIndividual();
        }))
    {
        return;
    }
    m_declaredEvent.Cancel();
    m_declaredEvent = Simulator::Schedule(MilliSeconds(DECLARATION_WAIT_MS),
                                          [this] { Ask(&TwtApPolicy::FollowDeclaredFlows); });
}

void
TwtSchedulerPlanning::UpdateViews()
{
    const TwtBroadcastSchedule& schedule = m_ap.GetSchedule();
    const std::size_t count = schedule.GetGroups().size();
    m_plan = m_policy->GetPlan();
    m_plan.partition = schedule.GetPartition();
    m_plan.groups = m_plan.groups.empty() ? m_plan.groups : schedule.GetPeriods();
    // Once the user has removed a group, the predictions no longer match the groups' places.
    m_plan.predicted.resize(m_plan.predicted.size() > count ? 0 : count);
    m_plan.predicted.resize(count);

    m_airSchedule = {{}, false, m_control.GetRoundingNotes()};
    for (const TwtAgreement& group : schedule.GetGroups())
    {
        m_airSchedule.groups.push_back(group.periods);
        m_airSchedule.longUnit = m_airSchedule.longUnit || TwtNeedsLongUnit(group.periods.duration);
    }
    auto& notes = m_airSchedule.notes;
    notes.insert(notes.end(), m_plan.notes.begin(), m_plan.notes.end());
    if (m_control.OverlapsNeighbour())
    {
        notes.push_back(TwtJoin(
            "the AP's service periods overlap those of a neighbour on its channel, so their "
            "stations compete for airtime; ",
            m_settings.stagger
                ? "shorten the periods, or give the APs one interval"
                : "call TwtHelper::SetCoordination() or StaggerPeriods() before Install()"));
    }
}

} // namespace ns3
