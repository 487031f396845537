// SPDX-License-Identifier: GPL-2.0-only

#include "twt-setup-responder.h"

#include "../common/twt-setup-response.h"

#include "ns3/log.h"

#include <functional>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtSetupResponder");

namespace
{

/// The earliest time, from now on, at which a frame can be built.
Time
GetNamingTime(const TwtAgreementState::PendingFrame& frame, Time now)
{
    return frame.teardown || frame.agreement.individual
               ? now
               : TwtGetNamingTime(frame.agreement.periods, now);
}

} // namespace

TwtSetupResponder::TwtSetupResponder(const TwtBssParameters& bss,
                                     const TwtPeerTable& peers,
                                     const TwtBroadcastSchedule& schedule,
                                     std::vector<Ptr<TwtApFrameExchangeManager>> feManagers,
                                     Listener& listener)
    : m_bss(bss),
      m_offers(bss.block),
      m_peers(peers),
      m_schedule(schedule),
      m_feManagers(std::move(feManagers)),
      m_listener(listener)
{
    for (const auto& feManager : m_feManagers)
    {
        feManager->SetActionListener(this);
    }
}

TwtSetupResponder::~TwtSetupResponder()
{
    for (Station& station : m_stations)
    {
        station.event.Cancel();
    }
    for (const auto& feManager : m_feManagers)
    {
        feManager->SetActionListener(nullptr);
    }
}

void
TwtSetupResponder::AddStation()
{
    m_stations.emplace_back();
}

const TwtAgreementState&
TwtSetupResponder::GetState(uint32_t station) const
{
    return m_stations[station].state;
}

std::vector<uint32_t>
TwtSetupResponder::GetGroups(uint32_t station) const
{
    std::vector<uint32_t> groups;
    for (const TwtAgreement& target : GetState(station).GetTargets())
    {
        if (const auto group = m_schedule.Find(target))
        {
            groups.push_back(*group);
        }
    }
    return groups;
}

bool
TwtSetupResponder::HasIndividualAgreement(uint32_t station) const
{
    const auto& targets = GetState(station).GetTargets();
    return std::any_of(targets.begin(), targets.end(), std::mem_fn(&TwtAgreement::individual));
}

bool
TwtSetupResponder::HasOwnTerms(uint32_t station) const
{
    return m_stations[station].ownTerms;
}

std::vector<TwtAgreement>
TwtSetupResponder::ListScheduled(uint32_t station, bool keepIndividual) const
{
    std::vector<TwtAgreement> targets;
    for (const TwtAgreement& target : GetState(station).GetTargets())
    {
        if (target.individual && keepIndividual)
        {
            targets.push_back(target);
        }
    }
    for (const TwtAgreement& group : m_schedule.GetMemberships(station))
    {
        if (!m_schedule.IsSuspended(station) && m_peers.HasLink(station, group.periods.link))
        {
            targets.push_back(group);
        }
    }
    return targets;
}

void
TwtSetupResponder::FollowSchedule(uint32_t station)
{
    if (!m_stations[station].wantsGroup)
    {
        return;
    }
    const auto& targets = GetState(station).GetTargets();
    if (auto scheduled = ListScheduled(station, true);
        scheduled.size() != targets.size() || !TwtSubtract(scheduled, targets).empty())
    {
        SetTargets(station, std::move(scheduled));
    }
}

void
TwtSetupResponder::Invite(uint32_t station, bool exclusive)
{
    m_stations[station].wantsGroup =
        m_peers.FindTwtSupport(m_peers.GetAddress(station)).has_value();
    if (exclusive)
    {
        m_stations[station].assigned.clear();
        m_stations[station].state.EndSuspended();
    }
    SetTargets(station, ListScheduled(station, !exclusive));
}

void
TwtSetupResponder::Assign(uint32_t station, std::vector<TwtAgreement> agreements)
{
    Station& peer = m_stations[station];
    peer.assigned = agreements;
    peer.wantsGroup = m_peers.FindTwtSupport(m_peers.GetAddress(station)).has_value();
    const auto memberships = ListScheduled(station, false);
    agreements.insert(agreements.end(), memberships.begin(), memberships.end());
    // Terms that the station has suspended stay so.
    auto targets = peer.state.GetTargets();
    if (GetPowerState(station, 0).HasMoreDataAck())
    {
        targets.insert(targets.end(),
                       peer.state.GetSuspended().begin(),
                       peer.state.GetSuspended().end());
    }
    if (agreements.size() != targets.size() || !TwtSubtract(agreements, targets).empty())
    {
        peer.state.EndSuspended();
        SetTargets(station, std::move(agreements));
    }
}

