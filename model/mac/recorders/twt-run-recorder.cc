// SPDX-License-Identifier: GPL-2.0-only

#include "twt-run-recorder.h"

#include "../../compat/twt-multi-link.h"
#include "../../schedule/twt-stagger.h"
#include "../ap/twt-access-point.h"
#include "../common/twt-device-setup.h"
#include "twt-packet-recorder.h"
#include "twt-station-recorder.h"

#include "ns3/ap-wifi-mac.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mpdu.h"
#include "ns3/wifi-phy-state-helper.h"
#include "ns3/wifi-phy.h"

#include <map>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtRunRecorder);

/// The stations of an AP.
struct TwtRunRecorder::Bss
{
    /// The recorder of the station to which a frame carries data, if any.
    TwtPacketRecorder* Find(const WifiMpdu& mpdu) const
    {
        const WifiMacHeader& header = twtcompat::GetOriginal(mpdu).GetHeader();
        const auto found = header.IsQosData() ? numbers.find(header.GetAddr1()) : numbers.end();
        return found == numbers.end() ? nullptr : PeekPointer(packets[found->second]);
    }

    std::vector<Ptr<TwtStationRecorder>> stations;
    std::vector<Ptr<TwtPacketRecorder>> packets; ///< by station
    std::vector<Ptr<TwtQueueMeter>> uplinks;     ///< by station
    std::map<Mac48Address, std::size_t> numbers; ///< of those with TWT
    std::shared_ptr<uint32_t> largestPacket{std::make_shared<uint32_t>()};
};

TypeId
TwtRunRecorder::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtRunRecorder").SetParent<Object>().SetGroupName("Twt");
    return tid;
}

TwtRunRecorder::TwtRunRecorder(Ptr<WifiMac> ap)
    : m_ap(PeekPointer(ap)),
      m_bss(std::make_shared<Bss>())
{
    const auto forward = [bss = m_bss](void (TwtPacketRecorder::*method)(const WifiMpdu&)) {
        return Callback<void, Ptr<const WifiMpdu>>([bss, method](Ptr<const WifiMpdu> mpdu) {
            if (TwtPacketRecorder* packets = bss->Find(*mpdu))
            {
                (packets->*method)(*mpdu);
            }
        });
    };
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        ap->GetTxopQueue(ac)->TraceConnectWithoutContext(
            "Enqueue",
            forward(&TwtPacketRecorder::NotifyDownlinkQueued));
    }
    ap->TraceConnectWithoutContext("AckedMpdu", forward(&TwtPacketRecorder::NotifyDownlinkAcked));
    ap->TraceConnectWithoutContext(
        "DroppedMpdu",
        Callback<void, WifiMacDropReason, Ptr<const WifiMpdu>>(
            [bss = m_bss](WifiMacDropReason reason, Ptr<const WifiMpdu> mpdu) {
                const bool expired = reason == WIFI_MAC_DROP_EXPIRED_LIFETIME;
                if (TwtPacketRecorder* packets = bss->Find(*mpdu);
                    packets != nullptr && (expired || reason == WIFI_MAC_DROP_REACHED_RETRY_LIMIT))
                {
                    packets->NotifyDownlinkDrop(*mpdu,
                                                expired ? TwtOutcome::EXPIRED : TwtOutcome::LOST);
                }
            }));
}

TwtRunRecorder::~TwtRunRecorder() = default;

void
TwtRunRecorder::NotifyDeclared(Mac48Address station)
{
    m_declared.insert(station);
}

void
TwtRunRecorder::Start()
{
    m_started = true;
    for (const auto& mac : TwtListMacs(m_ap))
    {
        if (const auto other = mac->GetObject<TwtRunRecorder>();
            other && other->m_started &&
            TwtUplinkChannel::Hears(m_ap->GetWifiPhy(), mac->GetWifiPhy()))
        {
            m_neighbours.emplace_back(other->m_bss);
            other->m_neighbours.emplace_back(m_bss);
        }
    }
}

bool
TwtRunRecorder::SharesStations() const
{
    const auto macs = TwtListMacs(m_ap);
    return std::any_of(macs.begin(), macs.end(), [this](const Ptr<WifiMac>& mac) {
        const auto other = mac->GetObject<TwtRunRecorder>();
        return other &&
               std::any_of(m_declared.begin(), m_declared.end(), [&other](Mac48Address station) {
                   return other->m_declared.count(station) > 0;
               });
    });
}

