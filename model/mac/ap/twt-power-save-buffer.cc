// SPDX-License-Identifier: GPL-2.0-only

#include "twt-power-save-buffer.h"

#include "../../compat/twt-compat.h"

#include "ns3/log.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtPowerSaveBuffer");

namespace
{

/// A frame is kept for so many of its station's intervals, or its queue's MaxDelay if longer.
constexpr int64_t INTERVALS = 4;
/// So many of a station's frames are in the queues at a time, which leaves room for the others'.
constexpr std::size_t BATCH = 128;

} // namespace

TwtPowerSaveBuffer::TwtPowerSaveBuffer(const TwtStationTable& stations,
                                       Ptr<WifiMac> mac,
                                       uint32_t limit)
    : m_table(stations),
      m_mac(mac),
      m_feManager(StaticCast<TwtApFrameExchangeManager>(mac->GetFrameExchangeManager())),
      m_limit(limit)
{
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        m_room.try_emplace(ac, mac, ac);
    }
}

TwtPowerSaveBuffer::~TwtPowerSaveBuffer()
{
    for (auto& [station, buffer] : m_stations)
    {
        buffer.event.Cancel();
    }
}

bool
TwtPowerSaveBuffer::HasData(uint32_t station) const
{
    if (const auto buffer = m_stations.find(station);
        buffer != m_stations.end() && !buffer->second.held.empty())
    {
        return Simulator::Now() >= buffer->second.fullUntil;
    }
    for (uint8_t tid = 0; tid < 8; ++tid)
    {
        if (const auto queue = m_mac->GetQosTxop(tid)->GetWifiMacQueue();
            !queue->IsEmpty() && queue->PeekByTidAndAddress(tid, m_table.GetAddress(station)))
        {
            return true;
        }
    }
    return false;
}

Time
TwtPowerSaveBuffer::GetTxEnd(uint32_t station, Ptr<const WifiMpdu> mpdu) const
{
    const Time now = Simulator::Now();
    const Time end = m_table.GetAwakeUntil(station);
    const auto buffer = m_stations.find(station);
    const bool full = buffer != m_stations.end() && now < buffer->second.fullUntil;
    const bool awaitsBlockAck = twtcompat::AwaitsBlockAck(m_mac, mpdu->GetHeader());
    return end != Time::Max() &&
                   (awaitsBlockAck || full || end - now < twtcompat::GetUncheckedTxTime())
               ? now
               : end;
}

Ptr<WifiMpdu>
TwtPowerSaveBuffer::PeekFrame(uint32_t station, Ptr<QosTxop> edca) const
{
    if (!m_table.GetAgreement(station) || m_table.GetAwakeUntil(station) == Simulator::Now() ||
        edca->GetWifiMacQueue()->IsEmpty())
    {
        return nullptr;
    }
    const WifiAc& tids = wifiAcList.at(edca->GetAccessCategory());
    for (uint8_t tid : {tids.GetHighTid(), tids.GetLowTid()})
    {
        // Fragments are sent by other code, and so keep their turn.
        if (const auto mpdu = edca->PeekNextMpdu(0, tid, m_table.GetAddress(station));
            mpdu && GetTxEnd(station, mpdu) > Simulator::Now() && !mpdu->IsFragment() &&
            !m_mac->GetWifiRemoteStationManager()->NeedFragmentation(mpdu))
        {
            return mpdu;
        }
    }
    return nullptr;
}

