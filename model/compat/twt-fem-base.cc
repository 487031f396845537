// SPDX-License-Identifier: GPL-2.0-only

#include "twt-fem-base.h"

#include "ns3/channel-access-manager.h"
#include "ns3/mac-rx-middle.h"
#include "ns3/mac-tx-middle.h"
#include "ns3/recipient-block-ack-agreement.h"
#include "ns3/wifi-ack-manager.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-protection-manager.h"
#include "ns3/wifi-utils.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtFemBase);

namespace
{

/// Only a subclass can reach an EDCA function's backoff.
struct BackoffProbe : Txop
{
    static void DrawIfSpent(Txop& txop, uint8_t link)
    {
        if ((txop.*&BackoffProbe::GetBackoffSlots)(link) == 0)
        {
            (txop.*&BackoffProbe::GenerateBackoff)(link);
        }
    }
};

} // namespace

TypeId
TwtFemBase::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtFemBase").SetParent<HeFrameExchangeManager>().SetGroupName("Twt");
    return tid;
}

void
TwtFemBase::TakeOver(Ptr<FrameExchangeManager> stock, Ptr<WifiMac> mac)
{
    for (TypeId tid = stock->GetInstanceTypeId(); tid.HasParent(); tid = tid.GetParent())
    {
        for (std::size_t i = 0; i < tid.GetAttributeN(); ++i)
        {
            const auto attribute = tid.GetAttribute(i);
            if (const auto value = attribute.checker->Create();
                attribute.accessor->HasGetter() &&
                attribute.accessor->Get(PeekPointer(stock), *value))
            {
                attribute.accessor->Set(this, *value);
            }
        }
    }
    // These have setters but no getters. The callbacks fire the MAC's own trace sources, and
    // association completes through them.
    SetMacTxMiddle((*stock).*&TwtFemBase::m_txMiddle);
    SetMacRxMiddle((*stock).*&TwtFemBase::m_rxMiddle);
    SetAckedMpduCallback((*stock).*&TwtFemBase::m_ackedMpduCallback);
    SetDroppedMpduCallback((*stock).*&TwtFemBase::m_droppedMpduCallback);
    m_txTimer = stock->GetWifiTxTimer();
    SetProtectionManager(stock->GetProtectionManager());
    SetAckManager(stock->GetAckManager());
    SetAddress(stock->GetAddress());
    stock->ResetPhy();
    stock->Dispose();

    SetWifiMac(mac);
    SetLinkId(0);
    SetWifiPhy(mac->GetWifiPhy());
    mac->GetChannelAccessManager()->SetupFrameExchangeManager(this);
}

bool
TwtFemBase::StartTransmission(Ptr<Txop> txop, Width allowedWidth)
{
    // On a wide channel at 2.4 GHz, a beacon that follows a frame closely is allowed a width of 0.
    return HeFrameExchangeManager::StartTransmission(txop, std::max<Width>(allowedWidth, 20));
}

bool
TwtFemBase::RequestBlockAck(uint8_t tid, [[maybe_unused]] Time availableTime)
{
    const uint16_t sequence = m_txMiddle->GetNextSeqNumberByTidAndAddress(tid, m_bssid);
#if TWT_NS3_SINCE(39)
    return SendAddBaRequest(m_bssid, tid, sequence, 0, true, availableTime);
#else
    SendAddBaRequest(m_bssid, tid, sequence, 0, true);
    return true;
#endif
}

void
TwtFemBase::ConfirmBlockAck([[maybe_unused]] Mac48Address station,
                            [[maybe_unused]] std::optional<uint8_t> tid)
{
#if !TWT_NS3_SINCE(38)
    // An agreement stays pending for good if the Acks of its ADDBA Response are all lost.
    for (uint8_t each = tid.value_or(0); each <= tid.value_or(7); ++each)
    {
        if (auto pending = m_pendingAgreements.extract({station, each}))
        {
            m_agreements.erase(pending.key());
            m_agreements.insert(std::move(pending));
            DequeueMpdu(m_pendingAddBaResp.at({station, each}));
            m_pendingAddBaResp.erase({station, each});
        }
    }
#endif
}

void
TwtFemBase::FollowBlockAck([[maybe_unused]] Ptr<const WifiMpdu> mpdu,
                           [[maybe_unused]] bool aggregated)
{
#if !TWT_NS3_SINCE(38)
    const WifiMacHeader& header = mpdu->GetHeader();
    if (m_pendingAgreements.empty() || header.GetAddr1() != m_self)
    {
        return;
    }
    if (CtrlBAckRequestHeader request;
        header.IsBlockAckReq() && mpdu->GetPacket()->PeekHeader(request) > 0)
    {
        ConfirmBlockAck(header.GetAddr2(), request.GetTidInfo());
    }
    else if (header.IsQosData() && aggregated)
    {
        ConfirmBlockAck(header.GetAddr2(), header.GetQosTid());
    }
    else if (header.IsQosData() && header.HasData())
    {
        // It bypasses the buffer, which would wait for it once the agreement stands.
        if (const auto pending = m_pendingAgreements.find({header.GetAddr2(), header.GetQosTid()});
            pending != m_pendingAgreements.end())
        {
            pending->second.NotifyReceivedBar((header.GetSequenceNumber() + 1) % SEQNO_SPACE_SIZE);
        }
    }
#endif
}

