// SPDX-License-Identifier: GPL-2.0-only

#include "twt-scs-dialog.h"

#include "../common/twt-device-setup.h"

#include "ns3/log.h"
#include "ns3/twt-error.h"
#include "ns3/wifi-mac.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtScsDialog");

TwtScsDialog::TwtScsDialog(const TwtStaSettings& settings)
    : m_settings(settings)
{
}

void
TwtScsDialog::SetFlows(const std::vector<Ptr<TwtTraffic>>& flows)
{
    constexpr std::size_t most = 32; // that fit in one SCS Request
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
    m_flows = flows;
    m_start.reset();
    m_onlyTiming = false;
    m_tries = 0;
    m_nextRequest = Time();
}

void
TwtScsDialog::SetReport(const std::vector<Ptr<TwtTraffic>>& flows, Time start, bool declared)
{
    SetFlows(flows);
    m_start = start;
    m_onlyTiming = declared;
}

void
TwtScsDialog::Reset()
{
    m_requester.Reset();
    m_tries = 0;
}

bool
TwtScsDialog::IsActive() const
{
    return m_requester.IsPending() && (m_tries > 0 || Simulator::Now() >= m_nextRequest);
}

bool
TwtScsDialog::OnlySends() const
{
    return !m_flows && !m_onlyTiming && m_requester.OnlySends();
}

void
TwtScsDialog::SendIfDue(TwtStaFrameExchangeManager& feManager, bool queueIsBusy)
{
    if (const auto flows = std::exchange(m_flows, std::nullopt))
    {
        std::vector<TwtQosCharacteristics> described;
        for (const auto& flow : *flows)
        {
            described.push_back(
                TwtQosCharacteristics::From(*flow, TwtUsesIpv6(feManager.GetMac())));
            if (m_start)
            {
                described.back().serviceStartTime =
                    static_cast<uint32_t>(m_start->GetMicroSeconds());
            }
        }
        m_requester.SetFlows(std::move(described));
    }
    if (!m_requester.IsPending() || Simulator::Now() < m_nextRequest || queueIsBusy)
    {
        return;
    }
    if (m_tries++ < m_settings.setupTries)
    {
        m_nextRequest = Simulator::Now() + m_settings.setupTimeout;
        NS_LOG_INFO(feManager.GetAddress() << " sends an SCS Request, try " << m_tries);
        feManager.Send(feManager.GetBssid(), m_requester.MakeRequest());
        return;
    }
    NS_LOG_WARN(feManager.GetAddress() << " got no answer to its SCS Requests");
    m_tries = 0;
    m_nextRequest = Simulator::Now() + m_settings.setupPause;
}

std::optional<bool>
TwtScsDialog::ReceiveResponse(const TwtScsHeader& response)
{
    return m_requester.ReceiveResponse(response);
}

} // namespace ns3
