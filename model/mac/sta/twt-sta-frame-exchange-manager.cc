// SPDX-License-Identifier: GPL-2.0-only

#include "twt-sta-frame-exchange-manager.h"

#include "../../compat/twt-compat.h"
#include "../../compat/twt-multi-link.h"
#include "../../compat/twt-power-save-bits.h"
#include "../../frames/twt-management-body.h"

#include "ns3/channel-access-manager.h"
#include "ns3/he-phy.h"
#include "ns3/log.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/twt-queue-size.h"
#include "ns3/wifi-mac-queue.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtStaFrameExchangeManager");

NS_OBJECT_ENSURE_REGISTERED(TwtStaFrameExchangeManager);

TypeId
TwtStaFrameExchangeManager::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtStaFrameExchangeManager")
                            .SetParent<TwtFrameExchangeManager>()
                            .SetGroupName("Twt");
    return tid;
}

void
TwtStaFrameExchangeManager::DoDispose()
{
    m_listener = nullptr;
    m_moreDataAck.reset();
    TwtFrameExchangeManager::DoDispose();
}

void
TwtStaFrameExchangeManager::Connect(TwtStaListener* listener, uint16_t listenInterval)
{
    if (listener != m_listener)
    {
        m_moreDataAck.reset();
    }
    m_listener = listener;
    m_listenInterval = listenInterval;
    m_restricted.restrictedTwt = true;
}

void
TwtStaFrameExchangeManager::SupportRestrictedTwt()
{
    m_restricted.restrictedTwt = true;
    twtcompat::RetryRefusedAccess(m_mac);
}

void
TwtStaFrameExchangeManager::SupportQuiet()
{
    m_restricted.quiet = true;
    twtcompat::RetryRefusedAccess(m_mac);
}

void
TwtStaFrameExchangeManager::AskForPowerSave(uint16_t listenInterval, bool uapsd)
{
    m_listenInterval = listenInterval;
    m_uapsd = uapsd;
}

void
TwtStaFrameExchangeManager::SetPowerManagement(bool set)
{
    m_powerManagement = set;
}

bool
TwtStaFrameExchangeManager::IsIndicated(const TwtManagementBody& beacon) const
{
    const auto tim = beacon.FindTim();
    return tim && m_staMac->IsAssociated() && tim->aids.count(m_staMac->GetAssociationId()) > 0;
}

void
TwtStaFrameExchangeManager::IgnoreGroupAddressed(bool ignore)
{
    m_ignoresGroupAddressed = ignore;
}

void
TwtStaFrameExchangeManager::AmendManagementBody(const WifiMacHeader& header,
                                                TwtManagementBody& body) const
{
    if (!header.IsAssocReq() && !header.IsReassocReq())
    {
        return;
    }
    if (m_listener != nullptr || HasLegacyListener())
    {
        body.SetListenInterval(m_listenInterval);
    }
    if (m_uapsd)
    {
        body.SetUapsd(false);
    }
    if (m_listener == nullptr && m_restricted.restrictedTwt)
    {
        body.SetRestrictedTwtSupport(false);
    }
    if (m_restricted.quiet)
    {
        body.SetSpectrumManagement();
    }
}

void
TwtStaFrameExchangeManager::AmendHeaders(Ptr<const WifiPsdu> psdu) const
{
    if (HasLegacyListener())
    {
        GetLegacyListener()->NotifyTx(*psdu);
    }
    if (m_moreDataAck)
    {
        m_moreDataAck->NotifyTx(psdu->GetHeader(0));
    }
    for (const auto& mpdu : *psdu)
    {
        WifiMacHeader& header = mpdu->GetHeader();
        // A TWT station's only Null frames are those with which stock code wakes a new link.
        if (HasLegacyListener()
                ? header.IsData() || header.IsAction()
                : m_listener != nullptr && (header.IsQosData() || header.IsAction()))
        {
            twtcompat::SetPowerManagement(header, m_powerManagement);
        }
        if (m_listener != nullptr && header.IsQosData())
        {
            const auto queue = m_mac->GetQosTxop(header.GetQosTid())->GetWifiMacQueue();
            header.SetQosEosp();
            header.SetQosQueueSize(
                TwtQueueSize::From(queue->GetNBytes(WifiMacQueueContainer::GetQueueId(
                                       Ptr(&twtcompat::GetOriginal(*mpdu)))))
                    .field);
        }
    }
}

bool
TwtStaFrameExchangeManager::HoldsData() const
{
    return Simulator::Now() >= m_dataUntil;
}

