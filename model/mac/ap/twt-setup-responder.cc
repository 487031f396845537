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
                                     const TwtStationTable& stations,
                                     Ptr<TwtApFrameExchangeManager> feManager,
                                     Listener& listener)
    : m_bss(bss),
      m_table(stations),
      m_feManager(feManager),
      m_listener(listener)
{
}

TwtSetupResponder::~TwtSetupResponder()
{
    for (Station& station : m_stations)
    {
        station.event.Cancel();
    }
}

void
TwtSetupResponder::AddStation()
{
    m_stations.emplace_back();
    NS_ASSERT(m_stations.size() == m_table.GetN());
}

const TwtAgreementState&
TwtSetupResponder::GetState(uint32_t station) const
{
    return m_stations[station].state;
}

void
TwtSetupResponder::Move(uint32_t station, uint32_t group)
{
    NS_ASSERT(group < m_bss.groups.size());
    m_stations[station].group = group;
    SetTargets(station, {m_bss.groups[group]});
}

void
TwtSetupResponder::Offer(uint32_t station, uint32_t group)
{
    m_stations[station].group = group;
    if (const auto& targets = GetState(station).GetTargets();
        !targets.empty() &&
        std::none_of(targets.begin(), targets.end(), std::mem_fn(&TwtAgreement::individual)))
    {
        Move(station, group);
    }
}

void
TwtSetupResponder::SetMembership(uint32_t station, uint32_t group, bool member)
{
    std::vector<TwtAgreement> targets;
    for (const TwtAgreement& target : GetState(station).GetTargets())
    {
        if (!target.HasSameName(m_bss.groups[group]))
        {
            targets.push_back(target);
        }
    }
    if (member)
    {
        targets.push_back(m_bss.groups[group]);
    }
    SetTargets(station, std::move(targets));
}

void
TwtSetupResponder::FollowGroups(uint32_t station, uint32_t group)
{
    m_stations[station].group = group;
    std::vector<TwtAgreement> targets;
    bool changed = false;
    for (const TwtAgreement& target : GetState(station).GetTargets())
    {
        const auto found = std::find_if(
            m_bss.groups.begin(),
            m_bss.groups.end(),
            [&target](const TwtAgreement& other) { return target.HasSameName(other); });
        const bool stays = target.individual || found != m_bss.groups.end();
        if (stays)
        {
            targets.push_back(target.individual ? target : *found);
        }
        changed = changed || !stays || !targets.back().HasSameTerms(target);
    }
    if (changed)
    {
        SetTargets(station, std::move(targets));
    }
}

void
TwtSetupResponder::Teardown(uint32_t station)
{
    SetTargets(station, {});
}

void
TwtSetupResponder::Reset(uint32_t station)
{
    m_stations[station].state = {};
    Update(station);
}

void
TwtSetupResponder::SetTargets(uint32_t station, std::vector<TwtAgreement> agreements)
{
    if (!m_table.FindTwtSupport(m_table.GetAddress(station)))
    {
        NS_LOG_DEBUG(m_table.GetAddress(station)
                     << " has not shown TWT support, so it gets no frame");
        return;
    }
    m_stations[station].state.SetTargets(std::move(agreements));
    Update(station);
}

std::optional<TwtAgreement>
TwtSetupResponder::FindTerms(uint32_t station, const TwtAgreement& asked) const
{
    if (!asked.individual)
    {
        return m_bss.groups.empty() ? std::nullopt
                                    : std::optional(m_bss.groups[m_stations[station].group]);
    }
    std::vector<TwtGroup> taken;
    for (const TwtAgreement& group : m_bss.groups)
    {
        taken.push_back(group.periods);
    }
    for (uint32_t other = 0; other < m_stations.size(); ++other)
    {
        for (const auto* agreements : {&GetState(other).GetServed(), &GetState(other).GetTargets()})
        {
            for (const TwtAgreement& agreement : *agreements)
            {
                if (other != station && agreement.individual && agreement.trigger)
                {
                    taken.push_back(agreement.periods);
                }
            }
        }
    }
    return TwtFindIndividualTerms(asked, taken, GetShortestDuration());
}

Time
TwtSetupResponder::GetShortestDuration() const
{
    return m_bss.block + MicroSeconds(256); // and a poll
}

std::optional<TwtAgreement>
TwtSetupResponder::MakeRoom(uint32_t station, const TwtAgreement& asked)
{
    std::vector<TwtGroup> fixed;
    for (const TwtAgreement& group : m_bss.groups)
    {
        fixed.push_back(group.periods);
    }
    std::vector<uint32_t> owners;
    std::vector<TwtAgreement> movable;
    for (uint32_t other = 0; other < m_stations.size(); ++other)
    {
        const auto& targets = GetState(other).GetTargets();
        for (const TwtAgreement& target : targets)
        {
            if (other == station || !target.individual || !target.trigger)
            {
                continue;
            }
            if (m_stations[other].flexible && targets.size() == 1 &&
                target.periods.interval == asked.periods.interval)
            {
                owners.push_back(other);
                movable.push_back(target);
            }
            else
            {
                fixed.push_back(target.periods);
            }
        }
    }
    const auto packed = TwtPackIndividualTerms(movable, asked, fixed, GetShortestDuration());
    for (std::size_t i = 0; !packed.empty() && i < owners.size(); ++i)
    {
        if (!packed[i].HasSameTerms(movable[i]))
        {
            NS_LOG_INFO("Moving the periods of " << m_table.GetAddress(owners[i])
                                                 << " to make room");
            SetTargets(owners[i], {packed[i]});
        }
    }
    return packed.empty() ? std::nullopt : std::optional(packed.back());
}

