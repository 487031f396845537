// SPDX-License-Identifier: GPL-2.0-only

#include "twt-frame-delivery.h"

#include "../../compat/twt-compat.h"
#include "../../compat/twt-multi-link.h"

#include "ns3/log.h"
#include "ns3/twt-deadline-tag.h"
#include "ns3/twt-saturated-traffic.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtFrameDelivery");

namespace
{

/// A frame is kept for so many of its station's wake intervals, so that it gets several chances.
constexpr int64_t HELD_INTERVALS = 4;
/// Each expiry scans all of a station's frames, so expiries are rounded up to steps of this.
constexpr int64_t EXPIRY_STEP_MS = 5;
/// A station has at most two Block Ack windows of frames in the queues, which leaves others room.
constexpr std::size_t MAX_QUEUED = 128;

} // namespace

TwtFrameDelivery::TwtFrameDelivery(const TwtBssParameters& bss,
                                   const TwtPeerTable& peers,
                                   Ptr<TwtApFrameExchangeManager> feManager,
                                   DropListener dropped)
    : m_bss(bss),
      m_peers(peers),
      m_feManager(feManager),
      m_mac(feManager->GetMac()),
      m_states(feManager->GetPowerStates()),
      m_buffer(feManager->GetPowerSaveBuffer()),
      m_dropped(std::move(dropped))
{
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        m_room.try_emplace(ac, m_mac, ac);
        m_queues.push_back(m_mac->GetTxopQueue(ac));
    }
}

TwtFrameDelivery::~TwtFrameDelivery()
{
    for (Station& station : m_stations)
    {
        station.event.Cancel();
    }
}

void
TwtFrameDelivery::AddStation()
{
    m_stations.push_back({&m_buffer->Get(m_peers.GetAddress(m_stations.size()))});
}

bool
TwtFrameDelivery::HasTurn(uint32_t station, uint8_t tid) const
{
    const uint8_t tids = m_states[station].GetUse().downlinkNow;
    return (tid < TwtHeldFrames::NOT_DATA ? tids >> tid & 1 : tids) != 0;
}

bool
TwtFrameDelivery::IsScheduled(uint32_t station, uint8_t tid) const
{
    const Time now = Simulator::Now();
    const TwtAgreement* agreement = m_states[station].GetAgreement();
    return tid < TwtHeldFrames::NOT_DATA && agreement != nullptr && agreement->trigger &&
           (m_bss.triggerEarly || now >= m_bss.origin) &&
           now >= m_stations[station].contendsUntil &&
           twtcompat::HasBlockAckAsOriginator(m_mac, m_peers.GetAddress(station), tid);
}

const TwtHeldFrames::List*
TwtFrameDelivery::FindScheduled(uint32_t station) const
{
    const uint8_t restricted = m_states[station].GetRestrictedTids(TwtDirection::DOWNLINK);
    for (uint8_t tid : restricted == 0 ? TWT_TIDS_BY_PRIORITY : TwtOrderTids(restricted))
    {
        if (const auto& frames = GetHeld(station).Get(tid);
            !frames.empty() && HasTurn(station, tid) && IsScheduled(station, tid))
        {
            return &frames;
        }
    }
    return nullptr;
}

bool
TwtFrameDelivery::HasContendingFrames(uint32_t station) const
{
    for (uint8_t tid = 0; tid <= TwtHeldFrames::NOT_DATA; ++tid)
    {
        if (!GetHeld(station).Get(tid).empty() && HasTurn(station, tid) &&
            !IsScheduled(station, tid))
        {
            return Simulator::Now() >= m_stations[station].fullUntil;
        }
    }
    for (uint8_t tid = 0; tid < TwtHeldFrames::NOT_DATA; ++tid)
    {
        if (const auto& queue = m_queues[QosUtilsMapTidToAc(tid)];
            !queue->IsEmpty() && queue->PeekByTidAndAddress(tid, m_peers.GetAddress(station)) &&
            HasTurn(station, tid) && !IsScheduled(station, tid))
        {
            return true;
        }
    }
    return false;
}

