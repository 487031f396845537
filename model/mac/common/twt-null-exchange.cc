// SPDX-License-Identifier: GPL-2.0-only

#include "twt-null-exchange.h"

#include "ns3/wifi-mac.h"
#include "ns3/wifi-phy.h"

namespace ns3
{

TwtNullExchange::TwtNullExchange(Ptr<TwtFrameExchangeManager> feManager)
    : m_feManager(feManager)
{
}

TwtNullExchange::~TwtNullExchange()
{
    m_timeout.Cancel();
}

WifiMacHeader
TwtNullExchange::MakeHeader(WifiMacType type, Mac48Address to) const
{
    constexpr int64_t ackUs = 50; // at 6 Mb/s
    const bool ap = m_feManager->GetAddress() == m_feManager->GetBssid();
    WifiMacHeader header(type);
    header.SetAddr1(to);
    header.SetAddr2(m_feManager->GetAddress());
    header.SetAddr3(m_feManager->GetBssid());
    ap ? header.SetDsFrom() : header.SetDsTo();
    ap ? header.SetDsNotTo() : header.SetDsNotFrom();
    header.SetDuration(m_feManager->GetPhy()->GetSifs() + MicroSeconds(ackUs));
    if (header.IsQosData())
    {
        header.SetQosTid(0);
        header.SetQosAckPolicy(WifiMacHeader::NORMAL_ACK);
        header.SetQosNoEosp();
        header.SetQosNoAmsdu();
        header.SetQosTxopLimit(0);
    }
    return header;
}

void
TwtNullExchange::Start(WifiMacHeader header, std::function<void(Outcome)> ended)
{
    m_failures > 0 ? header.SetRetry() : header.SetNoRetry();
    m_ended = std::move(ended);
    const Time timeout = m_feManager->Transmit(Create<Packet>(), header);
    m_feManager->AwaitResponse(timeout);
    m_timeout = Simulator::Schedule(timeout, &TwtNullExchange::TimeOut, this);
}

bool
TwtNullExchange::IsOpen() const
{
    return bool(m_ended);
}

void
TwtNullExchange::NotifyResponse()
{
    End(true);
}

void
TwtNullExchange::TimeOut()
{
    // The preamble of an answer with several streams outlasts the timeout.
    if (const Ptr<WifiPhy> phy = m_feManager->GetPhy(); phy->IsStateRx() || phy->IsStateCcaBusy())
    {
        m_timeout = Simulator::Schedule(phy->GetDelayUntilIdle() + TimeStep(1),
                                        &TwtNullExchange::TimeOut,
                                        this);
        return;
    }
    End(false);
}

void
TwtNullExchange::End(bool answered)
{
    constexpr uint32_t tries = 7; // dot11ShortRetryLimit
    m_timeout.Cancel();
    m_failures = answered ? 0 : (m_failures + 1) % tries;
    m_feManager->EndExchange(m_failures == 0);
    std::exchange(m_ended, nullptr)(answered         ? Outcome::ANSWERED
                                    : m_failures > 0 ? Outcome::MISSED
                                                     : Outcome::GIVEN_UP);
}

} // namespace ns3