void
TwtSetupResponder::Propose(uint32_t station, std::vector<TwtAgreement> agreements)
{
    Station& peer = m_stations[station];
    if (peer.ownTerms || peer.toreDown || m_schedule.IsSuspended(station))
    {
        return;
    }
    if (peer.hasAsked)
    {
        Assign(station, std::move(agreements));
        return;
    }
    peer.assigned = std::move(agreements); // ahead of its first beacon, it would ignore an Accept
}

void
TwtSetupResponder::Accept(uint32_t station, const TwtAgreement& terms)
{
    m_stations[station].wantsGroup = !terms.individual;
    m_stations[station].ownTerms = terms.individual;
    if (!terms.individual)
    {
        m_stations[station].state.EndSuspended();
        SetTargets(station, ListScheduled(station, false));
        return;
    }
    m_stations[station].assigned.clear();
    std::vector<TwtAgreement> targets;
    for (const TwtAgreement& target : GetState(station).GetTargets())
    {
        if (target.individual && target.id != terms.id)
        {
            targets.push_back(target);
        }
    }
    targets.push_back(terms);
    SetTargets(station, std::move(targets));
}

void
TwtSetupResponder::Teardown(uint32_t station)
{
    m_stations[station].assigned.clear();
    m_stations[station].state.EndSuspended();
    SetTargets(station, {});
}

void
TwtSetupResponder::Reset(uint32_t station)
{
    m_stations[station].state = {};
    m_stations[station].hasAsked = false;
    m_stations[station].wantsGroup = false;
    Update(station);
}

void
TwtSetupResponder::SetTargets(uint32_t station, std::vector<TwtAgreement> agreements)
{
    if (!m_peers.FindTwtSupport(m_peers.GetAddress(station)))
    {
        NS_LOG_DEBUG(m_peers.GetAddress(station)
                     << " has not shown TWT support, so it gets no frame");
        return;
    }
    m_stations[station].state.SetTargets(std::move(agreements));
    Update(station);
}

TwtIndividualOffers::Schedule
TwtSetupResponder::GetSchedule() const
{
    TwtIndividualOffers::Schedule schedule;
    for (const TwtAgreement& group : m_schedule.GetGroups())
    {
        schedule.groups.push_back(group.periods);
    }
    for (const Station& station : m_stations)
    {
        schedule.stations.push_back(&station.state);
    }
    return schedule;
}

std::optional<TwtAgreement>
TwtSetupResponder::MakeOffer(uint32_t station, TwtSetupCommand command, const TwtAgreement& asked)
{
    if (!asked.individual)
    {
        const auto groups = ListScheduled(station, false);
        const auto named =
            std::find_if(groups.begin(), groups.end(), [&asked](const TwtAgreement& group) {
                return group.HasSameName(asked);
            });
        return groups.empty() ? std::nullopt
                              : std::optional(named != groups.end() ? *named : groups.front());
    }
    if ((asked.trigger && !m_bss.triggers) || !m_peers.HasLink(station, asked.periods.link))
    {
        return std::nullopt;
    }
    const auto offer = m_offers.Make(GetSchedule(), station, command, asked);
    for (const auto& [owner, terms] : offer.moves)
    {
        NS_LOG_INFO("Moving the periods of " << m_peers.GetAddress(owner) << " to make room");
        SetTargets(owner, {terms});
    }
    return offer.terms;
}

void
TwtSetupResponder::NotifyLink(uint8_t link)
{
    m_link = link;
}

