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

TwtPowerSaveBuffer::TwtPowerSaveBuffer(const TwtBssParameters& bss,
                                       const TwtStationTable& stations,
                                       Ptr<WifiMac> mac,
                                       TwtApListener& listener)
    : m_bss(bss),
      m_table(stations),
      m_listener(listener),
      m_mac(mac),
      m_feManager(StaticCast<TwtApFrameExchangeManager>(mac->GetFrameExchangeManager()))
{
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        m_room.try_emplace(ac, mac, ac);
        mac->GetTxopQueue(ac)->TraceConnectWithoutContext(
            "Enqueue",
            MakeCallback(&TwtPowerSaveBuffer::NotifyEnqueue, this));
        m_queues.push_back(mac->GetTxopQueue(ac));
    }
}

TwtPowerSaveBuffer::~TwtPowerSaveBuffer()
{
    for (const auto& queue : m_queues)
    {
        queue->TraceDisconnectWithoutContext(
            "Enqueue",
            MakeCallback(&TwtPowerSaveBuffer::NotifyEnqueue, this));
    }
    m_collection.Cancel();
    for (auto& [station, buffer] : m_stations)
    {
        buffer.event.Cancel();
    }
}

bool
TwtPowerSaveBuffer::HoldsAny(uint32_t station) const
{
    return CountHeld(station) > 0;
}

bool
TwtPowerSaveBuffer::WantsBlockAck(Mac48Address address) const
{
    const auto station = m_table.Find(address);
    const TwtAgreement* agreement = station ? m_table.GetAgreement(*station) : nullptr;
    return agreement != nullptr && agreement->trigger;
}

bool
TwtPowerSaveBuffer::IsScheduled(uint32_t station, uint8_t tid) const
{
    const Time now = Simulator::Now();
    const TwtAgreement* agreement = m_table.GetAgreement(station);
    const auto buffer = m_stations.find(station);
    return tid < TwtHeldFrames::NOT_DATA && agreement != nullptr && agreement->trigger &&
           (m_bss.triggerEarly || now >= m_bss.origin) &&
           (buffer == m_stations.end() || now >= buffer->second.contendsUntil) &&
           twtcompat::HasBlockAckAsOriginator(m_mac, m_table.GetAddress(station), tid);
}

bool
TwtPowerSaveBuffer::HasContendingFrames(uint32_t station) const
{
    const auto buffer = m_stations.find(station);
    for (uint8_t tid = 0; buffer != m_stations.end() && tid <= TwtHeldFrames::NOT_DATA; ++tid)
    {
        if (!buffer->second.held.Get(tid).empty() && !IsScheduled(station, tid))
        {
            return Simulator::Now() >= buffer->second.fullUntil;
        }
    }
    for (uint8_t tid = 0; tid < 8; ++tid)
    {
        if (const auto& queue = m_queues[QosUtilsMapTidToAc(tid)];
            !queue->IsEmpty() && queue->PeekByTidAndAddress(tid, m_table.GetAddress(station)) &&
            !IsScheduled(station, tid))
        {
            return true;
        }
    }
    return false;
}

const TwtHeldFrames::List*
TwtPowerSaveBuffer::FindScheduled(uint32_t station) const
{
    const auto buffer = m_stations.find(station);
    const uint8_t restricted = m_table.GetRestrictedTids(station, TwtDirection::DOWNLINK);
    for (uint8_t tid : restricted == 0 ? TWT_TIDS_BY_PRIORITY : TwtOrderTids(restricted))
    {
        if (buffer != m_stations.end() && !buffer->second.held.Get(tid).empty() &&
            IsScheduled(station, tid))
        {
            return &buffer->second.held.Get(tid);
        }
    }
    return nullptr;
}

