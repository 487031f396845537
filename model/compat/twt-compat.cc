// SPDX-License-Identifier: GPL-2.0-only

#include "twt-compat.h"

#include "twt-multi-link.h"
#include "twt-release.h"

#include "ns3/ap-wifi-mac.h"
#include "ns3/boolean.h"
#include "ns3/channel-access-manager.h"
#include "ns3/frame-exchange-manager.h"
#include "ns3/simulator.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"

#include <memory>

#if TWT_NS3_SINCE(44)
#include "ns3/gcr-manager.h"
#endif
#if TWT_NS3_SINCE(48)
#include "twt-multi-link.h"

#include "ns3/power-save-manager.h"
#endif

namespace ns3
{

namespace twtcompat
{

const char*
GetRelease()
{
    return TWT_NS3_NAME;
}

bool
HasEht()
{
    return TWT_NS3_SINCE(48);
}

bool
IsEht(Ptr<WifiMac> mac)
{
    return mac->GetDevice()->GetStandard() == WIFI_STANDARD_80211be;
}

bool
MayRespond(Time end, Time beaconLoss)
{
    // Stock code asserts if the station leaves its AP in the middle of an exchange.
    return end + MilliSeconds(1) < beaconLoss;
}

bool
HasPowerSaveManager([[maybe_unused]] Ptr<WifiMac> station)
{
#if TWT_NS3_SINCE(48)
    return bool(StaticCast<StaWifiMac>(station)->GetPowerSaveManager());
#else
    return false;
#endif
}

std::string
FindObjectionToWidth(uint16_t station)
{
    constexpr uint16_t unannounceable =
        40; // one bit of the HE Capabilities stands for 40 and 80 MHz
    if (!TWT_NS3_SINCE(45))
    {
        return std::string("ns-") + GetRelease() +
               " delivers no frames between devices of different widths, which needs ns-3.45 or "
               "later";
    }
    return station == unannounceable ? "a station can tell its AP only of a width of 20 or 80 MHz"
                                     : "";
}

bool
HasGcrManager([[maybe_unused]] Ptr<WifiMac> ap)
{
#if TWT_NS3_SINCE(44)
    return bool(StaticCast<ApWifiMac>(ap)->GetGcrManager());
#else
    return false;
#endif
}

bool
IsContiguous([[maybe_unused]] Ptr<WifiPhy> phy)
{
#if TWT_NS3_SINCE(43)
    return phy->GetOperatingChannel().GetNSegments() == 1;
#else
    return true;
#endif
}

void
RetryRefusedAccess(Ptr<WifiMac> mac)
{
    for (const auto& phy : ListPhys(mac))
    {
        mac->GetChannelAccessManager(GetLinkId(phy))
            ->SetAttributeFailSafe("GenerateBackoffIfTxopWithoutTx", BooleanValue(true));
    }
}

void
DisableExpiry(Ptr<WifiMacQueue> queue)
{
    queue->SetMaxDelay(Days(10000));
}

void
ExpireAheadOfAcks([[maybe_unused]] Ptr<WifiMac> mac)
{
#if !TWT_NS3_SINCE(38)
    // It concerns a frame that is alone in its PSDU, in any kind of PPDU. Dequeuing it would expire
    // the retry behind it, whose Block Ack agreement then forgets the first while handling it.
    const auto sentAlone = std::make_shared<std::vector<Ptr<const WifiMpdu>>>();
    mac->GetWifiPhy()->TraceConnectWithoutContext(
        "PhyTxPsduBegin",
        Callback<void, WifiConstPsduMap, WifiTxVector, double>(
            [sentAlone](const WifiConstPsduMap& psdus,
                        const WifiTxVector& /* vector */,
                        double /* watts */) {
                sentAlone->clear();
                for (const auto& [staId, psdu] : psdus)
                {
                    if (const WifiMacHeader& header = psdu->GetHeader(0);
                        psdu->GetNMpdus() == 1 && header.IsQosData() && header.HasData())
                    {
                        sentAlone->emplace_back(*psdu->begin());
                    }
                }
            }));
    // Expiring any more than that would cost stock Wi-Fi needless BlockAckReqs.
    const auto expire = [mac = PeekPointer(mac), sentAlone] {
        for (const auto& mpdu : *sentAlone)
        {
            const auto queue = mac->GetTxopQueue(QosUtilsMapTidToAc(mpdu->GetHeader().GetQosTid()));
            if (const auto next =
                    mpdu->IsQueued()
                        ? queue->PeekByQueueId(WifiMacQueueContainer::GetQueueId(mpdu), mpdu)
                        : nullptr;
                next && next->GetHeader().IsRetry() && next->GetExpiryTime() <= Simulator::Now())
            {
                queue->WipeAllExpiredMpdus();
            }
        }
    };
    mac->GetWifiPhy()->TraceConnectWithoutContext(
        "PhyRxPayloadBegin",
        Callback<void, WifiTxVector, Time>(
            [mac = PeekPointer(mac), sentAlone, expire](const WifiTxVector& /* vector */,
                                                        const Time& payload) {
                if (!sentAlone->empty() && payload.IsStrictlyPositive() &&
                    mac->GetFrameExchangeManager()->GetWifiTxTimer().IsRunning())
                {
                    // The PHY schedules the end of the payload after this trace, so this runs
                    // first.
                    Simulator::Schedule(payload, expire);
                }
            }));
#endif
}

bool
StockStationTakesQosNull()
{
    // That of ns-3.37 aborts. All releases are treated alike, so that their results agree.
    return false;
}

bool
IsAcknowledgedUntraced([[maybe_unused]] const WifiMac& station)
{
#if TWT_NS3_SINCE(44)
    return false;
#else
    // These releases do not trace the acknowledgment of a TB PPDU that holds a single frame. That
    // frame leaves its queue at the instant at which the awaited BlockAck has been received.
    const WifiTxTimer& timer = station.GetFrameExchangeManager()->GetWifiTxTimer();
    return timer.IsRunning() && timer.GetReason() == WifiTxTimer::WAIT_BLOCK_ACK_AFTER_TB_PPDU &&
           station.GetWifiPhy()->GetLastRxEndTime() == Simulator::Now();
#endif
}

void
AllowAmsdus([[maybe_unused]] Ptr<WifiMac> station, [[maybe_unused]] Ptr<WifiMac> ap)
{
#if !TWT_NS3_SINCE(38)
    // This release aborts on an HE A-MSDU to a peer without VHT capabilities, as all are at 2.4
    // GHz.
    VhtCapabilities capabilities;
    capabilities.SetMaxMpduLength(7991);
    for (const auto& [own, peer] : {std::pair{station, ap}, {ap, station}})
    {
        if (const auto manager = own->GetWifiRemoteStationManager();
            !manager->GetStationVhtCapabilities(peer->GetAddress()))
        {
            manager->AddStationVhtCapabilities(peer->GetAddress(), capabilities);
        }
    }
#endif
}

bool
StockApAborts(WifiPhyBand band, uint16_t widthMhz)
{
    return band == WIFI_PHY_BAND_2_4GHZ && widthMhz > 20;
}

Time
GetUncheckedTxTime()
{
    return MicroSeconds(200);
}

} // namespace twtcompat

} // namespace ns3
