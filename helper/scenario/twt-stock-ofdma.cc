// SPDX-License-Identifier: GPL-2.0-only

#include "twt-stock-ofdma.h"

#include "../../model/compat/radio/twt-signal-filter.h"

#include "ns3/boolean.h"
#include "ns3/frame-exchange-manager.h"
#include "ns3/he-configuration.h"
#include "ns3/multi-user-scheduler.h"
#include "ns3/qos-txop.h"
#include "ns3/simulator.h"
#include "ns3/twt-device-model.h"
#include "ns3/twt-ru-layouts.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"

namespace ns3
{

namespace
{

/// The MU EDCA timer, in units of 8 TU: the longest that a beacon can state, and about a video
/// frame.
constexpr int64_t LONGEST_TIMER_US = int64_t{255} * 8192;
constexpr int64_t SHORT_TIMER_US = int64_t{4} * 8192;
/// Between the AP's requests for the channel: about a backoff if it is alone, and else a few.
constexpr int64_t SOLE_INTERVAL_US = 100;
constexpr int64_t SHARED_INTERVAL_US = 500;
/// ns-3's own.
constexpr uint32_t USUAL_USERS = 4;
/// A station that has reported an empty buffer is passed over for ns-3's own 20 ms. One that waits
/// for triggers is asked at least so often within the shortest deadline.
constexpr int64_t USUAL_REPORT_MS = 20;
constexpr int64_t REPORTS_PER_DEADLINE = 4;
/// The bursts of each flow from which their mean size is taken.
constexpr uint32_t SAMPLE_BURSTS = 100;

/// What the AP is told of the uplink flows, as a TWT AP is. Bytes are those of an A-MPDU.
struct Uplink
{
    uint32_t longestPacket{0}; ///< 0 if there is no such flow
    double meanBurst{0};       ///< over the flows
    double largestBurst{0};    ///< the largest of the flows' means
    Time shortestDeadline{Time::Max()};
};

Uplink
DescribeUplink(const TwtScenario& scenario)
{
    Uplink uplink;
    double flows = 0;
    for (const TwtStationProfile& station : scenario.stations)
    {
        for (const auto& flow : station.GetFlows())
        {
            if (flow->GetDirection() != TwtDirection::UPLINK)
            {
                continue;
            }
            const uint32_t bytes = TwtMcsLinkModel::GetSubframeBytes(flow->GetPacketSize());
            double packets = 0;
            uint32_t bursts = 0;
            TwtTrafficCursor cursor;
            for (auto burst = flow->Next(cursor); burst && bursts < SAMPLE_BURSTS;
                 burst = flow->Next(cursor), ++bursts)
            {
                packets += burst->packets;
            }
            const double mean =
                std::max<double>(flow->GetBacklog(), packets / std::max(bursts, 1U));
            uplink.meanBurst += (mean * bytes - uplink.meanBurst) / ++flows;
            uplink.largestBurst = std::max(uplink.largestBurst, mean * bytes);
            uplink.longestPacket = std::max(uplink.longestPacket, bytes);
            uplink.shortestDeadline = Min(uplink.shortestDeadline, flow->GetDeadline());
        }
    }
    return uplink;
}

} // namespace

bool
TwtUsesStockOfdma(const TwtScenario& scenario)
{
    return scenario.access == TwtAccess::OFDMA && !scenario.powerSave;
}

TwtStockOfdma::TwtStockOfdma(const TwtScenario& scenario, int mcs)
{
    const Uplink uplink = DescribeUplink(scenario);
    const auto link = scenario.MakeProblem().link;
    const TwtRuLayouts::Timing& timing = link->GetRuLayouts()->GetTiming();
    const auto& sizes = link->GetRuLayouts()->GetSizes();
    // ns-3's scheduler sends no trigger at all if the bytes do not fit a PPDU, so they and the
    // users are cut down to what does.
    double room = 0;
    for (auto size = sizes.rbegin();
         size != sizes.rend() &&
         size->rus.size() <= scenario.stock.ofdmaUsers.value_or(USUAL_USERS);
         ++size)
    {
        // The trigger and its BlockAck may go at 6 Mb/s, a quarter of the usual control rate.
        const double inTxop = scenario.txopLimit.GetSeconds() - 4 * timing.basic[size->rus.size()];
        const double fits = size->link->GetPsduRoom(
            mcs,
            scenario.txopLimit.IsZero() ? timing.longest : std::min(inTxop, timing.longest));
        if (fits < std::max(uplink.longestPacket, 1U))
        {
            break;
        }
        room = fits;
        m_users = size->rus.size();
    }
    // A round robin over equal RUs serves bursts badly if they need several turns. Their stations
    // had better contend, and a trigger in the dark had better be short.
    const bool small = uplink.largestBurst <= room;
    const double wanted = scenario.stock.ofdmaBytes.value_or(small ? uplink.meanBurst : 0);
    m_bytes = static_cast<uint32_t>(
        std::max(std::min(std::max<double>(wanted, uplink.longestPacket), room), 1.0));
    m_uplink = uplink.longestPacket > 0;
    m_triggeredOnly = m_uplink && room > 0 && scenario.stock.triggeredOnly.value_or(small);
    m_reportLifetime = MilliSeconds(USUAL_REPORT_MS);
    m_accessInterval = MicroSeconds(m_triggeredOnly ? SOLE_INTERVAL_US : SHARED_INTERVAL_US);
    if (const Time patience = uplink.shortestDeadline / REPORTS_PER_DEADLINE;
        m_triggeredOnly && small)
    {
        // Distant deadlines need few triggers: enough to ask everybody several times meanwhile.
        m_reportLifetime = patience;
        m_accessInterval =
            Max(m_accessInterval,
                patience / REPORTS_PER_DEADLINE / static_cast<int64_t>(scenario.stations.size()));
    }
    else if (m_triggeredOnly)
    {
        m_reportLifetime = Min(m_reportLifetime, patience);
    }
}

bool
TwtStockOfdma::IsTriggeredOnly() const
{
    return m_triggeredOnly;
}

void
TwtStockOfdma::Configure(WifiHelper& wifi, WifiMacHelper& mac) const
{
    // MU EDCA: a station that has sent data in a TB PPDU stops contending, or all but stops.
    for (const std::string ac : {"Be", "Bk", "Vi", "Vo"})
    {
        wifi.ConfigHeOptions(
            "Mu" + ac + "Aifsn",
            UintegerValue(m_triggeredOnly ? 0 : 15),
            "Mu" + ac + "CwMin",
            UintegerValue(1023),
            ac + "MuEdcaTimer",
            TimeValue(MicroSeconds(m_triggeredOnly ? LONGEST_TIMER_US : SHORT_TIMER_US)));
    }
    mac.SetType("ns3::ApWifiMac", "BsrLifetime", TimeValue(m_reportLifetime));
    // With BSRP, an AP that has nothing to send would poll and never solicit data.
    mac.SetMultiUserScheduler("ns3::RrMultiUserScheduler",
                              "NStations",
                              UintegerValue(m_users),
                              "EnableUlOfdma",
                              BooleanValue(m_uplink),
                              "EnableBsrp",
                              BooleanValue(false),
                              "UlPsduSize",
                              UintegerValue(m_bytes),
                              "DelayAccessReqUponAccess",
                              BooleanValue(false));
}

void
TwtStockOfdma::Start(Ptr<NetDevice> ap, const NetDeviceContainer& stations, Time start) const
{
    if (!m_uplink)
    {
        return;
    }
    // The first interval ends at the start, since triggers before it would only slow the run.
    const Ptr<WifiMac> apMac = StaticCast<WifiNetDevice>(ap)->GetMac();
    const auto scheduler = apMac->GetObject<MultiUserScheduler>();
    scheduler->SetAttribute("AccessReqInterval", TimeValue(start));
    Simulator::Schedule(start - TimeStep(1), [scheduler, interval = m_accessInterval] {
        scheduler->SetAttribute("AccessReqInterval", TimeValue(interval));
        scheduler->SetAttribute("DelayAccessReqUponAccess", BooleanValue(true));
    });
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        const Ptr<WifiMac> mac = StaticCast<WifiNetDevice>(stations.Get(i))->GetMac();
        mac->GetFrameExchangeManager()->SetAttribute("SetQueueSize", BooleanValue(true));
        if (!m_triggeredOnly)
        {
            continue;
        }
        Simulator::Schedule(start - TimeStep(1), [mac, bssid = apMac->GetAddress()] {
            // Under a light load a station would send before any trigger finds it with data, and
            // so MU EDCA would never begin. It starts as if one just had.
            for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
            {
                mac->GetQosTxop(ac)->StartMuEdcaTimerNow(0);
            }
            if (!TwtDeviceModel::Get(mac->GetWifiPhy())->GetProfile().MetersOverhearing())
            {
                TwtSignalFilter::Register(mac->GetWifiPhy())->bssid = bssid;
            }
        });
    }
}

} // namespace ns3
