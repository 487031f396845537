// SPDX-License-Identifier: GPL-2.0-only

#include "twt-run-recorder.h"

#include "../ap/twt-access-point.h"
#include "../common/twt-device-setup.h"

#include "ns3/simulator.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mpdu.h"
#include "ns3/wifi-phy-state-helper.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-utils.h"

#include <array>
#include <deque>
#include <map>

namespace ns3
{

namespace
{

/// A station is taken to be out of reach after so many of the beacons that it listens for.
constexpr int64_t UNHEARD_BEACONS = 4;

/// The packets that are overdue, given how many of those still queued came before a time.
uint64_t
CountOverdue(const TwtStationRecord& record,
             const TwtFlowRecord& flow,
             const std::function<uint64_t(Time)>& countBefore)
{
    const Time periods =
        record.periods ? record.periods->interval * 2 + record.periods->duration : Time();
    const uint64_t missedTwo = countBefore(Simulator::Now() - periods);
    // TCP keeps a standing queue. It is too long if it holds most packets, or if a stock queue
    // would have dropped them.
    return record.periods && 2 * missedTwo > flow.offered
               ? missedTwo
               : countBefore(Simulator::Now() - Max(periods, MilliSeconds(500)));
}

} // namespace

/// The counts of one station.
class TwtRunRecorder::Station : public SimpleRefCount<Station>
{
  public:
    using Lack = TwtStationRecord::Lack;

    void Connect(Ptr<WifiMac> mac)
    {
        const auto connect = [this](Ptr<Object> source, const char* name, auto method) {
            source->TraceConnectWithoutContext(name, MakeCallback(method, Ptr<Station>(this)));
        };
        if (StaticCast<StaWifiMac>(mac)->IsAssociated())
        {
            NotifyAssociation({});
        }
        m_txGain = DbToRatio(mac->GetWifiPhy()->GetTxGain());
        connect(mac, "Assoc", &Station::NotifyAssociation);
        connect(mac, "DeAssoc", &Station::NotifyDisassociation);
        connect(mac, "BeaconArrival", &Station::NotifyBeacon);
        connect(mac, "MacTx", &Station::NotifyMacTx);
        connect(mac, "MacTxDrop", &Station::NotifyMacTxDrop);
        connect(mac, "DroppedMpdu", &Station::NotifyDroppedMpdu);
        for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
        {
            connect(mac->GetTxopQueue(ac), "Enqueue", &Station::NotifyEnqueue);
            connect(mac->GetTxopQueue(ac), "Dequeue", &Station::NotifyDequeue);
        }
        connect(mac->GetWifiPhy(), "PhyTxPsduBegin", &Station::NotifyTxBegin);
        connect(mac->GetWifiPhy()->GetState(), "State", &Station::NotifyState);
        const Ptr<Object> manager = TwtFindStationManager(mac);
        connect(manager, "Joined", &Station::NotifyJoined);
        connect(manager, "Left", &Station::NotifyLeft);
        connect(manager, "SetupFailed", &Station::NotifySetupFailed);
        connect(manager, "Drop", &Station::NotifyDrop);
    }

    static void Count(TwtFlowRecord& flow, TwtOutcome reason)
    {
        ++flow.missed;
        flow.overflowed += reason == TwtOutcome::OVERFLOWED ? 1 : 0;
        flow.abandoned += reason == TwtOutcome::LOST ? 1 : 0;
    }

    /// Its uplink, its radio and its associations.
    TwtStationRecord MakeRecord(bool asleep) const
    {
        TwtStationRecord record = m_record;
        record.asleep += asleep ? (Simulator::Now() - m_stateEnd).GetSeconds() : 0;
        TwtFlowRecord& flow = record.flows.emplace_back(uplink);
        flow.packetSize = static_cast<uint32_t>(m_bytes / std::max<uint64_t>(flow.offered, 1));
        flow.seconds = (m_lastOffered - m_firstOffered).GetSeconds();
        flow.queued = CountQueued(Time::Max());
        flow.overdue =
            CountOverdue(record, flow, [this](Time before) { return CountQueued(before); });
        return record;
    }