void
TwtRunRecorder::SetStation(uint32_t station, Ptr<WifiMac> mac, const TwtStationProfile& profile)
{
    if (station < m_bss->stations.size())
    {
        m_bss->packets[station]->Declare(profile);
        return;
    }
    const auto recorder = m_bss->stations.emplace_back(Create<TwtStationRecorder>());
    const auto packets = m_bss->packets.emplace_back(Create<TwtPacketRecorder>());
    m_phyStates.emplace_back();
    for (const auto& phy : twtcompat::ListPhys(mac))
    {
        m_phyStates.back().push_back(phy->GetState());
    }
    if (!TwtFindStationManager(mac))
    {
        m_bss->uplinks.push_back(Create<TwtQueueMeter>());
        return;
    }
    m_bss->uplinks.push_back(TwtQueueMeter::FollowStation(mac));
    m_bss->numbers[mac->GetAddress()] = station;
    UintegerValue beacons;
    TwtFindStationManager(mac)->GetAttribute("ListenInterval", beacons);
    recorder->Connect(mac,
                      twtcompat::ListAddresses(m_ap),
                      StaticCast<ApWifiMac>(Ptr(m_ap))->GetBeaconInterval() *
                          profile.GetDevice().GetTwtListenInterval(beacons.Get()));
    packets->Connect(mac);
    packets->Declare(profile);
    // Such a packet would block the station's queue, and the run would give a wrong result.
    mac->TraceConnectWithoutContext(
        "MacTx",
        Callback<void, Ptr<const Packet>>(
            [recorder, address = mac->GetAddress(), largest = m_bss->largestPacket](
                Ptr<const Packet> packet) {
                if (!recorder->IsElsewhere())
                {
                    TwtCheckPacketSize(address,
                                       *packet,
                                       *largest,
                                       "no grant can carry more than ",
                                       "lengthen the block or widen the RU");
                }
            }));
}

void
TwtRunRecorder::SetLargestPacket(uint32_t bytes)
{
    *m_bss->largestPacket = bytes;
}

TwtQueueStatus
TwtRunRecorder::GetUplink(uint32_t station) const
{
    return station < m_bss->uplinks.size() ? m_bss->uplinks[station]->GetStatus()
                                           : TwtQueueStatus();
}

void
TwtRunRecorder::NotifyHeldDrop(uint32_t station, Ptr<const Packet> packet)
{
    m_bss->packets[station]->NotifyHeldDrop(packet);
}

bool
TwtRunRecorder::HasDropped(uint32_t station) const
{
    return m_bss->packets[station]->HasDropped();
}

std::vector<TwtFlowRecord>
TwtRunRecorder::ListFlows(uint32_t station, const TwtAccessPoint& ap) const
{
    const TwtStationRecorder& recorder = *m_bss->stations[station];
    auto flows = m_bss->packets[station]->MakeRecords(ap.GetDownlinkMeter().GetTotals(station),
                                                      ap.GetLink(station)->GetHeldFrames(station),
                                                      recorder.GetPeriods());
    // An AP goes on taking frames for a station that has left it, which another AP may deliver.
    flows.erase(std::remove_if(flows.begin(),
                               flows.end(),
                               [&recorder](const TwtFlowRecord& flow) {
                                   return flow.direction == TwtDirection::DOWNLINK &&
                                          recorder.HasRoamedAway();
                               }),
                flows.end());
    return flows;
}

TwtRunRecord
TwtRunRecorder::MakeRecord(const TwtProblem& problem, const TwtAccessPoint& ap) const
{
    TwtRunRecord run{Simulator::Now().GetSeconds()};
    for (uint32_t i = 0; i < m_bss->stations.size(); ++i)
    {
        TwtStationRecord& record = run.stations.emplace_back();
        if (problem.stations[i].twt)
        {
            record = m_bss->stations[i]->MakeRecord(m_phyStates[i]);
            record.flows = ListFlows(i, ap);
        }
    }
    Complete(run, problem, ap);
    return run;
}

