// SPDX-License-Identifier: GPL-2.0-only

#include "twt-stock-access.h"

#include "../../model/compat/twt-compat.h"
#include "../../model/compat/twt-peer-rate-manager.h"
#include "../../model/compat/twt-stock-power-save.h"
#include "../../model/mac/common/twt-device-setup.h"
#include "../twt-arp.h"
#include "twt-planned-agreements.h"
#include "twt-stock-lifetimes.h"
#include "twt-stock-ofdma.h"

#include "ns3/he-configuration.h"
#include "ns3/qos-txop.h"
#include "ns3/socket.h"
#include "ns3/twt-burst-dropper.h"
#include "ns3/twt-deadline-tag.h"
#include "ns3/twt-device-model.h"
#include "ns3/twt-power-save-helper.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-tx-vector.h"

namespace ns3
{

namespace
{

/// All data is longer than this, and no PS-Poll is.
constexpr uint32_t RTS_FOR_ALL_DATA = 60;
/// The largest that ns-3 takes.
constexpr uint32_t NO_RTS = 4692480;

Ptr<WifiNetDevice>
AsWifi(Ptr<NetDevice> device)
{
    return StaticCast<WifiNetDevice>(device);
}

/// Whether the AP sends data to a stock station.
bool
HasStockDownlink(const TwtScenario& scenario)
{
    for (uint32_t i = 0; i < scenario.stations.size(); ++i)
    {
        if (scenario.IsStock(i) && scenario.stations[i].HasFlow(TwtDirection::DOWNLINK))
        {
            return true;
        }
    }
    return false;
}

uint32_t
GetRtsThreshold(const TwtScenario& scenario, std::optional<uint32_t> station)
{
    const bool ap = !station;
    if (scenario.plansAgreements && (ap || scenario.stations[*station].JoinsGroup()))
    {
        return TwtGetPlannedRtsThreshold(scenario, ap).value_or(NO_RTS);
    }
    if (station && !scenario.IsStock(*station))
    {
        return NO_RTS;
    }
    // An AP answers a PS-Poll at once, and a TWT AP protects its own exchanges.
    if (ap && (!HasStockDownlink(scenario) ||
               (scenario.powerSave && scenario.powerSaveMode == TwtPowerSaveMode::POLL) ||
               scenario.access == TwtAccess::TWT))
    {
        return NO_RTS;
    }
    return std::clamp(scenario.stock.rtsThreshold.value_or(
                          scenario.access == TwtAccess::EDCA_RTS ? RTS_FOR_ALL_DATA : NO_RTS),
                      RTS_FOR_ALL_DATA,
                      NO_RTS);
}

/// The least contention window that the AP announces to so many contenders.
uint32_t
ChooseCwMin(const TwtScenario& scenario, uint32_t contenders, uint32_t usual)
{
    // Without RTS a collision costs a whole A-MPDU, so each station gets a slot.
    const bool unprotected =
        scenario.access == TwtAccess::EDCA || scenario.access == TwtAccess::OFDMA;
    while (unprotected && usual + 1 < std::min(contenders, 1024U))
    {
        usual = 2 * usual + 1;
    }
    return scenario.stock.cwMin.value_or(usual);
}

/// Lets a MAC send A-MSDUs. Its capabilities then say that it takes as long ones.
void
EnableAmsdus(Ptr<WifiMac> mac)
{
    for (const std::string ac : {"BE", "BK", "VI", "VO"})
    {
        mac->SetAttribute(ac + "_MaxAmsduSize", UintegerValue(TwtStockRates::AMSDU_BYTES));
    }
}

/// Sets a sender's aggregation and queues.
void
PrepareSender(const TwtScenario& scenario, Ptr<WifiMac> mac, uint32_t buffer, Time start)
{
    for (const auto& [ac, name] :
         {std::pair{AC_BE, "BE"}, {AC_BK, "BK"}, {AC_VI, "VI"}, {AC_VO, "VO"}})
    {
        mac->GetQosTxop(ac)->SetBlockAckThreshold(1);
        const bool rts = scenario.access == TwtAccess::EDCA_RTS;
        mac->SetAttribute(std::string(name) + "_MaxAmpduSize",
                          UintegerValue(rts ? 6500631 : 65535));
        // Any earlier, it could drop the frames of the association.
        Simulator::Schedule(start - TimeStep(1), [queue = mac->GetTxopQueue(ac), buffer] {
            queue->SetMaxSize(QueueSize(QueueSizeUnit::PACKETS,
                                        std::max(buffer, queue->GetCurrentSize().GetValue())));
        });
    }

    if (scenario.access != TwtAccess::TWT)
    {
        twtcompat::SetBlockAckWindow(mac, 256);
    }
    if (scenario.dropBursts && (scenario.access != TwtAccess::TWT || mac->GetTypeOfStation() != AP))
    {
        CreateObject<TwtBurstDropper>()->Attach(mac);
    }
}

/// The channel of a BSS without TWT, with the scenario's fading.
Ptr<TwtUplinkChannel>
MakeChannel(const TwtScenario& scenario,
            Ptr<WifiPhy> ap,
            const NetDeviceContainer& stations,
            Time start)
{
    const TwtFading fading{scenario.fading,
                           TwtCountBlocks(scenario.coherence, scenario.block),
                           scenario.MakeDraws().channel,
                           start,
                           scenario.block,
                           TwtRicianChannel::Make(scenario.fadingSpec,
                                                  scenario.coherence,
                                                  scenario.block,
                                                  scenario.radio)};
    const TwtRadio radio = scenario.GetRadioWithAntennas();
    const auto channel =
        Create<TwtUplinkChannel>(ap, radio, radio.MakeLinkModel(scenario.block), fading);
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        channel->AddStation(AsWifi(stations.Get(i))->GetPhy());
    }
    channel->Install(ap);
    return channel;
}

} // namespace

