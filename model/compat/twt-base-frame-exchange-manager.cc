// SPDX-License-Identifier: GPL-2.0-only

#include "twt-base-frame-exchange-manager.h"

#include "ns3/channel-access-manager.h"
#include "ns3/mac-rx-middle.h"
#include "ns3/mac-tx-middle.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/wifi-ack-manager.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-protection-manager.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtBaseFrameExchangeManager);

namespace
{

/// Only a subclass can reach an EDCA function's backoff.
struct BackoffAccessor : Txop
{
    static void DrawIfSpent(Txop& txop, uint8_t link)
    {
        if ((txop.*&BackoffAccessor::GetBackoffSlots)(link) == 0)
        {
            (txop.*&BackoffAccessor::GenerateBackoff)(link);
        }
    }
};

} // namespace

TypeId
TwtBaseFrameExchangeManager::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtBaseFrameExchangeManager")
                            .SetParent<TwtStockFrameExchangeManager>()
                            .SetGroupName("Twt");
    return tid;
}

void
TwtBaseFrameExchangeManager::TakeOver(Ptr<FrameExchangeManager> stock,
                                      Ptr<WifiMac> mac,
                                      uint8_t linkId)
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
    SetMacTxMiddle((*stock).*&TwtBaseFrameExchangeManager::m_txMiddle);
    SetMacRxMiddle((*stock).*&TwtBaseFrameExchangeManager::m_rxMiddle);
    SetAckedMpduCallback((*stock).*&TwtBaseFrameExchangeManager::m_ackedMpduCallback);
    SetDroppedMpduCallback((*stock).*&TwtBaseFrameExchangeManager::m_droppedMpduCallback);
    m_txTimer = stock->GetWifiTxTimer();
    SetProtectionManager(stock->GetProtectionManager());
    SetAckManager(stock->GetAckManager());
    SetAddress(stock->GetAddress());
    stock->ResetPhy();
    stock->Dispose();

    SetWifiMac(mac);
    SetLinkId(linkId);
    SetWifiPhy(mac->GetWifiPhy(linkId));
    mac->GetChannelAccessManager(linkId)->SetupFrameExchangeManager(this);
}

bool
TwtBaseFrameExchangeManager::StartTransmission(Ptr<Txop> txop, Width allowedWidth)
{
    // See twtcompat::StockApAborts().
    return !m_choosingFrame &&
           TwtStockFrameExchangeManager::StartTransmission(txop, std::max<Width>(allowedWidth, 20));
}

bool
TwtBaseFrameExchangeManager::StartFrameExchange(Ptr<QosTxop> edca,
                                                Time availableTime,
                                                bool initialFrame)
{
    m_choosingFrame = true;
    const bool started = StartNextFrame(edca, availableTime, initialFrame);
    m_choosingFrame = false;
    return started;
}

bool
TwtBaseFrameExchangeManager::StartNextFrame(Ptr<QosTxop> edca,
                                            Time availableTime,
                                            bool initialFrame)
{
    return TwtBlockAckFrameExchangeManager::StartFrameExchange(edca, availableTime, initialFrame);
}

void
TwtBaseFrameExchangeManager::RequestAccess(AcIndex ac, bool contested)
{
    const auto edca = m_mac->GetQosTxop(ac);
    if (edca->GetAccessStatus(m_linkId) != Txop::NOT_REQUESTED)
    {
        return;
    }
    // All releases check this (802.11-2020, 10.23.2.2) only when a frame enters an empty queue.
    if (contested || m_channelAccessManager->IsBusy())
    {
        m_channelAccessManager->DisableEdcaFor(edca,
                                               Time()); // updates the counter, which is private
        BackoffAccessor::DrawIfSpent(*edca, m_linkId);
    }
    m_channelAccessManager->RequestAccess(edca);
}

void
TwtBaseFrameExchangeManager::SkipBackoff(AcIndex ac, uint8_t aifsn)
{
    const auto edca = m_mac->GetQosTxop(ac);
    edca->SetAifsn(aifsn, m_linkId);
    edca->StartBackoffNow(0, m_linkId);
    ResumeEdca(ac); // sets the timer anew
}

bool
TwtBaseFrameExchangeManager::IsInTxop() const
{
    // In ns-3.37 the pointer stays set after a TXOP that ends with a CF-End.
    return m_edca && m_edca->GetAccessStatus(m_linkId) == Txop::GRANTED;
}

bool
TwtBaseFrameExchangeManager::MayRequestAccess() const
{
    return !m_phy->IsStateSleep(); // ns-3.37 would grant it asleep
}

void
TwtBaseFrameExchangeManager::ResumeWithBackoff()
{
    m_channelAccessManager->NotifyNavStartNow(TimeStep(1));
    m_phy->ResumeFromSleep();
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        if (const auto edca = m_mac->GetQosTxop(ac);
            edca->GetAccessStatus(m_linkId) == Txop::REQUESTED)
        {
            BackoffAccessor::DrawIfSpent(*edca, m_linkId);
        }
    }
}