void
TwtStaFrameExchangeManager::AllowDataUntil(Time end)
{
    m_dataUntil = end;
    m_hasSent = false;
    m_announce = false;
    ResumeData();
}

void
TwtStaFrameExchangeManager::ResumeData()
{
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        if (const auto edca = m_mac->GetQosTxop(ac); !HoldsData() && MayRequestAccess())
        {
            ResumeEdca(ac);
            if (edca->HasFramesToTransmit(m_linkId) ||
                (ac == AC_BE && (m_announce || (m_moreDataAck && m_moreDataAck->IsAsking()))))
            {
                RequestAccess(ac, true);
            }
        }
    }
}

void
TwtStaFrameExchangeManager::ResumeFromSleep()
{
    // A station that wakes for a packet, and sent it at once, could hit another's acknowledgment.
    m_listener == nullptr || m_moreDataAck ? ResumeWithBackoff() : m_phy->ResumeFromSleep();
    if (m_listener != nullptr)
    {
        m_listener->NotifyAwake();
        ResumeData();
    }
}

void
TwtStaFrameExchangeManager::Announce()
{
    m_announce = true;
    if (MayRequestAccess())
    {
        RequestAccess(AC_BE, true);
    }
}

void
TwtStaFrameExchangeManager::EnableMoreDataAck(bool enable)
{
    if (enable && !m_moreDataAck)
    {
        m_moreDataAck = std::make_unique<TwtMoreDataAck>(this, *m_listener);
    }
    if (m_moreDataAck)
    {
        m_moreDataAck->Enable(enable);
    }
}

void
TwtStaFrameExchangeManager::AskForMoreData(bool ask)
{
    m_moreDataAck->SetAsking(ask);
    if (m_moreDataAck->IsAsking() && MayRequestAccess() && !IsInTxop())
    {
        RequestAccess(AC_BE, true);
    }
}

void
TwtStaFrameExchangeManager::DeferBeyond(Time end)
{
    const uint32_t slots = m_mac->GetQosTxop(AC_BE)->GetMinCw(m_linkId) + 1;
    m_channelAccessManager->NotifyNavStartNow(end - Simulator::Now() + m_phy->GetSlot() * slots);
}

void
TwtStaFrameExchangeManager::RequireBlockAck(uint8_t tid)
{
    m_tids.insert(tid);
}

bool
TwtStaFrameExchangeManager::HasBlockAck() const
{
    return std::all_of(m_tids.begin(), m_tids.end(), [this](uint8_t tid) {
        return twtcompat::HasBlockAckAsOriginator(m_mac, m_bssid, tid);
    });
}

std::optional<uint8_t>
TwtStaFrameExchangeManager::FindTidWithoutBlockAck(AcIndex ac) const
{
    for (uint8_t tid : m_tids)
    {
        if (QosUtilsMapTidToAc(tid) == ac && m_staMac->IsAssociated() &&
            twtcompat::MayRequestBlockAck(m_mac, m_bssid, tid))
        {
            return tid;
        }
    }
    return std::nullopt;
}

bool
TwtStaFrameExchangeManager::NeedsChannel(AcIndex ac) const
{
    return m_listener->HasManagementFrame(ac) || FindTidWithoutBlockAck(ac);
}

void
TwtStaFrameExchangeManager::SendManagement()
{
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        if (NeedsChannel(ac) && MayRequestAccess())
        {
            ResumeEdca(ac);
            RequestAccess(ac);
        }
    }
}

void
TwtStaFrameExchangeManager::NotifyApLost()
{
    twtcompat::RecoverFromApLoss(m_phy);
    for (uint8_t tid : m_tids)
    {
        SkipFlushedFrames(tid);
    }
}

bool
TwtStaFrameExchangeManager::IsInExchange() const
{
    return m_txTimer.IsRunning() || Simulator::Now() <= m_responseDue || IsInTxop();
}

bool
TwtStaFrameExchangeManager::StartNextFrame(Ptr<QosTxop> edca, Time availableTime, bool initialFrame)
{
    if (!m_staMac->IsAssociated())
    {
        m_restricted.Clear();
    }
    const Time now = Simulator::Now();
    const Time end = m_restricted.GetTxopEnd(now);
    if (EndTxopBefore(edca, end, availableTime, initialFrame) &&
        StartInTime(edca, availableTime, initialFrame))
    {
        return true;
    }
    // A station that could not finish in time backs off anew.
    if (const Time quiet = m_restricted.GetQuietEnd(now) - now; quiet.IsStrictlyPositive())
    {
        NS_LOG_DEBUG(m_self << " keeps a quiet interval, for " << TwtFormat(quiet));
        Simulator::ScheduleNow(
            [this, edca, quiet] { m_channelAccessManager->DisableEdcaFor(edca, quiet); });
    }
    else if (m_listener != nullptr && end != Time::Max())
    {
        Simulator::ScheduleNow(&TwtStaFrameExchangeManager::ResumeData, this);
    }
    return false;
}

