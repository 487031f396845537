// SPDX-License-Identifier: GPL-2.0-only

#include "twt-device-setup.h"

#include "../../compat/twt-compat.h"
#include "../../compat/twt-multi-link.h"
#include "twt-declaration.h"
#include "twt-overrides.h"

#include "ns3/boolean.h"
#include "ns3/channel.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/single-model-spectrum-channel.h"
#include "ns3/spectrum-wifi-phy.h"
#include "ns3/twt-application.h"
#include "ns3/twt-device-model.h"
#include "ns3/twt-error.h"
#include "ns3/twt-problem.h"
#include "ns3/twt-radio.h"
#include "ns3/twt-unknown-traffic.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-utils.h"

namespace ns3
{

namespace
{

/// Exact whole decibels stay whole, so that the PHY's steps divide evenly.
double
GetMaxPowerDbm(Ptr<WifiPhy> phy)
{
    return std::round(phy->GetTxPowerEnd() * 1e6) / 1e6;
}

double
GetPrimaryChannel(Ptr<WifiPhy> phy)
{
    return phy->GetOperatingChannel().GetPrimaryChannelCenterFrequency(20);
}

bool
SharesChannel(Ptr<WifiMac> one, Ptr<WifiMac> other)
{
    const auto& some = one->GetDevice()->GetPhys();
    const auto& others = other->GetDevice()->GetPhys();
    return std::find_first_of(some.begin(),
                              some.end(),
                              others.begin(),
                              others.end(),
                              [](const auto& a, const auto& b) {
                                  return a->GetChannel() == b->GetChannel();
                              }) != some.end();
}

void
CheckPhy(Ptr<WifiMac> mac, Ptr<WifiPhy> phy)
{
    if (phy->GetChannelWidth() > 160)
    {
        TwtRefuse("the device ",
                  mac->GetAddress(),
                  " has a channel wider than 160 MHz, for which TWT has no RUs; narrow it");
    }
    if (!twtcompat::IsContiguous(phy))
    {
        TwtRefuse("the device ",
                  mac->GetAddress(),
                  " has an 80+80 MHz channel, on which ns-3 cannot send triggered uplink frames "
                  "(TB PPDUs); give it a contiguous one");
    }

    // HE and non-HT PPDUs have different spectrum models. Without asserts, ns-3 reads past the end
    // of the smaller one, and the run goes on with wrong powers.
    if (DynamicCast<SingleModelSpectrumChannel>(phy->GetChannel()))
    {
        TwtRefuse("the device ",
                  mac->GetAddress(),
                  " is on a SingleModelSpectrumChannel, which cannot carry 802.11ax; use a "
                  "MultiModelSpectrumChannel");
    }
}

} // namespace

void
TwtCheckDevice(Ptr<WifiMac> mac)
{
    if (mac->GetNLinks() > 1 && !twtcompat::HasEht())
    {
        TwtRefuse("the device ",
                  mac->GetAddress(),
                  " has ",
                  +mac->GetNLinks(),
                  " links, and ",
                  twtcompat::FindObjectionToLinks(),
                  "; give it one PHY");
    }
    if (twtcompat::UsesEmlsr(mac->GetDevice()))
    {
        TwtRefuse("the device ",
                  mac->GetAddress(),
                  " has EMLSR (enhanced multi-link single radio) activated, under which ns-3 "
                  "itself moves, wakes and dozes its radios without regard to service periods; set "
                  "EmlsrActivated to false, so that its links work independently");
    }
    if (twtcompat::IsEht(mac) && !twtcompat::HasEht())
    {
        TwtRefuse("the device ",
                  mac->GetAddress(),
                  " is 802.11be, for which TWT needs a newer ns-3 than this one, ",
                  twtcompat::GetRelease(),
                  "; use 802.11ax, on which the module also models restricted TWT");
    }
    if (mac->GetDevice()->GetStandard() != WIFI_STANDARD_80211ax && !twtcompat::IsEht(mac))
    {
        TwtRefuse("TWT needs HE, and the device ",
                  mac->GetAddress(),
                  " is not 802.11ax; call WifiHelper::SetStandard(WIFI_STANDARD_80211ax)");
    }
    for (const auto& phy : twtcompat::ListPhys(mac))
    {
        CheckPhy(mac, phy);
    }
}

bool
TwtCanTrigger(Ptr<WifiMac> mac)
{
    return bool(DynamicCast<SpectrumWifiPhy>(mac->GetDevice()->GetPhy()));
}

void
TwtCheckTriggers(Ptr<WifiMac> mac)
{
    if (!TwtCanTrigger(mac))
    {
        TwtRefuse("the device ",
                  mac->GetAddress(),
                  " has a Yans PHY, which cannot do OFDMA, and so can have no groups and no "
                  "triggers; use SpectrumWifiPhyHelper with a MultiModelSpectrumChannel, or "
                  "individual agreements without triggers");
    }
}

void
TwtUseOfdmForManagement(Ptr<WifiMac> mac, TwtRadio radio)
{
    // At 2.4 GHz a beacon at the default of 1 Mb/s would take two blocks out of a service period.
    radio.controlRate = 6;
    for (uint8_t i = 0; i < mac->GetDevice()->GetNPhys(); ++i)
    {
        radio.band = mac->GetDevice()->GetPhy(i)->GetPhyBand();
        if (const auto manager = mac->GetDevice()->GetRemoteStationManager(i);
            manager->GetNBasicModes() == 0)
        {
            manager->AddBasicMode(radio.GetControlTxVector().GetMode());
        }
    }
}

std::vector<Ptr<WifiMac>>
TwtListMacs(Ptr<WifiMac> mac)
{
    // A spectrum channel lists its devices only once they have been initialized.
    std::vector<Ptr<WifiMac>> macs;
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        for (uint32_t i = 0; i < (*node)->GetNDevices(); ++i)
        {
            if (const auto device = DynamicCast<WifiNetDevice>((*node)->GetDevice(i));
                device && device->GetMac() && device->GetMac() != mac &&
                SharesChannel(device->GetMac(), mac))
            {
                macs.push_back(device->GetMac());
            }
        }
    }
    return macs;
}