    /// When its PHY entered its present state.
    Time GetStateEnd() const
    {
        return m_stateEnd;
    }

    /// When its MAC was given its first packet.
    Time GetFirstOffered() const
    {
        return uplink.offered > 0 ? m_firstOffered : Time::Max();
    }

    /// Fills in how well it kept in touch with its AP, in a BSS whose traffic began at a time.
    void CompleteContact(TwtStationRecord& record, uint16_t listenInterval, Time traffic) const
    {
        // Even a crowd of some dozens associates within this.
        const Time usual = Seconds(1);
        const auto ifLate = [late =
                                 Max(m_added + usual, traffic)](const std::optional<Time>& time) {
            return time && *time > late ? std::optional(time->GetSeconds()) : std::nullopt;
        };
        record.associatedLate = ifLate(m_firstAssociated);
        record.joinedLate = ifLate(m_firstJoined);
        if (m_lastBeacon && m_beaconInterval)
        {
            const Time gap = Max(m_longestBeaconGap, Simulator::Now() - *m_lastBeacon);
            record.unheard =
                gap > *m_beaconInterval * listenInterval * UNHEARD_BEACONS ? gap.GetSeconds() : 0;
        }
    }

    /// Fills in its agreements.
    void Complete(TwtStationRecord& record, bool hasGroups) const
    {
        record.periods = m_record.periods;
        record.agreed =
            m_record.agreed + (m_agreements > 0 ? (Simulator::Now() - m_joined).GetSeconds() : 0);
        // An agreement that was torn down has ended on purpose.
        record.lack = m_agreements > 0          ? Lack::NONE
                      : !m_firstAssociated      ? Lack::NEVER_ASSOCIATED
                      : !m_associated           ? Lack::LOST_AP
                      : m_failure != Lack::NONE ? m_failure
                      : m_record.periods        ? Lack::NONE
                      : !m_lastBeacon           ? Lack::NO_BEACON
                      : !hasGroups              ? Lack::NOTHING_TO_JOIN
                                                : Lack::TOO_EARLY;
    }

    TwtFlowRecord uplink;
    TwtFlowRecord downlink{TwtDirection::DOWNLINK};

  private:
    uint64_t CountQueued(Time before) const
    {
        uint64_t count = 0;
        for (const auto& times : m_queued)
        {
            count += std::lower_bound(times.begin(), times.end(), before) - times.begin();
        }
        return count;
    }

    void NotifyAssociation(Mac48Address /* ap */)
    {
        m_associated = true;
        m_firstAssociated = m_firstAssociated.value_or(Simulator::Now());
    }

    void NotifyDisassociation(Mac48Address /* ap */)
    {
        m_associated = false;
        ++m_record.disassociations;
    }

    void NotifyBeacon(
        Time /* arrival */) // NOLINT(performance-unnecessary-value-param): the trace's signature
    {
        if (const auto last = std::exchange(m_lastBeacon, Simulator::Now()))
        {
            const Time gap = Simulator::Now() - *last;
            m_beaconInterval = Min(m_beaconInterval.value_or(gap), gap);
            m_longestBeaconGap = Max(m_longestBeaconGap, gap);
        }
    }

    void NotifyMacTx(Ptr<const Packet> packet)
    {
        constexpr uint32_t headers = 36; // of UDP, IPv4 and LLC
        m_lastOffered = Simulator::Now();
        m_firstOffered = uplink.offered++ == 0 ? m_lastOffered : m_firstOffered;
        m_bytes += std::max(packet->GetSize(), headers + 1) - headers;
    }

    /// A MAC turns packets away while it has no AP. Before its first, that is no loss to explain.
    void NotifyMacTxDrop(Ptr<const Packet> /* packet */)
    {
        uplink.missed += m_firstAssociated ? 1 : 0;
    }

    void NotifyEnqueue(Ptr<const WifiMpdu> mpdu)
    {
        if (mpdu->GetHeader().IsQosData())
        {
            m_queued.at(mpdu->GetHeader().GetQosTid()).push_back(Simulator::Now());
        }
    }

