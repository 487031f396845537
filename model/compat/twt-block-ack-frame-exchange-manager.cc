// SPDX-License-Identifier: GPL-2.0-only

#include "twt-block-ack-frame-exchange-manager.h"

#include "twt-compat.h"
#include "twt-multi-link.h"

#include "ns3/channel-access-manager.h"
#include "ns3/mac-tx-middle.h"
#include "ns3/recipient-block-ack-agreement.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-utils.h"

#include <array>

namespace ns3
{

Mac48Address
TwtBlockAckFrameExchangeManager::GetPeerAddress(Mac48Address address) const
{
    return twtcompat::GetPeerAddress(m_mac, address);
}

Mac48Address
TwtBlockAckFrameExchangeManager::GetLinkAddress(Mac48Address peer) const
{
#if TWT_NS3_SINCE(48)
    return GetWifiRemoteStationManager()
        ->GetAffiliatedStaAddress(GetPeerAddress(peer))
        .value_or(peer);
#else
    return peer;
#endif
}

bool
TwtBlockAckFrameExchangeManager::IsMultiLinkPeer([[maybe_unused]] Mac48Address address) const
{
#if TWT_NS3_SINCE(48)
    return m_mac->GetMldAddress(address).has_value();
#else
    return false;
#endif
}

Ptr<WifiMpdu>
TwtBlockAckFrameExchangeManager::MakeAlias(Ptr<WifiMpdu> mpdu) const
{
#if TWT_NS3_SINCE(48)
    return CreateAliasIfNeeded(mpdu);
#else
    return mpdu;
#endif
}

bool
TwtBlockAckFrameExchangeManager::StartFrameExchange(Ptr<QosTxop> edca,
                                                    Time availableTime,
                                                    bool initialFrame)
{
#if TWT_NS3_SINCE(48)
    // A multi-link station that has lost its AP would queue a BlockAckReq for it, and assert.
    if (m_staMac && m_staMac->GetNLinks() > 1 && !m_staMac->IsAssociated())
    {
        const auto next = edca->PeekNextMpdu(m_linkId);
        return next && next->GetHeader().IsMgt() &&
               QosFrameExchangeManager::StartFrameExchange(edca, availableTime, initialFrame);
    }
#endif
    // From ns-3.39 on, an ADDBA Request that does not fit leaves its agreement pending for good.
    if (const auto next = availableTime != Time::Min() ? edca->PeekNextMpdu(m_linkId) : nullptr;
        next && next->GetHeader().IsQosData() && !next->GetHeader().GetAddr1().IsGroup() &&
        NeedSetupBlockAck(next->GetHeader().GetAddr1(), next->GetHeader().GetQosTid()))
    {
        return availableTime >= twtcompat::GetUncheckedTxTime() &&
               TwtStockFrameExchangeManager::StartFrameExchange(edca, Time::Min(), initialFrame);
    }
    return TwtStockFrameExchangeManager::StartFrameExchange(edca, availableTime, initialFrame);
}

bool
TwtBlockAckFrameExchangeManager::RequestBlockAck(Mac48Address recipient,
                                                 uint8_t tid,
                                                 Time availableTime,
                                                 uint16_t timeout)
{
    if (availableTime != Time::Min() && availableTime < twtcompat::GetUncheckedTxTime())
    {
        return false;
    }
    recipient = GetPeerAddress(recipient);
    const uint16_t sequence = m_txMiddle->GetNextSeqNumberByTidAndAddress(tid, recipient);
#if TWT_NS3_SINCE(39)
    return SendAddBaRequest(recipient, tid, sequence, timeout, true, Time::Min());
#else
    SendAddBaRequest(recipient, tid, sequence, timeout, true);
    return true;
#endif
}

void
TwtBlockAckFrameExchangeManager::ConfirmBlockAck([[maybe_unused]] Mac48Address station,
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
TwtBlockAckFrameExchangeManager::FollowBlockAck([[maybe_unused]] Ptr<const WifiMpdu> mpdu,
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
TwtBlockAckFrameExchangeManager::RealignLateBlockAck([[maybe_unused]] Mac48Address recipient,
                                                     [[maybe_unused]] uint8_t tid)
{
#if !TWT_NS3_SINCE(38)
    // Data that went before the ADDBA Response bypassed a stock recipient's buffer, which would
    // then hold back a whole window of frames.
    if (GetBaManager(tid)->ExistsAgreementInState(recipient,
                                                  tid,
                                                  OriginatorBlockAckAgreement::NO_REPLY))
    {
        Simulator::ScheduleNow([this, recipient, tid] {
            if (twtcompat::HasBlockAckAsOriginator(m_mac, recipient, tid))
            {
                Enqueue(ConstCast<WifiMpdu>(
                    m_mac->GetQosTxop(tid)->PrepareBlockAckRequest(recipient, tid)));
            }
        });
    }
#endif
}

void
TwtBlockAckFrameExchangeManager::SkipFlushedFrames([[maybe_unused]] uint8_t tid)
{
#if !TWT_NS3_SINCE(41)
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

Ptr<const WifiMpdu>
TwtBlockAckFrameExchangeManager::PeekBlockAckRequest(Ptr<QosTxop> edca)
{
#if TWT_NS3_SINCE(38)
    return GetBar(edca->GetAccessCategory());
#else
    return edca->GetBaManager()->GetBar(false);
#endif
}

Ptr<WifiMpdu>
TwtBlockAckFrameExchangeManager::TakeBlockAckRequest(Ptr<QosTxop> edca)
{
#if TWT_NS3_SINCE(38)
    const Ptr<WifiMpdu> request = GetBar(edca->GetAccessCategory());
    edca->GetWifiMacQueue()->DequeueIfQueued({request});
    if (const Mac48Address peer = GetPeerAddress(request->GetHeader().GetAddr1());
        peer != request->GetHeader().GetAddr1())
    {
        request->GetHeader().SetAddr1(peer); // so that any link can send it
        request->GetHeader().SetAddr2(m_mac->GetAddress());
    }
    return request;
#else
    return ConstCast<WifiMpdu>(edca->GetBaManager()->GetBar(true));
#endif
}

void
TwtBlockAckFrameExchangeManager::Enqueue(Ptr<WifiMpdu> mpdu)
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
    // Access may be granted at once, even while another access category is starting a frame.
    Simulator::ScheduleNow([this, edca] {
        if (edca->GetAccessStatus(m_linkId) == Txop::NOT_REQUESTED)
        {
            m_channelAccessManager->RequestAccess(edca);
        }
    });
#endif
}

bool
TwtBlockAckFrameExchangeManager::RepeatsAddBaResponse(Ptr<const WifiMpdu> mpdu) const
{
    // On all releases stock code would restart the window after the frames that are held for a
    // sleeper, and the recipient would wait for them.
    std::array<uint8_t, 6> body{}; // Category, Action, Dialog Token, Status Code, the TID's byte
    return mpdu->GetHeader().IsAction() &&
           mpdu->GetPacket()->CopyData(body.data(), body.size()) == body.size() && body[0] == 3 &&
           body[1] == 1 &&
           twtcompat::HasBlockAckAsOriginator(m_mac,
                                              mpdu->GetHeader().GetAddr2(),
                                              (body[5] >> 2) & 7);
}

#if TWT_NS3_SINCE(48)
void
TwtBlockAckFrameExchangeManager::EndReceiveAmpdu(Ptr<const WifiPsdu> psdu,
                                                 const RxSignalInfo& rxSignalInfo,
                                                 const WifiTxVector& txVector,
                                                 const std::vector<bool>& perMpduStatus)
{
    // A multi-link station would take "all acknowledged" to hold for the MPDUs that it is still
    // sending on its other links too. One failure more gets it a bitmap instead.
    std::vector<bool> status = perMpduStatus;
    if (txVector.IsUlMu() && IsMultiLinkPeer(psdu->GetAddr2()))
    {
        status.push_back(false);
    }
    TwtStockFrameExchangeManager::EndReceiveAmpdu(psdu, rxSignalInfo, txVector, status);
}
#endif

#if TWT_NS3_SINCE(44)
void
TwtBlockAckFrameExchangeManager::MissedBlockAck(Ptr<WifiPsdu> psdu, const WifiTxVector& txVector)
{
    if (!Retransmit(psdu, txVector))
    {
        TwtStockFrameExchangeManager::MissedBlockAck(psdu, txVector);
    }
}
#else
void
TwtBlockAckFrameExchangeManager::MissedBlockAck(Ptr<WifiPsdu> psdu,
                                                const WifiTxVector& txVector,
                                                bool& resetCw)
{
    resetCw = false;
    if (!Retransmit(psdu, txVector))
    {
        TwtStockFrameExchangeManager::MissedBlockAck(psdu, txVector, resetCw);
    }
}
#endif

bool
TwtBlockAckFrameExchangeManager::Retransmit(Ptr<WifiPsdu> psdu, const WifiTxVector& txVector)
{
    // The stock answer is a BlockAckReq, which takes a whole TB PPDU, and a retry count that
    // ns-3.37 never resets after a TB PPDU. Here only the deadline ends the retries.
    const WifiMacHeader& header = psdu->GetHeader(0);
    // After an MU PPDU, ns-3.48's own answer aborts.
    const bool multiUser = txVector.IsUlMu() || (txVector.IsDlMu() && IsTwtInstalled());
    if (!header.IsQosData() || !(multiUser || RetriesWithoutRequest(header.GetAddr1())))
    {
        return false;
    }
    const auto manager = GetBaManager(header.GetQosTid());
#if TWT_NS3_SINCE(38)
    manager->NotifyMissedBlockAck(m_linkId, GetPeerAddress(header.GetAddr1()), header.GetQosTid());
#else
    manager->NotifyMissedBlockAck(header.GetAddr1(), header.GetQosTid());
#endif
    return true;
}

} // namespace ns3
