// SPDX-License-Identifier: GPL-2.0-only

#include "twt-station-recorder.h"

#include "../../compat/twt-multi-link.h"
#include "../../schedule/twt-agreement-state.h"
#include "../common/twt-device-setup.h"

#include "ns3/frame-exchange-manager.h"
#include "ns3/simulator.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/wifi-phy-state-helper.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-utils.h"

namespace ns3
{

namespace
{

/// A station is taken to be out of reach after so many of the beacons that it listens for.
constexpr int64_t UNHEARD_BEACONS = 4;

} // namespace

void
TwtStationRecorder::Connect(Ptr<WifiMac> mac, std::vector<Mac48Address> ap, const Time& beaconGap)
{
    m_ap = std::move(ap);
    m_beaconGap = beaconGap;
    m_added = Simulator::Now();
    if (StaticCast<StaWifiMac>(mac)->IsAssociated())
    {
        NotifyAssociation(twtcompat::ListFeManagers(mac).front()->GetBssid());
    }
    const Ptr<TwtStationRecorder> self(this);
    mac->TraceConnectWithoutContext("Assoc",
                                    MakeCallback(&TwtStationRecorder::NotifyAssociation, self));
    mac->TraceConnectWithoutContext("DeAssoc",
                                    Callback<void, Mac48Address>([self](Mac48Address /* ap */) {
                                        self->m_associated = false;
                                        ++self->m_record.disassociations;
                                    }));
    mac->TraceConnectWithoutContext("BeaconArrival",
                                    Callback<void, Time>([self](const Time& /* arrival */) {
                                        self->m_heardBeacon = true;
                                        self->NotifyContact();
                                    }));
    mac->TraceConnectWithoutContext(
        "MacRx",
        Callback<void, Ptr<const Packet>>([self](Ptr<const Packet> /* packet */) {
            if (!self->m_here)
            {
                self->m_firstPacketElsewhere = Min(self->m_firstPacketElsewhere, Simulator::Now());
            }
        }));

    for (const auto& phy : twtcompat::ListPhys(mac))
    {
        ConnectPhy(phy);
    }

    const Ptr<Object> manager = TwtFindStationManager(mac);
    manager->TraceConnectWithoutContext("Joined",
                                        MakeCallback(&TwtStationRecorder::NotifyJoined, self));
    manager->TraceConnectWithoutContext("Left",
                                        MakeCallback(&TwtStationRecorder::NotifyLeft, self));
    manager->TraceConnectWithoutContext("SetupFailed", Callback<void, bool>([self](bool answered) {
                                            self->m_failure =
                                                answered ? Lack::REFUSED : Lack::UNANSWERED;
                                        }));
}

void
TwtStationRecorder::ConnectPhy(Ptr<WifiPhy> phy)
{
    const Ptr<TwtStationRecorder> self(this);
    const std::size_t index = m_stateEnds.size();
    const auto txPower = std::make_shared<double>(); // watts, of its last PPDU
    m_stateEnds.emplace_back();
    phy->TraceConnectWithoutContext("PhyTxPsduBegin",
                                    Callback<void, WifiConstPsduMap, WifiTxVector, double>(
                                        [txPower, gain = DbToRatio(phy->GetTxGain())](
                                            const WifiConstPsduMap& /* psdus */,
                                            const WifiTxVector& /* vector */,
                                            double watts) { *txPower = watts / gain; }));
    // A PHY reports a state when it ends, but a transmission when it begins.
    phy->GetState()->TraceConnectWithoutContext(
        "State",
        Callback<void, Time, Time, WifiPhyState>(
            [self, txPower, index](const Time& start, const Time& length, WifiPhyState state) {
                TwtStationRecord& record = self->m_record;
                self->m_stateEnds[index] = Max(self->m_stateEnds[index], start + length);
                record.asleep += state == WifiPhyState::SLEEP ? length.GetSeconds() : 0;
                record.radiated += state == WifiPhyState::TX ? *txPower * length.GetSeconds() : 0;
            }));
}

void
TwtStationRecorder::NotifyAssociation(Mac48Address ap)
{
    NotifyContact();
    m_associated = true;
    const bool here = std::count(m_ap.begin(), m_ap.end(), ap) > 0;
    m_roamedAway = m_roamedAway || (m_here && !here);
    m_here = here;
    m_firstAssociated = m_firstAssociated.value_or(Simulator::Now());
}

void
TwtStationRecorder::NotifyContact()
{
    if (const auto silence = FindSilence())
    {
        m_silences.push_back(*silence);
    }
    m_lastContact = Simulator::Now();
}

std::optional<TwtStationRecorder::Silence>
TwtStationRecorder::FindSilence() const
{
    const Time now = Simulator::Now();
    return m_lastContact && (!m_associated || now - *m_lastContact > m_beaconGap * UNHEARD_BEACONS)
               ? std::optional(Silence{*m_lastContact, now, !m_associated})
               : std::nullopt;
}

void
TwtStationRecorder::NotifyJoined(uint8_t id, const TwtGroup& periods)
{
    if (const auto& last = m_record.periods;
        last && (last->interval != periods.interval || last->duration != periods.duration))
    {
        m_changed = Simulator::Now();
    }
    m_joined = m_agreements.empty() ? Simulator::Now() : m_joined;
    m_firstJoined = m_firstJoined.value_or(m_joined);
    m_lastJoined = Simulator::Now();
    m_agreements.push_back({periods, true, id});
    m_record.SetAgreements(m_agreements);
    m_failure = Lack::NONE;
}

void
TwtStationRecorder::NotifyLeft(uint8_t id, const TwtGroup& periods)
{
    const bool held = !m_agreements.empty();
    m_agreements = TwtSubtract(m_agreements, {{periods, true, id}});
    if (!m_agreements.empty())
    {
        m_record.SetAgreements(m_agreements);
    }
    else if (held)
    {
        m_record.agreed += (Simulator::Now() - m_joined).GetSeconds();
    }
}

bool
TwtStationRecorder::IsElsewhere() const
{
    return m_firstAssociated && !m_here;
}

bool
TwtStationRecorder::HasRoamedAway() const
{
    return m_roamedAway;
}

Time
TwtStationRecorder::GetFirstPacketElsewhere() const
{
    return m_firstPacketElsewhere;
}

const std::optional<TwtGroup>&
TwtStationRecorder::GetPeriods() const
{
    return m_record.periods;
}

Time
TwtStationRecorder::GetStateEnd() const
{
    return m_stateEnds.front();
}

TwtStationRecord
TwtStationRecorder::MakeRecord(const std::vector<Ptr<WifiPhyStateHelper>>& states) const
{
    TwtStationRecord record = m_record;
    for (std::size_t i = 0; i < m_stateEnds.size(); ++i)
    {
        record.asleep +=
            states[i]->IsStateSleep() ? (Simulator::Now() - m_stateEnds[i]).GetSeconds() : 0;
    }
    record.asleep /= static_cast<double>(std::max<std::size_t>(m_stateEnds.size(), 1));
    return record;
}

TwtStationRecorder::Lack
TwtStationRecorder::FindLack(bool hasGroups) const
{
    // An agreement that was torn down has ended on purpose.
    return !m_agreements.empty()     ? Lack::NONE
           : !m_firstAssociated      ? Lack::NEVER_ASSOCIATED
           : !m_associated           ? Lack::LOST_AP
           : m_failure != Lack::NONE ? m_failure
           : m_record.periods        ? Lack::NONE
           : !m_heardBeacon          ? Lack::NO_BEACON
           : !hasGroups              ? Lack::NOTHING_TO_JOIN
                                     : Lack::TOO_EARLY;
}

void
TwtStationRecorder::Complete(TwtStationRecord& record, bool hasGroups, const Time& traffic) const
{
    const Time now = Simulator::Now();
    record.periods = m_record.periods;
    record.dutyCycle = m_record.dutyCycle;
    record.agreed = m_record.agreed + (!m_agreements.empty() ? (now - m_joined).GetSeconds() : 0);
    record.lack = FindLack(hasGroups);
    record.failedRequest = !m_agreements.empty() ? m_failure : Lack::NONE;
    record.changed = m_changed > traffic;
    if (record.periods && !m_agreements.empty())
    {
        const Time due = Min(Max(m_lastJoined, traffic), now) + record.periods->interval;
        record.postponed =
            Max(Min(record.periods->offset, now) - Min(due, now), Time()).GetSeconds();
    }
    record.neverBegan = !m_agreements.empty() && record.periods &&
                        record.periods->offset > now + record.periods->interval;

    // Even a crowd of some dozens associates within this.
    const Time usual = Seconds(1);
    const auto ifLate = [late = Max(m_added + usual, traffic)](const std::optional<Time>& time) {
        return time && *time > late ? std::optional(time->GetSeconds()) : std::nullopt;
    };
    record.associatedLate = ifLate(m_firstAssociated);
    record.joinedLate = ifLate(m_firstJoined);

    std::vector<Silence> silences = m_silences;
    if (const auto last = FindSilence())
    {
        silences.push_back(*last);
    }
    for (const auto& [from, to, disassociated] : silences)
    {
        const double seconds = to > traffic ? (to - Max(from, traffic)).GetSeconds() : 0;
        record.unheard += seconds;
        record.outage += disassociated ? seconds : 0;
    }
}

} // namespace ns3