void
TwtBaseFrameExchangeManager::ResumeEdca(AcIndex ac)
{
    // A backoff that ended at this very instant would get no timer, and wait for good.
    m_channelAccessManager->DisableEdcaFor(m_mac->GetQosTxop(ac), TimeStep(1));
}

void
TwtBaseFrameExchangeManager::NotifyInternalCollision(Ptr<Txop> txop)
{
    // An AP's held frames of all categories come back at one instant. That is no try of theirs,
    // and ns-3.37 would add it to a count that earlier frames of the category have run up.
    if (const auto next = m_apMac && txop->IsQosTxop()
                              ? StaticCast<QosTxop>(txop)->PeekNextMpdu(m_linkId)
                              : nullptr;
        next && next->GetHeader().IsQosData() &&
        RetriesWithoutRequest(next->GetHeader().GetAddr1()))
    {
        txop->UpdateFailedCw(m_linkId);
        txop->Txop::NotifyChannelReleased(m_linkId);
    }
    else
    {
        TwtStockFrameExchangeManager::NotifyInternalCollision(txop);
    }
}

void
TwtBaseFrameExchangeManager::NotifyPacketDiscarded(Ptr<const WifiMpdu> mpdu)
{
    // If only the Acks were lost, the station goes on as associated, and nothing in ns-3 would
    // tell it otherwise. If the response was lost, it asks again. So the response counts as sent.
    if (IsTwtInstalled() && (mpdu->GetHeader().IsAssocResp() || mpdu->GetHeader().IsReassocResp()))
    {
        m_ackedMpduCallback(mpdu);
    }
    else
    {
        TwtStockFrameExchangeManager::NotifyPacketDiscarded(mpdu);
    }
}

void
TwtBaseFrameExchangeManager::ReceiveMpdu(Ptr<const WifiMpdu> mpdu,
                                         RxSignalInfo rxSignalInfo,
                                         const WifiTxVector& txVector,
                                         bool inAmpdu)
{
    const WifiMacHeader& header = mpdu->GetHeader();
    if (header.IsTrigger() && m_staMac && !m_staMac->IsAssociated())
    {
        return; // the AP is not told when a station gives it up, and stock code asserts on this
    }
    // Stock code treats a QoS Null frame as data unless it alone answers a trigger. A retry with
    // its sequence number would then be dropped as a duplicate, and ns-3.37 would hand its body up.
    if (header.IsQosData() && !header.HasData() &&
        header.GetQosAckPolicy() == WifiMacHeader::NO_ACK &&
        (!txVector.IsUlMu() || inAmpdu || !m_txTimer.IsRunning()))
    {
        return;
    }

#if TWT_NS3_SINCE(48)
    // ns-3.48 answers a PS-Poll whatever else is under way, and then ends the TXOP of the EDCA
    // function that last failed, which cancels that function's pending request for the channel.
    if (header.IsPsPoll() && m_apMac)
    {
        if (m_txTimer.IsRunning() || IsInTxop())
        {
            return;
        }
        m_edca = nullptr;
        m_dcf = nullptr;
    }
#endif
    if (RepeatsAddBaResponse(mpdu))
    {
        Acknowledge(header, txVector, rxSignalInfo.snr);
        return;
    }
    FollowBlockAck(mpdu, inAmpdu || txVector.IsUlMu());
    TwtStockFrameExchangeManager::ReceiveMpdu(mpdu, rxSignalInfo, txVector, inAmpdu);
}

void
TwtBaseFrameExchangeManager::Acknowledge(const WifiMacHeader& header,
                                         const WifiTxVector& txVector,
                                         double snr)
{
    if (header.GetAddr1() == m_self)
    {
        Simulator::Schedule(m_phy->GetSifs(), [this, header, txVector, snr] {
            SendNormalAck(header, txVector, snr);
        });
    }
}

#if TWT_NS3_SINCE(39)
void
TwtBaseFrameExchangeManager::FinalizeMacHeader(Ptr<const WifiPsdu> psdu)
{
    // For an AP it only sets More Data, from a frame's place in the queue. Some of ours have none.
    if (m_mac->GetTypeOfStation() != AP || !psdu->GetHeader(0).IsQosData() ||
        (*std::prev(psdu->end()))->IsQueued())
    {
        TwtStockFrameExchangeManager::FinalizeMacHeader(psdu);
    }
    AmendHeaders(psdu);
}
#else
void
TwtBaseFrameExchangeManager::NotifyTxToEdca(Ptr<const WifiPsdu> psdu) const
{
    TwtStockFrameExchangeManager::NotifyTxToEdca(psdu);
    AmendHeaders(psdu);
}
#endif

} // namespace ns3