Time
TwtFrameDelivery::GetTxEnd(uint32_t station, Ptr<const WifiMpdu> mpdu) const
{
    const Time now = Simulator::Now();
    const Time end = m_states[station].GetAwakeUntil();
    if (end == Time::Max())
    {
        return Time::Max();
    }
    const WifiMacHeader& header = mpdu->GetHeader();
    const bool waits = twtcompat::AwaitsBlockAck(m_mac, header) ||
                       (header.IsQosData() && IsScheduled(station, header.GetQosTid()));
    const bool full =
        now < m_stations[station].fullUntil || end - now < twtcompat::GetUncheckedTxTime();
    return waits || full ? now : end;
}

void
TwtFrameDelivery::NotifyPeriodFull(uint32_t station)
{
    m_stations[station].fullUntil = m_states[station].GetAwakeUntil();
}

void
TwtFrameDelivery::LeaveToContention(uint32_t station)
{
    m_stations[station].contendsUntil = m_states[station].GetAwakeUntil();
    Update(station);
}

Time
TwtFrameDelivery::GetPatience(uint32_t station) const
{
    const TwtPeerPowerState& state = m_states[station];
    const TwtAgreement* agreement = TwtFindMostFrequent(state.GetAgreements());
    if (agreement == nullptr)
    {
        return {};
    }
    if (state.EndsPeriodsEarly())
    {
        // It fetches its frames after a TIM, and may miss one.
        return Min(state.GetListenGap() * 2 + agreement->periods.duration,
                   agreement->announced ? Time::Max()
                                        : agreement->periods.interval * HELD_INTERVALS) +
               m_queues.front()->GetMaxDelay();
    }
    // A station that skips periods is sure to wake only about once a second.
    const Time gap = Max(agreement->periods.interval, Seconds(state.SkipsPeriods() ? 1 : 0));
    // One that sleeps through them must first hear a TIM, and may miss one.
    const Time tim =
        agreement->individual && agreement->announced ? state.GetListenGap() * 2 : Time();
    const Time now = Simulator::Now();
    return Max(gap * HELD_INTERVALS,
               agreement->GetNextStart(now) - now + gap + agreement->periods.duration) +
           tim;
}

Time
TwtFrameDelivery::GetExpiry(uint32_t station, uint8_t tid) const
{
    const Time lifetime =
        Max(m_queues[QosUtilsMapTidToAc(tid)]->GetMaxDelay(), GetPatience(station));
    const Time step = MilliSeconds(EXPIRY_STEP_MS);
    return step * (Div(Simulator::Now() + lifetime, step) + 1);
}

TwtHeldFrames::Lifetime
TwtFrameDelivery::GetLifetime(uint32_t station, uint8_t tid) const
{
    if (m_peers.GetCapabilities(station).readsDeadlines)
    {
        return {GetExpiry(station, tid), true, std::nullopt};
    }
    // The station's latency stands for the deadline, once it has reported that as a Delay Bound.
    const TwtStationProfile& profile = m_peers.GetProfile(station);
    const double bound = profile.GetFlowSpec(station).downlinkDeadline;
    const bool known =
        profile.latency && bound >= profile.latency->GetSeconds() - 1e-6 && std::isfinite(bound);
    return {GetExpiry(station, tid),
            known,
            known ? std::optional(Simulator::Now() + Seconds(bound)) : std::nullopt};
}

std::optional<Time>
TwtFrameDelivery::FindDeadline(uint32_t station, Ptr<const WifiMpdu> mpdu) const
{
    if (const TwtHeldFrames::Frame* lent = GetHeld(station).FindLent(mpdu))
    {
        return lent->hasDeadline && !TwtSaturatedTraffic::IsLifetime(lent->expiry - lent->since)
                   ? std::optional(lent->expiry)
                   : std::nullopt;
    }
    TwtDeadlineTag tag;
    return m_peers.GetCapabilities(station).readsDeadlines &&
                   mpdu->GetPacket()->PeekPacketTag(tag) &&
                   tag.deadline - Simulator::Now() < GetPatience(station)
               ? std::optional(tag.deadline)
               : std::nullopt;
}