void
TwtSetupResponder::ReceiveSetup(Mac48Address from, const TwtSetupHeader& request, double rssi)
{
    if (!request.IsRequest())
    {
        return;
    }
    const Time now = Simulator::Now();
    const auto feManager = m_feManagers[m_link];
    feManager->ConfirmBlockAck(from, std::nullopt); // a station asks only once it has Block Ack
    const TwtAgreement asked = request.GetAgreement(now);
    m_listener.NotifyRequest(from, m_link, rssi, !asked.individual);
    const auto station = m_peers.Find(from);
    if (station)
    {
        m_stations[*station].hasAsked = true;
        m_stations[*station].toreDown = false;
        m_stations[*station].ownTerms = m_stations[*station].ownTerms && asked.individual;
    }
    auto [command, terms] = TwtMakeSetupResponse(
        request.GetCommand(),
        asked,
        station ? MakeOffer(*station, request.GetCommand(), asked) : std::nullopt);
    [[maybe_unused]] const char* reason =
        station ? "there is no room for it" : "the AP cannot serve the station";
    if (command != TwtSetupCommand::REJECT && !asked.individual &&
        TwtGetNamingTime(terms.periods, now) > now)
    {
        Accept(*station, terms); // an unsolicited Accept follows once a frame can name a start
        command = TwtSetupCommand::REJECT;
        reason = "no frame can name a start of its group yet";
    }
    else if (command == TwtSetupCommand::ACCEPT)
    {
        ++m_stations[*station].queued;
        Accept(*station, terms);
    }
    else if (command == TwtSetupCommand::REJECT && station && !asked.individual)
    {
        m_stations[*station].wantsGroup = true;
    }
    const bool rejected = command == TwtSetupCommand::REJECT;
    NS_LOG_INFO("Answering the " << TwtGetName(request.GetCommand()) << " of " << from << " with "
                                 << TwtGetName(command) << ": "
                                 << (rejected ? reason : terms.ToString()));
    // A Reject repeats the request, whose times may be ones that cannot be worked with.
    TwtSetupHeader response =
        rejected ? request.MakeReject() : TwtSetupHeader::Make(command, terms, now);
    response.dialogToken = request.dialogToken;
    const bool assigned = station && !asked.individual && !m_stations[*station].assigned.empty();
    if (assigned && rejected)
    {
        // The Reject follows its agreements, so that it does not take that for a failure.
        Assign(*station, m_stations[*station].assigned);
        Simulator::ScheduleNow([feManager, from, response] { feManager->Send(from, response); });
        return;
    }
    feManager->Send(from, response);
    if (assigned)
    {
        Assign(*station, m_stations[*station].assigned);
    }
}

void
TwtSetupResponder::ReceiveTeardown(Mac48Address from, const TwtTeardownHeader& teardown)
{
    NS_LOG_INFO("Received a Teardown from " << from);
    if (const auto station = m_peers.Find(from))
    {
        m_stations[*station].state.Drop(
            [&teardown](const TwtAgreement& agreement) { return teardown.Ends(agreement); });
        m_stations[*station].toreDown = m_stations[*station].toreDown || teardown.individual;
        if (!teardown.individual || teardown.all)
        {
            m_stations[*station].wantsGroup = !GetGroups(*station).empty();
        }
        Update(*station);
    }
}

void
TwtSetupResponder::ReceiveInformation(Mac48Address from, const TwtInformationHeader& information)
{
    NS_LOG_INFO("Received " << information << " from " << from);
    const auto station = m_peers.Find(from);
    if (!station)
    {
        return;
    }
    TwtAgreementState& state = m_stations[*station].state;
    auto served = state.GetServed();
    auto suspended = state.GetSuspended();
    information.Apply(served, suspended, Simulator::Now());
    state.Follow(served, std::move(suspended));
    // The frame cannot be refused, so the AP moves periods on that would meet others with triggers.
    auto targets = state.GetTargets();
    for (TwtAgreement& target : targets)
    {
        if (target.individual && target.trigger &&
            (information.all || target.id == information.flow))
        {
            target = m_offers.FindTerms(GetSchedule(), *station, target).value_or(target);
        }
    }
    SetTargets(*station, std::move(targets));
}

void
TwtSetupResponder::ReceiveScs(Mac48Address from, const TwtScsHeader& scs)
{
    if (!scs.response)
    {
        m_feManagers[m_link]->Send(from, m_listener.ReceiveScsRequest(from, scs));
    }
}

void
TwtSetupResponder::NotifySetupSent(Mac48Address to, const TwtSetupHeader& setup, bool acknowledged)
{
    if (const auto station = m_peers.Find(to);
        station && setup.GetCommand() == TwtSetupCommand::ACCEPT)
    {
        Station& peer = m_stations[*station];
        NS_ASSERT_MSG(peer.queued > 0, "A frame ends once");
        --peer.queued;
        peer.state.NotifyAccept(setup.GetAgreement(Simulator::Now()),
                                setup.dialogToken != 0,
                                acknowledged);
        Update(*station);
    }
}

