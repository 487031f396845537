// SPDX-License-Identifier: GPL-2.0-only

#include "twt-stock-access.h"

#include "../../model/compat/twt-compat.h"
#include "../../model/mac/common/twt-device-setup.h"
#include "../twt-arp.h"

#include "ns3/boolean.h"
#include "ns3/he-configuration.h"
#include "ns3/qos-txop.h"
#include "ns3/socket.h"
#include "ns3/string.h"
#include "ns3/twt-burst-dropper.h"
#include "ns3/twt-deadline-tag.h"
#include "ns3/twt-device-model.h"
#include "ns3/twt-power-save-helper.h"
#include "ns3/twt-ru-layouts.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-tx-vector.h"

namespace ns3
{

namespace
{

/// The bytes of the longest packet that a station sends or receives.
uint32_t
GetLongestPacket(const TwtStationProfile& station)
{
    uint32_t bytes = 0;
    for (const auto& flow : station.GetFlows())
    {
        bytes = std::max(bytes, flow->GetPacketSize());
    }
    return bytes;
}

int
ChooseMcs(const TwtProblem& problem, uint32_t station, double power)
{
    constexpr int samples = 500;
    constexpr int64_t spacing = 7; // blocks
    const TwtRuLayouts& ruLayouts = *problem.link->GetRuLayouts();
    const uint32_t bytes = GetLongestPacket(problem.stations[station]);
    std::vector<double> gains(problem.link->GetLayout().count);
    std::vector<double> carried(ruLayouts.GetMcsCount());
    for (int i = 0; i < samples; ++i)
    {
        problem.channel->GetGains(TwtRandom(), station, i * spacing, gains.size(), gains.data());
        for (int mcs = 0; mcs < ruLayouts.GetMcsCount(); ++mcs)
        {
            const bool clear = power * ruLayouts.GetGain(0, gains.data()) >=
                               ruLayouts.GetLink(0).GetThreshold(mcs, bytes);
            carried[mcs] += clear ? 1 / ruLayouts.GetLink(0).GetAirtime(bytes, mcs, 16) : 0;
        }
    }
    return static_cast<int>(std::max_element(carried.begin(), carried.end()) - carried.begin());
}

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

/// Gives a packet its own deadline as its lifetime, which a queue reads as the packet enters.
void
SetLifetime(WifiMac* mac, Ptr<const Packet> packet)
{
    if (TwtDeadlineTag tag; packet->PeekPacketTag(tag))
    {
        SocketPriorityTag priority;
        const auto queue = mac->GetTxopQueue(
            QosUtilsMapTidToAc(packet->PeekPacketTag(priority) ? priority.GetPriority() : 0));
        if (mac->GetTypeOfStation() == AP)
        {
            // Its other frames, and those that return from being held, keep ns-3's default.
            Simulator::ScheduleNow([queue] { queue->SetMaxDelay(MilliSeconds(500)); });
        }
        queue->SetMaxDelay(tag.deadline - Simulator::Now());
    }
}

/// Sets a sender's aggregation and queues, and the lifetime of its packets.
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
    mac->TraceConnectWithoutContext("MacTx", MakeBoundCallback(&SetLifetime, PeekPointer(mac)));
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

std::vector<int>
TwtChooseStockMcs(const TwtScenario& scenario)
{
    const TwtProblem problem = scenario.MakeProblem();
    std::vector<int> mcs{-1};
    for (uint32_t i = 0; i < scenario.stations.size(); ++i)
    {
        mcs.push_back(scenario.IsStock(i) ? ChooseMcs(problem, i, scenario.radio.maxPower) : -1);
        if (mcs.back() >= 0 && (mcs.front() < 0 || mcs.back() < mcs.front()))
        {
            mcs.front() = mcs.back();
        }
    }
    return mcs;
}

void
TwtConfigureStock(const TwtScenario& scenario,
                  bool ap,
                  int mcs,
                  WifiHelper& wifi,
                  WifiMacHelper& mac)
{
    const bool rts = scenario.access == TwtAccess::EDCA_RTS &&
                     (!ap || (HasStockDownlink(scenario) && !scenario.powerSave));
    // All data is longer than this, and no PS-Poll is.
    const UintegerValue threshold(rts ? 60 : 1000000);
    TwtRadio radio = scenario.radio;
    radio.controlRate = std::min<uint32_t>(radio.controlRate, mcs >= 3 ? 24 : mcs >= 1 ? 12 : 6);
    wifi.SetRemoteStationManager(
        "ns3::ConstantRateWifiManager",
        "DataMode",
        StringValue((scenario.radio.eht ? "EhtMcs" : "HeMcs") + std::to_string(mcs)),
        "ControlMode",
        WifiModeValue(radio.GetControlTxVector().GetMode()),
        "RtsCtsThreshold",
        threshold);
    if (!scenario.rateManager.empty())
    {
        wifi.SetRemoteStationManager(scenario.rateManager, "RtsCtsThreshold", threshold);
    }
    // One MCS would hold all receivers to the farthest one's rate.
    else if (ap && HasStockDownlink(scenario) && !scenario.positions.empty() &&
             scenario.coherence.IsZero() && !scenario.fadingSpec.IsSet())
    {
        wifi.SetRemoteStationManager("ns3::IdealWifiManager", "RtsCtsThreshold", threshold);
    }
    wifi.ConfigHeOptions("GuardInterval", TimeValue(NanoSeconds(800)));

    // A station in power save cannot be triggered.
    if (ap && scenario.access == TwtAccess::OFDMA && !scenario.powerSave)
    {
        // MU EDCA: a station that has been triggered all but stops contending, for 33 ms.
        for (const std::string ac : {"Be", "Bk", "Vi", "Vo"})
        {
            wifi.ConfigHeOptions("Mu" + ac + "Aifsn",
                                 UintegerValue(15),
                                 "Mu" + ac + "CwMin",
                                 UintegerValue(1023),
                                 ac + "MuEdcaTimer",
                                 TimeValue(MicroSeconds(32768)));
        }
        mac.SetMultiUserScheduler("ns3::RrMultiUserScheduler",
                                  "EnableUlOfdma",
                                  BooleanValue(true),
                                  "EnableBsrp",
                                  BooleanValue(false),
                                  "UlPsduSize",
                                  UintegerValue(uint64_t{1200} * scenario.radio.width),
                                  "AccessReqInterval",
                                  TimeValue(MicroSeconds(500)));
    }
}

Ptr<TwtUplinkChannel>
TwtPrepareStock(const TwtScenario& scenario,
                Ptr<NetDevice> ap,
                const NetDeviceContainer& stations,
                Time start)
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
        if (profile.device)
        {
            TwtDeviceModel::Install(device->GetPhy(), *profile.device);
        }
        stock.Add(device);
        device->GetMac()->TraceConnectWithoutContext(
            "Assoc",
            Callback<void, Mac48Address>(
                [station = PeekPointer(device), ap = PeekPointer(ap)](Mac48Address /* bssid */) {
                    Simulator::ScheduleNow(&TwtAddArpEntries, station, ap);
                }));
    }
    if (scenario.powerSave && stock.GetN() > 0)
    {
        TwtPowerSaveHelper powerSave;
        powerSave.SetListenInterval(scenario.listenInterval);
        powerSave.Install(ap, stock);
    }
    if (apBuffer > 0)
    {
        PrepareSender(scenario, apMac, apBuffer, start);
    }
    if (scenario.access == TwtAccess::TWT)
    {
        return nullptr;
    }
    TwtUseOfdmForManagement(apMac, scenario.radio);
    twtcompat::SetBlockAckWindow(apMac, 256);
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI})
    {
        if (scenario.txopLimit.IsStrictlyPositive())
        {
            apMac->GetQosTxop(ac)->SetTxopLimit(
                MicroSeconds(scenario.txopLimit.GetMicroSeconds() / 32 * 32));
        }
    }
    // Without RTS a collision costs a whole A-MPDU. So they stay at the default size, and the AP
    // announces a contention window with a slot for each station.
    const auto apEdca = apMac->GetQosTxop(AC_BE);
    while (scenario.access != TwtAccess::EDCA_RTS &&
           apEdca->GetMinCw(0) + 1 < std::min(stations.GetN(), 1024U))
    {
        apEdca->SetMinCw(2 * apEdca->GetMinCw(0) + 1);
    }
    return MakeChannel(scenario, AsWifi(ap)->GetPhy(), stations, start);
}

} // namespace ns3
