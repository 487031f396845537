// SPDX-License-Identifier: GPL-2.0-only

#include "twt-contending-downlink.h"

#include "ns3/log.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtContendingDownlink");

TwtContendingDownlink::TwtContendingDownlink(const TwtPeerTable& peers,
                                             Ptr<TwtApFrameExchangeManager> feManager,
                                             TwtFrameDelivery& delivery,
                                             TwtDownlinkMeter& meter,
                                             std::function<void(uint32_t)> held)
    : m_peers(peers),
      m_feManager(feManager),
      m_mac(feManager->GetMac()),
      m_linkId(feManager->GetOwnLinkId()),
      m_states(feManager->GetPowerStates()),
      m_delivery(delivery),
      m_meter(meter),
      m_held(std::move(held))
{
}

bool
TwtContendingDownlink::HasTwt(uint32_t station) const
{
    return m_states[station].GetMode() == TwtPowerMode::TWT;
}

Ptr<WifiMpdu>
TwtContendingDownlink::PeekFrame(uint32_t station, Ptr<QosTxop> edca) const
{
    if (!HasTwt(station) || m_states[station].GetAwakeUntil() == Simulator::Now() ||
        edca->GetWifiMacQueue()->IsEmpty())
    {
        return nullptr;
    }
    const WifiAc& tids = wifiAcList.at(edca->GetAccessCategory());
    for (uint8_t tid : {tids.GetHighTid(), tids.GetLowTid()})
    {
        if (const auto mpdu = edca->PeekNextMpdu(m_linkId, tid, m_peers.GetAddress(station));
            mpdu && m_delivery.GetTxEnd(station, mpdu) > Simulator::Now())
        {
            return mpdu;
        }
    }
    return nullptr;
}

Ptr<WifiMpdu>
TwtContendingDownlink::SelectByDeadline(Ptr<QosTxop> edca)
{
    while (true)
    {
        Ptr<WifiMpdu> first;
        std::pair<Time, uint32_t> earliest{Time::Max(), 0};
        for (uint32_t i = 0; i < m_peers.GetN(); ++i)
        {
            const auto mpdu = m_states[i].EndsPeriodsEarly() ? PeekFrame(i, edca) : nullptr;
            if (const auto deadline = mpdu ? m_delivery.FindDeadline(i, mpdu) : std::nullopt;
                deadline && *deadline < earliest.first)
            {
                first = mpdu;
                earliest = {*deadline, i};
            }
        }
        if (!first || !m_delivery.DropHopelessBurst(earliest.second, first))
        {
            return first;
        }
    }
}

Ptr<WifiMpdu>
TwtContendingDownlink::SelectFrame(Ptr<QosTxop> edca)
{
    ChargeAirtime();
    if (const auto mpdu = SelectByDeadline(edca))
    {
        return mpdu;
    }
    Ptr<WifiMpdu> selected;
    Time least = Time::Max();
    for (uint32_t i = 0; i < m_peers.GetN(); ++i)
    {
        // Newer frames must not overtake those that are still held.
        if (m_delivery.GetHeld(i).GetSize() > 0 && m_states[i].GetAwakeUntil() > Simulator::Now() &&
            m_delivery.TakeQueued(i, TwtFrameDelivery::Frames::NEW))
        {
            m_delivery.Update(i);
        }
        if (const auto mpdu = PeekFrame(i, edca))
        {
            // A station that has been idle may catch up by one period at most.
            Time& airtime = m_stations[i].airtime;
            airtime = Max(airtime, m_leastAirtime - m_states[i].GetAgreement()->periods.duration);
            if (airtime < least)
            {
                least = airtime;
                selected = mpdu;
                m_selected.emplace(i, Simulator::Now());
            }
        }
    }
    m_leastAirtime = selected ? Max(m_leastAirtime, least) : m_leastAirtime;
    return selected;
}