bool
TwtStaFrameExchangeManager::StartInTime(Ptr<QosTxop> edca, Time availableTime, bool initialFrame)
{
    const AcIndex ac = edca->GetAccessCategory();
    if (m_listener == nullptr || m_listener->HasManagementFrame(ac))
    {
        return TwtFrameExchangeManager::StartNextFrame(edca, availableTime, initialFrame);
    }
    if (const auto tid = FindTidWithoutBlockAck(ac))
    {
        NS_LOG_DEBUG(m_self << " asks for Block Ack for TID " << +*tid
                            << ", without which it cannot be triggered");
        return RequestBlockAck(m_bssid, *tid, availableTime);
    }
    if (const auto next = edca->PeekNextMpdu(m_linkId);
        next && twtcompat::AwaitsBlockAck(m_mac, next->GetHeader()))
    {
        Simulator::ScheduleNow(
            [this, edca] { m_channelAccessManager->DisableEdcaFor(edca, MilliSeconds(1)); });
        return false;
    }
    if (m_dataUntil == Time::Max())
    {
        return (m_moreDataAck && initialFrame && m_moreDataAck->NotifyAccess(ac)) ||
               TwtFrameExchangeManager::StartNextFrame(edca, availableTime, initialFrame);
    }
    if (!HoldsData() && SendData(edca, availableTime, initialFrame))
    {
        return true;
    }
    if (!HoldsData() && initialFrame && edca->PeekNextMpdu(m_linkId))
    {
        NS_LOG_DEBUG(m_self << " holds its data, since the rest of its period is too short");
        m_dataUntil = Simulator::Now();
    }

    // A refused EDCA function asks again at once. It is disabled after it has drawn its backoff.
    Simulator::ScheduleNow([this, edca, ac] {
        if (HoldsData() && !NeedsChannel(ac))
        {
            m_channelAccessManager->DisableEdcaFor(edca, Seconds(1));
        }
    });
    return false;
}

bool
TwtStaFrameExchangeManager::SendData(Ptr<QosTxop> edca, Time availableTime, bool initialFrame)
{
    const Time left = m_dataUntil - Simulator::Now();
    const bool announce = std::exchange(m_announce, false);
    // A period's first frame may run over, or one that is longer than the period could never go.
    if (TwtFrameExchangeManager::StartNextFrame(
            edca,
            availableTime == Time::Min() ? left : Min(left, availableTime),
            initialFrame && !m_hasSent))
    {
        m_hasSent = true;
        return true;
    }
    if (announce)
    {
        WifiMacHeader header(WIFI_MAC_MGT_ACTION); // for the rate of management frames
        header.SetAddr1(m_bssid);
        SendQosNull(m_bssid,
                    false,
                    GetWifiRemoteStationManager()->GetDataTxVector(header, m_allowedWidth));
    }
    return announce;
}

void
TwtStaFrameExchangeManager::ReceiveMpdu(Ptr<const WifiMpdu> mpdu,
                                        RxSignalInfo rxSignalInfo,
                                        const WifiTxVector& txVector,
                                        bool inAmpdu)
{
    const WifiMacHeader& header = mpdu->GetHeader();
    if (header.GetAddr1() == m_self &&
        (!header.IsCtl() || header.IsRts() || header.IsBlockAckReq()))
    {
        m_responseDue = Simulator::Now() + m_phy->GetSifs();
    }
    if (m_moreDataAck && m_moreDataAck->NotifyRx(header))
    {
        return;
    }
    const bool fromAp = m_listener != nullptr &&
                        (header.IsTrigger() || header.IsBeacon() || header.IsQosData()) &&
                        m_staMac->IsAssociated() && header.GetAddr2() == m_bssid;

    if (header.IsBeacon() && (m_restricted.restrictedTwt || m_restricted.quiet) &&
        m_staMac->IsAssociated() && header.GetAddr2() == m_bssid)
    {
        m_restricted.ReceiveBeacon({header, mpdu->GetPacket()}, Simulator::Now());
    }
    if (m_ignoresGroupAddressed && header.HasData() && header.GetAddr1().IsGroup() &&
        header.GetAddr2() == m_bssid)
    {
        return;
    }
    if (fromAp && header.HasData() && header.GetAddr1() == m_self)
    {
        m_listener->NotifyMoreData(header.IsMoreData());
    }
    if (fromAp && header.IsQosData() && header.IsQosEosp())
    {
        m_listener->NotifyPeriodEnd(header.GetAddr1().IsGroup());
    }
    if (fromAp && header.IsTrigger() && !inAmpdu)
    {
        if (const auto trigger = PrepareResponse(mpdu, rxSignalInfo.rssi))
        {
            TwtFrameExchangeManager::ReceiveMpdu(trigger, rxSignalInfo, txVector, inAmpdu);
        }
        return;
    }
    TwtFrameExchangeManager::ReceiveMpdu(mpdu, rxSignalInfo, txVector, inAmpdu);
    if (fromAp && header.IsBeacon())
    {
        m_listener->ReceiveBeacon(mpdu);
    }
}

