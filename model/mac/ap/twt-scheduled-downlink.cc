// SPDX-License-Identifier: GPL-2.0-only

#include "twt-scheduled-downlink.h"

#include "../../compat/twt-compat.h"

#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"

namespace ns3
{

TwtScheduledDownlink::TwtScheduledDownlink(const TwtPeerTable& peers,
                                           Ptr<TwtApFrameExchangeManager> feManager,
                                           TwtFrameDelivery& delivery)
    : m_peers(peers),
      m_feManager(feManager),
      m_delivery(delivery)
{
}

TwtScheduledDownlink::~TwtScheduledDownlink()
{
    m_event.Cancel();
}

void
TwtScheduledDownlink::NotifyQueued(uint32_t station, uint8_t tid)
{
    m_delivery.IsScheduled(station, tid) ? ScheduleCollection(station)
                                         : WatchBlockAck(station, tid);
}

void
TwtScheduledDownlink::WatchBlockAck(uint32_t station, uint8_t tid)
{
    // An ADDBA dialog ends well within this, unless ns-3 has lost track of it.
    const Time timeout = Seconds(1);
    const Time now = Simulator::Now();
    const Mac48Address address = m_peers.GetAddress(station);
    Time& since = m_lacksBlockAck.try_emplace({station, tid}, now).first->second;
    if (twtcompat::HasBlockAckAsOriginator(m_feManager->GetMac(), address, tid))
    {
        since = now;
    }
    else if (now - since > timeout)
    {
        since = now;
        twtcompat::AbandonBlockAckRequest(m_feManager->GetMac(), address, tid);
    }
}

void
TwtScheduledDownlink::ScheduleCollection(uint32_t station)
{
    m_uncollected.insert(station);
    if (m_event.IsExpired())
    {
        m_event = Simulator::ScheduleNow(&TwtScheduledDownlink::Collect, this);
    }
}

void
TwtScheduledDownlink::Collect()
{
    for (uint32_t station : std::exchange(m_uncollected, {}))
    {
        if (m_feManager->IsServing(m_peers.GetAddress(station)))
        {
            m_inTxop.push_back(station);
            continue;
        }
        m_delivery.TakeQueued(station, TwtFrameDelivery::Frames::SCHEDULED);
        m_delivery.GetHeld(station).CountLent();
        m_delivery.Expire(station, Simulator::Now());
        m_delivery.ScheduleDelivery(station);
    }
}

void
TwtScheduledDownlink::Release(TwtDownlinkPpdu::User& user, Time end)
{
    const TwtHeldFrames::List& frames = *m_delivery.FindScheduled(user.station);
    user.tid = frames.begin()->second.mpdu->GetHeader().GetQosTid();
    m_delivery.Expire(user.station, end, user.tid);
    for (uint32_t i = 0; i < user.packets && !frames.empty(); ++i)
    {
        // This bypasses the EDCA function, which would otherwise ask for the channel.
        const auto queue = m_delivery.MakeRoom(user.tid);
        queue->Enqueue(m_delivery.GetHeld(user.station).Lend(frames.begin()->second));
    }
    m_inTxop.push_back(user.station);
}

void
TwtScheduledDownlink::NotifyTxopEnd()
{
    for (uint32_t station : std::exchange(m_inTxop, {}))
    {
        ScheduleCollection(station);
    }
}

} // namespace ns3