    /// The frames of a TID are taken to leave in the order in which they came.
    void NotifyDequeue(Ptr<const WifiMpdu> mpdu)
    {
        if (const WifiMacHeader& header = mpdu->GetHeader();
            header.IsQosData() && !m_queued.at(header.GetQosTid()).empty())
        {
            m_queued.at(header.GetQosTid()).pop_front();
        }
    }

    void NotifyDroppedMpdu(WifiMacDropReason reason, Ptr<const WifiMpdu> mpdu)
    {
        if (reason == WIFI_MAC_DROP_REACHED_RETRY_LIMIT && mpdu->GetHeader().HasData())
        {
            Count(uplink, TwtOutcome::LOST);
        }
    }

    void NotifyDrop(Ptr<const Packet> /* packet */, TwtOutcome reason)
    {
        Count(uplink, reason);
    }

    // NOLINTNEXTLINE(performance-unnecessary-value-param): the trace's signature
    void NotifyTxBegin(WifiConstPsduMap /* psdus */, WifiTxVector /* vector */, double watts)
    {
        m_txPower = watts / m_txGain;
    }

    /// A PHY reports a state when it ends, but a transmission when it begins.
    void NotifyState(
        Time start,
        Time length,
        WifiPhyState state) // NOLINT(performance-unnecessary-value-param): the trace's signature
    {
        m_stateEnd = Max(m_stateEnd, start + length);
        m_record.asleep += state == WifiPhyState::SLEEP ? length.GetSeconds() : 0;
        m_record.radiated += state == WifiPhyState::TX ? m_txPower * length.GetSeconds() : 0;
    }

    void NotifyJoined(uint8_t /* id */, const TwtGroup& periods)
    {
        m_joined = m_agreements++ == 0 ? Simulator::Now() : m_joined;
        m_firstJoined = m_firstJoined.value_or(m_joined);
        m_record.periods = periods;
        m_failure = Lack::NONE;
    }

    void NotifyLeft(uint8_t /* id */, const TwtGroup& /* periods */)
    {
        if (m_agreements > 0 && --m_agreements == 0)
        {
            m_record.agreed += (Simulator::Now() - m_joined).GetSeconds();
        }
    }

    void NotifySetupFailed(bool answered)
    {
        m_failure = m_agreements > 0 ? m_failure : answered ? Lack::REFUSED : Lack::UNANSWERED;
    }

    TwtStationRecord m_record;
    uint64_t m_bytes{0};
    Time m_firstOffered;
    Time m_lastOffered;
    double m_txGain{1};
    double m_txPower{0};
    Time m_stateEnd;
    bool m_associated{false};
    Time m_added{Simulator::Now()};
    std::optional<Time> m_firstAssociated;
    std::optional<Time> m_firstJoined;
    std::optional<Time> m_lastBeacon;
    std::optional<Time> m_beaconInterval; ///< the shortest that it has seen
    Time m_longestBeaconGap;
    std::array<std::deque<Time>, 8> m_queued; ///< by TID, when each frame came
    uint32_t m_agreements{0};
    Time m_joined;
    Lack m_failure{Lack::NONE}; ///< of its last request
};

TwtRunRecorder::TwtRunRecorder() = default;

TwtRunRecorder::~TwtRunRecorder() = default;

void
TwtRunRecorder::AddStation(Ptr<WifiMac> mac)
{
    m_stations.push_back(Create<Station>());
    m_phyStates.push_back(mac->GetWifiPhy()->GetState());
    if (TwtFindStationManager(mac))
    {
        m_stations.back()->Connect(mac);
    }
}

void
TwtRunRecorder::NotifyDownlinkDrop(uint32_t station, TwtOutcome reason)
{
    Station::Count(m_stations[station]->downlink, reason);
}

bool
TwtRunRecorder::HasDropped(uint32_t station) const
{
    return m_stations[station]->uplink.missed > 0;
}

TwtRunRecord
TwtRunRecorder::MakeRecord(const TwtProblem& problem, const TwtAccessPoint& ap) const
{
    TwtRunRecord run{Simulator::Now().GetSeconds()};
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        TwtStationRecord& record = run.stations.emplace_back();
        if (!problem.stations[i].twt)
        {
            continue;
        }
        record = m_stations[i]->MakeRecord(m_phyStates[i]->IsStateSleep());
        const TwtPowerSaveBuffer::Totals arrived = ap.GetBuffer().GetTotals(i);
        TwtFlowRecord& downlink = record.flows.emplace_back(m_stations[i]->downlink);
        downlink.offered = arrived.packets + arrived.copies;
        downlink.copies = arrived.copies;
        downlink.queued = ap.GetBuffer().CountHeldData(i, Time::Max());
        downlink.overdue = CountOverdue(record, downlink, [&](Time before) {
            return ap.GetBuffer().CountHeldData(i, before);
        });
        downlink.packetSize = static_cast<uint32_t>(
            std::max<uint64_t>(arrived.bytes / std::max<uint64_t>(downlink.offered, 1), 1));
        downlink.seconds = (arrived.last - Min(arrived.first, arrived.last)).GetSeconds();

        const TwtFlowSpec spec = problem.stations[i].GetFlowSpec(i);
        record.flows.front().deadline = spec.declared ? std::optional(spec.deadline) : std::nullopt;
        downlink.deadline =
            spec.downlinkDeadline < HUGE_VAL ? std::optional(spec.downlinkDeadline) : std::nullopt;
        for (TwtFlowRecord& flow : record.flows)
        {
            // A single burst is no steady load.
            constexpr double shortest = 0.5;
            flow.seconds = std::max(flow.seconds, shortest);
            // A packet with a deadline is dropped when that has passed, and in time until then.
            flow.overdue = flow.deadline ? 0 : flow.overdue;
            flow.missed += flow.overdue;
            flow.ended = std::max(flow.offered, flow.missed);
        }
    }
    Complete(run, problem, ap);
    return run;
}

