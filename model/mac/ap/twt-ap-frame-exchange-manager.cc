// SPDX-License-Identifier: GPL-2.0-only

#include "twt-ap-frame-exchange-manager.h"

#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtApFrameExchangeManager);

TypeId
TwtApFrameExchangeManager::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtApFrameExchangeManager")
                            .SetParent<TwtFrameExchangeManager>()
                            .SetGroupName("Twt");
    return tid;
}

void
TwtApFrameExchangeManager::DoDispose()
{
    Connect(nullptr, nullptr);
    TwtFrameExchangeManager::DoDispose();
}

void
TwtApFrameExchangeManager::Connect(Listener* listener, PowerSave* powerSave)
{
    NS_ASSERT((listener == nullptr) == (powerSave == nullptr));
    m_listener = listener;
    m_powerSave = powerSave;
}

bool
TwtApFrameExchangeManager::StartFrameExchange(Ptr<QosTxop> edca,
                                              Time availableTime,
                                              bool initialFrame)
{
    if (m_powerSave == nullptr)
    {
        return TwtFrameExchangeManager::StartFrameExchange(edca, availableTime, initialFrame);
    }
    while (true)
    {
        const Ptr<const WifiMpdu> request = PeekBlockAckRequest(edca);
        const Ptr<WifiMpdu> data = request ? nullptr : edca->PeekNextMpdu(m_linkId);
        const Ptr<const WifiMpdu> next = request ? request : Ptr<const WifiMpdu>(data);
        // Management frames are answers that their station waits for, or are timed to suit it.
        const TxLimit limit = next && !next->GetHeader().IsMgt() ? m_powerSave->Admit(next)
                                                                 : TxLimit{Time::Max(), false};
        const Time left = limit.until - Simulator::Now();
        const bool limited =
            limit.until != Time::Max() && (availableTime == Time::Min() || left < availableTime);
        if (left.IsStrictlyPositive() && TwtFrameExchangeManager::StartFrameExchange(
                                             edca,
                                             limited ? left : availableTime,
                                             initialFrame && (!limited || limit.mayOverrun)))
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
        m_powerSave->Hold(data ? data : TakeBlockAckRequest(edca), left.IsStrictlyPositive());
    }
}

std::vector<Ptr<WifiMpdu>>
TwtApFrameExchangeManager::TakeData(Mac48Address station)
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
TwtApFrameExchangeManager::EndPeriod(Mac48Address to, const WifiTxVector& txVector)
{
    NS_ASSERT_MSG(!m_periodEnd, "An access sends one such frame");
    m_periodEnd.emplace(to, txVector);
}

bool
TwtApFrameExchangeManager::RetriesWithoutRequest(Mac48Address receiver) const
{
    // Frames that wait for a BlockAckReq stay in flight, and could not be held during a sleep.
    return m_powerSave != nullptr && m_powerSave->IsInPowerSave(receiver);
}

void
TwtApFrameExchangeManager::SetTargetRssi(CtrlTriggerHeader& trigger) const
{
    // The stock method would overwrite the allocator's targets.
    if (m_listener == nullptr)
    {
        TwtFrameExchangeManager::SetTargetRssi(trigger);
    }
}

std::optional<TwtElement>
TwtApFrameExchangeManager::FindTwtElement(Ptr<const WifiMpdu> mpdu) const
{
    const TwtElement element = m_listener != nullptr && mpdu->GetHeader().IsBeacon()
                                   ? m_listener->GetTwtElement()
                                   : TwtElement();
    return element.sets.empty() ? std::nullopt : std::optional(element);
}

uint32_t
TwtApFrameExchangeManager::GetPsduSize(Ptr<const WifiMpdu> mpdu, const WifiTxVector& txVector) const
{
    // A beacon's duration is worked out before ForwardMpduDown() extends it.
    const auto element = FindTwtElement(mpdu);
    return TwtFrameExchangeManager::GetPsduSize(mpdu, txVector) +
           (element ? element->GetSerializedSize() : 0);
}

void
TwtApFrameExchangeManager::ForwardMpduDown(Ptr<WifiMpdu> mpdu, WifiTxVector& txVector)
{
    if (const auto element = FindTwtElement(mpdu))
    {
        auto tail = Create<Packet>();
        tail->AddHeader(*element);
        auto body = mpdu->GetPacket()->Copy();
        body->AddAtEnd(tail);
        mpdu = Create<WifiMpdu>(body, mpdu->GetHeader());
    }
    else if (m_powerSave != nullptr && mpdu->GetHeader().HasData() &&
             mpdu->GetHeader().GetAddr1().IsGroup())
    {
        m_powerSave->NotifyGroupAddressed(mpdu);
    }
    TwtFrameExchangeManager::ForwardMpduDown(mpdu, txVector);
}

void
TwtApFrameExchangeManager::ReceiveMpdu(Ptr<const WifiMpdu> mpdu,
                                       RxSignalInfo rxSignalInfo,
                                       const WifiTxVector& txVector,
                                       bool inAmpdu)
{
    const WifiMacHeader& header = mpdu->GetHeader();
    if (m_listener != nullptr && header.GetAddr1() == m_self && !header.IsAck() && !header.IsCts())
    {
        m_listener->NotifyRx(mpdu, txVector.IsUlMu(), rxSignalInfo.rssi);
    }
    TwtFrameExchangeManager::ReceiveMpdu(mpdu, rxSignalInfo, txVector, inAmpdu);
}

} // namespace ns3
