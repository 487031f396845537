// SPDX-License-Identifier: GPL-2.0-only

#include "twt-compat.h"
#include "twt-multi-link.h"
#include "twt-release.h"

#include "ns3/he-configuration.h"
#include "ns3/ht-frame-exchange-manager.h"
#include "ns3/qos-txop.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

namespace ns3
{

// The part of twtcompat for the state of Block Ack agreements.

namespace twtcompat
{

bool
MayHaveClaimedFrames(Ptr<WifiMac> mac, uint8_t tid)
{
    const auto phys = ListPhys(mac);
    return HasAccess(mac, tid) ||
           std::any_of(phys.begin(), phys.end(), [](const Ptr<WifiPhy>& phy) {
               return Simulator::Now() <= phy->GetLastRxEndTime() + phy->GetSifs();
           });
}

std::optional<uint16_t>
FindChosenBlockAckWindow(Ptr<WifiMac> mac)
{
#if TWT_NS3_SINCE(41)
    const uint16_t mpdus = mac->GetMpduBufferSize();
    const uint16_t usual = IsEht(mac) ? 1024 : 256;
#else
    const uint16_t mpdus = mac->GetHeConfiguration()->GetMpduBufferSize();
    const uint16_t usual = 64;
#endif
    return mpdus == usual || mpdus == 1024 ? std::nullopt : std::optional(mpdus);
}

void
AcceptAmpdus([[maybe_unused]] Ptr<WifiMac> ap, [[maybe_unused]] uint32_t bytes)
{
#if TWT_NS3_SINCE(42)
    // Its HE 6 GHz Band Capabilities have the largest size that it may send itself. Raising that
    // of AC_VI changes least, since a TXOP limit holds there.
    for (const auto& phy : ap->GetDevice()->GetPhys())
    {
        if (phy->GetPhyBand() == WIFI_PHY_BAND_6GHZ && ap->GetMaxAmpduSize(AC_VI) < bytes)
        {
            ap->SetAttribute("VI_MaxAmpduSize", UintegerValue(bytes));
        }
    }
#endif
}

void
SetBlockAckWindow(Ptr<WifiMac> mac, uint16_t mpdus)
{
#if TWT_NS3_SINCE(41)
    mac->SetMpduBufferSize(mpdus);
#else
    mac->GetHeConfiguration()->SetMpduBufferSize(mpdus);
#endif
}

bool
HasBlockAckAsRecipient(Ptr<WifiMac> mac, const Mac48Address& peer, uint8_t tid)
{
#if TWT_NS3_SINCE(38)
    return mac->GetBaAgreementEstablishedAsRecipient(peer, tid).has_value();
#else
    return StaticCast<HtFrameExchangeManager>(mac->GetFrameExchangeManager())
        ->GetBaAgreementEstablished(peer, tid);
#endif
}

bool
HasBlockAckAsOriginator(Ptr<WifiMac> mac, const Mac48Address& peer, uint8_t tid)
{
#if TWT_NS3_SINCE(38)
    return mac->GetBaAgreementEstablishedAsOriginator(peer, tid).has_value();
#else
    return mac->GetQosTxop(tid)->GetBaAgreementEstablished(peer, tid);
#endif
}

bool
MayRequestBlockAck(Ptr<WifiMac> mac, const Mac48Address& peer, uint8_t tid)
{
    const auto manager = mac->GetQosTxop(tid)->GetBaManager();
#if TWT_NS3_SINCE(38)
    const auto agreement = manager->GetAgreementAsOriginator(GetPeerAddress(mac, peer), tid);
    return !agreement || agreement->get().IsReset();
#else
    return !manager->ExistsAgreement(peer, tid) ||
           manager->ExistsAgreementInState(peer, tid, OriginatorBlockAckAgreement::RESET);
#endif
}

void
WatchBlockAck(Ptr<WifiMac> mac, const Callback<void, Mac48Address, uint8_t>& changes)
{
    using State = OriginatorBlockAckAgreement::State;
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        mac->GetQosTxop(ac)->GetBaManager()->TraceConnectWithoutContext(
            "AgreementState",
            Callback<void, Time, Mac48Address, uint8_t, State>(
                [changes](Time /* now */, Mac48Address peer, uint8_t tid, State /* state */) {
                    changes(peer, tid);
                }));
    }
}

void
AbandonBlockAckRequest([[maybe_unused]] Ptr<WifiMac> mac,
                       [[maybe_unused]] const Mac48Address& peer,
                       [[maybe_unused]] uint8_t tid)
{
#if !TWT_NS3_SINCE(38)
    // After lost ADDBA frames the peer's data can stay blocked, with no timer left to free it.
    if (const auto manager = mac->GetQosTxop(tid)->GetBaManager();
        manager->ExistsAgreement(peer, tid) && !HasBlockAckAsOriginator(mac, peer, tid))
    {
        manager->NotifyAgreementNoReply(peer, tid);
        manager->NotifyAgreementReset(peer, tid);
    }
#endif
}

bool
AwaitsBlockAck(Ptr<WifiMac> mac, const WifiMacHeader& header)
{
    return header.IsQosData() &&
           !HasBlockAckAsOriginator(mac, header.GetAddr1(), header.GetQosTid()) &&
           !MayRequestBlockAck(mac, header.GetAddr1(), header.GetQosTid());
}

} // namespace twtcompat

} // namespace ns3
