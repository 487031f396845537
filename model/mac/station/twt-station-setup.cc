// SPDX-License-Identifier: GPL-2.0-only

#include "twt-station-setup.h"

#include "../../frames/twt-management-body.h"

#include "ns3/log.h"
#include "ns3/twt-device-model.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtStationSetup");

TwtStationSetup::TwtStationSetup(const TwtStaSettings& settings,
                                 Ptr<TwtStaFrameExchangeManager> feManager,
                                 const TwtDeadlineQueue& queue,
                                 TwtScsDialog& scs,
                                 Listener& listener)
    : m_settings(settings),
      m_feManager(feManager),
      m_queue(queue),
      m_scs(scs),
      m_listener(listener)
{
}

TwtStationSetup::~TwtStationSetup()
{
    m_event.Cancel();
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
    observation.refused = m_requester.GetState() == TwtSetupRequester::State::REJECTED;
    if (!m_beacon)
    {
        return;
    }
    const TwtManagementBody body(m_beacon->GetHeader(), m_beacon->GetPacket());
    const TwtElement element = body.FindTwtElement().value_or(TwtElement());
    for (const TwtBroadcastSet& set : element.sets)
    {
        observation.groups.push_back({set.ToGroup(element.longUnit, body.GetTimestamp()),
                                      false,
                                      set.id,
                                      set.trigger,
                                      !set.unannounced});
    }
}

void
TwtStationSetup::SetRequest(const TwtRequest& request)
{
    if (!request.terms)
    {
        Teardown();
        return;
    }
    m_requester.SetRequest(request.command, *request.terms);
    m_tries = 0;
    m_nextRequest = Time();
    Restart();
}

void
TwtStationSetup::Restart()
{
    if (m_beacon)
    {
        m_event.Cancel();
        m_event = Simulator::ScheduleNow(&TwtStationSetup::ReadBeacon, this);
    }
}

void
TwtStationSetup::ReceiveBeacon(Ptr<const WifiMpdu> beacon)
{
    m_requester.SetDevice(TwtDeviceModel::Get(m_feManager->GetPhy())->GetProfile());
    m_beacon = beacon;
    ReadBeacon();
}

void
TwtStationSetup::NotifyApLost()
{
    m_beacon = nullptr;
    m_tries = 0;
    const auto before = GetAgreements();
    m_requester.Reset();
    m_listener.NotifyAgreements(before);
}

void
TwtStationSetup::NotifyEnqueue()
{
    if (m_event.IsExpired() && IsNegotiating())
    {
        m_event = Simulator::ScheduleNow(&TwtStationSetup::Negotiate, this);
    }
}

void
TwtStationSetup::Teardown()
{
    const auto agreements = GetAgreements();
    if (agreements.empty())
    {
        m_requester.Withdraw();
        return;
    }
    NS_LOG_INFO(m_feManager->GetAddress() << " sends a Teardown");
    m_requester.Withdraw();
    m_listener.NotifyAgreements(agreements);
    m_tries = 0;
    for (const TwtAgreement& agreement : agreements)
    {
        m_feManager->Send(m_feManager->GetBssid(), TwtTeardownHeader::For(agreement));
    }
}

void
TwtStationSetup::ReceiveScs(Mac48Address from, const TwtScsHeader& scs)
{
    if (const auto taken =
            from == m_feManager->GetBssid() ? m_scs.ReceiveResponse(scs) : std::nullopt)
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
    const TwtManagementBody body(m_beacon->GetHeader(), m_beacon->GetPacket());
    if (Simulator::Now() >= m_nextRequest &&
        m_requester.ReceiveBeacon(body.FindTwtElement(),
                                  body.HasTwtSupport(true),
                                  body.GetTimestamp()) == TwtSetupRequester::Effect::REFUSED)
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
    return (m_beacon && m_scs.IsActive()) ||
           m_requester.GetState() == TwtSetupRequester::State::ASKING ||
           (!GetAgreements().empty() && (!m_feManager->HasBlockAck() || m_queue.HasManagement()));
}

void
TwtStationSetup::Negotiate()
{
    m_event.Cancel();
    const bool asking = m_requester.GetState() == TwtSetupRequester::State::ASKING;
    if (asking || !GetAgreements().empty())
    {
        m_feManager->RequireBlockAck(0); // for the default TID, even before it has any data
    }
    if (m_beacon)
    {
        m_scs.SendIfDue(*m_feManager, m_queue.HasManagement());
    }
    // Block Ack comes first: the AP may trigger as soon as it has accepted.
    if (asking && Simulator::Now() >= m_nextRequest && m_feManager->HasBlockAck() &&
        !m_queue.HasManagement())
    {
        SendRequest();
    }
    m_listener.NotifyNegotiating();
    if (IsNegotiating())
    {
        // No trace tells when Block Ack is ready, so look again after about one exchange.
        m_event.Cancel();
        m_event = Simulator::Schedule(MilliSeconds(2), &TwtStationSetup::Negotiate, this);
        m_feManager->SendManagement();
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
    if (from != m_feManager->GetBssid() || !m_beacon)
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
    m_listener.NotifyAgreements(before);
    if (effect == Effect::REFUSED)
    {
        m_listener.NotifySetupFailed(true);
    }
    else if (effect == Effect::UNWANTED)
    {
        NS_LOG_INFO(m_feManager->GetAddress()
                    << " sends a Teardown, since it wants no such agreement");
        m_feManager->Send(from, TwtTeardownHeader::For(setup.GetAgreement(now)));
    }
}

void
TwtStationSetup::ReceiveTeardown(Mac48Address from, const TwtTeardownHeader& teardown)
{
    if (from == m_feManager->GetBssid())
    {
        NS_LOG_INFO(m_feManager->GetAddress() << " receives a Teardown");
        const auto before = GetAgreements();
        m_requester.ReceiveTeardown(teardown);
        m_listener.NotifyAgreements(before);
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
TwtStationSetup::NotifyTeardownSent(Mac48Address to,
                                    const TwtTeardownHeader& teardown,
                                    bool acknowledged)
{
    if (!acknowledged && m_requester.GetState() == TwtSetupRequester::State::WITHDRAWN &&
        ++m_tries < m_settings.setupTries)
    {
        Simulator::ScheduleNow(
            [feManager = m_feManager, to, teardown] { feManager->Send(to, teardown); });
    }
}

} // namespace ns3
