// SPDX-License-Identifier: GPL-2.0-only

#include "twt-fem.h"

#include "../frames/twt-management-body.h"

#include "ns3/channel-access-manager.h"
#include "ns3/wifi-mac.h"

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
    onSetupSent = nullptr;
    TwtFemBase::DoDispose();
}

void
TwtFem::SendSetup(Mac48Address to, const TwtSetupHeader& setup)
{
    WifiMacHeader header(WIFI_MAC_MGT_ACTION);
    header.SetAddr1(to);
    header.SetAddr2(m_self);
    header.SetAddr3(m_bssid);
    header.SetDsNotFrom();
    header.SetDsNotTo();
    auto packet = Create<Packet>();
    packet->AddHeader(setup);
    // Stations all ask after the same beacon, and would collide in AC_VO's small window.
    m_mac->GetQosTxop(m_apMac ? AC_VO : AC_BE)->Queue(Create<WifiMpdu>(packet, header));
}

void
TwtFem::RequestAccess(AcIndex ac)
{
    if (const auto edca = m_mac->GetQosTxop(ac);
        edca->GetAccessStatus(m_linkId) == Txop::NOT_REQUESTED)
    {
        m_channelAccessManager->RequestAccess(edca);
    }
}

void
TwtFem::ReceiveMpdu(Ptr<const WifiMpdu> mpdu,
                    RxSignalInfo rxSignalInfo,
                    const WifiTxVector& txVector,
                    bool inAmpdu)
{
    if (!IsTwtFrame(mpdu))
    {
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
            mpdu = Create<WifiMpdu>(body.ToPacket(), mpdu->GetHeader());
        }
    }
    TwtFemBase::ForwardMpduDown(mpdu, txVector);
}

void
TwtFem::NotifyReceivedNormalAck(Ptr<WifiMpdu> mpdu)
{
    if (!NotifySent(mpdu))
    {
        TwtFemBase::NotifyReceivedNormalAck(mpdu);
    }
}

void
TwtFem::NotifyPacketDiscarded(Ptr<const WifiMpdu> mpdu)
{
    if (!NotifySent(mpdu))
    {
        TwtFemBase::NotifyPacketDiscarded(mpdu);
    }
}

bool
TwtFem::NotifySent(Ptr<const WifiMpdu> mpdu)
{
    if (!IsTwtFrame(mpdu))
    {
        return false;
    }
    if (TwtSetupHeader setup; onSetupSent && mpdu->GetPacket()->PeekHeader(setup) != 0)
    {
        onSetupSent(mpdu->GetHeader().GetAddr1(), setup);
    }
    return true;
}

} // namespace ns3
