// SPDX-License-Identifier: GPL-2.0-only

#include "twt-run-recorder.h"

#include "../ap/twt-access-point.h"
#include "../common/twt-device-setup.h"

#include "ns3/simulator.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/wifi-mpdu.h"
#include "ns3/wifi-phy-state-helper.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-utils.h"

#include <map>

namespace ns3
{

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
        m_associated = m_everAssociated = StaticCast<StaWifiMac>(mac)->IsAssociated();
        m_txGain = DbToRatio(mac->GetWifiPhy()->GetTxGain());
        connect(mac, "Assoc", &Station::NotifyAssociation);
        connect(mac, "DeAssoc", &Station::NotifyDisassociation);
        connect(mac, "BeaconArrival", &Station::NotifyBeacon);
        connect(mac, "MacTx", &Station::NotifyMacTx);
        connect(mac, "DroppedMpdu", &Station::NotifyDroppedMpdu);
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
        return record;
    }

    /// Fills in its agreements.
    void Complete(TwtStationRecord& record, bool hasGroups) const
    {
        record.periods = m_record.periods;
        record.agreed =
            m_record.agreed + (m_agreements > 0 ? (Simulator::Now() - m_joined).GetSeconds() : 0);
        // An agreement that was torn down has ended on purpose.
        record.lack = m_agreements > 0          ? Lack::NONE
                      : !m_everAssociated       ? Lack::NEVER_ASSOCIATED
                      : !m_associated           ? Lack::LOST_AP
                      : m_failure != Lack::NONE ? m_failure
                      : m_record.periods        ? Lack::NONE
                      : !m_heardBeacon          ? Lack::NO_BEACON
                      : !hasGroups              ? Lack::NOTHING_TO_JOIN
                                                : Lack::TOO_EARLY;
    }

    TwtFlowRecord uplink;
    TwtFlowRecord downlink{TwtDirection::DOWNLINK};

  private:
    void NotifyAssociation(Mac48Address /* ap */)
    {
        m_associated = m_everAssociated = true;
    }

    void NotifyDisassociation(Mac48Address /* ap */)
    {
        m_associated = false;
        ++m_record.disassociations;
    }

    void NotifyBeacon(
        Time /* arrival */) // NOLINT(performance-unnecessary-value-param): the trace's signature
    {
        m_heardBeacon = true;
    }

    void NotifyMacTx(Ptr<const Packet> packet)
    {
        constexpr uint32_t headers = 36; // of UDP, IPv4 and LLC
        m_lastOffered = Simulator::Now();
        m_firstOffered = uplink.offered++ == 0 ? m_lastOffered : m_firstOffered;
        m_bytes += std::max(packet->GetSize(), headers + 1) - headers;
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
    bool m_everAssociated{false};
    bool m_heardBeacon{false};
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
        const TwtPowerSaveBuffer::Totals arrived = ap.GetDownlinkTotals(i);
        TwtFlowRecord& downlink = record.flows.emplace_back(m_stations[i]->downlink);
        downlink.offered = arrived.packets;
        downlink.packetSize = static_cast<uint32_t>(
            std::max<uint64_t>(arrived.bytes / std::max<uint64_t>(arrived.packets, 1), 1));
        downlink.seconds = (arrived.last - arrived.first).GetSeconds();

        const TwtFlowSpec spec = problem.stations[i].GetFlowSpec(i);
        record.flows.front().deadline = spec.declared ? std::optional(spec.deadline) : std::nullopt;
        downlink.deadline =
            spec.downlinkDeadline < HUGE_VAL ? std::optional(spec.downlinkDeadline) : std::nullopt;
        for (TwtFlowRecord& flow : record.flows)
        {
            // A single burst is no steady load.
            constexpr double shortest = 0.5;
            flow.seconds = std::max(flow.seconds, shortest);
            flow.ended = std::max(flow.offered, flow.missed);
        }
    }
    Complete(run, problem, ap);
    return run;
}

void
TwtRunRecorder::Complete(TwtRunRecord& run,
                         const TwtProblem& problem,
                         const TwtAccessPoint& ap) const
{
    std::map<std::pair<Time, Time>, double>
        served; // seconds of periods, by their phase and interval
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        TwtStationRecord& record = run.stations[i];
        if (!problem.stations[i].twt)
        {
            continue;
        }
        m_stations[i]->Complete(record, !problem.groups.empty());
        record.agreed = std::min(record.agreed, run.seconds);
        const auto& agreements = ap.GetStations().GetAgreements(i);
        const TwtTriggerTracker::Totals exchanges = ap.GetExchangeTotals(i);
        record.triggered =
            agreements.empty() ? exchanges.solicitations > 0 : agreements.back().trigger;
        record.solicitations = exchanges.solicitations;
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