bool
TwtFrameDelivery::DropHopelessBurst(uint32_t station, Ptr<const WifiMpdu> first)
{
    // Its frames may have come over a wire, one after another.
    const Time spread = MilliSeconds(1);
    const Time deadline = FindDeadline(station, first).value();
    const uint8_t tid = first->GetHeader().GetQosTid();
    std::vector<Ptr<WifiMpdu>> queued;
    uint32_t bytes = 0;
    for (const auto& mpdu : m_feManager->FindData(m_peers.GetAddress(station)))
    {
        if (const auto own = FindDeadline(station, mpdu);
            mpdu->GetHeader().GetQosTid() == tid && own && *own <= deadline + spread)
        {
            queued.push_back(mpdu);
            bytes += mpdu->GetSize();
        }
    }
    for (const auto& [place, frame] : GetHeld(station).Get(tid))
    {
        bytes += frame.hasDeadline && frame.expiry <= deadline + spread ? frame.mpdu->GetSize() : 0;
    }
    const bool whole = m_peers.GetCapabilities(station).dropsBursts;
    const Time end =
        Simulator::Now() + m_feManager->GetTxDuration(whole ? bytes : 0, first->GetHeader());
    if (end <= deadline || queued.empty())
    {
        return false;
    }
    for (const auto& mpdu : queued)
    {
        m_queues[QosUtilsMapTidToAc(tid)]->DequeueIfQueued({mpdu});
        m_buffer->Drop(mpdu, TwtOutcome::EXPIRED, MakeDropListener(station));
    }
    GetHeld(station).CountLent();
    Expire(station, deadline + spread, tid);
    Update(station);
    return true;
}

TwtPowerSaveBuffer::DropListener
TwtFrameDelivery::MakeDropListener(uint32_t station) const
{
    return [this, station](Ptr<WifiMpdu> mpdu, TwtOutcome reason) {
        m_dropped(station, *mpdu, reason);
        // If it has been sent before, the Block Ack window must move past its sequence number.
        twtcompat::NotifyDiscarded(m_mac, mpdu);
    };
}

void
TwtFrameDelivery::Hold(uint32_t station, Ptr<WifiMpdu> mpdu)
{
    TwtHeldFrames& held = GetHeld(station);
    if (!mpdu->GetHeader().IsQosData() || held.IsLent(mpdu))
    {
        m_buffer->Return(mpdu);
        return;
    }
    m_buffer->Hold(mpdu,
                   GetLifetime(station, mpdu->GetHeader().GetQosTid()),
                   held.GetSize() >= m_peers.GetHoldLimit(station, m_bss.holdLimit),
                   MakeDropListener(station));
}

bool
TwtFrameDelivery::TakeQueued(uint32_t station, Frames which)
{
    bool taken = false;
    for (const auto& mpdu : m_feManager->FindData(m_peers.GetAddress(station)))
    {
        const uint8_t tid = mpdu->GetHeader().GetQosTid();
        if (mpdu->IsQueued() && HasTurn(station, tid) &&
            (which == Frames::ALL ||
             (which == Frames::NEW ? !GetHeld(station).IsLent(mpdu) : IsScheduled(station, tid))))
        {
            m_queues[QosUtilsMapTidToAc(tid)]->DequeueIfQueued({mpdu});
            Hold(station, mpdu);
            taken = true;
        }
    }
    return taken;
}

Ptr<WifiMacQueue>
TwtFrameDelivery::MakeRoom(uint8_t tid)
{
    const AcIndex ac = QosUtilsMapTidToAc(tid);
    m_room.at(ac).Make();
    return m_queues[ac];
}