std::optional<TwtAgreement>
TwtSetupResponder::MakeOffer(uint32_t station, TwtSetupCommand command, const TwtAgreement& asked)
{
    Station& peer = m_stations[station];
    // A Demand for the times that the AP has just named is no wish of the station's own.
    peer.flexible = command != TwtSetupCommand::DEMAND ||
                    (peer.flexible && peer.offer && peer.offer->HasSameTerms(asked));
    peer.offer = FindTerms(station, asked);
    if (!peer.offer && peer.flexible && asked.individual && asked.trigger)
    {
        peer.offer = MakeRoom(station, asked);
    }
    return peer.offer;
}

void
TwtSetupResponder::ReceiveSetup(Mac48Address from, const TwtSetupHeader& request, double rssi)
{
    if (!request.IsRequest())
    {
        return;
    }
    const Time now = Simulator::Now();
    m_feManager->ConfirmBlockAck(from, std::nullopt); // a station asks only once it has Block Ack
    m_listener.NotifyRequest(from, rssi);
    const TwtAgreement asked = request.GetAgreement(now);
    const auto station = m_table.Find(from);
    auto [command, terms] = TwtMakeSetupResponse(
        request.GetCommand(),
        asked,
        station ? MakeOffer(*station, request.GetCommand(), asked) : std::nullopt);
    [[maybe_unused]] const char* reason =
        station ? "there is no room for it" : "the station was not added";
    if (command != TwtSetupCommand::REJECT && !asked.individual &&
        TwtGetNamingTime(terms.periods, now) > now)
    {
        SetTargets(*station, {terms}); // it is accepted unasked once a frame can name a start
        command = TwtSetupCommand::REJECT;
        reason = "no frame can name a start of its group yet";
    }
    else if (command == TwtSetupCommand::ACCEPT)
    {
        ++m_stations[*station].queued;
        SetTargets(*station, {terms});
    }
    const bool rejected = command == TwtSetupCommand::REJECT;
    NS_LOG_INFO("Answering the " << TwtGetName(request.GetCommand()) << " of " << from << " with "
                                 << TwtGetName(command) << ": "
                                 << (rejected ? reason : terms.ToString()));
    // A Reject repeats the request, whose times may be ones that cannot be worked with.
    TwtSetupHeader response =
        rejected ? request.MakeReject() : TwtSetupHeader::Make(command, terms, now);
    response.dialogToken = request.dialogToken;
    m_feManager->Send(from, response);
}

void
TwtSetupResponder::ReceiveTeardown(Mac48Address from, const TwtTeardownHeader& teardown)
{
    NS_LOG_INFO("Received a Teardown from " << from);
    if (const auto station = m_table.Find(from))
    {
        m_stations[*station].state.Drop(
            [&teardown](const TwtAgreement& agreement) { return teardown.Ends(agreement); });
        Update(*station);
    }
}

void
TwtSetupResponder::ReceiveScs(Mac48Address from, const TwtScsHeader& scs)
{
    if (!scs.response)
    {
        m_feManager->Send(from, m_listener.ReceiveScsRequest(from, scs));
    }
}

void
TwtSetupResponder::NotifySetupSent(Mac48Address to, const TwtSetupHeader& setup, bool acknowledged)
{
    if (const auto station = m_table.Find(to);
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
    const uint32_t station = m_table.Find(to).value();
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
    if (const auto frame = peer.state.GetPendingFrame(); frame && peer.queued == 0)
    {
        // The frame is queued just before a period, so that it goes ahead of the triggers.
        const Time now = Simulator::Now();
        const Time time = peer.state.GetNextTxTime(GetNamingTime(*frame, now) + TimeStep(1),
                                                   m_table.GetProfile(station).OnlySends());
        peer.event = Simulator::Schedule(time - TimeStep(1) - now,
                                         &TwtSetupResponder::SendPendingFrame,
                                         this,
                                         station);
    }
}

void
TwtSetupResponder::SendPendingFrame(uint32_t station)
{
    Station& peer = m_stations[station];
    const auto frame = peer.state.GetPendingFrame().value();
    const Time now = Simulator::Now();
    if (GetNamingTime(frame, now) > now)
    {
        Update(station);
        return;
    }
    const Mac48Address address = m_table.GetAddress(station);
    NS_LOG_INFO("Sending " << address
                           << (frame.teardown ? " a Teardown of " : " an unsolicited Accept of ")
                           << frame.agreement.ToString());
    ++peer.queued;
    if (frame.teardown)
    {
        peer.tornDown = frame.agreement;
        m_feManager->Send(address, TwtTeardownHeader::For(frame.agreement));
    }
    else
    {
        m_feManager->Send(address,
                          TwtSetupHeader::Make(TwtSetupCommand::ACCEPT, frame.agreement, now));
    }
}

} // namespace ns3
