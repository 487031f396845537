// SPDX-License-Identifier: GPL-2.0-only

#include "twt-sta-fem.h"

#include "../../compat/twt-compat.h"

#include "ns3/channel-access-manager.h"
#include "ns3/he-phy.h"
#include "ns3/sta-wifi-mac.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtStaFem);

TypeId
TwtStaFem::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtStaFem").SetParent<TwtFem>().SetGroupName("Twt");
    return tid;
}

void
TwtStaFem::DoDispose()
{
    onBeacon = nullptr;
    onTrigger = nullptr;
    onPeriodEnd = nullptr;
    hasManagement = nullptr;
    TwtFem::DoDispose();
}

bool
TwtStaFem::HoldsData() const
{
    return Simulator::Now() >= m_dataUntil;
}

void
TwtStaFem::Unpark(AcIndex ac)
{
    // A backoff that ended at this very instant would get no timer, and wait for good.
    m_channelAccessManager->DisableEdcaFor(m_mac->GetQosTxop(ac), TimeStep(1));
}

void
TwtStaFem::AllowDataUntil(Time end)
{
    m_dataUntil = end;
    m_hasSent = false;
    m_announce = false;
    ResumeData();
}

void
TwtStaFem::ResumeData()
{
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        if (const auto edca = m_mac->GetQosTxop(ac); !HoldsData() && !m_phy->IsStateSleep())
        {
            Unpark(ac);
            if (edca->HasFramesToTransmit(m_linkId))
            {
                RequestAccess(ac, true);
            }
        }
    }
}

void
TwtStaFem::Announce()
{
    m_announce = true;
    RequestAccess(AC_BE, true);
}

void
TwtStaFem::WantAgreement(uint8_t tid)
{
    m_tids.insert(tid);
}

bool
TwtStaFem::HasAgreements() const
{
    return std::all_of(m_tids.begin(), m_tids.end(), [this](uint8_t tid) {
        return twtcompat::CanSend(m_mac, m_bssid, tid);
    });
}

std::optional<uint8_t>
TwtStaFem::FindMissingAgreement(AcIndex ac) const
{
    for (uint8_t tid : m_tids)
    {
        if (QosUtilsMapTidToAc(tid) == ac && m_staMac->IsAssociated() &&
            twtcompat::MayRequestAgreement(m_mac, m_bssid, tid))
        {
            return tid;
        }
    }
    return std::nullopt;
}

bool
TwtStaFem::NeedsChannel(AcIndex ac) const
{
    return hasManagement(ac) || FindMissingAgreement(ac);
}

void
TwtStaFem::SendManagement()
{
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        if (NeedsChannel(ac) && !m_phy->IsStateSleep())
        {
            Unpark(ac);
            RequestAccess(ac);
        }
    }
}

void
TwtStaFem::NotifyApLost()
{
    twtcompat::RecoverFromApLoss(m_phy);
    for (uint8_t tid : m_tids)
    {
        SkipFlushedFrames(tid);
    }
}

bool
TwtStaFem::IsInExchange() const
{
    return m_txTimer.IsRunning() || Simulator::Now() <= m_responseDue || m_edca;
}

bool
TwtStaFem::StartFrameExchange(Ptr<QosTxop> edca, Time availableTime, bool initialFrame)
{
    const AcIndex ac = edca->GetAccessCategory();
    if (!hasManagement || hasManagement(ac))
    {
        return TwtFem::StartFrameExchange(edca, availableTime, initialFrame);
    }
    if (const auto tid = FindMissingAgreement(ac))
    {
        return RequestBlockAck(*tid, availableTime);
    }
    if (const auto next = edca->PeekNextMpdu(m_linkId);
        next && twtcompat::AwaitsAgreement(m_mac, next->GetHeader()))
    {
        Simulator::ScheduleNow(
            [this, edca] { m_channelAccessManager->DisableEdcaFor(edca, MilliSeconds(1)); });
        return false;
    }
    if (m_dataUntil == Time::Max())
    {
        return TwtFem::StartFrameExchange(edca, availableTime, initialFrame);
    }
    if (!HoldsData() && SendData(edca, availableTime, initialFrame))
    {
        return true;
    }
    if (!HoldsData() && initialFrame && edca->PeekNextMpdu(m_linkId))
    {
        m_dataUntil = Simulator::Now(); // the rest of the period is too short
    }

    // A refused EDCA function asks again at once. It is parked after it has drawn its backoff.
    Simulator::ScheduleNow([this, edca, ac] {
        if (HoldsData() && !NeedsChannel(ac))
        {
            m_channelAccessManager->DisableEdcaFor(edca, Seconds(1));
        }
    });
    return false;
}

