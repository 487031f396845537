// SPDX-License-Identifier: GPL-2.0-only

#include "twt-ap-fem.h"

#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtApFem);

TypeId
TwtApFem::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtApFem").SetParent<TwtFem>().SetGroupName("Twt");
    return tid;
}

void
TwtApFem::DoDispose()
{
    makeAnnouncement = nullptr;
    onFrame = nullptr;
    admit = nullptr;
    hold = nullptr;
    onGroupData = nullptr;
    isMember = nullptr;
    TwtFem::DoDispose();
}

bool
TwtApFem::StartFrameExchange(Ptr<QosTxop> edca, Time availableTime, bool initialFrame)
{
    while (true)
    {
        const Ptr<const WifiMpdu> request = admit ? PeekBlockAckRequest(edca) : nullptr;
        const Ptr<WifiMpdu> data = admit && !request ? edca->PeekNextMpdu(m_linkId) : nullptr;
        const Ptr<const WifiMpdu> next = request ? request : Ptr<const WifiMpdu>(data);
        // Management frames are answers that their station waits for, or are timed to suit it.
        const Leave leave =
            next && !next->GetHeader().IsMgt() ? admit(next) : Leave{Time::Max(), false};
        const Time left = leave.until - Simulator::Now();
        const bool limited =
            leave.until != Time::Max() && (availableTime == Time::Min() || left < availableTime);
        if (left.IsStrictlyPositive() &&
            TwtFem::StartFrameExchange(edca,
                                       limited ? left : availableTime,
                                       initialFrame && (!limited || leave.first)))
        {
            return true;
        }
        if (const auto end = std::exchange(m_periodEnd, std::nullopt))
        {
            SendQosNull(end->first, true, end->second);
            return true;
        }
        if (!limited && left.IsStrictlyPositive())
        {
            return false;
        }
        if (data)
        {
            edca->GetWifiMacQueue()->DequeueIfQueued({data});
        }
        hold(data ? data : TakeBlockAckRequest(edca), left.IsStrictlyPositive());
    }
}

std::vector<Ptr<WifiMpdu>>
TwtApFem::TakeData(Mac48Address station)
{
    std::vector<Ptr<WifiMpdu>> taken;
    for (uint8_t tid = 0; tid < 8; ++tid)
    {
        const auto queue = m_mac->GetQosTxop(tid)->GetWifiMacQueue();
        std::list<Ptr<const WifiMpdu>> waiting;
        for (auto mpdu = queue->PeekByTidAndAddress(tid, station); mpdu;
             mpdu = queue->PeekByQueueId(WifiMacQueueContainer::GetQueueId(mpdu), mpdu))
        {
            // Behind an RTS, a frame is spoken for though it is not yet in flight.
            if (!mpdu->IsInFlight() && !m_edca)
            {
                waiting.emplace_back(taken.emplace_back(mpdu));
            }
        }
        queue->DequeueIfQueued(waiting);
    }
    return taken;
}

void
TwtApFem::EndPeriod(Mac48Address to, const WifiTxVector& txVector)
{
    m_periodEnd.emplace(to, txVector);
}

bool
TwtApFem::RetriesWithoutRequest(Mac48Address receiver) const
{
    // Frames that wait for a BlockAckReq stay in flight, and could not be held during a sleep.
    return isMember && isMember(receiver);
}

void
TwtApFem::NotifyInternalCollision(Ptr<Txop> txop)
{
    // Held frames of all categories come back at one instant. That is no try of theirs, and
    // ns-3.37 would add it to a count that earlier frames of the category have run up.
    if (const auto next =
            txop->IsQosTxop() ? StaticCast<QosTxop>(txop)->PeekNextMpdu(m_linkId) : nullptr;
        next && next->GetHeader().IsQosData() && isMember && isMember(next->GetHeader().GetAddr1()))
    {
        txop->UpdateFailedCw(m_linkId);
        txop->Txop::NotifyChannelReleased(m_linkId);
    }
    else
    {
        TwtFem::NotifyInternalCollision(txop);
    }
}

void
TwtApFem::NotifyPacketDiscarded(Ptr<const WifiMpdu> mpdu)
{
    // If only the Acks were lost, the station goes on as associated, and nothing in ns-3 would
    // tell it otherwise. If the response was lost, it asks again. So the response counts as sent.
    if (onSetup && (mpdu->GetHeader().IsAssocResp() || mpdu->GetHeader().IsReassocResp()))
    {
        m_ackedMpduCallback(mpdu);
    }
    else
    {
        TwtFem::NotifyPacketDiscarded(mpdu);
    }
}

void
TwtApFem::SetTargetRssi(CtrlTriggerHeader& trigger) const
{
    // The stock method would overwrite the allocator's targets.
    if (!onFrame)
    {
        TwtFem::SetTargetRssi(trigger);
    }
}

std::optional<TwtElement>
TwtApFem::FindAnnouncement(Ptr<const WifiMpdu> mpdu) const
{
    const TwtElement element =
        makeAnnouncement && mpdu->GetHeader().IsBeacon() ? makeAnnouncement() : TwtElement();
    return element.sets.empty() ? std::nullopt : std::optional(element);
}

uint32_t
TwtApFem::GetPsduSize(Ptr<const WifiMpdu> mpdu, const WifiTxVector& txVector) const
{
    // A beacon's duration is worked out before ForwardMpduDown() extends it.
    const auto element = FindAnnouncement(mpdu);
    return TwtFem::GetPsduSize(mpdu, txVector) + (element ? element->GetSerializedSize() : 0);
}

void
TwtApFem::ForwardMpduDown(Ptr<WifiMpdu> mpdu, WifiTxVector& txVector)
{
    if (const auto element = FindAnnouncement(mpdu))
    {
        auto tail = Create<Packet>();
        tail->AddHeader(*element);
        auto body = mpdu->GetPacket()->Copy();
        body->AddAtEnd(tail);
        mpdu = Create<WifiMpdu>(body, mpdu->GetHeader());
    }
    else if (onGroupData && mpdu->GetHeader().HasData() && mpdu->GetHeader().GetAddr1().IsGroup())
    {
        onGroupData(mpdu);
    }
    TwtFem::ForwardMpduDown(mpdu, txVector);
}

void
TwtApFem::ReceiveMpdu(Ptr<const WifiMpdu> mpdu,
                      RxSignalInfo rxSignalInfo,
                      const WifiTxVector& txVector,
                      bool inAmpdu)
{
    const WifiMacHeader& header = mpdu->GetHeader();
    if (onFrame && header.GetAddr1() == m_self && !header.IsAck() && !header.IsCts())
    {
        onFrame(mpdu, txVector.IsUlMu(), rxSignalInfo.rssi);
    }
    TwtFem::ReceiveMpdu(mpdu, rxSignalInfo, txVector, inAmpdu);
}

} // namespace ns3
