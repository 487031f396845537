// SPDX-License-Identifier: GPL-2.0-only

#include "twt-station-setup.h"

#include "../../compat/twt-multi-link.h"
#include "../../frames/twt-management-body.h"

#include "ns3/log.h"
#include "ns3/twt-device-model.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtStationSetup");

TwtStationSetup::TwtStationSetup(const TwtStaSettings& settings,
                                 std::vector<Ptr<TwtStaFrameExchangeManager>> feManagers,
                                 const TwtDeadlineQueue& queue,
                                 TwtScsDialog& scs,
                                 Listener& listener)
    : m_settings(settings),
      m_feManagers(std::move(feManagers)),
      m_feManager(m_feManagers.front()),
      m_queue(queue),
      m_scs(scs),
      m_listener(listener)
{
    for (const auto& feManager : m_feManagers)
    {
        feManager->SetActionListener(this);
    }
}

TwtStationSetup::~TwtStationSetup()
{
    m_event.Cancel();
    for (const auto& feManager : m_feManagers)
    {
        feManager->SetActionListener(nullptr);
    }
}

const std::vector<TwtAgreement>&
TwtStationSetup::GetAgreements() const
{
    return m_requester.GetAgreements();
}

void
TwtStationSetup::CompleteObservation(TwtStationObservation& observation) const
{
    observation.agreements = GetAgreements();
    observation.suspended = m_requester.GetSuspended();
    observation.refused = m_requester.GetState() == TwtSetupRequester::State::REJECTED;
    for (const auto& [link, beacon] : m_beacons)
    {
        const TwtManagementBody body(beacon->GetHeader(), beacon->GetPacket());
        const TwtElement element = body.FindTwtElement().value_or(TwtElement());
        for (const TwtBroadcastSet& set : element.sets)
        {
            if (set.scheduleInfo != TwtBroadcastSet::OTHER_BSS)
            {
                observation.groups.push_back({set.ToGroup(element.longUnit, body.GetTimestamp()),
                                              false,
                                              set.id,
                                              set.trigger,
                                              !set.unannounced});
                observation.groups.back().periods.link = link;
            }
        }
    }
}

TwtSetupRequester::Flows
TwtStationSetup::GetFlows() const
{
    return m_requester.GetFlows();
}

void
TwtStationSetup::Ask(const TwtRequest::Entry& entry)
{
    m_requester.SetRequest(entry.command, entry.terms);
    m_tries = 0;
    m_nextRequest = Time();
    Restart();
}

void
TwtStationSetup::Restart()
{
    if (m_ready)
    {
        m_event.Cancel();
        m_event = Simulator::ScheduleNow(&TwtStationSetup::ReadBeacon, this);
    }
}

void
TwtStationSetup::ReceiveBeacon(Ptr<TwtStaFrameExchangeManager> link, Ptr<const WifiMpdu> beacon)
{
    m_requester.SetDevice(TwtDeviceModel::Get(link->GetPhy())->GetProfile());
    m_feManager = m_beacons.empty() ? link : m_feManager;
    m_beacons[link->GetOwnLinkId()] = beacon;
    // Its group may be on any link, but one of them may be out of reach.
    constexpr uint32_t patience = 3;
    m_ready =
        m_ready || ++m_heard > patience * m_beacons.size() || m_feManagers.size() == 1 ||
        !link->IsMultiLinkPeer(link->GetBssid()) ||
        (m_beacons.size() == m_feManagers.size() && !twtcompat::IsActivatingLinks(link->GetMac()));
    ReadBeacon();
}

bool
TwtStationSetup::Uses(const TwtStaFrameExchangeManager& link) const
{
    return &link == PeekPointer(m_feManager);
}

void
TwtStationSetup::ChooseLink()
{
    for (const auto& link : m_feManagers)
    {
        if (m_listener.Dozes(*m_feManager) && !m_listener.Dozes(*link))
        {
            m_feManager = link;
        }
    }
}

Mac48Address
TwtStationSetup::GetAp() const
{
    return m_feManager->GetPeerAddress(m_feManager->GetBssid());
}

void
TwtStationSetup::NotifyApLost()
{
    m_beacons.clear();
    m_heard = 0;
    m_ready = false;
    m_tries = 0;
    m_notices.clear();
    m_noticeIsQueued = false;
    Change([this] { m_requester.Reset(); });
}

void
TwtStationSetup::NotifyEnqueue()
{
    if (m_event.IsExpired() && IsNegotiating())
    {
        m_event = Simulator::ScheduleNow(&TwtStationSetup::Negotiate, this);
    }
}

std::vector<TwtAgreement>
TwtStationSetup::ListHeld() const
{
    std::vector<TwtAgreement> held = GetAgreements();
    held.insert(held.end(), m_requester.GetSuspended().begin(), m_requester.GetSuspended().end());
    return held;
}

