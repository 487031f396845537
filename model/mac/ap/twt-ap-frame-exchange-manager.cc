// SPDX-License-Identifier: GPL-2.0-only

#include "twt-ap-frame-exchange-manager.h"

#include "../../compat/twt-compat.h"
#include "../../compat/twt-multi-link.h"
#include "../../compat/twt-power-save-bits.h"
#include "../../compat/twt-stock-power-save.h"
#include "../../frames/twt-management-body.h"
#include "twt-ap-wifi-mac.h"

#include "ns3/ap-wifi-mac.h"
#include "ns3/string.h"
#include "ns3/wifi-default-ack-manager.h"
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
    SetSchedulers(nullptr, nullptr);
    m_indicator.Stop();
    if (const auto manager = std::exchange(m_muAckManager, nullptr))
    {
        manager->Dispose();
    }
    TwtFrameExchangeManager::DoDispose();
}

void
TwtApFrameExchangeManager::Connect(Listener* listener, Downlink* downlink)
{
    NS_ASSERT((listener == nullptr) == (downlink == nullptr));
    m_listener = listener;
    m_downlink = downlink;
}

TwtPeerPowerStates&
TwtApFrameExchangeManager::GetPowerStates()
{
    return m_powerStates;
}

const TwtPeerPowerStates&
TwtApFrameExchangeManager::GetPowerStates() const
{
    return m_powerStates;
}

Ptr<TwtPowerSaveBuffer>
TwtApFrameExchangeManager::GetPowerSaveBuffer() const
{
    return StaticCast<TwtApWifiMac>(m_apMac)->GetPowerSaveBuffer();
}

TwtTrafficIndicator&
TwtApFrameExchangeManager::GetTrafficIndicator()
{
    return m_indicator;
}

void
TwtApFrameExchangeManager::NotifyHeldForDtim(Ptr<const WifiMpdu> mpdu)
{
    if (m_downlink != nullptr)
    {
        m_downlink->NotifyGroupAddressed(mpdu, false);
    }
}

void
TwtApFrameExchangeManager::Manage(Mac48Address station, uint16_t listenInterval)
{
    m_powerStates.Get(station).Manage(m_apMac->GetBeaconInterval() * listenInterval);
}

TwtPeerPowerState*
TwtApFrameExchangeManager::FindPowerState(Mac48Address station) const
{
    station = GetPeerAddress(station);
    return m_powerStates.Find(station) != nullptr ? &m_powerStates.Get(station) : nullptr;
}

bool
TwtApFrameExchangeManager::HasTwt(Mac48Address station) const
{
    return m_powerStates.GetMode(GetPeerAddress(station)) == TwtPowerMode::TWT;
}

bool
TwtApFrameExchangeManager::IsAssociated(Mac48Address station) const
{
    return GetWifiRemoteStationManager()->IsAssociated(station);
}

bool
TwtApFrameExchangeManager::HasBlockAckFrom(Mac48Address station, uint8_t tid) const
{
    return twtcompat::HasBlockAckAsRecipient(m_mac, station, tid);
}

void
TwtApFrameExchangeManager::SetSchedulers(Ptr<MultiUserScheduler> own, Ptr<MultiUserScheduler> stock)
{
    m_ownScheduler = own;
    m_stockScheduler = stock;
}

Ptr<MultiUserScheduler>
TwtApFrameExchangeManager::GetOwnScheduler() const
{
    return m_ownScheduler;
}