void
TwtPowerSaveBuffer::NotifyEnqueue(Ptr<const WifiMpdu> mpdu)
{
    const WifiMacHeader& header = mpdu->GetHeader();
    const auto station = header.IsQosData() ? m_table.Find(header.GetAddr1()) : std::nullopt;
    if (!station || m_stations[*station].held.IsLent(mpdu))
    {
        return;
    }
    Arrivals& arrivals = m_stations[*station].arrivals;
    ++arrivals.packets;
    const uint32_t payload = TwtHeldFrames::GetPayload(*mpdu);
    arrivals.bytes += payload;
    m_stations[*station].totals.at(header.GetQosTid()).Add(Simulator::Now(), payload);
    if (IsScheduled(*station, header.GetQosTid()))
    {
        ScheduleCollection(*station);
    }
    else
    {
        WatchBlockAck(*station, header.GetQosTid());
    }
}

void
TwtPowerSaveBuffer::WatchBlockAck(uint32_t station, uint8_t tid)
{
    const Time now = Simulator::Now();
    const Mac48Address address = m_table.GetAddress(station);
    Time& since = m_stations[station].unanswered.try_emplace(tid, now).first->second;
    if (twtcompat::HasBlockAckAsOriginator(m_mac, address, tid))
    {
        since = now;
    }
    else if (now - since > Seconds(1))
    {
        since = now;
        twtcompat::AbandonBlockAckRequest(m_mac, address, tid);
    }
}

uint32_t
TwtPowerSaveBuffer::CountHeld(uint32_t station) const
{
    const auto buffer = m_stations.find(station);
    return buffer == m_stations.end() ? 0 : buffer->second.held.GetSize();
}

uint32_t
TwtPowerSaveBuffer::CountHeldData(uint32_t station, uint8_t tid, Time before) const
{
    const auto buffer = m_stations.find(station);
    return buffer == m_stations.end() ? 0 : buffer->second.held.CountData(tid, before);
}

TwtTidTotals
TwtPowerSaveBuffer::GetTotals(uint32_t station) const
{
    const auto buffer = m_stations.find(station);
    return buffer == m_stations.end() ? TwtTidTotals() : buffer->second.totals;
}

uint64_t
TwtPowerSaveBuffer::CountArrived(uint32_t station) const
{
    uint64_t packets = 0;
    for (const TwtPacketTotals& totals : GetTotals(station))
    {
        packets += totals.packets;
    }
    return packets;
}

TwtPowerSaveBuffer::Arrivals
TwtPowerSaveBuffer::TakeArrivals(uint32_t station)
{
    return std::exchange(m_stations[station].arrivals, {});
}

void
TwtPowerSaveBuffer::ScheduleCollection(uint32_t station)
{
    m_uncollected.insert(station);
    if (m_collection.IsExpired())
    {
        m_collection = Simulator::ScheduleNow(&TwtPowerSaveBuffer::Collect, this);
    }
}

void
TwtPowerSaveBuffer::Collect()
{
    for (uint32_t station : std::exchange(m_uncollected, {}))
    {
        if (m_feManager->IsServing(m_table.GetAddress(station)))
        {
            m_released.push_back(station); // see Deliver()
            continue;
        }
        TakeQueued(station, Frames::SCHEDULED);
        m_stations[station].held.CountLent();
        Expire(station, Simulator::Now());
        ScheduleDelivery(station);
    }
}

void
TwtPowerSaveBuffer::Release(TwtDownlinkPpdu::User& user, Time end)
{
    const TwtHeldFrames::List& frames = *FindScheduled(user.station);
    user.tid = frames.begin()->second.mpdu->GetHeader().GetQosTid();
    Expire(user.station, end, user.tid);
    const AcIndex ac = QosUtilsMapTidToAc(user.tid);
    for (uint32_t i = 0; i < user.packets && !frames.empty(); ++i)
    {
        // Straight into the queue, since its EDCA function is not to ask for the channel
        m_room.at(ac).Make();
        m_queues[ac]->Enqueue(m_stations[user.station].held.Lend(frames.begin()->second));
    }
    m_released.push_back(user.station);
}

void
TwtPowerSaveBuffer::LeaveToContention(uint32_t station)
{
    m_stations[station].contendsUntil = m_table.GetAwakeUntil(station);
    Update(station);
}