Time
TwtRunRecorder::FindFirstPacket(const TwtAccessPoint& ap) const
{
    Time first = Time::Max();
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        const TwtPowerSaveBuffer::Totals downlink = ap.GetBuffer().GetTotals(i);
        first = std::min({first,
                          m_stations[i]->GetFirstOffered(),
                          downlink.packets > 0 ? downlink.first : Time::Max()});
    }
    return first;
}

void
TwtRunRecorder::Complete(TwtRunRecord& run,
                         const TwtProblem& problem,
                         const TwtAccessPoint& ap) const
{
    const Time traffic = Max(FindFirstPacket(ap), Simulator::Now() - Seconds(run.seconds));
    // Seconds of periods, by their phase and interval
    std::map<std::pair<Time, Time>, double> served;
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        TwtStationRecord& record = run.stations[i];
        if (!problem.stations[i].twt)
        {
            continue;
        }
        m_stations[i]->Complete(record, !problem.groups.empty());
        if (m_phyStates[i]->IsStateOff())
        {
            record.switchedOff = m_stations[i]->GetStateEnd().GetSeconds();
        }
        m_stations[i]->CompleteContact(
            record,
            problem.stations[i].listenInterval.value_or(problem.listenInterval),
            traffic);
        record.unexpected =
            ap.GetStations().SkipsPeriods(i) ? ap.GetBuffer().GetTotals(i).packets : 0;
        record.agreed = std::min(record.agreed, run.seconds);
        const auto& agreements = ap.GetStations().GetAgreements(i);
        const TwtTriggerTracker::Totals exchanges = ap.GetExchangeTotals(i);
        record.triggered =
            agreements.empty() ? exchanges.solicitations > 0 : agreements.back().trigger;
        record.solicitations = exchanges.solicitations;
        if (agreements.empty() || agreements.front().individual)
        {
            record.joinedLate.reset(); // it asks for those when it likes
        }
        record.failures = exchanges.failures;
        if (const auto& periods = record.periods; periods && record.triggered)
        {
            served[{periods->GetNextStart(Time()), periods->interval}] =
                record.agreed * periods->duration.GetSeconds() / periods->interval.GetSeconds();
        }
    }
    double seconds = 0;
    for (const auto& [periods, each] : served)
    {
        seconds += each;
    }
    run.contended = seconds > 0 ? ap.GetTimeKeptWaiting().GetSeconds() / seconds : 0;
}

} // namespace ns3