void
TwtStationSetup::Change(const std::function<void()>& change)
{
    const auto before = GetAgreements();
    change();
    m_listener.NotifyAgreements(before, false);
}

void
TwtStationSetup::WithdrawAll()
{
    const auto held = ListHeld();
    for (const TwtAgreement& agreement : held)
    {
        m_notices.push_back({TwtTeardownHeader::For(agreement), agreement.periods.link});
    }
    held.empty() ? m_requester.Withdraw() : Change([this] { m_requester.Withdraw(); });
}

void
TwtStationSetup::Withdraw(uint8_t flow)
{
    const auto teardown = TwtTeardownHeader::For({{}, true, flow});
    const auto held = ListHeld();
    const auto ended =
        std::find_if(held.begin(), held.end(), [&](const auto& one) { return teardown.Ends(one); });
    if (ended == held.end())
    {
        m_requester.WithdrawFlow(flow);
        return;
    }
    m_notices.push_back({teardown, ended->periods.link});
    Change([this, flow] { m_requester.WithdrawFlow(flow); });
}

bool
TwtStationSetup::Inform(const TwtInformationHeader& information)
{
    const auto held = ListHeld();
    const auto named = std::find_if(held.begin(), held.end(), [&](const auto& one) {
        return one.individual && one.id == information.flow;
    });
    if (named == held.end())
    {
        return false;
    }
    // The station stays awake until the AP has the frame, so it can follow the new times at once.
    m_notices.push_back({information, named->periods.link});
    Change([&] { m_requester.ApplyInformation(information, Simulator::Now()); });
    return true;
}

void
TwtStationSetup::SendNotice()
{
    if (!m_notices.empty() && !std::exchange(m_noticeIsQueued, true))
    {
        std::visit(
            [this](const auto& notice) {
                NS_LOG_INFO(m_feManager->GetAddress() << " sends " << notice);
                m_feManager->Send(m_feManager->GetBssid(), notice, m_notices.front().link);
            },
            m_notices.front().body);
    }
}

void
TwtStationSetup::EndNotice(bool acknowledged)
{
    if (!std::exchange(m_noticeIsQueued, false))
    {
        return; // it was for an AP that has been lost
    }
    // An AP that missed it would send while the station sleeps, so only one that stays awake gives
    // up.
    if (acknowledged || (++m_noticeTries >= m_settings.setupTries && ListHeld().empty()))
    {
        m_notices.pop_front();
        m_noticeTries = 0;
    }
    m_event.Cancel();
    m_event = Simulator::ScheduleNow(&TwtStationSetup::ReadBeacon, this);
}

void
TwtStationSetup::ReceiveScs(Mac48Address from, const TwtScsHeader& scs)
{
    if (const auto taken = from == GetAp() ? m_scs.ReceiveResponse(scs) : std::nullopt)
    {
        NS_LOG_INFO(m_feManager->GetAddress()
                    << " has its flows " << (*taken ? "taken" : "declined"));
        Negotiate();
        m_listener.NotifyFlowsDeclared(*taken);
    }
}

void
TwtStationSetup::ReadBeacon()
{
    if (!m_ready)
    {
        return;
    }
    // Of the links' beacons, it goes by one that has the group that it wants, if any does.
    std::optional<TwtSetupRequester> chosen;
    bool refused = false;
    for (auto beacon = m_beacons.begin();
         Simulator::Now() >= m_nextRequest && beacon != m_beacons.end();
         ++beacon)
    {
        const TwtManagementBody body(beacon->second->GetHeader(), beacon->second->GetPacket());
        TwtSetupRequester trial = m_requester;
        const bool fails = trial.ReceiveBeacon(body.FindTwtElement(),
                                               body.HasTwtSupport(true),
                                               body.GetTimestamp(),
                                               beacon->first) == TwtSetupRequester::Effect::REFUSED;
        if (!chosen || (trial.GetState() != TwtSetupRequester::State::LISTENING &&
                        (refused || chosen->GetState() == TwtSetupRequester::State::LISTENING)))
        {
            chosen = std::move(trial);
            refused = fails;
        }
    }
    m_requester = chosen.value_or(m_requester);
    if (refused)
    {
        NS_LOG_INFO(
            m_feManager->GetAddress()
            << " cannot ask, since its AP does not announce that kind of TWT or that group");
        m_listener.NotifySetupFailed(true);
    }
    Negotiate();
}

bool
TwtStationSetup::IsNegotiating() const
{
    return (m_ready && m_scs.IsActive()) || !m_notices.empty() ||
           m_requester.GetState() == TwtSetupRequester::State::ASKING ||
           (!GetAgreements().empty() && (!m_feManager->HasBlockAck() || m_queue.HasManagement()));
}

