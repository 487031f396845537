// SPDX-License-Identifier: GPL-2.0-only

#include "twt-downlink.h"

#include "../../compat/twt-compat.h"

#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"

namespace ns3
{

namespace
{

/// A frame is kept for so many of its station's intervals, or its queue's MaxDelay if longer.
constexpr int64_t INTERVALS = 4;

} // namespace

TwtDownlink::TwtDownlink(TwtApContext& context, Ptr<WifiMac> mac, uint32_t limit)
    : m_context(context),
      m_mac(mac),
      m_fem(StaticCast<TwtApFem>(mac->GetFrameExchangeManager())),
      m_limit(limit)
{
    m_fem->admit = [this](Ptr<const WifiMpdu> mpdu) { return Admit(mpdu); };
    m_fem->hold = [this](Ptr<WifiMpdu> mpdu, bool tooLong) {
        const uint32_t station = m_context.stationAt.at(mpdu->GetHeader().GetAddr1());
        if (tooLong)
        {
            m_stores[station].closedUntil =
                m_context.stations[station].GetAwakeUntil(Simulator::Now());
        }
        Hold(station, mpdu);
        ScheduleDelivery(station);
    };
    m_fem->onGroupData = [this](Ptr<const WifiMpdu> mpdu) { CopyToSleepers(mpdu); };
}

TwtDownlink::~TwtDownlink()
{
    for (auto& [station, store] : m_stores)
    {
        store.event.Cancel();
    }
}

bool
TwtDownlink::HasData(uint32_t station) const
{
    if (const auto store = m_stores.find(station);
        store != m_stores.end() && !store->second.held.empty())
    {
        return Simulator::Now() >= store->second.closedUntil;
    }
    for (uint8_t tid = 0; tid < 8; ++tid)
    {
        if (const auto queue = m_mac->GetQosTxop(tid)->GetWifiMacQueue();
            !queue->IsEmpty() &&
            queue->PeekByTidAndAddress(tid, m_context.stations[station].address))
        {
            return true;
        }
    }
    return false;
}

Time
TwtDownlink::GetWindow(uint32_t station, Ptr<const WifiMpdu> mpdu)
{
    const Time now = Simulator::Now();
    const Time end = m_context.stations[station].GetAwakeUntil(now);
    const bool agreeing = twtcompat::AwaitsAgreement(m_mac, mpdu->GetHeader());
    // ns-3 does not check that a BlockAckReq or an ADDBA Request fits.
    return end != Time::Max() && (agreeing || now < m_stores[station].closedUntil ||
                                  end - now < MicroSeconds(200))
               ? now
               : end;
}

TwtApFem::Leave
TwtDownlink::Admit(Ptr<const WifiMpdu> mpdu)
{
    const auto station = m_context.Find(mpdu->GetHeader().GetAddr1());
    const Time end = station ? GetWindow(*station, mpdu) : Time::Max();
    if (end == Time::Max() || end == Simulator::Now())
    {
        return {end, false};
    }
    // A frame that is longer than the whole period must go too; the station waits for its end.
    const TwtGroup& periods = m_context.stations[*station].membership.GetCurrent()->periods;
    const Time now = Simulator::Now();
    return {end, std::exchange(m_stores[*station].lastSent, now) < periods.GetLastStart(now)};
}

void
TwtDownlink::Hold(uint32_t station, Ptr<WifiMpdu> mpdu)
{
    Store& store = m_stores[station];
    if (auto lent = store.lent.extract(PeekPointer(mpdu)))
    {
        store.held.insert(lent.mapped());
    }
    else if (store.held.size() < m_limit || !mpdu->GetHeader().IsQosData())
    {
        store.held.emplace(++m_serial, Frame{mpdu, Simulator::Now()});
    }
    else
    {
        Drop(mpdu);
    }
}

void
TwtDownlink::Drop(Ptr<WifiMpdu> mpdu)
{
    m_mac->NotifyTxDrop(mpdu->GetPacket());
    // If it has been sent before, the Block Ack window must move past its sequence number.
    m_mac->GetQosTxop(mpdu->GetHeader().GetQosTid())->GetBaManager()->NotifyDiscardedMpdu(mpdu);
}

void
TwtDownlink::CopyToSleepers(Ptr<const WifiMpdu> mpdu)
{
    for (uint32_t i = 0; i < m_context.stations.size(); ++i)
    {
        if (const TwtApStation& station = m_context.stations[i];
            station.membership.GetCurrent() && station.address != mpdu->GetHeader().GetAddr3())
        {
            WifiMacHeader header = mpdu->GetHeader();
            header.SetAddr1(station.address);
            header.SetQosAckPolicy(WifiMacHeader::NORMAL_ACK);
            Hold(i, Create<WifiMpdu>(mpdu->GetPacket()->Copy(), header));
            Wake(i);
        }
    }
}

void
TwtDownlink::Wake(uint32_t station)
{
    if (const auto store = m_stores.find(station);
        store != m_stores.end() && !store->second.held.empty())
    {
        store->second.event.Cancel();
        store->second.event = Simulator::ScheduleNow(&TwtDownlink::Deliver, this, station);
    }
}

void
TwtDownlink::TopUp()
{
    for (uint32_t station : std::exchange(m_waiting, {}))
    {
        Wake(station);
    }
}

void
TwtDownlink::ScheduleDelivery(uint32_t station)
{
    Store& store = m_stores[station];
    const auto& agreement = m_context.stations[station].membership.GetCurrent();
    if (agreement && !store.held.empty() && store.event.IsExpired())
    {
        const Time now = Simulator::Now();
        store.event = Simulator::Schedule(agreement->GetNextStart(now + TimeStep(1)) - now,
                                          &TwtDownlink::Deliver,
                                          this,
                                          station);
    }
}

void
TwtDownlink::Deliver(uint32_t station)
{
    const Time now = Simulator::Now();
    const TwtApStation& known = m_context.stations[station];
    Store& store = m_stores[station];
    if (known.GetAwakeUntil(now) > now)
    {
        // Frames that are still queued are newer, and must stay behind those that are held.
        for (const auto& mpdu : m_fem->TakeData(known.address))
        {
            Hold(station, mpdu);
        }
    }
    for (auto lent = store.lent.begin(); lent != store.lent.end();)
    {
        lent = lent->second.second.mpdu->IsQueued() ? std::next(lent) : store.lent.erase(lent);
    }
    const auto& agreement = known.membership.GetCurrent();
    for (auto entry = store.held.begin(); entry != store.held.end();)
    {
        const auto [mpdu, since] = entry->second;
        const bool data = mpdu->GetHeader().IsQosData();
        const auto queue =
            data ? m_mac->GetQosTxop(mpdu->GetHeader().GetQosTid())->GetWifiMacQueue() : nullptr;
        if (data && agreement &&
            now - since > Max(queue->GetMaxDelay(), agreement->periods.interval * INTERVALS))
        {
            entry = store.held.erase(entry);
            Drop(mpdu);
        }
        else if (GetWindow(station, mpdu) == now)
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
            store.lent[PeekPointer(mpdu)] = *entry;
            entry = store.held.erase(entry);
            m_fem->PutBack(mpdu);
        }
    }
    ScheduleDelivery(station);
}

} // namespace ns3
