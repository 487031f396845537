// SPDX-License-Identifier: GPL-2.0-only

#include "twt-stock-access.h"

#include "../../model/mac/common/twt-device-setup.h"
#include "../twt-arp.h"

#include "ns3/boolean.h"
#include "ns3/he-configuration.h"
#include "ns3/qos-txop.h"
#include "ns3/string.h"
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

int
ChooseMcs(const TwtProblem& problem, uint32_t station, double power)
{
    constexpr int samples = 500;
    constexpr int64_t spacing = 7; // blocks
    const TwtRuLayouts& ruLayouts = *problem.link->GetRuLayouts();
    const uint32_t bytes = problem.stations[station].traffic->GetPacketSize();
    std::vector<double> gains(problem.link->GetLayout().count);
    std::vector<double> carried(TwtRuLayouts::MCS_COUNT);
    for (int i = 0; i < samples; ++i)
    {
        problem.channel->GetGains(TwtRandom(), station, i * spacing, gains.size(), gains.data());
        for (int mcs = 0; mcs < TwtRuLayouts::MCS_COUNT; ++mcs)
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

} // namespace

std::vector<int>
TwtChooseStockMcs(const TwtScenario& scenario)
{
    const TwtProblem problem = scenario.MakeProblem();
    std::vector<int> mcs{TwtRuLayouts::MCS_COUNT - 1};
    for (uint32_t i = 0; i < scenario.stations.size(); ++i)
    {
        mcs.push_back(ChooseMcs(problem, i, scenario.radio.maxPower));
        mcs.front() = std::min(mcs.front(), mcs.back());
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
    const bool rts = scenario.access == TwtAccess::EDCA_RTS && !ap;
    TwtRadio radio = scenario.radio;
    radio.controlRate = std::min<uint32_t>(radio.controlRate, mcs >= 3 ? 24 : mcs >= 1 ? 12 : 6);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 StringValue("HeMcs" + std::to_string(mcs)),
                                 "ControlMode",
                                 WifiModeValue(radio.GetControlTxVector().GetMode()),
                                 "RtsCtsThreshold",
                                 UintegerValue(rts ? 0 : 1000000));
    wifi.ConfigHeOptions("GuardInterval", TimeValue(NanoSeconds(800)));

    if (ap && scenario.access == TwtAccess::OFDMA)
    {
        mac.SetMultiUserScheduler("ns3::RrMultiUserScheduler",
                                  "EnableUlOfdma",
                                  BooleanValue(true),
                                  "EnableBsrp",
                                  BooleanValue(false),
                                  "UlPsduSize",
                                  UintegerValue(16000),
                                  "AccessReqInterval",
                                  TimeValue(MilliSeconds(2)));
    }
}

Ptr<TwtUplinkChannel>
TwtPrepareStock(const TwtScenario& scenario,
                Ptr<NetDevice> ap,
                const NetDeviceContainer& stations,
                Time start)
{
    const TwtFading fading{scenario.fading,
                           TwtCountBlocks(scenario.coherence, scenario.block),
                           scenario.MakeDraws().channel,
                           start,
                           scenario.block};
    const auto uplink = Create<TwtUplinkChannel>(AsWifi(ap)->GetPhy(),
                                                 scenario.radio,
                                                 scenario.radio.MakeLinkModel(scenario.block),
                                                 fading);
    TwtUseOfdmForManagement(AsWifi(ap)->GetMac(), scenario.radio);
    // Without RTS a collision costs a whole A-MPDU. So they stay at the default size, and the AP
    // announces a contention window with a slot for each station.
    const bool rts = scenario.access == TwtAccess::EDCA_RTS;
    const auto apEdca = AsWifi(ap)->GetMac()->GetQosTxop(AC_BE);
    while (!rts && apEdca->GetMinCw(0) + 1 < std::min(stations.GetN(), 1024U))
    {
        apEdca->SetMinCw(2 * apEdca->GetMinCw(0) + 1);
    }
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        const auto device = AsWifi(stations.Get(i));
        TwtUseOfdmForManagement(device->GetMac(), scenario.radio);
        uplink->AddStation(device->GetPhy());
        const auto edca = device->GetMac()->GetQosTxop(AC_BE);
        edca->SetBlockAckThreshold(1);
        if (rts)
        {
            device->GetMac()->SetAttribute("BE_MaxAmpduSize",
                                           UintegerValue(TwtMcsLinkModel::MAX_AMPDU_BYTES));
        }
        device->GetMac()->TraceConnectWithoutContext(
            "Assoc",
            Callback<void, Mac48Address>([station = PeekPointer(device),
                                          ap = PeekPointer(ap)](Mac48Address /* bssid */) {
                Simulator::ScheduleNow([station, ap] {
                    constexpr uint16_t experimental = 0x88b5; // an EtherType that nobody listens to
                    TwtAddArpEntries(station, ap);
                    station->Send(Create<Packet>(1), ap->GetAddress(), experimental);
                });
            }));
        // Any earlier, they could drop the frames of the association.
        Simulator::Schedule(
            start - TimeStep(1),
            [queue = edca->GetWifiMacQueue(),
             buffer = scenario.stations[i].buffer,
             deadline = scenario.stations[i].traffic->GetDeadline()] {
                queue->SetMaxDelay(deadline);
                queue->SetMaxSize(QueueSize(QueueSizeUnit::PACKETS,
                                            std::max(buffer, queue->GetCurrentSize().GetValue())));
            });
    }
    uplink->Install(AsWifi(ap)->GetPhy());
    return uplink;
}

} // namespace ns3
