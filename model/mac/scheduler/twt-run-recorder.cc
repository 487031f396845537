// SPDX-License-Identifier: GPL-2.0-only

#include "twt-run-recorder.h"

#include "../../schedule/twt-stagger.h"
#include "../../service/twt-sleep-account.h"
#include "../ap/twt-access-point.h"
#include "../common/twt-device-setup.h"
#include "twt-packet-recorder.h"

#include "ns3/simulator.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mpdu.h"
#include "ns3/wifi-phy-state-helper.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-utils.h"

#include <map>

namespace ns3
{

namespace
{

/// A station is taken to be out of reach after so many of the beacons that it listens for.
constexpr int64_t UNHEARD_BEACONS = 4;

} // namespace

/// The radio, the associations and the agreements of one station.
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
        connect(mac->GetWifiPhy(), "PhyTxPsduBegin", &Station::NotifyTxBegin);
        connect(mac->GetWifiPhy()->GetState(), "State", &Station::NotifyState);
        const Ptr<Object> manager = TwtFindStationManager(mac);
        connect(manager, "Joined", &Station::NotifyJoined);
        connect(manager, "Left", &Station::NotifyLeft);
        connect(manager, "SetupFailed", &Station::NotifySetupFailed);
        packets->Connect(mac);
    }

    /// Its radio and its associations.
    TwtStationRecord MakeRecord(bool asleep) const
    {
        TwtStationRecord record = m_record;
        record.asleep += asleep ? (Simulator::Now() - m_stateEnd).GetSeconds() : 0;
        return record;
    }

    /// Of its last agreement.
    const std::optional<TwtGroup>& GetPeriods() const
    {
        return m_record.periods;
    }

    /// When its PHY entered its present state.
    Time GetStateEnd() const
    {
        return m_stateEnd;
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
        if (!m_firstAssociated)
        {
            return;
        }
        const Time usualGap =
            m_beaconInterval.value_or(Seconds(TwtSleepAccount::BEACON_INTERVAL)) * listenInterval;
        auto gaps = m_beaconGaps;
        gaps.emplace_back(m_lastBeacon.value_or(*m_firstAssociated), Simulator::Now());
        for (const auto& [from, to] : gaps)
        {
            if (to - from > usualGap * UNHEARD_BEACONS && to > traffic)
            {
                record.unheard += (to - Max(from, traffic)).GetSeconds();
            }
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

    const Ptr<TwtPacketRecorder> packets{Create<TwtPacketRecorder>()};

  private:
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

    // NOLINTNEXTLINE(performance-unnecessary-value-param): the trace's signature
    void NotifyBeacon(Time /* arrival */)
    {
        const Time now = Simulator::Now();
        const auto last = std::exchange(m_lastBeacon, now);
        if (last && now - *last < m_beaconInterval.value_or(Time::Max()))
        {
            m_beaconInterval = now - *last;
        }
        if (const Time from = last.value_or(m_firstAssociated.value_or(now));
            now - from > m_beaconInterval.value_or(Time()) * UNHEARD_BEACONS)
        {
            m_beaconGaps.emplace_back(from, now);
        }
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
    double m_txGain{1};
    double m_txPower{0};
    Time m_stateEnd;
    bool m_associated{false};
    Time m_added{Simulator::Now()};
    std::optional<Time> m_firstAssociated;
    std::optional<Time> m_firstJoined;
    std::optional<Time> m_lastBeacon;
    std::optional<Time> m_beaconInterval;            ///< the shortest that it has seen
    std::vector<std::pair<Time, Time>> m_beaconGaps; ///< those that may have been too long
    uint32_t m_agreements{0};
    Time m_joined;
    Lack m_failure{Lack::NONE}; ///< of its last request
};

/// The stations of an AP.
struct TwtRunRecorder::Bss
{
    /// The recorder of the station to which a frame carries data, if any.
    TwtPacketRecorder* Find(const WifiMpdu& mpdu) const
    {
        const WifiMacHeader& header = mpdu.GetHeader();
        const auto found = header.IsQosData() ? numbers.find(header.GetAddr1()) : numbers.end();
        return found == numbers.end() ? nullptr : PeekPointer(stations[found->second]->packets);
    }

    std::vector<Ptr<Station>> stations;
    std::map<Mac48Address, std::size_t> numbers; ///< of those with TWT
};

TwtRunRecorder::TwtRunRecorder(Ptr<WifiMac> ap)
    : m_bss(std::make_shared<Bss>())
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
TwtRunRecorder::AddStation(Ptr<WifiMac> mac, const TwtStationProfile& profile)
{
    const auto station = m_bss->stations.emplace_back(Create<Station>());
    m_phyStates.push_back(mac->GetWifiPhy()->GetState());
    if (TwtFindStationManager(mac))
    {
        m_bss->numbers[mac->GetAddress()] = m_bss->stations.size() - 1;
        station->Connect(mac);
        station->packets->Declare(profile);
    }
}

void
TwtRunRecorder::SetProfile(uint32_t station, const TwtStationProfile& profile)
{
    m_bss->stations[station]->packets->Declare(profile);
}

void
TwtRunRecorder::AddNeighbour(TwtRunRecorder& other)
{
    m_neighbours.emplace_back(other.m_bss);
    other.m_neighbours.emplace_back(m_bss);
}

void
TwtRunRecorder::NotifyHeldDrop(uint32_t station, Ptr<const Packet> packet)
{
    m_bss->stations[station]->packets->NotifyHeldDrop(packet);
}

bool
TwtRunRecorder::HasDropped(uint32_t station) const
{
    return m_bss->stations[station]->packets->HasDropped();
}

TwtRunRecord
TwtRunRecorder::MakeRecord(const TwtProblem& problem, const TwtAccessPoint& ap) const
{
    TwtRunRecord run{Simulator::Now().GetSeconds()};
    for (uint32_t i = 0; i < m_bss->stations.size(); ++i)
    {
        TwtStationRecord& record = run.stations.emplace_back();
        if (const Station& station = *m_bss->stations[i]; problem.stations[i].twt)
        {
            record = station.MakeRecord(m_phyStates[i]->IsStateSleep());
            record.flows = station.packets->MakeRecords(ap.GetBuffer(), i, record.periods);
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
        first = Min(first, m_bss->stations[i]->packets->FindFirstPacket(ap.GetBuffer(), i));
    }
    return first;
}

bool
TwtRunRecorder::MeetsNeighbour(const TwtGroup& periods) const
{
    for (const auto& bss : m_neighbours)
    {
        for (const auto& [address, number] : bss->numbers)
        {
            // A station that may roam is known to both APs. Periods of unrelated intervals all meet
            // now and then, which is no fault.
            if (const auto& other = bss->stations[number]->GetPeriods();
                other && m_bss->numbers.count(address) == 0 &&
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
    // Seconds of periods, by their phase and interval
    std::map<std::pair<Time, Time>, double> served;
    for (uint32_t i = 0; i < m_bss->stations.size(); ++i)
    {
        TwtStationRecord& record = run.stations[i];
        if (!problem.stations[i].twt)
        {
            continue;
        }
        m_bss->stations[i]->Complete(record, !problem.groups.empty());
        if (m_phyStates[i]->IsStateOff())
        {
            record.switchedOff = m_bss->stations[i]->GetStateEnd().GetSeconds();
        }
        m_bss->stations[i]->CompleteContact(
            record,
            problem.stations[i].listenInterval.value_or(problem.listenInterval),
            traffic);
        record.unexpected = ap.GetStations().SkipsPeriods(i) ? ap.GetBuffer().CountArrived(i) : 0;
        record.agreed = std::min(record.agreed, run.seconds);
        const auto& agreements = ap.GetStations().GetAgreements(i);
        const TwtTriggerTracker::Totals exchanges = ap.GetExchangeTotals(i);
        record.triggered =
            agreements.empty() ? exchanges.solicitations > 0 : agreements.back().trigger;
        record.solicitations = exchanges.solicitations;
        record.individual = !agreements.empty() && agreements.front().individual;
        record.overlapped =
            !agreements.empty() && record.periods && MeetsNeighbour(*record.periods);
        if (agreements.empty() || record.individual)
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
