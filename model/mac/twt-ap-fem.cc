// SPDX-License-Identifier: GPL-2.0-only

#include "twt-ap-fem.h"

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
    onReport = nullptr;
    TwtFem::DoDispose();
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
    if (!onReport)
    {
        TwtFem::SetTargetRssi(trigger);
    }
}

uint32_t
TwtApFem::GetPsduSize(Ptr<const WifiMpdu> mpdu, const WifiTxVector& txVector) const
{
    // A beacon's duration is worked out before ForwardMpduDown() extends it.
    const bool extended = makeAnnouncement && mpdu->GetHeader().IsBeacon();
    return TwtFem::GetPsduSize(mpdu, txVector) +
           (extended ? makeAnnouncement().GetSerializedSize() : 0);
}

void
TwtApFem::ForwardMpduDown(Ptr<WifiMpdu> mpdu, WifiTxVector& txVector)
{
    if (makeAnnouncement && mpdu->GetHeader().IsBeacon())
    {
        auto element = Create<Packet>();
        element->AddHeader(makeAnnouncement());
        auto body = mpdu->GetPacket()->Copy();
        body->AddAtEnd(element);
        mpdu = Create<WifiMpdu>(body, mpdu->GetHeader());
    }
    TwtFem::ForwardMpduDown(mpdu, txVector);
}

void
TwtApFem::ReceiveMpdu(Ptr<const WifiMpdu> mpdu,
                      RxSignalInfo rxSignalInfo,
                      const WifiTxVector& txVector,
                      bool inAmpdu)
{
    // In a station's frame, the EOSP bit says that the Queue Size subfield is present.
    const WifiMacHeader& header = mpdu->GetHeader();
    if (onReport && txVector.IsUlMu() && header.IsQosData() && header.IsQosEosp())
    {
        ConfirmBlockAck(header.GetAddr2(), header.GetQosTid());
        onReport(header);
    }
    else if (CtrlBAckRequestHeader request;
             header.IsBlockAckReq() && mpdu->GetPacket()->PeekHeader(request) > 0)
    {
        ConfirmBlockAck(header.GetAddr2(), request.GetTidInfo());
    }
    TwtFem::ReceiveMpdu(mpdu, rxSignalInfo, txVector, inAmpdu);
}

} // namespace ns3