void
TwtStaFrameExchangeManager::EndReceiveAmpdu(Ptr<const WifiPsdu> psdu,
                                            const RxSignalInfo& rxSignalInfo,
                                            const WifiTxVector& txVector,
                                            const std::vector<bool>& perMpduStatus)
{
    TwtFrameExchangeManager::EndReceiveAmpdu(psdu, rxSignalInfo, txVector, perMpduStatus);
    if (m_moreDataAck && std::count(perMpduStatus.begin(), perMpduStatus.end(), false) > 0)
    {
        m_moreDataAck->NotifyLoss();
    }
}

void
TwtStaFrameExchangeManager::PreProcessFrame(Ptr<const WifiPsdu> psdu, const WifiTxVector& txVector)
{
    TwtFrameExchangeManager::PreProcessFrame(psdu, txVector);
    const WifiMacHeader& header = psdu->GetHeader(0);
    if (m_moreDataAck)
    {
        m_moreDataAck->NotifyPsdu(header);
    }
    // The NAV that protects a member's period would keep its management frames out of that period.
    if (m_listener != nullptr && header.IsCts() && header.GetAddr1() == m_bssid &&
        m_listener->IsOwnRestrictedPeriod(Simulator::Now() + header.GetDuration() -
                                          MicroSeconds(2)))
    {
        Simulator::ScheduleNow([this] { m_channelAccessManager->NotifyNavResetNow(Time()); });
    }
    // A trigger for one other station never gets as far as ReceiveMpdu().
    if (CtrlTriggerHeader trigger;
        m_listener != nullptr && header.IsTrigger() && header.GetAddr2() == m_bssid &&
        m_staMac->IsAssociated() && psdu->GetPayload(0)->PeekHeader(trigger) > 0 &&
        !trigger.GetMoreTF() &&
        trigger.FindUserInfoWithAid(m_staMac->GetAssociationId()) == trigger.end())
    {
        m_listener->NotifyPeriodEnd(true);
    }
}

Ptr<const WifiMpdu>
TwtStaFrameExchangeManager::PrepareResponse(Ptr<const WifiMpdu> mpdu, double rssi)
{
    CtrlTriggerHeader trigger;
    auto packet = mpdu->GetPacket()->Copy();
    packet->RemoveHeader(trigger);
    const uint16_t aid = m_staMac->GetAssociationId();
    const auto user = std::find_if(trigger.begin(), trigger.end(), [aid](const auto& field) {
        return field.GetAid12() == aid;
    });
    if (user == trigger.end())
    {
        return mpdu;
    }
    m_responseDue = Simulator::Now() + m_phy->GetSifs();
    if (trigger.IsMuRts())
    {
        return mpdu;
    }
    const Time length = HePhy::ConvertLSigLengthToHeTbPpduDuration(trigger.GetUlLength(),
                                                                   trigger.GetHeTbTxVector(aid),
                                                                   m_phy->GetPhyBand());
    if (!m_listener->NotifyTrigger(m_responseDue + length))
    {
        NS_LOG_DEBUG(m_self << " ignores a trigger, being about to give up its AP");
        return nullptr;
    }
    NS_LOG_DEBUG(m_self << " responds to a trigger with a TB PPDU of " << TwtFormat(length));
    twtcompat::CorrectTargetRssi(m_phy, trigger, *user, rssi);
    packet->AddHeader(trigger);
    return Create<WifiMpdu>(packet, mpdu->GetHeader());
}

} // namespace ns3
