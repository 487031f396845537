// SPDX-License-Identifier: GPL-2.0-only

#include "twt-multi-link.h"

#include "twt-compat.h"
#include "twt-release.h"

#include "ns3/frame-exchange-manager.h"
#include "ns3/qos-txop.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-channel.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/wifi-mpdu.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

#if TWT_NS3_SINCE(48)
#include "ns3/eht-configuration.h"
#include "ns3/wifi-mac-queue-scheduler.h"
#endif

namespace ns3
{

namespace twtcompat
{

std::string
FindObjectionToLinks()
{
    return HasEht() ? ""
                    : std::string(
                          "TWT needs ns-3.48 or later for multi-link operation, and this is ns-") +
                          GetRelease();
}

void
CaptureLinksTogether([[maybe_unused]] SpectrumWifiPhyHelper& helper)
{
#if TWT_NS3_SINCE(48)
    helper.SetPcapCaptureType(WifiPhyHelper::PcapCaptureType::PCAP_PER_DEVICE);
#endif
}

bool
UsesEmlsr([[maybe_unused]] Ptr<WifiNetDevice> device)
{
#if TWT_NS3_SINCE(48)
    const auto configuration = device->GetEhtConfiguration();
    return configuration && configuration->m_emlsrActivated;
#else
    return false;
#endif
}

void
SetLinkChannel(SpectrumWifiPhyHelper& helper,
               [[maybe_unused]] uint8_t phy,
               [[maybe_unused]] WifiPhyBand band,
               Ptr<SpectrumChannel> channel)
{
#if TWT_NS3_SINCE(48)
    const FrequencyRange range = band == WIFI_PHY_BAND_2_4GHZ ? WIFI_SPECTRUM_2_4_GHZ
                                 : band == WIFI_PHY_BAND_5GHZ ? WIFI_SPECTRUM_5_GHZ
                                                              : WIFI_SPECTRUM_6_GHZ;
    helper.AddChannel(channel, range);
    helper.AddPhyToFreqRangeMapping(phy, range);
#else
    helper.SetChannel(channel);
#endif
}

std::vector<Ptr<WifiPhy>>
ListPhys(Ptr<WifiMac> mac)
{
    return mac->GetDevice()->GetPhys();
}

uint8_t
GetLinkId(Ptr<WifiPhy> phy)
{
    const Ptr<WifiNetDevice> device = phy->GetDevice();
#if TWT_NS3_SINCE(48)
    return device->GetMac()->GetLinkForPhy(phy).value();
#else
    const auto& phys = device->GetPhys();
    return std::find(phys.begin(), phys.end(), phy) - phys.begin();
#endif
}

std::vector<Ptr<FrameExchangeManager>>
ListFeManagers(Ptr<WifiMac> mac)
{
    std::vector<Ptr<FrameExchangeManager>> managers;
    for (const auto& phy : ListPhys(mac))
    {
        managers.push_back(mac->GetFrameExchangeManager(GetLinkId(phy)));
    }
    return managers;
}

std::vector<Mac48Address>
ListAddresses(Ptr<WifiMac> mac)
{
    std::vector addresses{mac->GetAddress()};
    for (uint8_t link = 0; mac->GetNLinks() > 1 && link < mac->GetNLinks(); ++link)
    {
        addresses.push_back(mac->GetFrameExchangeManager(link)->GetAddress());
    }
    return addresses;
}

bool
HasAddress(const WifiPhy& phy, Mac48Address address)
{
    const Ptr<WifiMac> mac = phy.GetDevice()->GetMac();
    return address == mac->GetAddress() ||
           (mac->GetNLinks() > 1 && mac->GetLinkIdByAddress(address));
}

Mac48Address
GetPeerAddress([[maybe_unused]] Ptr<WifiMac> mac, Mac48Address address)
{
#if TWT_NS3_SINCE(48)
    return mac->GetMldAddress(address).value_or(address);
#else
    return address;
#endif
}

TwtTidToLink
GetTidToLink([[maybe_unused]] Ptr<WifiMac> mac, [[maybe_unused]] Mac48Address peer)
{
#if TWT_NS3_SINCE(48)
    const auto mld = mac->GetMldAddress(peer);
    TwtTidToLink mapping(*mac->GetLinkIds().rbegin() + 1, {0, 0});
    for (uint8_t link : mac->GetLinkIds())
    {
        const bool own = mac->GetTypeOfStation() == AP
                             ? mac->GetWifiRemoteStationManager(link)->IsAssociated(peer)
                             : mac->GetBssid(link) == peer;
        for (uint8_t tid = 0; tid < 8; ++tid)
        {
            const auto isMapped = [&](WifiDirection direction) {
                return mld ? mac->TidMappedOnLink(*mld, direction, tid, link)
                           : own || mac->GetNLinks() == 1;
            };
            mapping[link].downlink |= isMapped(WifiDirection::DOWNLINK) ? 1 << tid : 0;
            mapping[link].uplink |= isMapped(WifiDirection::UPLINK) ? 1 << tid : 0;
        }
    }
    return mapping;
#else
    return {TwtTidBitmaps()};
#endif
}

TwtTidBitmaps
GetConfiguredTids([[maybe_unused]] Ptr<WifiMac> station, [[maybe_unused]] uint8_t link)
{
    TwtTidBitmaps tids;
#if TWT_NS3_SINCE(48)
    const auto configuration = station->GetDevice()->GetEhtConfiguration();
    if (!configuration || station->GetNLinks() == 1 ||
        configuration->m_tidLinkMappingSupport == WifiTidToLinkMappingNegSupport::NOT_SUPPORTED)
    {
        return tids;
    }
    for (auto direction : {WifiDirection::DOWNLINK, WifiDirection::UPLINK})
    {
        for (const auto& [tid, links] : configuration->GetTidLinkMapping(direction))
        {
            (direction == WifiDirection::UPLINK ? tids.uplink : tids.downlink) &=
                links.count(link) > 0 ? 0xff : ~(1 << tid);
        }
    }
#endif
    return tids;
}

bool
AllowTids([[maybe_unused]] Ptr<WifiMac> ap,
          [[maybe_unused]] Mac48Address station,
          [[maybe_unused]] uint8_t link,
          [[maybe_unused]] uint8_t tids)
{
#if TWT_NS3_SINCE(48)
    const auto manager = ap->GetWifiRemoteStationManager(link);
    if (!manager->GetMldAddress(station))
    {
        return true; // its queues are for one link, which is another or needs no mask
    }
    if (!manager->IsAssociated(station))
    {
        return false;
    }
    // The list of reasons is closed. Stock code sets this one only for the power mode, which it
    // does not see change while the module follows it.
    const auto allow = [&](AcIndex ac, WifiContainerQueueType type, uint8_t tid, bool allowed) {
        const auto change =
            allowed ? &WifiMacQueueScheduler::UnblockQueues : &WifiMacQueueScheduler::BlockQueues;
        (*ap->GetMacQueueScheduler().*change)(WifiQueueBlockedReason::POWER_SAVE_MODE,
                                              ac,
                                              {type},
                                              station,
                                              ap->GetAddress(),
                                              {tid},
                                              {link});
    };
    for (const auto& [ac, both] : wifiAcList)
    {
        for (uint8_t tid : {both.GetLowTid(), both.GetHighTid()})
        {
            allow(ac, WIFI_QOSDATA_QUEUE, tid, (tids >> tid & 1) != 0);
        }
        allow(ac,
              WIFI_CTL_QUEUE,
              both.GetLowTid(),
              (tids & (1 << both.GetLowTid() | 1 << both.GetHighTid())) != 0);
    }
#endif
    return true;
}

bool
IsActivatingLinks([[maybe_unused]] Ptr<WifiMac> station)
{
#if TWT_NS3_SINCE(48)
    const auto mac = StaticCast<StaWifiMac>(station);
    const auto links = mac->GetSetupLinkIds();
    return std::any_of(links.begin(), links.end(), [&mac](uint8_t link) {
        return mac->GetPmMode(link) != WIFI_PM_ACTIVE;
    });
#else
    return false;
#endif
}

const WifiMpdu&
GetOriginal(const WifiMpdu& mpdu)
{
#if TWT_NS3_SINCE(48)
    return *mpdu.GetOriginal();
#else
    return mpdu;
#endif
}

Ptr<const WifiMpdu>
ReplaceHeader(const WifiMpdu& mpdu, const WifiMacHeader& header)
{
    const auto copy = &GetOriginal(mpdu) == &mpdu ? Create<WifiMpdu>(mpdu.GetPacket(), header)
                                                  : Create<WifiMpdu>(mpdu);
    copy->GetHeader() = header;
    return copy;
}

void
NotifyDiscarded(Ptr<WifiMac> mac, Ptr<const WifiMpdu> mpdu)
{
    constexpr int64_t retryMs = 100; // about a beacon interval
    const WifiMacHeader& header = mpdu->GetHeader();
    if (mac->GetNLinks() > 1 && header.IsRetry() && !mac->CanForwardPacketsTo(header.GetAddr1()))
    {
        Simulator::Schedule(MilliSeconds(retryMs), &NotifyDiscarded, mac, mpdu);
        return;
    }
    mac->GetQosTxop(header.GetQosTid())->GetBaManager()->NotifyDiscardedMpdu(mpdu);
}

bool
HasAccess(Ptr<WifiMac> mac, uint8_t tid)
{
    const auto edca = mac->GetQosTxop(tid);
#if TWT_NS3_SINCE(48)
    const auto& links = mac->GetLinkIds();
    return std::any_of(links.begin(), links.end(), [&edca](uint8_t link) {
        return edca->GetAccessStatus(link) == Txop::GRANTED;
    });
#else
    return edca->GetAccessStatus(0) == Txop::GRANTED;
#endif
}

} // namespace twtcompat

} // namespace ns3