bool
TwtUsesOwnPowerSave(const TwtScenario& scenario)
{
    return scenario.powerSave &&
           (scenario.powerSaveMode != TwtPowerSaveMode::POLL || !twtcompat::HasLegacyPowerSave());
}

WifiMode
TwtGetControlMode(TwtRadio radio, int mcs)
{
    radio.controlRate = std::min<uint32_t>(radio.controlRate, mcs >= 3 ? 24 : mcs >= 1 ? 12 : 6);
    return radio.GetControlTxVector().GetMode();
}

void
TwtConfigureStock(const TwtScenario& scenario,
                  std::optional<uint32_t> station,
                  int mcs,
                  WifiHelper& wifi,
                  WifiMacHelper& mac)
{
    const bool ap = !station;
    const UintegerValue threshold(GetRtsThreshold(scenario, station));
    const WifiModeValue control(TwtGetControlMode(scenario.radio, mcs));
    // ns-3 sends a trigger for several stations as it does any frame for a group.
    const auto group = ap && TwtUsesStockOfdma(scenario) ? control : WifiModeValue(WifiMode());
    if (scenario.rateManager.empty())
    {
        wifi.SetRemoteStationManager(TwtPeerRateManager::GetTypeId().GetName(),
                                     "ControlMode",
                                     control,
                                     "RtsCtsThreshold",
                                     threshold,
                                     "NonUnicastMode",
                                     group);
    }
    else
    {
        wifi.SetRemoteStationManager(scenario.rateManager,
                                     "RtsCtsThreshold",
                                     threshold,
                                     "NonUnicastMode",
                                     group);
    }
    wifi.ConfigHeOptions("GuardInterval", TimeValue(NanoSeconds(800)));
    if (ap && TwtUsesStockOfdma(scenario))
    {
        TwtStockOfdma(scenario, mcs).Configure(wifi, mac);
    }
}

