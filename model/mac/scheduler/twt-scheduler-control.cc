// SPDX-License-Identifier: GPL-2.0-only

#include "twt-scheduler-control.h"

#include "ns3/log.h"
#include "ns3/twt-air-schedule.h"
#include "ns3/twt-stagger.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtSchedulerControl");

namespace
{

std::vector<TwtGroup>
Shift(std::vector<TwtGroup> groups, Time delay)
{
    for (TwtGroup& group : groups)
    {
        group.offset += delay;
    }
    return groups;
}

} // namespace

TwtSchedulerControl::TwtSchedulerControl(const TwtSchedulerSettings& settings,
                                         TwtAccessPoint& ap,
                                         std::function<void()> changed)
    : m_settings(settings),
      m_ap(ap),
      m_changed(std::move(changed))
{
    if (settings.coordination)
    {
        constexpr uint64_t label = 0xc0; // any that the planner, whose stream it is, does not use
        m_coordinator.emplace(TwtRandom::FromStream(settings.stream).Fork(label).Fork(label));
    }
}

void
TwtSchedulerControl::CheckStation(uint32_t station) const
{
    if (const uint32_t count = m_ap.GetPeers().GetN(); station >= count)
    {
        TwtRefuse("there is no station ", station, "; count from 0, below ", count);
    }
}

void
TwtSchedulerControl::CheckGroup(uint32_t group) const
{
    if (const std::size_t count = m_ap.GetSchedule().GetGroups().size(); group >= count)
    {
        TwtRefuse("there is no group ", group, "; count from 0, below ", count);
    }
}

void
TwtSchedulerControl::CheckMembership(uint32_t station, uint32_t group) const
{
    CheckStation(station);
    CheckGroup(group);
    CheckPeriods(station, m_ap.GetSchedule().GetGroups()[group].periods);
}

void
TwtSchedulerControl::CheckPeriods(uint32_t station, const TwtGroup& periods) const
{
    const TwtPeerTable& peers = m_ap.GetPeers();
    peers.GetProblem().CheckDevice(station, periods);
    if (peers.GetProfile(station).twt && !peers.HasLink(station, periods.link))
    {
        TwtRefuse(peers.GetProblem().Describe(station),
                  " cannot have periods on the link with the ID ",
                  +periods.link,
                  ", since it has no radio there or maps no traffic (TID) to that link; choose one "
                  "of its own links");
    }
}

void
TwtSchedulerControl::CheckLists(const TwtSchedule& wanted) const
{
    if (wanted.memberships.size() > m_ap.GetPeers().GetN())
    {
        TwtRefuse("the schedule has memberships for ",
                  wanted.memberships.size(),
                  " stations, and the AP has ",
                  m_ap.GetPeers().GetN(),
                  "; list no more than those");
    }
    for (std::size_t station = 0; station < wanted.memberships.size(); ++station)
    {
        const std::vector<uint32_t>& groups = wanted.memberships[station];
        for (uint32_t group : groups)
        {
            const bool exists = group < wanted.groups.size();
            if (!exists || std::count(groups.begin(), groups.end(), group) > 1)
            {
                TwtRefuse("the schedule's memberships[",
                          station,
                          "] names groups[",
                          group,
                          exists ? "] twice; name each group once"
                                 : TwtJoin("], which does not exist; count from 0, below ",
                                           wanted.groups.size()));
            }
        }
    }
}

void
TwtSchedulerControl::CheckAgreements(const TwtBroadcastSchedule& next,
                                     bool keepMembers,
                                     uint32_t first) const
{
    const TwtProblem& problem = m_ap.GetPeers().GetProblem();
    const auto& groups = next.GetGroups();
    for (uint32_t station = first; station < problem.stations.size(); ++station)
    {
        for (const TwtAgreement& target : m_ap.GetResponder().GetState(station).GetTargets())
        {
            if (const auto group = next.Find(target); group && keepMembers)
            {
                problem.CheckDevice(station, groups[*group].periods);
            }
            for (std::size_t i = 0; target.individual && target.trigger && i < groups.size(); ++i)
            {
                if (TwtFindClash(target.periods, groups[i].periods))
                {
                    TwtRefuse("group ",
                              i + 1,
                              " would overlap the individual agreement of ",
                              problem.Describe(station),
                              "; move its offset, or tear that agreement down");
                }
            }
        }
    }
}

std::vector<TwtGroup>
TwtSchedulerControl::ListNeighbourGroups() const
{
    return m_settings.neighbours && (m_settings.stagger || !m_settings.coordination)
               ? m_settings.neighbours()
               : std::vector<TwtGroup>();
}