Time
TwtPowerSaveBuffer::GetTxEnd(uint32_t station, Ptr<const WifiMpdu> mpdu) const
{
    const Time now = Simulator::Now();
    const Time end = m_table.GetAwakeUntil(station);
    const auto buffer = m_stations.find(station);
    const bool full = buffer != m_stations.end() && now < buffer->second.fullUntil;
    const WifiMacHeader& header = mpdu->GetHeader();
    const bool waits = twtcompat::AwaitsBlockAck(m_mac, header) ||
                       (header.IsQosData() && IsScheduled(station, header.GetQosTid()));
    return end != Time::Max() && (waits || full || end - now < twtcompat::GetUncheckedTxTime())
               ? now
               : end;
}

Ptr<WifiMpdu>
TwtPowerSaveBuffer::PeekFrame(uint32_t station, Ptr<QosTxop> edca) const
{
    if (m_table.GetAgreements(station).empty() ||
        m_table.GetAwakeUntil(station) == Simulator::Now() || edca->GetWifiMacQueue()->IsEmpty())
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
        if (HoldsAny(i) && m_table.GetAwakeUntil(i) > Simulator::Now() &&
            TakeQueued(i, Frames::NEW))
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
        if (const auto& agreements = m_table.GetAgreements(i); !agreements.empty())
        {
            next = Min(next, TwtFindNextStart(agreements, now));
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
        if (!m_table.GetAgreements(i).empty())
        {
            TakeQueued(i, Frames::ALL);
            ScheduleDelivery(i);
        }
    }
}