Ptr<TwtUplinkChannel>
TwtPrepareStock(const TwtScenario& scenario,
                const TwtStockRates* rates,
                Ptr<NetDevice> ap,
                const NetDeviceContainer& stations,
                Time start,
                uint32_t neighbours)
{
    const auto apMac = AsWifi(ap)->GetMac();

    uint32_t apBuffer = 0;
    NetDeviceContainer stock;
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        const TwtStationProfile& profile = scenario.stations[i];
        apBuffer += profile.HasFlow(TwtDirection::DOWNLINK) ? profile.buffer : 0;
        if (!scenario.IsStock(i))
        {
            continue;
        }

        const auto device = AsWifi(stations.Get(i));
        TwtUseOfdmForManagement(device->GetMac(), scenario.radio);
        PrepareSender(scenario, device->GetMac(), profile.buffer, start);
        TwtSetLifetimes(scenario, device->GetMac(), i);
        for (uint8_t link = 0; profile.device && link < device->GetNPhys(); ++link)
        {
            TwtDeviceModel::Install(device->GetPhy(link), *profile.device);
        }
        if (scenario.stock.amsdu)
        {
            EnableAmsdus(device->GetMac());
        }
        stock.Add(device);
        if (scenario.powerSave)
        {
            TwtPowerSaveHelper powerSave;
            powerSave.SetMode(scenario.powerSaveMode);
            powerSave.SetListenInterval(scenario.GetListenInterval(i));
            powerSave.SetIdleTimeout(
                scenario.stock.idleTimeout.value_or(profile.GetDevice().idleTimeout));
            powerSave.Install(ap, NetDeviceContainer(device));
        }
        device->GetMac()->TraceConnectWithoutContext(
            "Assoc",
            Callback<void, Mac48Address>([station = PeekPointer(device),
                                          ap = PeekPointer(ap),
                                          amsdu = scenario.stock.amsdu](Mac48Address /* bssid */) {
                Simulator::ScheduleNow(&TwtAddArpEntries, station, ap);
                if (amsdu)
                {
                    twtcompat::AllowAmsdus(AsWifi(station)->GetMac(), AsWifi(ap)->GetMac());
                }
            }));
    }

    if (apBuffer > 0)
    {
        PrepareSender(scenario, apMac, apBuffer, start);
        TwtSetLifetimes(scenario, apMac, std::nullopt);
    }
    bool contend = true;
    if (TwtUsesStockOfdma(scenario))
    {
        const TwtStockOfdma ofdma(scenario, rates->GetLowestMcs());
        ofdma.Start(ap, stations, start);
        contend = !ofdma.IsTriggeredOnly();
    }
    for (AcIndex ac : {AC_BE, AC_BK})
    {
        const auto edca = apMac->GetQosTxop(ac);
        for (uint8_t link = 0; stock.GetN() > 0 && link < apMac->GetNLinks(); ++link)
        {
            edca->SetMinCw(ChooseCwMin(scenario,
                                       contend ? stock.GetN() + neighbours : 1,
                                       edca->GetMinCw(link)),
                           link);
        }
    }
    for (const std::string ac : {"BE", "BK", "VI", "VO"})
    {
        if (scenario.plansAgreements)
        {
            apMac->SetAttribute(ac + "_MaxAmpduSize",
                                UintegerValue(TwtMcsLinkModel::MAX_AMPDU_BYTES));
        }
    }
    if (scenario.access == TwtAccess::TWT)
    {
        return nullptr;
    }
    TwtUseOfdmForManagement(apMac, scenario.radio);
    twtcompat::SetBlockAckWindow(apMac, 256);
    if (scenario.stock.amsdu)
    {
        EnableAmsdus(apMac);
    }
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI})
    {
        for (uint8_t link = 0; scenario.txopLimit.IsStrictlyPositive() && link < apMac->GetNLinks();
             ++link)
        {
            apMac->GetQosTxop(ac)->SetTxopLimit(
                MicroSeconds(scenario.txopLimit.GetMicroSeconds() / 32 * 32),
                link);
        }
    }
    return MakeChannel(scenario, AsWifi(ap)->GetPhy(), stations, start);
}

} // namespace ns3