void
TwtSetupResponder::NotifyTeardownSent(Mac48Address to,
                                      const TwtTeardownHeader& /* teardown */,
                                      bool acknowledged)
{
    const uint32_t station = m_peers.Find(to).value();
    Station& peer = m_stations[station];
    NS_ASSERT_MSG(peer.queued > 0, "A frame ends once");
    --peer.queued;
    peer.state.NotifyTeardown(peer.tornDown, acknowledged);
    Update(station);
}

void
TwtSetupResponder::Update(uint32_t station)
{
    Station& peer = m_stations[station];
    m_listener.NotifyAgreements(station, peer.state.GetServed());
    peer.event.Cancel();
    m_awaited.erase(station);
    if (const auto frame = peer.state.GetPendingFrame(); frame && peer.queued == 0)
    {
        m_awaited.insert(station);
        // A station that ends its periods early is told of the frame by a TIM or a More Data bit.
        for (const TwtAgreement& served : peer.state.GetServed())
        {
            const TwtPeerPowerState& power = GetPowerState(station, served.periods.link);
            if (power.EndsPeriodsEarly() && power.GetAwakeUntil() > Simulator::Now())
            {
                NotifyAwake(station, served.periods.link);
                return;
            }
            if (power.EndsPeriodsEarly() && frame->agreement.individual)
            {
                return; // one for a group it may already have, and then wakes only for periods
            }
        }
        // The frame is queued just before a period, so that it goes ahead of the triggers.
        const Time now = Simulator::Now();
        const Time time = peer.state.GetNextTxTime(GetNamingTime(*frame, now) + TimeStep(1),
                                                   m_peers.SkipsPeriods(station));
        peer.event =
            Simulator::Schedule(time - TimeStep(1) - now,
                                &TwtSetupResponder::SendPendingFrame,
                                this,
                                station,
                                peer.state.FindTxLink(time).value_or(FindLastLink(station)));
    }
}

const TwtPeerPowerState&
TwtSetupResponder::GetPowerState(uint32_t station, uint8_t link) const
{
    return m_feManagers[link]->GetPowerStates()[station];
}

uint8_t
TwtSetupResponder::FindLastLink(uint32_t station) const
{
    uint8_t last = 0;
    for (std::size_t link = 1; link < m_feManagers.size(); ++link)
    {
        last = !m_peers.HasLink(station, last) || GetPowerState(station, link).GetLastRx() >
                                                      GetPowerState(station, last).GetLastRx()
                   ? link
                   : last;
    }
    return last;
}

void
TwtSetupResponder::NotifyAwake(uint32_t station, uint8_t link)
{
    if (Station& peer = m_stations[station]; m_awaited.count(station) > 0 && peer.queued == 0)
    {
        peer.event.Cancel();
        peer.event =
            Simulator::ScheduleNow(&TwtSetupResponder::SendPendingFrame, this, station, link);
    }
}

const std::set<uint32_t>&
TwtSetupResponder::GetAwaited() const
{
    return m_awaited;
}

void
TwtSetupResponder::SendPendingFrame(uint32_t station, uint8_t link)
{
    Station& peer = m_stations[station];
    const auto frame = peer.state.GetPendingFrame().value();
    const Time now = Simulator::Now();
    if (GetNamingTime(frame, now) > now)
    {
        Update(station);
        return;
    }
    const Mac48Address address = m_peers.GetAddress(station);
    NS_LOG_INFO("Sending " << address
                           << (frame.teardown ? " a Teardown of " : " an unsolicited Accept of ")
                           << frame.agreement.ToString());
    ++peer.queued;
    if (frame.teardown)
    {
        peer.tornDown = frame.agreement;
        m_feManagers[link]->Send(address,
                                 TwtTeardownHeader::For(frame.agreement),
                                 frame.agreement.periods.link);
    }
    else
    {
        m_feManagers[link]->Send(
            address,
            TwtSetupHeader::Make(TwtSetupCommand::ACCEPT, frame.agreement, now));
    }
}

} // namespace ns3