TwtRunRecord
TwtRunRecorder::MakeRecord(const TwtProblem& problem,
                           const TwtAccessPoint& ap,
                           const std::vector<TwtStationStats>& stats,
                           double seconds) const
{
    constexpr uint64_t few = 5; // packets that are no flow, such as those of ARP
    const auto isCounted = [&](uint32_t station) {
        return stats.size() == problem.stations.size() ||
               ap.GetPeers().GetCapabilities(station).declared;
    };
    std::vector<TwtStationStats> all(problem.stations.size());
    for (uint32_t i = 0, next = 0; i < all.size(); ++i)
    {
        all[i] = isCounted(i) ? stats[next++] : all[i];
    }
    TwtRunRecord run = TwtRunRecord::From(problem, all, seconds);
    for (uint32_t i = 0; i < m_bss->stations.size(); ++i)
    {
        if (!isCounted(i))
        {
            run.stations[i] = m_bss->stations[i]->MakeRecord(m_phyStates[i]);
        }
        std::vector<TwtFlowRecord>& flows = run.stations[i].flows;
        for (const TwtFlowRecord& flow : ListFlows(i, ap))
        {
            // Packets of stock applications share the fate of a counted flow in their queue.
            if (flow.offered >= few &&
                std::none_of(flows.begin(), flows.end(), [&flow](const TwtFlowRecord& other) {
                    return other.counted && other.offered > 0 && other.SharesQueue(flow);
                }))
            {
                flows.push_back(flow);
            }
        }
    }
    Complete(run, problem, ap);
    return run;
}

Time
TwtRunRecorder::FindFirstPacket(const TwtAccessPoint& ap) const
{
    Time first = Time::Max();
    for (uint32_t i = 0; i < m_bss->stations.size(); ++i)
    {
        first = std::min({first,
                          m_bss->packets[i]->FindFirstPacket(ap.GetDownlinkMeter().GetTotals(i)),
                          m_bss->stations[i]->GetFirstPacketElsewhere()});
    }
    return first;
}

bool
TwtRunRecorder::MeetsNeighbour(const TwtGroup& periods) const
{
    for (const auto& bss : m_neighbours)
    {
        for (const auto& station : bss->stations)
        {
            // Periods of unrelated intervals all meet now and then, which is no fault.
            if (const auto& other = station->GetPeriods();
                other && !station->IsElsewhere() &&
                Rem(Max(other->interval, periods.interval), Min(other->interval, periods.interval))
                    .IsZero() &&
                TwtOverlap({periods}, {*other}))
            {
                return true;
            }
        }
    }
    return false;
}

void
TwtRunRecorder::Complete(TwtRunRecord& run,
                         const TwtProblem& problem,
                         const TwtAccessPoint& ap) const
{
    const Time traffic = Max(FindFirstPacket(ap), Simulator::Now() - Seconds(run.seconds));
    for (uint32_t i = 0; i < m_bss->stations.size(); ++i)
    {
        TwtStationRecord& record = run.stations[i];
        if (!problem.stations[i].twt)
        {
            continue;
        }
        if (m_bss->stations[i]->IsElsewhere())
        {
            record = {};
            continue;
        }
        const bool hasGroups =
            std::any_of(problem.groups.begin(), problem.groups.end(), [&](const TwtGroup& group) {
                return ap.GetPeers().HasLink(i, group.link);
            });
        m_bss->stations[i]->Complete(record, hasGroups, traffic);
        if (std::all_of(m_phyStates[i].begin(), m_phyStates[i].end(), [](const auto& state) {
                return state->IsStateOff();
            }))
        {
            record.switchedOff = m_bss->stations[i]->GetStateEnd().GetSeconds();
        }
        const TwtApLink& link = *ap.GetLink(i);
        record.unexpected =
            link.GetPowerState(i).SkipsPeriods() ? ap.GetDownlinkMeter().GetStatus(i).packets : 0;
        run.contended = link.GetShareKeptWaiting();
        record.agreed = std::min(record.agreed, run.seconds);
        const auto& agreements = link.GetPowerState(i).GetAgreements();
        const TwtTriggerTracker::Totals exchanges = link.GetTracker().GetTotals(i);
        record.triggered =
            agreements.empty() ? exchanges.solicitations > 0 : agreements.back().trigger;
        record.solicitations = exchanges.solicitations;
        record.individual = !agreements.empty() && agreements.front().individual;
        record.announced = !agreements.empty() && TwtFindMostFrequent(agreements)->announced;
        record.endsEarly = link.GetPowerState(i).EndsPeriodsEarly() ||
                           (link.GetPowerState(i).HasMoreDataAck() &&
                            !ap.GetResponder().GetState(i).GetSuspended().empty());
        record.overlapped = !record.endsEarly && !agreements.empty() && record.periods &&
                            MeetsNeighbour(*record.periods);
        if (agreements.empty() || record.individual)
        {
            record.joinedLate.reset(); // a station chooses when it asks for its own agreement
        }
        record.failures = exchanges.failures;
        record.flowsAreLearnt = ap.HasLearntFlows(i);
        record.neverBegan = record.neverBegan && !record.endsEarly;
    }
}

} // namespace ns3
