// SPDX-License-Identifier: GPL-2.0-only

#include "twt-legacy-ap.h"

#include "../../compat/twt-multi-link.h"
#include "../../compat/twt-power-save-bits.h"

#include "ns3/log.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtLegacyAp");
NS_OBJECT_ENSURE_REGISTERED(TwtLegacyAp);

namespace
{

/// A station whose Acks are lost is asleep by now, so a period ends after so many frames with EOSP.
constexpr uint32_t MAX_EOSP_FRAMES = 7;

} // namespace

TypeId
TwtLegacyAp::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtLegacyAp")
            .SetParent<Object>()
            .SetGroupName("Twt")
            .AddTraceSource(
                "Drop",
                "A packet for a station in power save expires at the AP, or finds the buffer full.",
                MakeTraceSourceAccessor(&TwtLegacyAp::m_dropTrace),
                "ns3::TwtStationManager::DropCallback");
    return tid;
}

void
TwtLegacyAp::DoDispose()
{
    m_exchange.reset();
    m_feManager->SetLegacyListener(nullptr);
    m_feManager = nullptr;
    Object::DoDispose();
}

void
TwtLegacyAp::Attach(Ptr<WifiMac> mac, uint8_t linkId)
{
    m_feManager = StaticCast<TwtApFrameExchangeManager>(mac->GetFrameExchangeManager(linkId));
    m_feManager->SetLegacyListener(this);
    m_buffer = m_feManager->GetPowerSaveBuffer();
    m_exchange.emplace(m_feManager);
    mac->AggregateObject(this);
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        mac->GetTxopQueue(ac)->TraceConnectWithoutContext(
            "Enqueue",
            MakeCallback(&TwtLegacyAp::NotifyEnqueue, this));
    }
}

void
TwtLegacyAp::AddStation(Mac48Address address, uint16_t listenInterval, bool uapsd)
{
    m_stations[address] = {listenInterval, uapsd};
    m_feManager->Manage(address, listenInterval);
    GetState(address).SetPowerSave(true);
}

TwtPeerPowerState&
TwtLegacyAp::GetState(Mac48Address station) const
{
    return m_feManager->GetPowerStates().Get(station);
}

TwtPowerSaveBuffer::DropListener
TwtLegacyAp::MakeDropListener()
{
    return [this](Ptr<WifiMpdu> mpdu, TwtOutcome reason) {
        m_dropTrace(mpdu->GetPacket(), reason);
        // If it has been sent before, any Block Ack window must move past its sequence number.
        twtcompat::NotifyDiscarded(m_feManager->GetMac(), mpdu);
    };
}

void
TwtLegacyAp::NotifyEnqueue(Ptr<const WifiMpdu> mpdu)
{
    // A queue cannot be changed from its own trace, so the frame stays until the next access.
    if (const WifiMacHeader& header = mpdu->GetHeader();
        header.IsQosData() && m_stations.count(header.GetAddr1()) > 0)
    {
        m_uncollected.insert(header.GetAddr1());
    }
}

void
TwtLegacyAp::CollectFrames()
{
    for (auto period = m_periods.begin(); period != m_periods.end();)
    {
        if (const auto [station, frames] = *period++; frames >= MAX_EOSP_FRAMES)
        {
            EndPeriod(station);
        }
    }
    for (Mac48Address station : std::exchange(m_uncollected, {}))
    {
        if (GetState(station).GetAwakeUntil() > Simulator::Now())
        {
            Release(station);
            continue;
        }
        for (const auto& mpdu : m_feManager->FindData(station))
        {
            if (mpdu->IsQueued())
            {
                Hold(mpdu);
            }
        }
    }
}

void
TwtLegacyAp::Hold(Ptr<WifiMpdu> mpdu)
{
    const Mac48Address station = mpdu->GetHeader().GetAddr1();
    const auto queue =
        m_feManager->GetMac()->GetTxopQueue(QosUtilsMapTidToAc(mpdu->GetHeader().GetQosTid()));
    queue->DequeueIfQueued({mpdu});
    // As in ns-3's own power save, all stations share the room of one queue.
    std::size_t held = 0;
    for (Mac48Address each : m_buffer->ListStations())
    {
        held += m_stations.count(each) > 0 ? m_buffer->Get(each).GetSize() : 0;
    }
    // A frame without a deadline must outlast a listen interval, and a beacon that is missed.
    const Time lifetime = Max(queue->GetMaxDelay(), GetState(station).GetListenGap() * 2);
    m_buffer->Get(station).IsLent(mpdu) ? m_buffer->Return(mpdu)
                                        : m_buffer->Hold(mpdu,
                                                         {Simulator::Now() + lifetime, true},
                                                         held >= queue->GetMaxSize().GetValue(),
                                                         MakeDropListener());
    Expire(station);
}

