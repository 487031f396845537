// SPDX-License-Identifier: GPL-2.0-only

#include "../../frames/twt-management-body.h"
#include "../common/twt-device-setup.h"
#include "../common/twt-overrides.h"
#include "twt-deadline-queue.h"
#include "twt-sleep-controller.h"
#include "twt-station-manager.h"

#include "ns3/log.h"
#include "ns3/twt-error.h"
#include "ns3/wifi-mac.h"

#include <algorithm>
#include <functional>

namespace ns3
{

// The part of TwtStationManager that makes and ends agreements.

NS_LOG_COMPONENT_DEFINE("TwtStationSetup");

void
TwtStationManager::SetRequest(TwtSetupCommand command, const TwtAgreement& terms)
{
    if (command > TwtSetupCommand::DEMAND || terms.id > (terms.individual ? 7 : 31))
    {
        TwtRefuse("a station cannot ask with ",
                  TwtGetName(command),
                  " for the ID ",
                  +terms.id,
                  "; use Request, Suggest or Demand, with a flow up to 7 or a group up to 31");
    }
    m_requester.SetRequest(command, terms);
    m_tries = 0;
    m_nextRequest = Time();
    if (m_beacon)
    {
        m_negotiationEvent.Cancel();
        m_negotiationEvent = Simulator::ScheduleNow(&TwtStationManager::ReadBeacon, this);
    }
}

void
TwtStationManager::JoinGroup(uint8_t id, TwtSetupCommand command)
{
    SetRequest(command, {{}, false, id});
}

void
TwtStationManager::RequestIndividual(const TwtAgreement& terms, TwtSetupCommand command)
{
    const TwtGroup periods = TwtRoundIndividual(terms.periods);
    if (const std::string objection =
            m_mac ? TwtDeviceModel::Get(m_mac->GetWifiPhy())->GetProfile().FindObjection(periods)
                  : "";
        !objection.empty())
    {
        TwtRefuse("the device of ",
                  m_mac->GetAddress(),
                  " cannot ask for that agreement: ",
                  objection,
                  "; change the terms");
    }
    SetRequest(command, {periods, true, terms.id, terms.trigger, terms.announced});
}

void
TwtStationManager::Teardown()
{
    NS_LOG_FUNCTION(this);
    const auto agreements = m_requester.GetAgreements();
    if (agreements.empty())
    {
        m_requester.Withdraw();
        return;
    }
    NS_LOG_INFO(m_mac->GetAddress() << " sends a Teardown");
    m_requester.Withdraw();
    NotifyAgreements(agreements);
    m_tries = 0;
    for (const TwtAgreement& agreement : agreements)
    {
        m_feManager->Send(m_feManager->GetBssid(), TwtTeardownHeader::For(agreement));
    }
}

void
TwtStationManager::DeclareFlows(const std::vector<Ptr<TwtTraffic>>& flows)
{
    constexpr std::size_t most = 32; // fit one frame
    if (flows.size() > most)
    {
        TwtRefuse("a station cannot declare ", flows.size(), " flows; give at most ", most);
    }
    for (const auto& flow : flows)
    {
        if (!flow)
        {
            TwtRefuse("a flow to declare is null; give a TwtTraffic");
        }
        TwtQosCharacteristics::From(*flow);
    }
    m_flows = flows; // described later, when the station has its IP addresses
    m_skipPeriods = false;
    m_scsTries = 0;
    m_nextScsRequest = Time();
    if (m_beacon)
    {
        m_negotiationEvent.Cancel();
        m_negotiationEvent = Simulator::ScheduleNow(&TwtStationManager::ReadBeacon, this);
    }
}

void
TwtStationManager::SendScsRequest()
{
    if (const auto flows = std::exchange(m_flows, std::nullopt))
    {
        std::vector<TwtQosCharacteristics> described;
        for (const auto& flow : *flows)
        {
            described.push_back(TwtQosCharacteristics::From(*flow, TwtUsesIpv6(m_mac)));
        }
        m_scs.SetFlows(std::move(described));
    }
    if (!m_scs.IsPending() || Simulator::Now() < m_nextScsRequest || m_queue->HasManagement())
    {
        return;
    }
    if (m_scsTries++ < m_setupTries)
    {
        m_nextScsRequest = Simulator::Now() + m_setupTimeout;
        NS_LOG_INFO(m_mac->GetAddress() << " sends an SCS Request, try " << m_scsTries);
        m_feManager->Send(m_feManager->GetBssid(), m_scs.MakeRequest());
        return;
    }
    NS_LOG_WARN(m_mac->GetAddress() << " got no answer to its SCS Requests");
    m_scsTries = 0;
    m_nextScsRequest = Simulator::Now() + m_setupPause;
}

void
TwtStationManager::ReceiveScs(Mac48Address from, const TwtScsHeader& scs)
{
    if (const auto taken =
            from == m_feManager->GetBssid() ? m_scs.ReceiveResponse(scs) : std::nullopt)
    {
        NS_LOG_INFO(m_mac->GetAddress() << " has its flows " << (*taken ? "taken" : "declined"));
        Negotiate();
        m_flowsDeclaredTrace(*taken);
    }
}

void
TwtStationManager::ReadBeacon()
{
    const TwtManagementBody body(m_beacon->GetHeader(), m_beacon->GetPacket());
    if (Simulator::Now() >= m_nextRequest &&
        m_requester.ReceiveBeacon(body.FindTwtElement(),
                                  body.HasTwtSupport(true),
                                  body.GetTimestamp()) == TwtSetupRequester::Effect::REFUSED)
    {
        NS_LOG_INFO(
            m_mac->GetAddress()
            << " cannot ask, since its AP does not announce that kind of TWT or that group");
        m_setupFailedTrace(true);
    }
    Negotiate();
}

bool
TwtStationManager::IsNegotiating() const
{
    const bool declaring =
        m_beacon && m_scs.IsPending() && (m_scsTries > 0 || Simulator::Now() >= m_nextScsRequest);
    return declaring || m_requester.GetState() == TwtSetupRequester::State::ASKING ||
           (!m_requester.GetAgreements().empty() &&
            (!m_feManager->HasBlockAck() || m_queue->HasManagement()));
}

void
TwtStationManager::Negotiate()
{
    m_negotiationEvent.Cancel();
    const bool asking = m_requester.GetState() == TwtSetupRequester::State::ASKING;
    if (asking || GetAgreement())
    {
        m_feManager->RequireBlockAck(0);
    }
    if (m_beacon)
    {
        SendScsRequest();
    }
    // Block Ack comes first: the AP may trigger as soon as it has accepted.
    if (asking && Simulator::Now() >= m_nextRequest && m_feManager->HasBlockAck() &&
        !m_queue->HasManagement())
    {
        SendRequest();
    }
    m_sleep->Update();
    if (IsNegotiating())
    {
        m_negotiationEvent.Cancel();
        m_negotiationEvent =
            Simulator::Schedule(MilliSeconds(2), &TwtStationManager::Negotiate, this);
        m_feManager->SendManagement();
    }
}

void
TwtStationManager::SendRequest()
{
    NS_ASSERT_MSG(m_feManager->HasBlockAck(), "The AP may trigger as soon as it has accepted");
    const Time now = Simulator::Now();
    if (m_tries++ < m_setupTries)
    {
        m_nextRequest = now + m_setupTimeout;
        const TwtSetupHeader request = m_requester.MakeRequest(now);
        NS_LOG_INFO(m_mac->GetAddress()
                    << " sends a " << TwtGetName(request.GetCommand()) << " for "
                    << request.GetAgreement(now).ToString() << ", try " << m_tries);
        m_feManager->Send(m_feManager->GetBssid(), request);
        return;
    }
    NS_LOG_WARN(m_mac->GetAddress() << " got no answer to its TWT Setup frames");
    m_tries = 0;
    m_nextRequest = now + m_setupPause;
    m_requester.Pause();
    m_setupFailedTrace(false);
}

void
TwtStationManager::ReceiveSetup(Mac48Address from, const TwtSetupHeader& setup, double /* rssi */)
{
    if (from != m_feManager->GetBssid() || !m_beacon)
    {
        return;
    }
    using Effect = TwtSetupRequester::Effect;
    const Time now = Simulator::Now();
    NS_LOG_INFO(m_mac->GetAddress() << " receives " << TwtGetName(setup.GetCommand()) << " for "
                                    << setup.GetAgreement(now).ToString());
    const auto before = m_requester.GetAgreements();
    const Effect effect = m_requester.ReceiveSetup(setup, now);
    m_nextRequest = effect == Effect::NONE ? m_nextRequest : Time();
    m_tries = effect == Effect::NONE || effect == Effect::COUNTERED ? m_tries : 0;
    NotifyAgreements(before);
    if (effect == Effect::REFUSED)
    {
        m_setupFailedTrace(true);
    }
    else if (effect == Effect::UNWANTED)
    {
        NS_LOG_INFO(m_mac->GetAddress() << " sends a Teardown, since it wants no such agreement");
        m_feManager->Send(from, TwtTeardownHeader::For(setup.GetAgreement(now)));
    }
}

void
TwtStationManager::ReceiveTeardown(Mac48Address from, const TwtTeardownHeader& teardown)
{
    if (from == m_feManager->GetBssid())
    {
        NS_LOG_INFO(m_mac->GetAddress() << " receives a Teardown");
        const auto before = m_requester.GetAgreements();
        m_requester.ReceiveTeardown(teardown);
        NotifyAgreements(before);
    }
}

void
TwtStationManager::NotifySetupSent(Mac48Address /* to */,
                                   const TwtSetupHeader& /* setup */,
                                   bool /* acknowledged */)
{
    // A request is repeated when its response is overdue, whether it was acknowledged or not.
}

void
TwtStationManager::NotifyTeardownSent(Mac48Address to,
                                      const TwtTeardownHeader& teardown,
                                      bool acknowledged)
{
    if (!acknowledged && m_requester.GetState() == TwtSetupRequester::State::WITHDRAWN &&
        ++m_tries < m_setupTries)
    {
        Simulator::ScheduleNow(
            [feManager = m_feManager, to, teardown] { feManager->Send(to, teardown); });
    }
}

void
TwtStationManager::NotifyAgreements(const std::vector<TwtAgreement>& before)
{
    const std::vector<TwtAgreement> after = m_requester.GetAgreements();
    if (!after.empty())
    {
        TwtOverrides::UpdateAmpduSizes(
            m_mac,
            std::any_of(after.begin(), after.end(), std::mem_fn(&TwtAgreement::trigger)));
    }
    Negotiate();
    m_feManager->IgnoreGroupAddressed(!after.empty());
    m_periodEvent.Cancel();
    m_periodEvent = Simulator::ScheduleNow(&TwtStationManager::StartPeriod, this);
    const auto report = [this](const auto& some, const auto& others, bool joined) {
        for (const TwtAgreement& agreement : some)
        {
            if (std::none_of(others.begin(), others.end(), [&agreement](const TwtAgreement& other) {
                    return agreement.HasSameTerms(other);
                }))
            {
                NS_LOG_INFO(m_mac->GetAddress()
                            << (joined ? " has joined " : " has left ") << agreement.ToString());
                (joined ? m_joinedTrace : m_leftTrace)(agreement.id, agreement.periods);
            }
        }
    };
    report(before, after, false);
    report(after, before, true);
}

} // namespace ns3