void
TwtSchedulerControl::SetGroups(TwtBroadcastSchedule& next,
                               const std::vector<TwtGroup>& groups) const
{
    const TwtBssParameters& bss = m_ap.GetParameters();
    if (!groups.empty() && !bss.triggers)
    {
        TwtRefuse("the AP has a Yans PHY, which cannot do OFDMA, and so can have no groups; use "
                  "SpectrumWifiPhyHelper with a MultiModelSpectrumChannel, or individual "
                  "agreements without triggers");
    }
    for (std::size_t i = 0; i < groups.size(); ++i)
    {
        if (groups[i].link >= m_ap.GetNLinks())
        {
            TwtRefuse("group ",
                      i + 1,
                      " is for the link with the ID ",
                      +groups[i].link,
                      ", and the AP has no such link; count from 0, below ",
                      +m_ap.GetNLinks());
        }
    }
    const auto rounded = groups.empty() ? groups : TwtAirSchedule::Round(groups, bss.block).groups;
    next.SetGroups(rounded,
                   Max(next.GetStart(), bss.origin),
                   m_ap.GetPeers().GetProblem().AnnouncesGroups());
}

TwtCoordinator::Situation
TwtSchedulerControl::GetSituation(const TwtBroadcastSchedule& schedule) const
{
    const Time origin = m_ap.GetParameters().origin;
    TwtCoordinator::Situation situation{Shift(schedule.GetPeriods(), origin),
                                        schedule.GetStart() - origin,
                                        m_ap.GetNeighbours()};
    for (uint32_t i = 0; !situation.neighbours.heard.empty() && i < m_ap.GetPeers().GetN(); ++i)
    {
        for (const TwtAgreement& target : m_ap.GetResponder().GetState(i).GetTargets())
        {
            if (target.individual && target.trigger)
            {
                situation.fixed.push_back(target.periods);
            }
        }
    }
    return situation;
}

void
TwtSchedulerControl::Stagger(TwtBroadcastSchedule& next, Source source)
{
    const TwtCoordinator::Situation situation = GetSituation(next);
    const bool wired = !m_coordinator || (m_settings.stagger && source == Source::START);
    next.SetStart(m_ap.GetParameters().origin +
                  (wired ? TwtFindStagger(situation.groups, ListNeighbourGroups())
                   : source == Source::START ? m_coordinator->DrawDelay(situation.groups)
                                             : TwtCoordinator::FindDelay(situation)));
}

bool
TwtSchedulerControl::HasMembers() const
{
    for (uint32_t i = 0; i < m_ap.GetPeers().GetN(); ++i)
    {
        if (m_ap.GetPeers().GetProfile(i).JoinsGroup() &&
            !m_ap.GetSchedule().GetMemberships(i).empty())
        {
            return true;
        }
    }
    return false;
}

bool
TwtSchedulerControl::Coordinate()
{
    const auto delay = HasMembers() ? m_coordinator.value().Decide(GetSituation(m_ap.GetSchedule()))
                                    : std::nullopt;
    if (delay)
    {
        NS_LOG_INFO("Delaying the groups by " << TwtFormat(*delay)
                                              << ", to keep clear of the neighbours");
        TwtBroadcastSchedule next = m_ap.GetSchedule();
        next.SetStart(m_ap.GetParameters().origin + *delay);
        m_ap.SetSchedule(std::move(next));
        m_changed();
    }
    return delay.has_value();
}

bool
TwtSchedulerControl::IsCrowded() const
{
    return m_coordinator && m_coordinator->IsCrowded() && HasMembers();
}

void
TwtSchedulerControl::SetSchedule(const TwtSchedule& wanted, Source source)
{
    CheckLists(wanted);
    TwtBroadcastSchedule next = m_ap.GetSchedule();
    const bool newGroups = wanted.stagger || wanted.groups != next.GetPeriods();
    if (newGroups)
    {
        SetGroups(next, wanted.groups);
    }
    if (wanted.stagger || (newGroups && source == Source::START && m_settings.stagger))
    {
        Stagger(next, source);
    }
    for (uint32_t station = 0; station < wanted.memberships.size(); ++station)
    {
        next.SetMemberships(station, wanted.memberships[station]);
        // A policy does not undo the user's Teardown() or Leave().
        next.SetSuspended(station, next.IsSuspended(station) && source != Source::USER);
    }

    auto agreements = PlaceAgreements(wanted, next);
    // A policy cannot know all that stations will take. They refuse on the air what they cannot.
    for (uint32_t station = 0; source != Source::POLICY && station < m_ap.GetPeers().GetN();
         ++station)
    {
        for (const TwtAgreement& group : next.GetMemberships(station))
        {
            CheckPeriods(station, group.periods);
        }
    }
    for (uint32_t station = 0; station < agreements.size(); ++station)
    {
        for (const TwtAgreement& agreement : agreements[station])
        {
            if (!m_ap.GetPeers().HasLink(station, agreement.periods.link))
            {
                CheckPeriods(station, agreement.periods);
            }
        }
    }
    if (source == Source::USER)
    {
        CheckAgreements(next, false, agreements.size());
        m_overridden = true;
    }
    else if (source == Source::START && newGroups)
    {
        m_roundingNotes = TwtNoteRounding(wanted.groups, {next.GetPeriods()});
        m_overlaps = !wanted.stagger &&
                     TwtOverlap(Shift(next.GetPeriods(), next.GetStart()), ListNeighbourGroups());
    }
    for (uint32_t station = 0;
         station < std::min<std::size_t>(wanted.servedTids.size(), m_ap.GetPeers().GetN());
         ++station)
    {
        m_ap.SetServedTids(station, wanted.servedTids[station]);
    }
    m_ap.SetSchedule(std::move(next));
    for (uint32_t station = 0; station < agreements.size(); ++station)
    {
        m_ap.Assign(station, std::move(agreements[station]), wanted.keepsOwnAgreements);
    }
    m_changed();
}

