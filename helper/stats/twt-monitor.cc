// SPDX-License-Identifier: GPL-2.0-only

#include "twt-monitor.h"

#include "twt-radio-meter.h"

#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/twt-application.h"
#include "ns3/twt-error.h"
#include "ns3/twt-sink.h"
#include "ns3/twt-station-manager.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-mpdu.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

namespace ns3
{

struct TwtMonitor::Station
{
    TwtFlowLedger ledger;
    TwtRadioMeter meter;
    Ptr<WifiMac> mac;
    uint32_t flows;
    uint32_t disassociations{0};
    bool hasManager{false};

    /// One number for the bursts of all applications of the node.
    uint64_t GetBurst(const TwtDeadlineTag& tag) const
    {
        return tag.burst * flows + tag.flow;
    }
};

TwtMonitor::TwtMonitor(const NetDeviceContainer& stations,
                       Ptr<Application> sink,
                       Time start,
                       const TwtPacketObserver& observer,
                       const TwtSleepObserver& sleep)
    : m_start(start)
{
    if (!DynamicCast<TwtSink>(sink))
    {
        TwtRefuse("TwtMonitor was not given a TwtSink; pass the application from InstallSink");
    }
    using PacketCallback = Callback<void, Ptr<const Packet>>;
    sink->TraceConnectWithoutContext("Timely", PacketCallback([this](Ptr<const Packet> packet) {
                                         Close(packet, TwtOutcome::TIMELY);
                                     }));
    sink->TraceConnectWithoutContext("Late", PacketCallback([this](Ptr<const Packet> packet) {
                                         Close(packet, TwtOutcome::LATE);
                                     }));
    for (auto device = stations.Begin(); device != stations.End(); ++device)
    {
        Watch(*device, observer, sleep);
    }
}

TwtMonitor::~TwtMonitor() = default;

void
TwtMonitor::Watch(Ptr<NetDevice> device,
                  const TwtPacketObserver& observer,
                  const TwtSleepObserver& sleep)
{
    const auto wifi = DynamicCast<WifiNetDevice>(device);
    if (!wifi)
    {
        TwtRefuse(
            "TwtMonitor was given a device that is not Wi-Fi; pass the stations' Wi-Fi devices");
    }
    const Ptr<Node> node = device->GetNode();
    const auto index = static_cast<uint32_t>(m_stations.size());
    const auto onSleep = [sleep, index](Time from, Time to) {
        if (sleep)
        {
            sleep(index, from.GetNanoSeconds(), to.GetNanoSeconds());
        }
    };
    auto* station = new Station{{index, observer},
                                {wifi->GetPhy(), m_start, onSleep},
                                wifi->GetMac(),
                                node->GetNApplications()};
    m_stations.emplace_back(station);
    m_stationOn[node->GetId()] = station;

    const Callback<void, const TwtDeadlineTag&, uint32_t> open(
        [this, station](const TwtDeadlineTag& tag, uint32_t packets) {
            // TWT may be installed on a station during the run.
            if (const auto manager =
                    station->hasManager ? nullptr : station->mac->GetObject<TwtStationManager>())
            {
                station->hasManager =
                    manager->TraceConnectWithoutContext("Drop",
                                                        MakeCallback(&TwtMonitor::Close, this));
            }
            if (const Time now = Simulator::Now(); now >= m_start)
            {
                station->ledger.Open(station->GetBurst(tag),
                                     packets,
                                     (now - m_start).GetNanoSeconds(),
                                     (tag.deadline - m_start).GetNanoSeconds());
            }
        });
    for (uint32_t i = 0; i < node->GetNApplications(); ++i)
    {
        if (const auto source = DynamicCast<TwtApplication>(node->GetApplication(i)))
        {
            source->TraceConnectWithoutContext("Burst", open);
        }
    }

    const Ptr<WifiMac> mac = wifi->GetMac();

    mac->TraceConnectWithoutContext(
        "MacTxDrop",
        Callback<void, Ptr<const Packet>>(
            [this](Ptr<const Packet> packet) { Close(packet, TwtOutcome::LOST); }));
    mac->TraceConnectWithoutContext(
        "DroppedMpdu",
        Callback<void, WifiMacDropReason, Ptr<const WifiMpdu>>(
            [this](WifiMacDropReason reason, Ptr<const WifiMpdu> mpdu) {
                // A stock MAC also gives up packets that the Block Ack window has passed.
                TwtDeadlineTag tag;
                const bool overdue =
                    mpdu->GetPacket()->PeekPacketTag(tag) && tag.deadline <= Simulator::Now();
                Close(mpdu->GetPacket(),
                      reason == WIFI_MAC_DROP_EXPIRED_LIFETIME || overdue ? TwtOutcome::EXPIRED
                      : reason == WIFI_MAC_DROP_FAILED_ENQUEUE            ? TwtOutcome::OVERFLOWED
                                                                          : TwtOutcome::LOST);
            }));
    mac->TraceConnectWithoutContext("DeAssoc",
                                    Callback<void, Mac48Address>([station](Mac48Address /* ap */) {
                                        ++station->disassociations;
                                    }));
}

void
TwtMonitor::Close(Ptr<const Packet> packet, TwtOutcome outcome)
{
    TwtDeadlineTag tag;
    if (!packet->PeekPacketTag(tag))
    {
        return;
    }
    if (const auto station = m_stationOn.find(tag.node); station != m_stationOn.end())
    {
        station->second->ledger.Close(station->second->GetBurst(tag),
                                      tag.index,
                                      outcome,
                                      (Simulator::Now() - m_start).GetNanoSeconds());
    }
}

std::vector<TwtStationStats>
TwtMonitor::Finish()
{
    std::vector<TwtStationStats> stats;
    for (const auto& station : m_stations)
    {
        // A stock queue notices that a packet has expired only when it is looked at.
        for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
        {
            if (station->mac->GetQosSupported())
            {
                station->mac->GetTxopQueue(ac)->WipeAllExpiredMpdus();
            }
        }
        station->ledger.CloseAll((Simulator::Now() - m_start).GetNanoSeconds());
        stats.push_back(
            {station->ledger.GetStats(), station->meter.Read(), station->disassociations});
    }
    return stats;
}

} // namespace ns3