Ptr<WifiPhy>
TwtFindPhy(Ptr<WifiMac> station, Ptr<WifiPhy> ap)
{
    const auto phys = twtcompat::ListPhys(station);
    if (phys.size() == 1 && ap->GetDevice()->GetNPhys() == 1)
    {
        return phys.front(); // TwtCheckChannel() says what is wrong with it, if anything
    }
    const auto found = std::find_if(phys.begin(), phys.end(), [&ap](const Ptr<WifiPhy>& phy) {
        return phy->GetPhyBand() == ap->GetPhyBand() &&
               GetPrimaryChannel(phy) == GetPrimaryChannel(ap);
    });
    return found == phys.end() ? nullptr : *found;
}

const TwtDeviceProfile&
TwtGetDevice(Ptr<WifiMac> station)
{
    return TwtDeviceModel::Get(station->GetDevice()->GetPhy())->GetProfile();
}

void
TwtInstallDevice(Ptr<WifiMac> station, const TwtDeviceProfile& device)
{
    for (const auto& phy : twtcompat::ListPhys(station))
    {
        TwtDeviceModel::Install(phy, device);
    }
}

void
TwtReadStationPower(Ptr<WifiPhy> station, TwtRadio& radio)
{
    radio.maxPower = DbmToW(GetMaxPowerDbm(station));
    radio.maxDensity = twtcompat::GetMaxDensity(station);
}