std::vector<std::vector<TwtAgreement>>
TwtSchedulerControl::PlaceAgreements(TwtSchedule wanted, const TwtBroadcastSchedule& next) const
{
    if (wanted.agreements.empty())
    {
        return {};
    }
    wanted.groups = next.GetPeriods();
    auto placed = m_ap.GetPeers().GetProblem().PlaceAgreements(wanted);
    for (auto& agreements : placed)
    {
        for (TwtAgreement& agreement : agreements)
        {
            if (agreement.trigger && !m_ap.GetParameters().triggers)
            {
                TwtRefuse("the AP has a Yans PHY, which cannot do OFDMA; give it agreements "
                          "without triggers");
            }
            agreement.periods.offset += Max(next.GetStart(), m_ap.GetParameters().origin);
        }
    }
    return placed;
}

void
TwtSchedulerControl::Place(uint32_t station, uint32_t group)
{
    CheckGroup(group);
    m_ap.Place(station, group);
    m_changed();
}

void
TwtSchedulerControl::Override(TwtBroadcastSchedule next, const std::vector<TwtGroup>& groups)
{
    SetGroups(next, groups);
    CheckAgreements(next, true);
    // Stations that have been waiting for any group at all are offered the first.
    for (uint32_t i = 0; m_ap.GetSchedule().GetGroups().empty() && i < m_ap.GetPeers().GetN(); ++i)
    {
        next.SetMemberships(i, {0});
    }
    m_overridden = true;
    m_ap.SetSchedule(std::move(next));
    m_changed();
}

void
TwtSchedulerControl::AddGroup(const TwtGroup& periods)
{
    auto groups = m_ap.GetSchedule().GetPeriods();
    groups.push_back(periods);
    Override(m_ap.GetSchedule(), groups);
}

void
TwtSchedulerControl::SetGroup(uint32_t group, const TwtGroup& periods)
{
    CheckGroup(group);
    auto groups = m_ap.GetSchedule().GetPeriods();
    groups[group] = periods;
    Override(m_ap.GetSchedule(), groups);
}

void
TwtSchedulerControl::RemoveGroup(uint32_t group)
{
    CheckGroup(group);
    TwtBroadcastSchedule next = m_ap.GetSchedule();
    next.RemoveGroup(group);
    Override(next, next.GetPeriods());
}

void
TwtSchedulerControl::Move(uint32_t station, uint32_t group)
{
    CheckMembership(station, group);
    NS_LOG_INFO(m_ap.GetPeers().GetAddress(station) << " is to move to group " << group + 1);
    m_ap.Invite(station, {group}, true);
    m_changed();
}

void
TwtSchedulerControl::Join(uint32_t station, uint32_t group)
{
    CheckMembership(station, group);
    const TwtPeerTable& peers = m_ap.GetPeers();
    if (!peers.FindTwtSupport(peers.GetAddress(station)))
    {
        TwtRefuse(peers.GetProblem().Describe(station),
                  " cannot join group ",
                  group + 1,
                  ", since it has not associated with TWT support; wait for that, or use Move()");
    }
    NS_LOG_INFO(peers.GetAddress(station) << " is to join group " << group + 1);
    auto groups = m_ap.GetResponder().GetGroups(station);
    if (std::count(groups.begin(), groups.end(), group) == 0)
    {
        groups.push_back(group);
    }
    m_ap.Invite(station, groups, false);
    m_changed();
}

void
TwtSchedulerControl::Leave(uint32_t station, uint32_t group)
{
    CheckStation(station);
    CheckGroup(group);
    auto groups = m_ap.GetResponder().GetGroups(station);
    if (const auto found = std::find(groups.begin(), groups.end(), group); found != groups.end())
    {
        NS_LOG_INFO(m_ap.GetPeers().GetAddress(station) << " is to leave group " << group + 1);
        groups.erase(found);
        groups.empty() ? m_ap.Dismiss(station, false) : m_ap.Invite(station, groups, false);
        m_changed();
    }
}

void
TwtSchedulerControl::Teardown(uint32_t station)
{
    CheckStation(station);
    NS_LOG_INFO("Tearing down the agreements of " << m_ap.GetPeers().GetAddress(station));
    m_ap.Dismiss(station, true);
}

} // namespace ns3