void
TwtFrameDelivery::Expire(uint32_t station, Time time, std::optional<uint8_t> tid)
{
    for (const TwtHeldFrames::Frame& frame : GetHeld(station).Expire(time, tid))
    {
        m_buffer->Drop(frame.mpdu, TwtOutcome::EXPIRED, MakeDropListener(station));
    }
}

void
TwtFrameDelivery::Update(uint32_t station)
{
    // In legacy power save, a frame goes only when its station polls for it.
    if (GetHeld(station).GetSize() > 0 && m_states[station].GetMode() != TwtPowerMode::POWER_SAVE)
    {
        Collect(station);
    }
}

void
TwtFrameDelivery::Collect(uint32_t station)
{
    m_stations[station].event.Cancel();
    m_stations[station].event = Simulator::ScheduleNow(&TwtFrameDelivery::Deliver, this, station);
}

void
TwtFrameDelivery::Adopt(uint32_t station)
{
    m_stations[station].adopts = true;
    Collect(station);
}

void
TwtFrameDelivery::NotifyTxopEnd()
{
    for (uint32_t station : std::exchange(m_waiting, {}))
    {
        Update(station);
    }
}

void
TwtFrameDelivery::ScheduleDelivery(uint32_t station)
{
    if (m_states[station].GetAgreements().empty() || GetHeld(station).GetSize() == 0)
    {
        return;
    }
    const Time now = Simulator::Now();
    const Time period = TwtFindNextStart(m_states[station].GetAgreements(), now);
    const Time next =
        Min(period - TimeStep(1), Max(GetHeld(station).GetNextExpiry(), now)) + TimeStep(1);
    if (EventId& event = m_stations[station].event;
        event.IsExpired() || TimeStep(event.GetTs()) > next)
    {
        event.Cancel();
        event = Simulator::Schedule(next - now, &TwtFrameDelivery::Deliver, this, station);
    }
}

void
TwtFrameDelivery::Deliver(uint32_t station)
{
    const Time now = Simulator::Now();
    TwtHeldFrames& held = GetHeld(station);
    Expire(station, now);
    if (const Mac48Address address = m_peers.GetAddress(station);
        m_feManager->IsMultiLinkPeer(address) && !m_feManager->IsAssociated(address))
    {
        return; // ns-3's queues take nothing for it until it has associated again
    }
    if (m_feManager->IsServing(m_peers.GetAddress(station)))
    {
        // Behind an RTS, ns-3 has chosen frames that are not yet in flight, and they must not move.
        m_waiting.insert(station);
        ScheduleDelivery(station);
        return;
    }
    if (std::exchange(m_stations[station].adopts, false) ||
        m_states[station].GetAwakeUntil() > now || m_states[station].EndsPeriodsEarly())
    {
        // Frames that are still queued are newer, and must stay behind those that are held.
        TakeQueued(station, Frames::ALL);
        // Any that expired in the queue would be due again at once, each time that they return.
        Expire(station, now);
    }
    std::size_t queued = held.CountLent();
    for (uint8_t tid = TwtHeldFrames::NOT_DATA + 1; tid-- > 0;)
    {
        const bool data = tid != TwtHeldFrames::NOT_DATA;
        for (const auto& frames = held.Get(tid);
             !frames.empty() && HasTurn(station, tid) &&
             GetTxEnd(station, frames.begin()->second.mpdu) > now;
             ++queued)
        {
            if (data && m_states[station].GetMode() == TwtPowerMode::TWT && queued >= MAX_QUEUED)
            {
                m_waiting.insert(station);
                break;
            }
            NS_LOG_DEBUG("Queueing a frame for " << m_peers.GetAddress(station) << ", held for "
                                                 << TwtFormat(now - frames.begin()->second.since));
            if (data)
            {
                MakeRoom(tid);
            }
            m_feManager->Enqueue(held.Lend(frames.begin()->second));
        }
    }
    ScheduleDelivery(station);
}

} // namespace ns3
