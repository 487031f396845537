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

} // namespace

TwtPowerSaveBuffer::TwtPowerSaveBuffer(const TwtStationTable& stations,
                                       Ptr<WifiMac> mac,
                                       uint32_t limit)
    : m_table(stations),
      m_mac(mac),
      m_feManager(StaticCast<TwtApFrameExchangeManager>(mac->GetFrameExchangeManager())),
      m_limit(limit)
{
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
TwtPowerSaveBuffer::GetTxEnd(uint32_t station, Ptr<const WifiMpdu> mpdu)
{
    const Time now = Simulator::Now();
    const Time end = m_table.GetAwakeUntil(station);
    const bool awaitsBlockAck = twtcompat::AwaitsBlockAck(m_mac, mpdu->GetHeader());
    return end != Time::Max() && (awaitsBlockAck || now < m_stations[station].fullUntil ||
                                  end - now < twtcompat::GetUncheckedTxTime())
               ? now
               : end;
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
    if (m_table.GetAwakeUntil(station) > now)
    {
        // Frames that are still queued are newer, and must stay behind those that are held.
        for (const auto& mpdu : m_feManager->TakeData(m_table.GetAddress(station)))
        {
            Insert(station, mpdu);
        }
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
        else if (data && queue->GetCurrentSize() >= queue->GetMaxSize())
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
            m_feManager->Enqueue(mpdu);
        }
    }
    ScheduleDelivery(station);
}

} // namespace ns3
