// SPDX-License-Identifier: GPL-2.0-only

#include "twt-trigger-tracker.h"

#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/twt-queue-size.h"
#include "ns3/wifi-mpdu.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtTriggerTracker");

TwtTriggerTracker::TwtTriggerTracker(const TwtPeerTable& peers,
                                     const TwtPeerPowerStates& states,
                                     TwtChannelKnowledge& channel,
                                     const uint32_t& largestPacket)
    : m_peers(peers),
      m_states(states),
      m_channel(channel),
      m_largestPacket(largestPacket)
{
}

void
TwtTriggerTracker::NotifyProfile(uint32_t station)
{
    m_stations.resize(m_peers.GetN());
    const TwtFlowSpec flow =
        m_peers.GetProfile(station).KeepTids(m_states[station].GetUse().tids).GetFlowSpec(station);
    m_stations[station].backlog.Declare(std::min(flow.packetSize, m_largestPacket),
                                        NanoSeconds(TwtToNanoSeconds(flow.deadline)),
                                        !flow.declared && !flow.saturated);
}

void
TwtTriggerTracker::NotifyAgreement(uint32_t station)
{
    m_stations[station].missed = 0;
}

void
TwtTriggerTracker::NotifyTrigger(const TwtTrigger& trigger)
{
    ++m_triggers;
    for (const TwtTrigger::User& user : trigger.users)
    {
        m_stations[user.station].lastTriggered = Simulator::Now();
        m_stations[user.station].delivered = 0;
    }
}

void
TwtTriggerTracker::NotifyDownlink(uint32_t station)
{
    m_stations[station].lastTriggered = Simulator::Now();
}

bool
TwtTriggerTracker::CountResponse(uint32_t station)
{
    Station& peer = m_stations[station];
    peer.missed = m_states[station].GetLastRx() > peer.lastTriggered ? 0 : peer.missed + 1;
    ++peer.totals.solicitations;
    peer.totals.failures += peer.missed > 0 ? 1 : 0;
    return peer.missed == 0;
}

void
TwtTriggerTracker::Close(const TwtDownlinkPpdu& ppdu)
{
    bool answered = false;
    for (const TwtDownlinkPpdu::User& user : ppdu.users)
    {
        answered = CountResponse(user.station) || answered;
    }
    if (!answered)
    {
        m_lastUnanswered = m_stations[ppdu.users.front().station].lastTriggered;
    }
}

void
TwtTriggerTracker::ReceiveResponse(uint32_t station, const WifiMpdu& mpdu, double rssi)
{
    // In a station's frame, the EOSP bit says that the Queue Size subfield is present. TIDs that
    // are for other links are left to those.
    if (const WifiMacHeader& header = mpdu.GetHeader();
        header.IsQosData() && header.IsQosEosp() &&
        (m_states[station].GetUse().tids.uplink >> header.GetQosTid() & 1) != 0)
    {
        Station& sender = m_stations[station];
        const TwtQueueSize size{header.GetQosQueueSize()};
        sender.backlog.NotifyReport(Simulator::Now(),
                                    m_triggers,
                                    header.GetQosTid(),
                                    {size.GetLeast(), size.GetMost()},
                                    header.HasData() ? mpdu.GetSize() : 0);
        sender.delivered += header.HasData() ? 1 : 0;
        sender.rssi = rssi;
    }
}

std::vector<TwtTriggerTracker::Report>
TwtTriggerTracker::Close(const TwtTrigger& trigger, Time interval)
{
    NS_ASSERT(!trigger.users.empty());
    std::vector<Report> reports;
    bool answered = false;
    for (const TwtTrigger::User& user : trigger.users)
    {
        Station& station = m_stations[user.station];
        if (m_states[user.station].GetLastRx() <= station.lastTriggered &&
            (m_states[user.station].MaySkipPeriod(station.lastTriggered) ||
             m_states[user.station].IsUnannounced(station.lastTriggered)) &&
            (trigger.poll || station.backlog.Get(Simulator::Now()).least == 0))
        {
            reports.push_back({user.station, 0, {}, false, -user.power * trigger.airtime, true});
            answered = true;
            continue;
        }
        answered = CountResponse(user.station) || answered;
        // With no report, a response was a BlockAckReq.
        const bool succeeded = station.backlog.GetLastReport() > station.lastTriggered
                                   ? ReadReport(trigger, user, interval, reports)
                                   : station.missed == 0;
        if (!succeeded)
        {
            NS_LOG_DEBUG(m_peers.GetAddress(user.station)
                         << " lost packets or gave no response; it has missed " << station.missed
                         << " triggers in a row");
        }
        station.totals.failures += !succeeded && station.missed == 0 ? 1 : 0;
        if (!trigger.poll || !succeeded)
        {
            station.failed = !succeeded && !trigger.poll;
            m_channel.NotifyGrantResult(user.station, succeeded);
        }
    }
    if (!answered)
    {
        m_lastUnanswered = m_stations[trigger.users.front().station].lastTriggered;
    }
    return reports;
}

