// SPDX-License-Identifier: GPL-2.0-only

#include "twt-fem.h"

#include "../../compat/twt-compat.h"
#include "../../frames/twt-management-body.h"

#include "ns3/channel-access-manager.h"
#include "ns3/wifi-acknowledgment.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-protection.h"

#include <array>
#include <utility>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtFem);

namespace
{

/// Stock code aborts on these frames wherever it reads a category, so none may reach it.
bool
IsTwtFrame(Ptr<const WifiMpdu> mpdu)
{
    uint8_t category = 0;
    return mpdu->GetHeader().IsAction() && mpdu->GetPacket()->CopyData(&category, 1) == 1 &&
           category == TwtSetupHeader::CATEGORY;
}

/**
 * Whether this is an ADDBA Response to an agreement that already stands. ns-3 would restart the
 * window after the frames that are held for a sleeper, and the recipient would wait for them.
 */
bool
RepeatsAgreement(Ptr<WifiMac> mac, Ptr<const WifiMpdu> mpdu)
{
    // Category, Action, Dialog Token, Status Code and the Parameter Set's byte with the TID
    std::array<uint8_t, 6> body{};
    return mpdu->GetHeader().IsAction() &&
           mpdu->GetPacket()->CopyData(body.data(), body.size()) == body.size() && body[0] == 3 &&
           body[1] == 1 &&
           twtcompat::CanSend(mac, mpdu->GetHeader().GetAddr2(), (body[5] >> 2) & 7);
}

} // namespace

TypeId
TwtFem::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtFem").SetParent<TwtFemBase>().SetGroupName("Twt");
    return tid;
}

void
TwtFem::DoDispose()
{
    onSetup = nullptr;
    onTeardown = nullptr;
    onSetupSent = nullptr;
    onTeardownSent = nullptr;
    TwtFemBase::DoDispose();
}

void
TwtFem::Send(Mac48Address to, const Header& body)
{
    WifiMacHeader header(WIFI_MAC_MGT_ACTION);
    header.SetAddr1(to);
    header.SetAddr2(m_self);
    header.SetAddr3(m_bssid);
    header.SetDsNotFrom();
    header.SetDsNotTo();
    auto packet = Create<Packet>();
    packet->AddHeader(body);
    // Stations all ask after the same beacon, and would collide in AC_VO's small window.
    const auto edca = m_mac->GetQosTxop(m_apMac ? AC_VO : AC_BE);
    if (!std::exchange(m_watchesQueue, true))
    {
        // A frame can also end in the queue, which only these traces tell.
        for (const char* name : {"Expired", "DropBeforeEnqueue"})
        {
            edca->GetWifiMacQueue()->TraceConnectWithoutContext(
                name,
                MakeCallback(&TwtFem::NotifyExpired, this));
        }
    }
    edca->Queue(Create<WifiMpdu>(packet, header));
}

void
TwtFem::SendQosNull(Mac48Address to, bool endOfPeriod, const WifiTxVector& txVector)
{
    WifiMacHeader header(WIFI_MAC_QOSDATA_NULL);
    header.SetAddr1(to);
    header.SetAddr2(m_self);
    header.SetAddr3(m_bssid);
    m_apMac ? header.SetDsFrom() : header.SetDsTo();
    m_apMac ? header.SetDsNotTo() : header.SetDsNotFrom();
    header.SetQosTid(0);
    header.SetQosAckPolicy(WifiMacHeader::NO_ACK);
    endOfPeriod ? header.SetQosEosp() : header.SetQosNoEosp();
    header.SetQosNoAmsdu();
    header.SetQosTxopLimit(0);
    const auto mpdu = Create<WifiMpdu>(Create<Packet>(), header);
    WifiTxParameters parameters;
    parameters.m_txVector = txVector;
    parameters.m_protection = std::make_unique<WifiNoProtection>();
    parameters.m_acknowledgment = std::make_unique<WifiNoAck>();
    parameters.m_acknowledgment->SetQosAckPolicy(to, 0, WifiMacHeader::NO_ACK);
    parameters.AddMpdu(mpdu);
    UpdateTxDuration(to, parameters);
    SendMpduWithProtection(mpdu, parameters);
}

void
TwtFem::RequestAccess(AcIndex ac, bool contested)
{
    if (const auto edca = m_mac->GetQosTxop(ac);
        edca->GetAccessStatus(m_linkId) == Txop::NOT_REQUESTED)
    {
        // ns-3 checks this (802.11-2020, 10.23.2.2) only when a frame enters an empty queue.
        if (contested || m_channelAccessManager->IsBusy())
        {
            BackOff(edca);
        }
        m_channelAccessManager->RequestAccess(edca);
    }
}