void
TwtLegacyAp::Expire(Mac48Address station)
{
    const Time now = Simulator::Now();
    TwtHeldFrames& held = m_buffer->Get(station);
    for (const TwtHeldFrames::Frame& frame : held.Expire(now + TimeStep(1)))
    {
        // One that is on the air may yet arrive.
        if (frame.mpdu != m_sent || now > m_ackDue)
        {
            m_buffer->Drop(frame.mpdu, TwtOutcome::EXPIRED, MakeDropListener());
        }
    }
    if (EventId& event = m_expiries[station];
        held.GetNextExpiry() != Time::Max() &&
        (event.IsExpired() || TimeStep(event.GetTs()) > held.GetNextExpiry()))
    {
        event.Cancel();
        event =
            Simulator::Schedule(held.GetNextExpiry() - now, &TwtLegacyAp::Expire, this, station);
    }
}

void
TwtLegacyAp::Release(Mac48Address station)
{
    TwtHeldFrames& held = m_buffer->Get(station);
    if (held.GetSize() == 0 || GetState(station).GetAwakeUntil() <= Simulator::Now())
    {
        return;
    }
    // Frames that are still queued are newer, and must stay behind those that are held.
    for (const auto& mpdu : m_feManager->FindData(station))
    {
        if (mpdu->IsQueued())
        {
            Hold(mpdu);
        }
    }
    Expire(station);
    held.CountLent();
    for (uint8_t tid = TwtHeldFrames::NOT_DATA + 1; tid-- > 0;)
    {
        const auto queue =
            m_feManager->GetMac()->GetTxopQueue(QosUtilsMapTidToAc(tid % TwtHeldFrames::NOT_DATA));
        const Time usual = queue->GetMaxDelay();
        for (const auto& frames = held.Get(tid); !frames.empty();)
        {
            const TwtHeldFrames::Frame& frame = frames.begin()->second;
            if (tid == TwtHeldFrames::NOT_DATA)
            {
                m_feManager->Enqueue(held.Remove(frame));
                continue;
            }
            // This bypasses the EDCA function, which might send the first frame alone.
            queue->SetMaxDelay(frame.expiry - Simulator::Now());
            queue->Enqueue(held.Lend(frame));
        }
        queue->SetMaxDelay(usual);
    }
    Simulator::ScheduleNow(&TwtLegacyAp::Contend, this);
}

void
TwtLegacyAp::Contend()
{
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        if ((ac == AC_BE && !m_periods.empty()) ||
            !m_feManager->GetMac()->GetTxopQueue(ac)->IsEmpty())
        {
            m_feManager->RequestAccess(ac, true);
        }
    }
    // No trace tells of the last frame of a period expiring, or of an access that is refused.
    constexpr int64_t retryUs = 200; // about one exchange
    if (!m_periods.empty() && m_contention.IsExpired())
    {
        m_contention = Simulator::Schedule(MicroSeconds(retryUs), &TwtLegacyAp::Contend, this);
    }
}

bool
TwtLegacyAp::NotifyAccess(AcIndex ac)
{
    for (auto period = m_periods.begin(); ac == AC_BE && period != m_periods.end(); ++period)
    {
        if (const Mac48Address station = period->first; m_feManager->FindData(station).empty())
        {
            NS_LOG_DEBUG("Ending the service period of " << station << " with a QoS Null frame");
            WifiMacHeader header = m_exchange->MakeHeader(WIFI_MAC_QOSDATA_NULL, station);
            header.SetQosEosp();
            m_exchange->Start(header, [](TwtNullExchange::Outcome /* outcome */) {});
            return true;
        }
    }
    return false;
}

void
TwtLegacyAp::NotifyTx(const WifiPsdu& psdu)
{
    const WifiMacHeader& first = psdu.GetHeader(0);
    m_ending.reset();
    if (first.HasData() && first.GetAddr1().IsGroup())
    {
        for (const auto& [address, station] : m_stations)
        {
            // A station that may sleep through a DTIM gets a copy, unless it is the frame's source.
            if (station.listenInterval > m_feManager->GetTrafficIndicator().GetDtimPeriod() &&
                address != first.GetAddr3() && m_feManager->IsAssociated(address))
            {
                WifiMacHeader header = first;
                header.SetAddr1(address);
                header.SetQosAckPolicy(WifiMacHeader::NORMAL_ACK);
                Hold(Create<WifiMpdu>(psdu.GetPayload(0), header));
                m_uncollected.insert(address);
                Simulator::ScheduleNow([this] { m_feManager->RequestAccess(AC_BE); });
            }
        }
    }
    else if (const auto period =
                 first.IsQosData() ? m_periods.find(first.GetAddr1()) : m_periods.end();
             period != m_periods.end())
    {
        const bool last = !first.IsMoreData();
        for (const auto& mpdu : psdu)
        {
            last ? mpdu->GetHeader().SetQosEosp() : mpdu->GetHeader().SetQosNoEosp();
        }
        period->second += last ? 1 : 0;
        m_ending = last ? std::optional(period->first) : std::nullopt;
    }
}