bool
TwtApFrameExchangeManager::StartNextFrame(Ptr<QosTxop> edca, Time availableTime, bool initialFrame)
{
    HoldForSleepers(edca);
    const Time restricted =
        m_listener != nullptr ? m_listener->GetNextRestrictedStart() : Time::Max();
    if (m_indicator.Send(edca->GetAccessCategory(), restricted - Simulator::Now()))
    {
        return true;
    }
    if (m_downlink == nullptr)
    {
        return TwtFrameExchangeManager::StartNextFrame(edca, availableTime, initialFrame);
    }
    if (!EndTxopBefore(edca, restricted, availableTime, initialFrame))
    {
        return false;
    }
    m_usesStock = false;
    SetMultiUserScheduler(m_ownScheduler);
    m_receiver.reset();
    const Time now = Simulator::Now();
    while (true)
    {
        const Ptr<const WifiMpdu> request = PeekBlockAckRequest(edca);
        Ptr<WifiMpdu> data = request ? nullptr : m_indicator.Peek(edca);
        Ptr<WifiMpdu> selected;
        if (data && data->GetHeader().IsQosData() && !data->GetHeader().GetAddr1().IsGroup() &&
            (edca->GetAccessCategory() != AC_VO || m_listener->GetNextStep() > now))
        {
            selected = m_downlink->SelectFrame(edca);
            // Frames may have left the queue meanwhile.
            data = selected ? selected : m_indicator.Peek(edca);
            if (data && data->GetHeader().IsQosData() && !HasTwt(data->GetHeader().GetAddr1()))
            {
                return StartForOthers(edca, availableTime, initialFrame);
            }
        }
        else if (!request && !data && m_stockScheduler && edca->GetAccessCategory() != AC_VO)
        {
            return StartForOthers(edca, availableTime, initialFrame); // it may solicit the uplink
        }
        const Ptr<const WifiMpdu> next = request ? request : Ptr<const WifiMpdu>(data);
        // Management frames are answers that their station waits for, or are timed to suit it.
        const TxLimit limit = next && !next->GetHeader().IsMgt() ? m_downlink->Admit(next)
                                                                 : TxLimit{Time::Max(), false};
        const Time left = limit.until - now;
        const bool limited =
            limit.until != Time::Max() && (availableTime == Time::Min() || left < availableTime);
        const Time available = limited ? left : availableTime;
        const bool mayOverrun = initialFrame && (!limited || limit.mayOverrun);
        if (left.IsStrictlyPositive() &&
            (selected ? StartOutOfTurn(selected, available, mayOverrun)
                      : TwtFrameExchangeManager::StartNextFrame(edca, available, mayOverrun)))
        {
            m_receiver =
                next ? std::optional(GetPeerAddress(next->GetHeader().GetAddr1())) : std::nullopt;
            return true;
        }
        if (SendPendingFrame())
        {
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
        m_downlink->Hold(data ? data : TakeBlockAckRequest(edca), left.IsStrictlyPositive());
    }
}

void
TwtApFrameExchangeManager::HoldForSleepers(Ptr<QosTxop> edca)
{
    if (!HasLegacyListener())
    {
        return;
    }
    GetLegacyListener()->CollectFrames();
    while (const auto request = PeekBlockAckRequest(edca))
    {
        if (const TwtPeerPowerState* state = m_powerStates.Find(request->GetHeader().GetAddr1());
            state == nullptr || state->GetMode() != TwtPowerMode::POWER_SAVE ||
            state->GetAwakeUntil() > Simulator::Now())
        {
            break;
        }
        GetPowerSaveBuffer()->Return(TakeBlockAckRequest(edca));
    }
    m_indicator.Peek(edca);
}

bool
TwtApFrameExchangeManager::StartForOthers(Ptr<QosTxop> edca, Time availableTime, bool initialFrame)
{
    const Time until = Min(m_listener->GetNextStep(), m_downlink->GetNextDelivery());
    if (until <= Simulator::Now())
    {
        return false;
    }
    if (const Time left = until - Simulator::Now(); until != Time::Max())
    {
        availableTime = availableTime == Time::Min() ? left : Min(left, availableTime);
    }
    if (m_stockScheduler && edca->GetAccessCategory() != AC_VO)
    {
        const auto& associated = m_apMac->GetStaList(m_linkId);
        if (std::any_of(associated.begin(), associated.end(), [this](const auto& entry) {
                return !HasTwt(entry.second);
            }))
        {
            m_downlink->HoldAll(); // the stock scheduler knows nothing of sleep
            m_usesStock = true;
            SetMultiUserScheduler(m_stockScheduler);
        }
    }
    return TwtFrameExchangeManager::StartNextFrame(edca, availableTime, initialFrame) ||
           SendPendingFrame();
}

bool
TwtApFrameExchangeManager::StartOutOfTurn(Ptr<WifiMpdu> mpdu, Time availableTime, bool initialFrame)
{
    const Mac48Address receiver = mpdu->GetHeader().GetAddr1();
    const uint8_t tid = mpdu->GetHeader().GetQosTid();
    // Only data that has Block Ack can be granted an RU, so even a single frame asks for it.
    const bool triggered = m_powerStates.Get(receiver).GetAgreement()->trigger;
    return NeedSetupBlockAck(receiver, tid) ||
                   (triggered && twtcompat::MayRequestBlockAck(m_mac, receiver, tid))
               ? RequestBlockAck(receiver,
                                 tid,
                                 availableTime,
                                 m_mac->GetQosTxop(tid)->GetBlockAckInactivityTimeout())
               : SendDataFrame(MakeAlias(mpdu), availableTime, initialFrame);
}

bool
TwtApFrameExchangeManager::SendPendingFrame()
{
    const auto send = std::exchange(m_pendingFrame, nullptr);
    if (send)
    {
        send();
    }
    return bool(send);
}

void
TwtApFrameExchangeManager::SetNav(Time end, Mac48Address to, const WifiTxVector& txVector)
{
    NS_ASSERT_MSG(!m_pendingFrame, "An access sends one such frame");
    m_pendingFrame = [this, end, to, txVector] { SendNav(end, to, txVector); };
}

void
TwtApFrameExchangeManager::SendNav(Time end, Mac48Address to, WifiTxVector txVector)
{
    const bool reserves = end > Simulator::Now();
    WifiMacHeader header(reserves ? WIFI_MAC_CTL_CTS : WIFI_MAC_CTL_END);
    header.SetDsNotFrom();
    header.SetDsNotTo();
    header.SetAddr1(reserves ? to : Mac48Address::GetBroadcast());
    header.SetAddr2(m_self);
    const Time length =
        WifiPhy::CalculateTxDuration(header.GetSize() + 4, txVector, m_phy->GetPhyBand());
    header.SetDuration(Max(end - Simulator::Now() - length, Time()));
    ForwardMpduDown(Create<WifiMpdu>(Create<Packet>(), header), txVector);
    Simulator::Schedule(length + TimeStep(1), [this] {
        if (m_listener != nullptr && m_phy->IsStateCcaBusy())
        {
            m_listener->NotifyIntrusion();
        }
        EndExchange(true);
    });
}

bool
TwtApFrameExchangeManager::SendCfEndIfNeeded()
{
    if (m_listener == nullptr || !m_listener->IsReserved())
    {
        return TwtFrameExchangeManager::SendCfEndIfNeeded();
    }
    EndExchange(true); // the frame would reset the NAV that protects a period
    return false;
}

void
TwtApFrameExchangeManager::SetPriorityAccess(std::optional<uint8_t> aifsn)
{
    const auto edca = m_mac->GetQosTxop(AC_VO);
    if (aifsn && edca->GetAccessStatus(m_linkId) != Txop::GRANTED)
    {
        m_voiceAifsn = m_voiceAifsn.value_or(edca->GetAifsn(m_linkId));
        SkipBackoff(AC_VO, *aifsn);
    }
    else if (!aifsn && m_voiceAifsn)
    {
        edca->SetAifsn(*std::exchange(m_voiceAifsn, std::nullopt), m_linkId);
    }
}

void
TwtApFrameExchangeManager::AmendManagementBody(const WifiMacHeader& header,
                                               TwtManagementBody& body) const
{
    if (header.IsBeacon() && (m_listener != nullptr || HasLegacyListener()))
    {
        m_indicator.AmendBeacon(body,
                                m_listener != nullptr ? m_listener->ListAwaited()
                                                      : std::vector<Mac48Address>());
    }
    if (header.IsBeacon() && m_listener != nullptr)
    {
        body.Append(*m_listener->MakeBeaconElements(body));
    }
    if (HasLegacyListener() && (header.IsBeacon() || header.IsProbeResp() || header.IsAssocResp() ||
                                header.IsReassocResp()))
    {
        body.SetUapsd(true);
    }
    // ns-3 announces the AP's own parameters, as they were when the frame was queued.
    if (m_listener != nullptr && m_listener->GetNextRestrictedStart() != Time::Max())
    {
        body.SetVoiceAifsn(m_voiceAifsn.value_or(m_mac->GetQosTxop(AC_VO)->GetAifsn(m_linkId)));
    }
    if (const Time limit = m_listener != nullptr ? m_listener->GetTxopLimit() : Time();
        limit.IsStrictlyPositive())
    {
        body.LimitTxops(limit);
    }
}

bool
TwtApFrameExchangeManager::IsServing(Mac48Address station) const
{
    return m_receiver == station && IsInTxop();
}

std::vector<Ptr<WifiMpdu>>
TwtApFrameExchangeManager::FindData(Mac48Address station) const
{
    std::vector<Ptr<WifiMpdu>> found;
    for (uint8_t tid = 0; tid < 8; ++tid)
    {
        const auto queue = m_mac->GetQosTxop(tid)->GetWifiMacQueue();
        for (auto mpdu = queue->PeekByTidAndAddress(tid, station); mpdu;
             mpdu = queue->PeekByQueueId(WifiMacQueueContainer::GetQueueId(mpdu), mpdu))
        {
            if (!mpdu->IsInFlight())
            {
                found.push_back(mpdu);
            }
        }
    }
    return found;
}

void
TwtApFrameExchangeManager::EndPeriod(Mac48Address to, const WifiTxVector& txVector)
{
    NS_ASSERT_MSG(!m_pendingFrame, "An access sends one such frame");
    m_pendingFrame = [this, to, txVector] { SendQosNull(to, true, txVector); };
}

bool
TwtApFrameExchangeManager::TryAddUser(Ptr<const WifiMpdu> mpdu,
                                      WifiTxParameters& parameters,
                                      int targetRssi,
                                      double power)
{
    // The MAC's own manager stays as the user set it, for a stock scheduler.
    if (!m_muAckManager)
    {
        m_muAckManager =
            CreateObjectWithAttributes<WifiDefaultAckManager>("DlMuAckSequenceType",
                                                              StringValue("DL_MU_AGGREGATE_TF"));
        m_muAckManager->SetWifiMac(m_mac);
        m_muAckManager->SetLinkId(m_linkId);
    }
    m_targetRssis[m_apMac->GetAssociationId(mpdu->GetHeader().GetAddr1(), m_linkId)] = targetRssi;
    m_muPower = power;
    const auto usual = GetAckManager();
    SetAckManager(m_muAckManager);
    const bool added = TryAddMpdu(mpdu, parameters, Time::Min());
    SetAckManager(usual);
    return added;
}

bool
TwtApFrameExchangeManager::RetriesWithoutRequest(Mac48Address receiver) const
{
    // Frames that wait for a BlockAckReq stay in flight, and could not be held during a sleep.
    const TwtPeerPowerState* state = FindPowerState(receiver);
    return HasTwt(receiver) || (state != nullptr && state->IsManaged() && HasLegacyListener());
}

void
TwtApFrameExchangeManager::SetTargetRssi(CtrlTriggerHeader& trigger) const
{
    // The stock method would overwrite the allocator's targets.
    if (m_listener == nullptr || m_usesStock)
    {
        TwtFrameExchangeManager::SetTargetRssi(trigger);
    }
    else if (trigger.IsMuBar())
    {
        trigger.SetApTxPower(static_cast<int8_t>(std::lround(m_muPower)));
        for (CtrlTriggerUserInfoField& user : trigger)
        {
            twtcompat::SetTargetRssi(user, m_targetRssis.at(user.GetAid12()));
        }
        twtcompat::SetCoding(trigger);
    }
}

void
TwtApFrameExchangeManager::AmendHeaders(Ptr<const WifiPsdu> psdu) const
{
    const WifiMacHeader& first = psdu->GetHeader(0);
    if (TwtPeerPowerState* state = FindPowerState(first.GetAddr1());
        state != nullptr && state->IsManaged())
    {
        // A station whose Ack of an Accept was lost follows the new terms before the AP does.
        const bool awaited = state->HasMoreDataAck() && m_listener != nullptr &&
                             m_listener->IsAwaited(GetPeerAddress(first.GetAddr1()));
        const bool acknowledges = first.IsAck() || first.IsBlockAck();
        if (first.HasData() || (acknowledges && (awaited || state->EndsPeriodsEarly())))
        {
            const bool more =
                awaited || (state->GetMode() != TwtPowerMode::ACTIVE && HasMoreData(*psdu));
            state->NotifyMoreData(more);
            for (const auto& mpdu : *psdu)
            {
                twtcompat::SetMoreData(mpdu->GetHeader(), more);
            }
        }
    }
    if (HasLegacyListener())
    {
        GetLegacyListener()->NotifyTx(*psdu);
    }
}

bool
TwtApFrameExchangeManager::HasMoreData(const WifiPsdu& psdu) const
{
    const Mac48Address station = GetPeerAddress(psdu.GetAddr1());
    std::size_t frames = GetPowerSaveBuffer()->Get(station).GetSize();
    for (uint8_t tid = 0; tid < TwtHeldFrames::NOT_DATA; ++tid)
    {
        const auto queue = m_mac->GetQosTxop(tid)->GetWifiMacQueue();
        if (const auto head = queue->IsEmpty() ? nullptr : queue->PeekByTidAndAddress(tid, station))
        {
            frames += queue->GetNPackets(WifiMacQueueContainer::GetQueueId(head));
        }
    }
    return frames > ((*psdu.begin())->IsQueued() ? psdu.GetNMpdus() : 0);
}

void
TwtApFrameExchangeManager::ForwardMpduDown(Ptr<WifiMpdu> mpdu, WifiTxVector& txVector)
{
    if (m_downlink != nullptr && mpdu->GetHeader().HasData() &&
        mpdu->GetHeader().GetAddr1().IsGroup())
    {
        m_downlink->NotifyGroupAddressed(mpdu, true);
        // ns-3 does so only after an Ack, and internal collisions with triggers would add up.
        if (mpdu->GetHeader().IsQosData())
        {
            m_mac->GetQosTxop(mpdu->GetHeader().GetQosTid())->ResetCw(m_linkId);
        }
    }
    if (mpdu->GetHeader().IsBeacon() && twtcompat::HasLegacyPowerSave())
    {
        // As a DTIM starts, a stock AP asks for the channel for its group-addressed frames. It
        // could get it at once, before the PHY has told of the beacon.
        m_channelAccessManager->NotifyTxStartNow(TimeStep(1));
    }
    TwtFrameExchangeManager::ForwardMpduDown(mpdu, txVector);
    if (mpdu->GetHeader().IsBeacon())
    {
        const TwtManagementBody beacon(mpdu->GetHeader(), mpdu->GetPacket());
        m_indicator.NotifyBeacon(beacon);
        if (m_listener != nullptr)
        {
            m_listener->NotifyBeaconSent(beacon);
        }
    }
}

Ptr<const WifiMpdu>
TwtApFrameExchangeManager::ForStock(Ptr<const WifiMpdu> mpdu) const
{
    // It would block the station's queues until a PS-Poll.
    if (!twtcompat::StockApReadsPowerManagement() ||
        !twtcompat::IsPowerManagement(mpdu->GetHeader()))
    {
        return mpdu;
    }
    WifiMacHeader header = mpdu->GetHeader();
    const TwtPeerPowerState* state = FindPowerState(header.GetAddr2());
    twtcompat::SetPowerManagement(header, state == nullptr || !state->IsManaged());
    return twtcompat::ReplaceHeader(*mpdu, header);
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
    if (m_listener != nullptr && header.IsCfEnd())
    {
        m_listener->NotifyCfEnd(header.GetAddr2());
    }
    if (m_listener != nullptr && header.IsBeacon())
    {
        m_listener->ReceiveBeacon(*mpdu, rxSignalInfo.rssi);
    }
    if (m_listener != nullptr && !txVector.IsUlMu() &&
        (header.IsRts() || header.IsData() || header.IsCfEnd()))
    {
        m_listener->NotifyIntrusion();
    }
    // Stock code would take a QoS Null frame that asks for the More Data bit for data. In legacy
    // power save, one starts a U-APSD period.
    if (const TwtPeerPowerState* state =
            header.IsQosData() ? FindPowerState(header.GetAddr2()) : nullptr;
        state != nullptr && !header.HasData() && !txVector.IsUlMu() &&
        header.GetQosAckPolicy() == WifiMacHeader::NORMAL_ACK && header.GetAddr1() == m_self &&
        m_listener != nullptr && state->IsManaged() && state->GetMode() != TwtPowerMode::POWER_SAVE)
    {
        Acknowledge(header, txVector, rxSignalInfo.snr);
        return;
    }
    TwtFrameExchangeManager::ReceiveMpdu(mpdu, rxSignalInfo, txVector, inAmpdu);
}

} // namespace ns3