void
TwtFem::ReceiveMpdu(Ptr<const WifiMpdu> mpdu,
                    RxSignalInfo rxSignalInfo,
                    const WifiTxVector& txVector,
                    bool inAmpdu)
{
    // ns-3.37 would hand a QoS Null frame's empty body to the layers above.
    if (const WifiMacHeader& header = mpdu->GetHeader();
        header.IsQosData() && !header.HasData() && !txVector.IsUlMu() &&
        header.GetQosAckPolicy() == WifiMacHeader::NO_ACK)
    {
        return;
    }
    if (!IsTwtFrame(mpdu) && !RepeatsAgreement(m_mac, mpdu))
    {
        FollowBlockAck(mpdu, inAmpdu || txVector.IsUlMu());
        TwtFemBase::ReceiveMpdu(mpdu, rxSignalInfo, txVector, inAmpdu);
        return;
    }
    const WifiMacHeader& header = mpdu->GetHeader();
    if (header.GetAddr1() != m_self)
    {
        return;
    }
    Simulator::Schedule(m_phy->GetSifs(), [this, header, txVector, snr = rxSignalInfo.snr] {
        SendNormalAck(header, txVector, snr);
    });
    if (!IsTwtFrame(mpdu))
    {
        return;
    }

    const auto [last, isFirst] = m_lastSequence.try_emplace(header.GetAddr2());
    const bool repeated =
        std::exchange(last->second, header.GetSequenceNumber()) == header.GetSequenceNumber();
    if (!isFirst && repeated && header.IsRetry())
    {
        return;
    }
    if (TwtSetupHeader setup; onSetup && mpdu->GetPacket()->PeekHeader(setup) != 0)
    {
        onSetup(header.GetAddr2(), setup, rxSignalInfo.rssi);
    }
    else if (TwtTeardownHeader teardown; onTeardown && mpdu->GetPacket()->PeekHeader(teardown) != 0)
    {
        onTeardown(header.GetAddr2(), teardown);
    }
}

void
TwtFem::ForwardMpduDown(Ptr<WifiMpdu> mpdu, WifiTxVector& txVector)
{
    // ns-3's HeCapabilities has the TWT bits, but nothing sets them.
    if (onSetup && mpdu->GetHeader().IsMgt())
    {
        if (TwtManagementBody body(mpdu->GetHeader(), mpdu->GetPacket());
            body.SetTwtSupport(bool(m_apMac)))
        {
            if (mpdu->GetHeader().IsAssocReq() || mpdu->GetHeader().IsReassocReq())
            {
                body.SetListenInterval(listenInterval);
            }
            mpdu = Create<WifiMpdu>(body.ToPacket(), mpdu->GetHeader());
        }
    }
    TwtFemBase::ForwardMpduDown(mpdu, txVector);
}

void
TwtFem::NotifyReceivedNormalAck(Ptr<WifiMpdu> mpdu)
{
    if (!NotifySent(mpdu, true))
    {
        TwtFemBase::NotifyReceivedNormalAck(mpdu);
    }
}

void
TwtFem::NotifyPacketDiscarded(Ptr<const WifiMpdu> mpdu)
{
    if (!NotifySent(mpdu, false))
    {
        TwtFemBase::NotifyPacketDiscarded(mpdu);
    }
}

void
TwtFem::NotifyExpired(Ptr<const WifiMpdu> mpdu)
{
    if (IsTwtFrame(mpdu))
    {
        Simulator::ScheduleNow([this, mpdu] { NotifySent(mpdu, false); });
    }
}

bool
TwtFem::NotifySent(Ptr<const WifiMpdu> mpdu, bool acknowledged)
{
    if (!IsTwtFrame(mpdu))
    {
        return false;
    }
    // An Ack can come for a frame that has just expired.
    if (std::exchange(m_lastEnded, mpdu->GetPacket()->GetUid()) == mpdu->GetPacket()->GetUid())
    {
        return true;
    }
    if (TwtSetupHeader setup; onSetupSent && mpdu->GetPacket()->PeekHeader(setup) != 0)
    {
        onSetupSent(mpdu->GetHeader().GetAddr1(), setup, acknowledged);
    }
    else if (TwtTeardownHeader teardown;
             onTeardownSent && mpdu->GetPacket()->PeekHeader(teardown) != 0)
    {
        onTeardownSent(mpdu->GetHeader().GetAddr1(), teardown, acknowledged);
    }
    return true;
}

} // namespace ns3