void
TwtContendingDownlink::ChargeAirtime()
{
    if (const auto selected = std::exchange(m_selected, std::nullopt))
    {
        m_stations[selected->first].airtime += Simulator::Now() - selected->second;
    }
}

Time
TwtContendingDownlink::GetNextDelivery() const
{
    const Time now = Simulator::Now();
    Time next = Time::Max();
    for (uint32_t i = 0; i < m_peers.GetN() && next > now; ++i)
    {
        if (HasTwt(i))
        {
            // A station that ends its periods early waits for the AP, and most of them it skips.
            next = m_states[i].EndsPeriodsEarly()
                       ? next
                       : Min(next, TwtFindNextStart(m_states[i].GetAgreements(), now));
            for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
            {
                next = PeekFrame(i, m_mac->GetQosTxop(ac)) ? now : next;
            }
        }
    }
    return next;
}

void
TwtContendingDownlink::HoldAll()
{
    for (uint32_t i = 0; i < m_peers.GetN(); ++i)
    {
        if (HasTwt(i))
        {
            m_delivery.TakeQueued(i, TwtFrameDelivery::Frames::ALL);
            m_delivery.ScheduleDelivery(i);
        }
    }
}

TwtApFrameExchangeManager::TxLimit
TwtContendingDownlink::Admit(Ptr<const WifiMpdu> mpdu)
{
    const Time now = Simulator::Now();
    const auto station = m_peers.Find(m_feManager->GetPeerAddress(mpdu->GetHeader().GetAddr1()));
    const Time end =
        station && HasTwt(*station) ? m_delivery.GetTxEnd(*station, mpdu) : Time::Max();
    if (end == Time::Max() || end == now)
    {
        return {end, false};
    }
    // The first frame of a period may overrun it, or a frame that is longer could never be sent.
    const Time start = m_states[*station].GetAgreement()->periods.GetLastStart(now);
    return {end, std::exchange(m_stations[*station].lastSent, now) < start};
}

void
TwtContendingDownlink::Hold(Ptr<WifiMpdu> mpdu, bool tooLong)
{
    const uint32_t station = m_peers.Find(mpdu->GetHeader().GetAddr1()).value();
    NS_ASSERT_MSG(HasTwt(station), "Only a station with an agreement has a limit");
    NS_LOG_DEBUG("Holding a frame for "
                 << m_peers.GetAddress(station)
                 << (tooLong ? ", which does not fit its period" : ", which cannot take it now"));
    m_selected.reset(); // it has used no airtime
    if (tooLong)
    {
        m_delivery.NotifyPeriodFull(station);
    }
    m_delivery.Hold(station, mpdu);
    m_delivery.ScheduleDelivery(station);
}

void
TwtContendingDownlink::NotifyGroupAddressed(Ptr<const WifiMpdu> mpdu, bool sent)
{
    std::set<uint32_t>& copied = m_copied[PeekPointer(mpdu->GetPacket())];
    for (uint32_t i = 0; i < m_peers.GetN(); ++i)
    {
        // The frame's own source needs no copy.
        if (m_states[i].GetUse().takesGroupFrames && HasTwt(i) &&
            m_peers.GetAddress(i) != mpdu->GetHeader().GetAddr3() && copied.insert(i).second)
        {
            WifiMacHeader header = mpdu->GetHeader();
            header.SetAddr1(m_peers.GetAddress(i));
            header.SetAddr2(m_feManager->IsMultiLinkPeer(m_peers.GetAddress(i))
                                ? m_mac->GetAddress()
                                : header.GetAddr2());
            header.SetQosAckPolicy(WifiMacHeader::NORMAL_ACK);
            m_meter.NotifyQueued(i, *mpdu, true);
            m_delivery.Hold(i, Create<WifiMpdu>(mpdu->GetPacket()->Copy(), header));
            m_held(i);
        }
    }
    if (sent)
    {
        m_copied.erase(PeekPointer(mpdu->GetPacket()));
    }
}

} // namespace ns3