void
TwtSetUpAp(Ptr<WifiPhy> ap, TwtRadio& radio)
{
    const Ptr<WifiMac> mac = ap->GetDevice()->GetMac();
    radio.ReadAp(ap);
    TwtUseOfdmForManagement(mac, radio);
    twtcompat::PrepareForMuPpdus(ap);
    twtcompat::GuardTbReception(ap);
    twtcompat::RetryRefusedAccess(mac);
    // A longer bitmap would carry a BlockAck past the end of its period.
    twtcompat::SetBlockAckWindow(mac, TwtMcsLinkModel::BLOCK_ACK_WINDOW);
    twtcompat::AcceptAmpdus(mac, TwtMcsLinkModel::MAX_AMPDU_BYTES);
}

TwtRadio
TwtReadStationRadio(Ptr<WifiPhy> station, Ptr<WifiPhy> ap, TwtRadio radio)
{
    // Of an undeclared station, these are what its HE Capabilities and Power Capability elements
    // would say. ns-3 leaves the transmit streams out of the one, and does not send the other.
    radio.streams = std::min(TwtCountStreams(ap), TwtCountStreams(station));
    radio.width = std::min(radio.width, static_cast<uint16_t>(station->GetChannelWidth()));
    TwtReadStationPower(station, radio);
    return radio;
}

void
TwtCheckChannel(Ptr<WifiPhy> phy, Ptr<WifiPhy> ap, const TwtRadio& radio)
{
    const Ptr<WifiMac> station = phy->GetDevice()->GetMac();
    const auto width = static_cast<uint16_t>(phy->GetChannelWidth());
    if (const std::string objection = twtcompat::FindObjectionToWidth(width);
        width != radio.width && !objection.empty())
    {
        TwtRefuse("the station ",
                  station->GetAddress(),
                  " has a width of ",
                  width,
                  " MHz and its AP one of ",
                  radio.width,
                  " MHz, but ",
                  objection,
                  "; give both the same ChannelSettings");
    }
    if (width < radio.width && twtcompat::CountRus(width, radio.ruTones, radio.eht) == 0)
    {
        TwtRefuse("the station ",
                  station->GetAddress(),
                  " has a width of ",
                  width,
                  " MHz, which holds no RU of ",
                  radio.ruTones,
                  " tones; lower RuTones");
    }

    if (phy->GetChannel() != ap->GetChannel() ||
        (width == radio.width ? phy->GetFrequency() != ap->GetFrequency()
                              : GetPrimaryChannel(phy) != GetPrimaryChannel(ap)))
    {
        TwtRefuse(
            "the station ",
            station->GetAddress(),
            " is not on its AP's channel; give both the same spectrum channel and ChannelSettings");
    }
    if (radio.eht && !twtcompat::IsEht(station))
    {
        TwtRefuse("the station ",
                  station->GetAddress(),
                  " is 802.11ax, but the AP's first station is 802.11be, so the AP uses EHT PPDUs; "
                  "add this one first, and all get HE PPDUs");
    }
}

void
TwtSetUpStation(Ptr<WifiMac> station, double minPower)
{
    if (!std::exchange(TwtDeclaration::Get(station)->radioIsSetUp, true))
    {
        TwtOverrides::ReadRadio(station);
    }
    const Ptr<WifiNetDevice> device = station->GetDevice();
    for (uint8_t i = 0; i < device->GetNPhys(); ++i)
    {
        const Ptr<WifiPhy> phy = device->GetPhy(i);
        TwtRadio radio;
        radio.minPower = minPower;
        TwtReadStationPower(phy, radio);
        const double maxPower = GetMaxPowerDbm(phy);
        const uint32_t steps = radio.CountPowerSteps();
        phy->SetTxPowerEnd(maxPower);
        phy->SetTxPowerStart(maxPower - (steps - 1));
        phy->SetAttribute("TxPowerLevels", UintegerValue(steps));
        device->GetRemoteStationManager(i)->SetDefaultTxPowerLevel(
            twtcompat::GetLowestPowerLevel() + steps - 1);
    }
    TwtUseOfdmForManagement(station, TwtRadio());
    twtcompat::SetBlockAckWindow(station, TwtMcsLinkModel::BLOCK_ACK_WINDOW);
}