bool
TwtStaFem::SendData(Ptr<QosTxop> edca, Time availableTime, bool initialFrame)
{
    const Time left = m_dataUntil - Simulator::Now();
    const bool announce = std::exchange(m_announce, false);
    // A period's first frame may run over, or one that is longer than the period could never go.
    if (TwtFem::StartFrameExchange(edca,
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
TwtStaFem::ReceiveMpdu(Ptr<const WifiMpdu> mpdu,
                       RxSignalInfo rxSignalInfo,
                       const WifiTxVector& txVector,
                       bool inAmpdu)
{
    const WifiMacHeader& header = mpdu->GetHeader();
    if (header.IsTrigger() && !m_staMac->IsAssociated())
    {
        return; // the AP is not told when a station gives it up, and stock code asserts on this
    }
    if (header.GetAddr1() == m_self &&
        (!header.IsCtl() || header.IsRts() || header.IsBlockAckReq()))
    {
        m_responseDue = Simulator::Now() + m_phy->GetSifs();
    }
    const bool fromAp = (header.IsTrigger() || header.IsBeacon() || header.IsQosData()) &&
                        m_staMac->IsAssociated() && header.GetAddr2() == m_bssid;

    if (fromAp && header.HasData() && header.GetAddr1().IsGroup() && ignoresGroupData)
    {
        return;
    }
    if (fromAp && header.IsQosData() && header.IsQosEosp() && onPeriodEnd)
    {
        onPeriodEnd(header.GetAddr1().IsGroup());
    }
    if (fromAp && header.IsTrigger() && onTrigger && !inAmpdu)
    {
        if (const auto trigger = PrepareResponse(mpdu, rxSignalInfo.rssi))
        {
            TwtFem::ReceiveMpdu(trigger, rxSignalInfo, txVector, inAmpdu);
        }
        return;
    }
    TwtFem::ReceiveMpdu(mpdu, rxSignalInfo, txVector, inAmpdu);
    if (fromAp && header.IsBeacon() && onBeacon)
    {
        onBeacon(mpdu);
    }
}

void
TwtStaFem::PreProcessFrame(Ptr<const WifiPsdu> psdu, const WifiTxVector& txVector)
{
    TwtFem::PreProcessFrame(psdu, txVector);
    // A trigger for one other station never gets as far as ReceiveMpdu().
    const WifiMacHeader& header = psdu->GetHeader(0);
    if (CtrlTriggerHeader trigger;
        onPeriodEnd && header.IsTrigger() && header.GetAddr2() == m_bssid &&
        m_staMac->IsAssociated() && psdu->GetPayload(0)->PeekHeader(trigger) > 0 &&
        !trigger.GetMoreTF() &&
        trigger.FindUserInfoWithAid(m_staMac->GetAssociationId()) == trigger.end())
    {
        onPeriodEnd(true);
    }
}

Ptr<const WifiMpdu>
TwtStaFem::PrepareResponse(Ptr<const WifiMpdu> mpdu, double rssi)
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
    if (!onTrigger(m_responseDue + length))
    {
        return nullptr;
    }
    CorrectPower(trigger, *user, rssi);
    packet->AddHeader(trigger);
    return Create<WifiMpdu>(packet, mpdu->GetHeader());
}

void
TwtStaFem::CorrectPower(CtrlTriggerHeader& trigger,
                        CtrlTriggerUserInfoField& user,
                        double rssi) const
{
    // Stock code truncates the RSSI, goes 1 dB above the maximum for any target out of range and,
    // where levels count from 1, lands a level low. It has no hook, so it is given a trigger
    // that leads it to the right level: the lowest that meets the target (27.3.15.2).
    const double lowest = m_phy->GetTxPowerStart();
    const double highest = m_phy->GetTxPowerEnd();
    const auto target = twtcompat::GetTargetRssi(user);
    const double wanted = target ? *target + std::round(trigger.GetApTxPower() - rssi) : highest;
    const double step = std::ceil(std::clamp(wanted, lowest, highest) - lowest - 1e-6);
    const int sum = static_cast<int>(std::floor(lowest + step + 1e-9)) +
                    twtcompat::GetLowestPowerLevel() + static_cast<int>(rssi);
    const int newTarget = std::clamp(sum - trigger.GetApTxPower(), -110, -20);
    twtcompat::SetTargetRssi(user, newTarget);
    trigger.SetApTxPower(static_cast<int8_t>(std::clamp(sum - newTarget, -20, 40)));
}

} // namespace ns3