void
TwtLegacyAp::EndPeriod(Mac48Address station)
{
    m_periods.erase(station);
    GetState(station).SetUapsdPeriod(false);
    m_uncollected.insert(station);
}

TwtLegacyAp::Reception
TwtLegacyAp::NotifyRx(const WifiMpdu& mpdu)
{
    const WifiMacHeader& header = mpdu.GetHeader();
    if (header.GetAddr1() != m_feManager->GetAddress())
    {
        return Reception::STOCK;
    }
    if (const auto ending = std::exchange(m_ending, std::nullopt);
        ending && (header.IsAck() || header.IsBlockAck()))
    {
        EndPeriod(*ending);
    }
    if (header.IsAck() && m_exchange->IsOpen())
    {
        m_exchange->NotifyResponse();
        return Reception::TAKEN;
    }
    if (header.IsAck() && Simulator::Now() <= m_ackDue)
    {
        TwtHeldFrames& held = m_buffer->Get(m_sent->GetHeader().GetAddr1());
        if (const auto& frames = held.Get(m_sent->GetHeader().GetQosTid());
            !frames.empty() && frames.begin()->second.mpdu == m_sent)
        {
            held.Remove(frames.begin()->second);
        }
        return Reception::TAKEN;
    }
    return header.IsData() && m_stations.count(header.GetAddr2()) > 0 ? ReceiveData(header)
                                                                      : Reception::STOCK;
}

TwtLegacyAp::Reception
TwtLegacyAp::ReceiveData(const WifiMacHeader& header)
{
    const Mac48Address station = header.GetAddr2();
    const bool sleeps = twtcompat::IsPowerManagement(header);
    if (sleeps != (GetState(station).GetMode() == TwtPowerMode::POWER_SAVE))
    {
        NS_LOG_DEBUG(station << (sleeps ? " enters" : " leaves") << " power save");
        GetState(station).SetPowerSave(sleeps);
        m_uncollected.insert(station);
        Simulator::ScheduleNow([this] { m_feManager->RequestAccess(AC_BE, true); });
    }
    if (m_stations[station].uapsd && header.IsQosData() && m_periods.emplace(station, 0).second)
    {
        NS_LOG_DEBUG(station << " starts a service period");
        GetState(station).SetUapsdPeriod(true);
        m_uncollected.insert(station);
        Simulator::ScheduleNow(&TwtLegacyAp::Contend, this);
    }
    if (header.HasData())
    {
        return Reception::STOCK;
    }
    if (!header.IsQosData() || header.GetQosAckPolicy() != WifiMacHeader::NO_ACK)
    {
        return Reception::ACKNOWLEDGE;
    }
    if (m_feManager->AwaitsResponse() || m_exchange->IsOpen())
    {
        return Reception::TAKEN;
    }
    CollectFrames();
    if (m_buffer->Get(station).GetSize() == 0)
    {
        return Reception::ACKNOWLEDGE; // its frames have expired since the TIM
    }
    Simulator::Schedule(m_feManager->GetPhy()->GetSifs(), &TwtLegacyAp::Respond, this, station);
    return Reception::TAKEN;
}

void
TwtLegacyAp::Respond(Mac48Address station)
{
    TwtHeldFrames& held = m_buffer->Get(station);
    for (uint8_t tid : TWT_TIDS_BY_PRIORITY)
    {
        if (!held.Get(tid).empty())
        {
            NS_LOG_DEBUG("Answering a poll from " << station);
            // The frame stays in the buffer until its Ack comes, and goes again as a retry if not.
            m_sent = held.Lend(held.Get(tid).begin()->second);
            m_ackDue =
                Simulator::Now() + m_feManager->Transmit(m_sent->GetPacket(), m_sent->GetHeader());
            m_sent->GetHeader().SetRetry();
            m_buffer->Return(m_sent);
            return;
        }
    }
}

} // namespace ns3