uint8_t
TwtCountStreams(Ptr<WifiPhy> phy)
{
    return std::min(phy->GetMaxSupportedTxSpatialStreams(), phy->GetMaxSupportedRxSpatialStreams());
}

bool
TwtUsesIpv6(Ptr<WifiMac> station)
{
    const Ptr<Node> node = station->GetDevice()->GetNode();
    for (uint32_t i = 0; i < node->GetNApplications(); ++i)
    {
        if (const auto application = DynamicCast<TwtApplication>(node->GetApplication(i)))
        {
            return Inet6SocketAddress::IsMatchingType(application->GetRemote());
        }
    }
    const auto ipv4 = node->GetObject<Ipv4>();
    const auto ipv6 = node->GetObject<Ipv6>();
    return ipv6 && ipv6->GetInterfaceForDevice(station->GetDevice()) >= 0 &&
           !(ipv4 && ipv4->GetInterfaceForDevice(station->GetDevice()) >= 0);
}

Ptr<Object>
TwtFindStationManager(Ptr<WifiMac> station)
{
    return station->GetObject<Object>(TypeId::LookupByName("ns3::TwtStationManager"));
}

Ptr<TwtTraffic>
TwtGuessTraffic(Ptr<WifiMac> station)
{
    const Ptr<Node> node = station->GetDevice()->GetNode();
    for (uint32_t i = 0; i < node->GetNApplications(); ++i)
    {
        if (const auto application = DynamicCast<TwtApplication>(node->GetApplication(i));
            application && application->GetTraffic())
        {
            return application->GetTraffic();
        }
    }
    return CreateObject<TwtUnknownTraffic>();
}

TwtStationProfile
TwtCompleteProfile(TwtStationProfile profile, Ptr<WifiMac> station)
{
    profile.traffic = profile.traffic ? profile.traffic : TwtGuessTraffic(station);
    profile.device = TwtDeviceModel::Get(station->GetDevice()->GetPhy())->FindProfile();
    profile.ipv6 = profile.ipv6 || TwtUsesIpv6(station);
    if (const auto manager = TwtFindStationManager(station))
    {
        UintegerValue beacons;
        manager->GetAttribute("ListenInterval", beacons);
        profile.listenInterval = profile.GetDevice().GetTwtListenInterval(beacons.Get());
    }
    return profile;
}

void
TwtCheckPacketSize(Mac48Address station,
                   const Packet& packet,
                   uint32_t largest,
                   const char* limit,
                   const char* fix)
{
    // The packet has all its headers but the MAC's 26 bytes and the FCS.
    if (const uint32_t mpdu = packet.GetSize() + 30;
        mpdu > largest + TwtMcsLinkModel::MPDU_OVERHEAD)
    {
        TwtRefuse(station,
                  " was given a packet equivalent to a UDP payload of ",
                  mpdu - TwtMcsLinkModel::MPDU_OVERHEAD,
                  " bytes, and ",
                  limit,
                  largest,
                  "; ",
                  fix);
    }
}

void
TwtRequireBeacons(Ptr<WifiMac> ap)
{
    const auto stations = TwtListMacs(ap);
    if (std::none_of(stations.begin(), stations.end(), [&ap](const Ptr<WifiMac>& mac) {
            return TwtFindStationManager(mac) &&
                   ap->GetWifiRemoteStationManager()->IsAssociated(mac->GetAddress());
        }))
    {
        return;
    }
    // The attribute cannot be read. If it was false, setting it queues a beacon at once.
    const auto queue = ap->GetTxopQueue(AC_BEACON);
    ap->SetAttribute("BeaconGeneration", BooleanValue(true));
    Simulator::ScheduleNow([ap, queue, before = queue->GetTotalReceivedPackets()] {
        if (queue->GetTotalReceivedPackets() > before)
        {
            TwtOverrides::Add(ap,
                              "sends beacons though its BeaconGeneration was false, since stations "
                              "need them to make agreements and to sleep; set BeaconGeneration to "
                              "true in runs without TWT too");
        }
    });
}

} // namespace ns3