Ptr<WifiMpdu>
TwtPowerSaveBuffer::SelectFrame(Ptr<QosTxop> edca)
{
    ChargeAirtime();
    Ptr<WifiMpdu> selected;
    Time least = Time::Max();
    for (uint32_t i = 0; i < m_table.GetN(); ++i)
    {
        // Newer frames must not overtake those that are still held.
        if (const auto buffer = m_stations.find(i);
            buffer != m_stations.end() && !buffer->second.held.empty() &&
            m_table.GetAwakeUntil(i) > Simulator::Now() && TakeQueued(i, false))
        {
            Update(i);
        }
        if (const auto mpdu = PeekFrame(i, edca))
        {
            // A station that had nothing to receive saves up no claim.
            Time& airtime = m_stations[i].airtime;
            airtime = Max(airtime, m_leastAirtime - m_table.GetAgreement(i)->periods.duration);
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
TwtPowerSaveBuffer::ChargeAirtime()
{
    if (const auto selected = std::exchange(m_selected, std::nullopt))
    {
        m_stations[selected->first].airtime += Simulator::Now() - selected->second;
    }
}

Time
TwtPowerSaveBuffer::GetNextDelivery() const
{
    const Time now = Simulator::Now();
    Time next = Time::Max();
    for (uint32_t i = 0; i < m_table.GetN() && next > now; ++i)
    {
        if (const auto& agreement = m_table.GetAgreement(i))
        {
            next = Min(next, agreement->GetNextStart(now + TimeStep(1)));
            for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
            {
                next = PeekFrame(i, m_mac->GetQosTxop(ac)) ? now : next;
            }
        }
    }
    return next;
}

void
TwtPowerSaveBuffer::HoldAll()
{
    for (uint32_t i = 0; i < m_table.GetN(); ++i)
    {
        if (m_table.GetAgreement(i))
        {
            TakeQueued(i, true);
            ScheduleDelivery(i);
        }
    }
}

bool
TwtPowerSaveBuffer::TakeQueued(uint32_t station, bool all)
{
    bool taken = false;
    for (const auto& mpdu : m_feManager->FindData(m_table.GetAddress(station)))
    {
        if (mpdu->IsQueued() && (all || m_stations[station].queued.count(PeekPointer(mpdu)) == 0))
        {
            m_mac->GetQosTxop(mpdu->GetHeader().GetQosTid())
                ->GetWifiMacQueue()
                ->DequeueIfQueued({mpdu});
            Insert(station, mpdu);
            taken = true;
        }
    }
    return taken;
}

TwtApFrameExchangeManager::TxLimit
TwtPowerSaveBuffer::Admit(Ptr<const WifiMpdu> mpdu)
{
    const auto station = m_table.Find(mpdu->GetHeader().GetAddr1());
    const Time end = station ? GetTxEnd(*station, mpdu) : Time::Max();
    if (end == Time::Max() || end == Simulator::Now())
    {
        return {end, false};
    }
    // A frame that is longer than the whole period must go too; the station waits for its end.
    const TwtGroup& periods = m_table.GetAgreement(*station)->periods;
    const Time now = Simulator::Now();
    return {end, std::exchange(m_stations[*station].lastSent, now) < periods.GetLastStart(now)};
}

bool
TwtPowerSaveBuffer::IsInPowerSave(Mac48Address address) const
{
    const auto station = m_table.Find(address);
    return station && m_table.GetAgreement(*station);
}

void
TwtPowerSaveBuffer::Hold(Ptr<WifiMpdu> mpdu, bool tooLong)
{
    const Mac48Address receiver = mpdu->GetHeader().GetAddr1();
    NS_ASSERT_MSG(IsInPowerSave(receiver), "Only a station with an agreement has a limit");
    NS_LOG_DEBUG("Holding a frame for "
                 << receiver
                 << (tooLong ? ", which does not fit its period" : ", which cannot take it now"));
    const uint32_t station = m_table.Find(receiver).value();
    m_selected.reset(); // it got no air
    if (tooLong)
    {
        m_stations[station].fullUntil = m_table.GetAwakeUntil(station);
    }
    Insert(station, mpdu);
    ScheduleDelivery(station);
}

void
TwtPowerSaveBuffer::Insert(uint32_t station, Ptr<WifiMpdu> mpdu)
{
    Station& buffer = m_stations[station];
    if (auto queued = buffer.queued.extract(PeekPointer(mpdu)))
    {
        buffer.held.insert(queued.mapped());
    }
    else if (buffer.held.size() < m_limit || !mpdu->GetHeader().IsQosData())
    {
        buffer.held.emplace(++m_serial, Frame{mpdu, Simulator::Now()});
    }
    else
    {
        Drop(mpdu, "the station's buffer is at its HoldLimit");
    }
}

void
TwtPowerSaveBuffer::Drop(Ptr<WifiMpdu> mpdu, [[maybe_unused]] const char* reason)
{
    NS_LOG_INFO("Dropping a frame for " << mpdu->GetHeader().GetAddr1() << ": " << reason);
    m_mac->NotifyTxDrop(mpdu->GetPacket());
    // If it has been sent before, the Block Ack window must move past its sequence number.
    m_mac->GetQosTxop(mpdu->GetHeader().GetQosTid())->GetBaManager()->NotifyDiscardedMpdu(mpdu);
}

void
TwtPowerSaveBuffer::NotifyGroupAddressed(Ptr<const WifiMpdu> mpdu)
{
    for (uint32_t i = 0; i < m_table.GetN(); ++i)
    {
        if (m_table.GetAgreement(i) && m_table.GetAddress(i) != mpdu->GetHeader().GetAddr3())
        {
            WifiMacHeader header = mpdu->GetHeader();
            header.SetAddr1(m_table.GetAddress(i));
            header.SetQosAckPolicy(WifiMacHeader::NORMAL_ACK);
            Insert(i, Create<WifiMpdu>(mpdu->GetPacket()->Copy(), header));
            Update(i);
        }
    }
}

void
TwtPowerSaveBuffer::Update(uint32_t station)
{
    if (const auto buffer = m_stations.find(station);
        buffer != m_stations.end() && !buffer->second.held.empty())
    {
        buffer->second.event.Cancel();
        buffer->second.event = Simulator::ScheduleNow(&TwtPowerSaveBuffer::Deliver, this, station);
    }
}

void
TwtPowerSaveBuffer::NotifyTxopEnd()
{
    ChargeAirtime();
    for (uint32_t station : std::exchange(m_waiting, {}))
    {
        Update(station);
    }
}

void
TwtPowerSaveBuffer::ScheduleDelivery(uint32_t station)
{
    Station& buffer = m_stations[station];
    const auto& agreement = m_table.GetAgreement(station);
    if (agreement && !buffer.held.empty() && buffer.event.IsExpired())
    {
        const Time now = Simulator::Now();
        buffer.event = Simulator::Schedule(agreement->GetNextStart(now + TimeStep(1)) - now,
                                           &TwtPowerSaveBuffer::Deliver,
                                           this,
                                           station);
    }
}

void
TwtPowerSaveBuffer::Deliver(uint32_t station)
{
    const Time now = Simulator::Now();
    Station& buffer = m_stations[station];
    if (m_feManager->IsServing(m_table.GetAddress(station)))
    {
        m_waiting.insert(station); // behind an RTS, frames are claimed though not yet in flight
        ScheduleDelivery(station);
        return;
    }
    if (m_table.GetAwakeUntil(station) > now)
    {
        // Frames that are still queued are newer, and must stay behind those that are held.
        TakeQueued(station, true);
    }
    for (auto queued = buffer.queued.begin(); queued != buffer.queued.end();)
    {
        queued = queued->second.second.mpdu->IsQueued() ? std::next(queued)
                                                        : buffer.queued.erase(queued);
    }
    const auto& agreement = m_table.GetAgreement(station);
    for (auto entry = buffer.held.begin(); entry != buffer.held.end();)
    {
        const auto [mpdu, since] = entry->second;
        const bool data = mpdu->GetHeader().IsQosData();
        const auto queue =
            data ? m_mac->GetQosTxop(mpdu->GetHeader().GetQosTid())->GetWifiMacQueue() : nullptr;
        if (data && agreement &&
            now - since > Max(queue->GetMaxDelay(), agreement->periods.interval * INTERVALS))
        {
            entry = buffer.held.erase(entry);
            Drop(mpdu, "it has been held too long");
        }
        else if (GetTxEnd(station, mpdu) == now)
        {
            ++entry;
        }
        else if (data && agreement && buffer.queued.size() >= BATCH)
        {
            m_waiting.insert(station);
            ++entry;
        }
        else
        {
            buffer.queued[PeekPointer(mpdu)] = *entry;
            entry = buffer.held.erase(entry);
            NS_LOG_DEBUG("Queueing a frame for " << m_table.GetAddress(station) << ", held for "
                                                 << TwtFormat(now - since));
            if (data)
            {
                m_room.at(QosUtilsMapTidToAc(mpdu->GetHeader().GetQosTid())).Make();
            }
            m_feManager->Enqueue(mpdu);
        }
    }
    ScheduleDelivery(station);
}

} // namespace ns3