bool
TwtTriggerTracker::ReadReport(const TwtTrigger& trigger,
                              const TwtTrigger::User& user,
                              Time interval,
                              std::vector<Report>& reports)
{
    Station& station = m_stations[user.station];
    const double power = m_channel.Measure(user.station, station.rssi).value_or(user.power);
    const Time time = station.backlog.GetLastReport();
    const bool left = station.backlog.Get(time, user.tid).least > 0;
    if (!trigger.poll && left && station.delivered == 0)
    {
        station.backlog.NotifyEmptyResponse(time, m_largestPacket, Max(Seconds(1), interval * 4));
        NS_LOG_DEBUG(m_peers.GetAddress(user.station)
                     << " left its grant empty; the next is sized for "
                     << station.backlog.GetPacketSize(time) << " bytes");
    }
    station.busySince = station.backlog.Get(time).least > 0
                            ? std::optional(station.busySince.value_or(time))
                            : std::nullopt;
    const bool overloaded = time - station.busySince.value_or(time) > Max(Seconds(1), interval * 4);
    reports.push_back({user.station,
                       station.delivered,
                       station.backlog.Get(time),
                       overloaded,
                       (power - user.power) * trigger.airtime});
    NS_LOG_DEBUG(m_peers.GetAddress(user.station)
                 << " delivered " << station.delivered << " packets and reports "
                 << reports.back().left.least << " more");
    return !left || station.delivered == 0 || station.delivered >= 0.9 * user.packets;
}

void
TwtTriggerTracker::CompleteStatus(uint32_t station, TwtStationStatus& status, bool main) const
{
    const Time now = Simulator::Now();
    const Station& peer = m_stations[station];
    status.uplinkArrivals += peer.backlog.GetArrivals().packets;
    status.uplinkBursts += peer.backlog.GetArrivals().bursts;
    status.failedExchanges += peer.totals.failures;
    if (main)
    {
        status.responsive = !IsUnresponsive(station);
        status.lastReport = peer.backlog.GetLastReport();
        status.uplinkBacklog = peer.backlog.Get(now).least;
        status.uplinkPacketSize = peer.backlog.GetPacketSize(now);
        status.uplinkWait = status.uplinkBacklog > 0 ? now - peer.busySince.value_or(now) : Time();
    }
}

const TwtBacklogEstimate&
TwtTriggerTracker::GetBacklog(uint32_t station) const
{
    return m_stations[station].backlog;
}

TwtTriggerTracker::Totals
TwtTriggerTracker::GetTotals(uint32_t station) const
{
    return m_stations[station].totals;
}

bool
TwtTriggerTracker::IsUnresponsive(uint32_t station) const
{
    constexpr uint32_t maxMissed = 8;
    return m_stations[station].missed >= maxMissed;
}

bool
TwtTriggerTracker::MayTrigger(uint32_t station) const
{
    const Time last = m_stations[station].lastTriggered;
    return !IsUnresponsive(station) || m_states[station].GetLastRx() >= last ||
           Simulator::Now() >= last + MilliSeconds(100);
}

bool
TwtTriggerTracker::HasFailed(uint32_t station) const
{
    return m_stations[station].failed;
}

bool
TwtTriggerTracker::SuspectsCollisions() const
{
    return m_lastUnanswered > Simulator::Now() - Seconds(1);
}

} // namespace ns3