void
TwtStationSetup::Negotiate()
{
    m_event.Cancel();
    // A response comes on the link of its request.
    if (!m_queue.HasManagement() && (!IsNegotiating() || (m_tries == 0 && !m_scs.IsActive())))
    {
        ChooseLink();
    }
    const bool asking = m_requester.GetState() == TwtSetupRequester::State::ASKING;
    if (asking || !GetAgreements().empty())
    {
        for (const auto& link : m_feManagers)
        {
            link->RequireBlockAck(0); // for the default TID, even before it has any data
        }
    }
    SendNotice();
    if (m_ready)
    {
        m_scs.SendIfDue(*m_feManager, m_queue.HasManagement());
    }
    // Block Ack comes first: the AP may trigger as soon as it has accepted.
    if (asking && Simulator::Now() >= m_nextRequest && m_feManager->HasBlockAck() &&
        m_notices.empty() && !m_queue.HasManagement())
    {
        SendRequest();
    }
    m_listener.NotifyNegotiating();
    if (IsNegotiating())
    {
        // No trace tells when Block Ack is ready, so look again after about one exchange.
        m_event.Cancel();
        m_event = Simulator::Schedule(MilliSeconds(2), &TwtStationSetup::Negotiate, this);
        for (const auto& link : m_feManagers)
        {
            link->SendManagement(); // an ADDBA Response is for the link of its request
        }
    }
}

void
TwtStationSetup::SendRequest()
{
    NS_ASSERT_MSG(m_feManager->HasBlockAck(), "The AP may trigger as soon as it has accepted");
    const Time now = Simulator::Now();
    if (m_tries++ < m_settings.setupTries)
    {
        m_nextRequest = now + m_settings.setupTimeout;
        const TwtSetupHeader request = m_requester.MakeRequest(now);
        NS_LOG_INFO(m_feManager->GetAddress()
                    << " sends a " << TwtGetName(request.GetCommand()) << " for "
                    << request.GetAgreement(now).ToString() << ", try " << m_tries);
        m_feManager->Send(m_feManager->GetBssid(), request);
        return;
    }
    NS_LOG_WARN(m_feManager->GetAddress() << " got no answer to its TWT Setup frames");
    m_tries = 0;
    m_nextRequest = now + m_settings.setupPause;
    m_requester.Pause();
    m_listener.NotifySetupFailed(false);
}

void
TwtStationSetup::ReceiveSetup(Mac48Address from, const TwtSetupHeader& setup, double /* rssi */)
{
    if (from != GetAp() || !m_ready)
    {
        return;
    }
    using Effect = TwtSetupRequester::Effect;
    const Time now = Simulator::Now();
    NS_LOG_INFO(m_feManager->GetAddress() << " receives " << TwtGetName(setup.GetCommand())
                                          << " for " << setup.GetAgreement(now).ToString());
    const auto before = GetAgreements();
    const Effect effect = m_requester.ReceiveSetup(setup, now);
    m_nextRequest = effect == Effect::NONE ? m_nextRequest : Time();
    m_tries = effect == Effect::NONE || effect == Effect::COUNTERED ? m_tries : 0;
    if (effect == Effect::UNWANTED)
    {
        m_notices.push_back({TwtTeardownHeader::For(setup.GetAgreement(now)), setup.link});
    }
    m_listener.NotifyAgreements(before, true);
    if (effect == Effect::REFUSED)
    {
        m_listener.NotifySetupFailed(true);
    }
}

void
TwtStationSetup::ReceiveInformation(Mac48Address from, const TwtInformationHeader& information)
{
    if (from == GetAp())
    {
        NS_LOG_INFO(m_feManager->GetAddress() << " receives " << information);
        Change([&] { m_requester.ApplyInformation(information, Simulator::Now()); });
    }
}

void
TwtStationSetup::ReceiveTeardown(Mac48Address from, const TwtTeardownHeader& teardown)
{
    if (from == GetAp())
    {
        NS_LOG_INFO(m_feManager->GetAddress() << " receives a Teardown");
        Change([&] { m_requester.ReceiveTeardown(teardown); });
    }
}

void
TwtStationSetup::NotifySetupSent(Mac48Address /* to */,
                                 const TwtSetupHeader& /* setup */,
                                 bool /* acknowledged */)
{
    // A request is repeated when its response is overdue, whether it was acknowledged or not.
}

void
TwtStationSetup::NotifyTeardownSent(Mac48Address /* to */,
                                    const TwtTeardownHeader& /* teardown */,
                                    bool acknowledged)
{
    EndNotice(acknowledged);
}

void
TwtStationSetup::NotifyInformationSent(Mac48Address /* to */, bool acknowledged)
{
    EndNotice(acknowledged);
}

} // namespace ns3