void
TwtFemBase::SkipFlushedFrames([[maybe_unused]] uint8_t tid)
{
#if !TWT_NS3_SINCE(38)
    // The queues are emptied behind the agreement's back, and its window would never move again.
    WifiMacHeader last(WIFI_MAC_QOSDATA);
    last.SetAddr1(m_bssid);
    last.SetAddr2(m_self);
    last.SetQosTid(tid);
    last.SetRetry();
    last.SetSequenceNumber(
        (m_txMiddle->GetNextSeqNumberByTidAndAddress(tid, m_bssid) + SEQNO_SPACE_SIZE - 1) %
        SEQNO_SPACE_SIZE);
    GetBaManager(tid)->NotifyDiscardedMpdu(Create<WifiMpdu>(Create<Packet>(), last));
#endif
}

void
TwtFemBase::BackOff(Ptr<QosTxop> edca)
{
    // This brings the counter up to date, which is private.
    m_channelAccessManager->DisableEdcaFor(edca, Time());
    BackoffProbe::DrawIfSpent(*edca, m_linkId);
}

Ptr<const WifiMpdu>
TwtFemBase::PeekBlockAckRequest(Ptr<QosTxop> edca)
{
#if TWT_NS3_SINCE(38)
    return GetBar(edca->GetAccessCategory());
#else
    return edca->GetBaManager()->GetBar(false);
#endif
}

Ptr<WifiMpdu>
TwtFemBase::TakeBlockAckRequest(Ptr<QosTxop> edca)
{
#if TWT_NS3_SINCE(38)
    const Ptr<WifiMpdu> request = GetBar(edca->GetAccessCategory());
    edca->GetWifiMacQueue()->DequeueIfQueued({request});
    return request;
#else
    return ConstCast<WifiMpdu>(edca->GetBaManager()->GetBar(true));
#endif
}

void
TwtFemBase::PutBack(Ptr<WifiMpdu> mpdu)
{
    if (mpdu->GetHeader().IsQosData())
    {
        m_mac->GetQosTxop(mpdu->GetHeader().GetQosTid())->Queue(mpdu);
        return;
    }
    CtrlBAckRequestHeader request;
    mpdu->GetPacket()->PeekHeader(request);
    const auto edca = m_mac->GetQosTxop(request.GetTidInfo());
#if TWT_NS3_SINCE(38)
    edca->Queue(mpdu);
#else
    edca->GetBaManager()->ScheduleBar(mpdu);
    if (edca->GetAccessStatus(m_linkId) == Txop::NOT_REQUESTED)
    {
        m_channelAccessManager->RequestAccess(edca);
    }
#endif
}

#if TWT_NS3_SINCE(39)
void
TwtFemBase::FinalizeMacHeader(Ptr<const WifiPsdu> psdu)
{
    HeFrameExchangeManager::FinalizeMacHeader(psdu);
    ReportQueue(psdu);
}
#else
void
TwtFemBase::NotifyTxToEdca(Ptr<const WifiPsdu> psdu) const
{
    HeFrameExchangeManager::NotifyTxToEdca(psdu);
    ReportQueue(psdu);
}
#endif

void
TwtFemBase::ReportQueue(Ptr<const WifiPsdu> psdu) const
{
    for (const auto& mpdu : *psdu)
    {
        if (WifiMacHeader& header = mpdu->GetHeader();
            encodeQueueSize != nullptr && header.IsQosData())
        {
            const auto queue = m_mac->GetQosTxop(header.GetQosTid())->GetWifiMacQueue();
            header.SetQosEosp();
            header.SetQosQueueSize(
                encodeQueueSize(queue->GetNBytes(WifiMacQueueContainer::GetQueueId(mpdu))));
        }
    }
}

#if TWT_NS3_SINCE(44)
void
TwtFemBase::MissedBlockAck(Ptr<WifiPsdu> psdu, const WifiTxVector& txVector)
{
    if (!Requeue(psdu, txVector))
    {
        HeFrameExchangeManager::MissedBlockAck(psdu, txVector);
    }
}
#else
void
TwtFemBase::MissedBlockAck(Ptr<WifiPsdu> psdu, const WifiTxVector& txVector, bool& resetCw)
{
    resetCw = false;
    if (!Requeue(psdu, txVector))
    {
        HeFrameExchangeManager::MissedBlockAck(psdu, txVector, resetCw);
    }
}
#endif

bool
TwtFemBase::Requeue(Ptr<WifiPsdu> psdu, const WifiTxVector& txVector)
{
    // The stock answer is a BlockAckReq, which takes a whole TB PPDU, and a retry count that
    // ns-3.37 never resets after a TB PPDU. Here only the deadline ends the retries.
    const WifiMacHeader& header = psdu->GetHeader(0);
    if (!header.IsQosData() || !(txVector.IsUlMu() || RetriesWithoutRequest(header.GetAddr1())))
    {
        return false;
    }
    const auto manager = GetBaManager(header.GetQosTid());
#if TWT_NS3_SINCE(38)
    manager->NotifyMissedBlockAck(m_linkId, header.GetAddr1(), header.GetQosTid());
#else
    manager->NotifyMissedBlockAck(header.GetAddr1(), header.GetQosTid());
#endif
    return true;
}

} // namespace ns3
