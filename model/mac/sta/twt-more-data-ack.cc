// SPDX-License-Identifier: GPL-2.0-only

#include "twt-more-data-ack.h"

namespace ns3
{

TwtMoreDataAck::TwtMoreDataAck(Ptr<TwtFrameExchangeManager> feManager, TwtStaListener& listener)
    : m_feManager(*feManager),
      m_listener(listener),
      m_exchange(feManager)
{
}

void
TwtMoreDataAck::Enable(bool enable)
{
    m_enabled = enable;
    m_asking = m_asking && enable;
}

void
TwtMoreDataAck::SetAsking(bool asking)
{
    m_asking = asking && m_enabled;
}

bool
TwtMoreDataAck::IsAsking() const
{
    return m_asking && !IsOpen();
}

bool
TwtMoreDataAck::IsOpen() const
{
    return m_exchange.IsOpen();
}

bool
TwtMoreDataAck::NotifyAccess(AcIndex ac)
{
    if (!m_enabled)
    {
        return false;
    }
    m_listener.NotifyAccess();
    if (!IsAsking() || ac != AC_BE)
    {
        return false;
    }
    m_exchange.Start(m_exchange.MakeHeader(WIFI_MAC_QOSDATA_NULL, m_feManager.GetBssid()),
                     [this](TwtNullExchange::Outcome outcome) {
                         // If the AP cannot be reached, staying awake would not help.
                         if (outcome == TwtNullExchange::Outcome::GIVEN_UP && m_enabled)
                         {
                             m_listener.NotifyDownlinkState(false);
                         }
                         else if (outcome == TwtNullExchange::Outcome::MISSED && m_enabled)
                         {
                             m_listener.NotifyDownlinkState(std::nullopt);
                         }
                     });
    return true;
}

void
TwtMoreDataAck::NotifyTx(const WifiMacHeader& header)
{
    if (m_enabled && !header.IsCtl())
    {
        m_listener.NotifyDownlinkState(std::nullopt);
    }
}

void
TwtMoreDataAck::NotifyPsdu(const WifiMacHeader& header)
{
    // An acknowledgment ends another's exchange, after which the station has its chance.
    if (m_enabled && header.GetAddr1() != m_feManager.GetAddress() &&
        (header.IsRts() || header.HasData()))
    {
        m_listener.NotifyMediumBusy(header);
    }
}

bool
TwtMoreDataAck::NotifyRx(const WifiMacHeader& header)
{
    if (header.GetAddr1() != m_feManager.GetAddress())
    {
        return false;
    }
    if (m_enabled && (header.IsAck() || header.IsBlockAck() || header.HasData()))
    {
        m_listener.NotifyDownlinkState(header.IsMoreData());
    }
    else if (m_enabled && (header.IsAction() || header.IsBlockAckReq()))
    {
        m_listener.NotifyDownlinkState(std::nullopt);
    }
    const bool answer = header.IsAck() && IsOpen();
    if (answer)
    {
        m_asking = false;
        m_exchange.NotifyResponse();
    }
    return answer;
}

void
TwtMoreDataAck::NotifyLoss()
{
    // If the A-MPDU was to be the last, the AP now takes the station to be asleep.
    if (m_enabled)
    {
        m_listener.NotifyDownlinkState(std::nullopt);
    }
}

} // namespace ns3