bool
TwtPowerSaveBuffer::TakeQueued(uint32_t station, Frames which)
{
    bool taken = false;
    for (const auto& mpdu : m_feManager->FindData(m_table.GetAddress(station)))
    {
        if (mpdu->IsQueued() &&
            (which == Frames::ALL ||
             (which == Frames::NEW ? !m_stations[station].held.IsLent(mpdu)
                                   : IsScheduled(station, mpdu->GetHeader().GetQosTid()))))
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
    return station && !m_table.GetAgreements(*station).empty();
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
    TwtHeldFrames& held = m_stations[station].held;
    const bool isNewData = mpdu->GetHeader().IsQosData() && !held.IsLent(mpdu);
    if (isNewData && held.GetSize() >= m_table.GetHoldLimit(station, m_bss.holdLimit))
    {
        // As in a station's buffer, a packet with a deadline is worth more the newer it is.
        const TwtHeldFrames::Frame* oldest = held.FindOldestWithDeadline();
        Drop(station, oldest != nullptr ? held.Remove(*oldest) : mpdu, TwtOutcome::OVERFLOWED);
        if (oldest == nullptr)
        {
            return;
        }
    }
    const TwtAgreement* agreement = m_table.GetAgreement(station);
    held.Add(mpdu,
             isNewData
                 ? Max(m_queues[QosUtilsMapTidToAc(mpdu->GetHeader().GetQosTid())]->GetMaxDelay(),
                       agreement != nullptr ? Max(agreement->periods.interval,
                                                  Seconds(m_table.SkipsPeriods(station) ? 1 : 0)) *
                                                  INTERVALS
                                            : Time())
                 : Time());
}

void
TwtPowerSaveBuffer::Expire(uint32_t station, Time time, std::optional<uint8_t> tid)
{
    for (const TwtHeldFrames::Frame& frame : m_stations[station].held.Expire(time, tid))
    {
        Drop(station, frame.mpdu, TwtOutcome::EXPIRED);
    }
}

void
TwtPowerSaveBuffer::Drop(uint32_t station, Ptr<WifiMpdu> mpdu, TwtOutcome reason)
{
    NS_LOG_INFO("Dropping a frame for "
                << mpdu->GetHeader().GetAddr1() << ": "
                << (reason == TwtOutcome::EXPIRED ? "it has been held too long"
                                                  : "the station's buffer is at its HoldLimit"));
    m_stations[station].totals.at(mpdu->GetHeader().GetQosTid()).Drop(reason);
    m_listener.NotifyDrop(station, mpdu->GetPacket(), reason);
    m_mac->NotifyTxDrop(mpdu->GetPacket());
    // If it has been sent before, the Block Ack window must move past its sequence number.
    m_mac->GetQosTxop(mpdu->GetHeader().GetQosTid())->GetBaManager()->NotifyDiscardedMpdu(mpdu);
}

void
TwtPowerSaveBuffer::NotifyGroupAddressed(Ptr<const WifiMpdu> mpdu)
{
    for (uint32_t i = 0; i < m_table.GetN(); ++i)
    {
        if (!m_table.GetAgreements(i).empty() &&
            m_table.GetAddress(i) != mpdu->GetHeader().GetAddr3())
        {
            WifiMacHeader header = mpdu->GetHeader();
            header.SetAddr1(m_table.GetAddress(i));
            header.SetQosAckPolicy(WifiMacHeader::NORMAL_ACK);
            m_stations[i]
                .totals.at(header.GetQosTid())
                .Add(Simulator::Now(), TwtHeldFrames::GetPayload(*mpdu), true);
            Insert(i, Create<WifiMpdu>(mpdu->GetPacket()->Copy(), header));
            Update(i);
        }
    }
}

void
TwtPowerSaveBuffer::Update(uint32_t station)
{
    if (HoldsAny(station))
    {
        m_stations[station].event.Cancel();
        m_stations[station].event =
            Simulator::ScheduleNow(&TwtPowerSaveBuffer::Deliver, this, station);
    }
}

void
TwtPowerSaveBuffer::NotifyTxopEnd()
{
    ChargeAirtime();
    for (uint32_t station : std::exchange(m_released, {}))
    {
        ScheduleCollection(station);
    }
    for (uint32_t station : std::exchange(m_waiting, {}))
    {
        Update(station);
    }
}

void
TwtPowerSaveBuffer::ScheduleDelivery(uint32_t station)
{
    const auto& agreements = m_table.GetAgreements(station);
    if (agreements.empty() || !HoldsAny(station))
    {
        return;
    }
    Station& buffer = m_stations[station];
    const Time now = Simulator::Now();
    const Time next = Min(TwtFindNextStart(agreements, now) - TimeStep(1),
                          Max(buffer.held.GetNextExpiry(), now)) +
                      TimeStep(1);
    if (buffer.event.IsExpired() || TimeStep(buffer.event.GetTs()) > next)
    {
        buffer.event.Cancel();
        buffer.event = Simulator::Schedule(next - now, &TwtPowerSaveBuffer::Deliver, this, station);
    }
}

void
TwtPowerSaveBuffer::Deliver(uint32_t station)
{
    const Time now = Simulator::Now();
    TwtHeldFrames& held = m_stations[station].held;
    Expire(station, now);
    if (m_feManager->IsServing(m_table.GetAddress(station)))
    {
        m_waiting.insert(station); // behind an RTS, frames are claimed though not yet in flight
        ScheduleDelivery(station);
        return;
    }
    if (m_table.GetAwakeUntil(station) > now)
    {
        // Frames that are still queued are newer, and must stay behind those that are held.
        TakeQueued(station, Frames::ALL);
    }
    std::size_t lent = held.CountLent();
    for (uint8_t tid = TwtHeldFrames::NOT_DATA + 1; tid-- > 0;)
    {
        const bool data = tid != TwtHeldFrames::NOT_DATA;
        for (const auto& frames = held.Get(tid);
             !frames.empty() && GetTxEnd(station, frames.begin()->second.mpdu) > now;
             ++lent)
        {
            if (data && !m_table.GetAgreements(station).empty() && lent >= BATCH)
            {
                m_waiting.insert(station);
                break;
            }
            NS_LOG_DEBUG("Queueing a frame for " << m_table.GetAddress(station) << ", held for "
                                                 << TwtFormat(now - frames.begin()->second.since));
            if (data)
            {
                m_room.at(QosUtilsMapTidToAc(tid)).Make();
            }
            m_feManager->Enqueue(held.Lend(frames.begin()->second));
        }
    }
    ScheduleDelivery(station);
}

} // namespace ns3
