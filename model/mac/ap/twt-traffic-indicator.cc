// SPDX-License-Identifier: GPL-2.0-only

#include "twt-traffic-indicator.h"

#include "../../compat/twt-power-save-bits.h"
#include "twt-ap-frame-exchange-manager.h"

#include "ns3/ap-wifi-mac.h"
#include "ns3/log.h"
#include "ns3/wifi-mac-queue.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtTrafficIndicator");

TwtTrafficIndicator::TwtTrafficIndicator(TwtApFrameExchangeManager& feManager)
    : m_feManager(feManager)
{
}

TwtTrafficIndicator::~TwtTrafficIndicator() = default;

void
TwtTrafficIndicator::Stop()
{
    m_event.Cancel();
    m_frames.clear();
    m_announced = 0;
}

void
TwtTrafficIndicator::SetDtimPeriod(uint8_t beacons)
{
    m_dtimPeriod = beacons;
}

uint8_t
TwtTrafficIndicator::GetDtimPeriod() const
{
    return m_dtimPeriod;
}

TwtTim
TwtTrafficIndicator::GetStockTim(const TwtManagementBody& beacon) const
{
    return beacon.FindTim().value_or(TwtTim{m_dtimCount, m_dtimPeriod});
}

void
TwtTrafficIndicator::AmendBeacon(TwtManagementBody& beacon,
                                 const std::vector<Mac48Address>& awaited) const
{
    TwtTim tim = GetStockTim(beacon);
    tim.group = tim.group || (tim.dtimCount == 0 && !m_frames.empty());
    const auto indicate = [&](Mac48Address station) {
        if (m_feManager.IsAssociated(station) &&
            (m_feManager.GetPowerStates().GetMode(station) != TwtPowerMode::ACTIVE ||
             m_feManager.GetPowerStates().Get(station).HasMoreDataAck()))
        {
            tim.aids.insert(StaticCast<ApWifiMac>(m_feManager.GetMac())
                                ->GetAssociationId(station, m_feManager.GetOwnLinkId()));
        }
    };
    const auto& holding = m_feManager.GetPowerSaveBuffer()->ListStations();
    std::for_each(holding.begin(), holding.end(), indicate);
    std::for_each(awaited.begin(), awaited.end(), indicate);
    beacon.SetTim(tim);
}

void
TwtTrafficIndicator::NotifyBeacon(const TwtManagementBody& beacon)
{
    const TwtTim tim = GetStockTim(beacon);
    m_stockDelivers = tim.group;
    m_dtimPeriod = tim.dtimPeriod;
    m_dtimCount = (tim.dtimCount == 0 ? tim.dtimPeriod : tim.dtimCount) - 1;
    if (tim.dtimCount == 0 && !m_frames.empty())
    {
        m_announced = m_frames.size();
        m_event.Cancel();
        m_event = Simulator::ScheduleNow(&TwtTrafficIndicator::Contend, this);
    }
}

void
TwtTrafficIndicator::Contend()
{
    // An access that a service period refuses leaves no trace, so ask again after about one
    // exchange.
    constexpr int64_t retryUs = 100;
    if (m_announced > 0)
    {
        m_event = Simulator::Schedule(MicroSeconds(retryUs), &TwtTrafficIndicator::Contend, this);
        m_feManager.RequestAccess(AC_BE);
    }
}

Ptr<WifiMpdu>
TwtTrafficIndicator::Peek(Ptr<QosTxop> edca)
{
    const auto queue = edca->GetWifiMacQueue();
    while (true)
    {
        const Ptr<WifiMpdu> next = edca->PeekNextMpdu(m_feManager.GetOwnLinkId());
        if (!next || !next->GetHeader().HasData() || !next->GetHeader().GetAddr1().IsGroup() ||
            m_stockDelivers || (m_frames.empty() && !m_feManager.GetPowerStates().HasSleeper()))
        {
            return next;
        }
        queue->DequeueIfQueued({next});
        if (m_frames.size() < queue->GetMaxSize().GetValue())
        {
            NS_LOG_DEBUG("Holding a group-addressed frame until the next DTIM");
            m_frames.push_back(next);
            m_feManager.NotifyHeldForDtim(next);
        }
        else
        {
            m_feManager.GetMac()->NotifyTxDrop(next->GetPacket());
        }
    }
}

bool
TwtTrafficIndicator::Send(AcIndex ac, Time availableTime)
{
    if (m_announced == 0 || ac != AC_BE)
    {
        return false;
    }
    WifiMacHeader header = m_frames.front()->GetHeader();
    const Ptr<const Packet> packet = m_frames.front()->GetPacket();
    if (m_feManager.GetTxDuration(packet->GetSize(), header) > availableTime)
    {
        return false;
    }
    m_frames.pop_front();
    twtcompat::SetMoreData(header, --m_announced > 0);
    if (header.IsQosData())
    {
        header.SetQosAckPolicy(WifiMacHeader::NO_ACK);
    }
    m_feManager.Transmit(packet, header);
    Simulator::Schedule(m_feManager.GetPhy()->GetDelayUntilIdle(),
                        [this] { m_feManager.EndExchange(true); });
    return true;
}

} // namespace ns3
