// SPDX-License-Identifier: GPL-2.0-only

#include "twt-deadline-queue.h"

#include "../../compat/twt-compat.h"
#include "../../compat/twt-multi-link.h"
#include "../../schedule/twt-latency.h"

#include "ns3/qos-txop.h"
#include "ns3/simulator.h"
#include "ns3/twt-deadline-tag.h"
#include "ns3/twt-saturated-traffic.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"

namespace ns3
{

namespace
{

/// The longest HE PPDU, less its preamble.
constexpr int64_t LONGEST_PSDU_US = 5430;
/// Half of TCP's least retransmission timeout (RFC 6298). A longer wait would have segments sent
/// twice.
constexpr int64_t LONGEST_TCP_WAIT_MS = 500;

} // namespace

TwtDeadlineQueue::TwtDeadlineQueue(Ptr<WifiMac> mac, uint32_t buffer, TwtQueueListener& listener)
    : m_mac(mac),
      m_buffer(buffer),
      m_listener(listener)
{
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        const auto queue = mac->GetQosTxop(ac)->GetWifiMacQueue();
        queue->TraceConnectWithoutContext(
            "Enqueue",
            MakeCallback(&TwtDeadlineQueue::NotifyEnqueue, this).Bind(ac));
        queue->TraceConnectWithoutContext(
            "Dequeue",
            MakeCallback(&TwtDeadlineQueue::NotifyDequeue, this).Bind(ac));
    }
    // This fires just before a packet is queued; the queue cannot be changed from its own traces.
    mac->TraceConnectWithoutContext("MacTx", MakeCallback(&TwtDeadlineQueue::MakeRoom, this));
}

TwtDeadlineQueue::~TwtDeadlineQueue()
{
    m_expiry.Cancel();
}

void
TwtDeadlineQueue::LiftLimits()
{
    m_lifted = true;
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        const auto queue = m_mac->GetTxopQueue(ac);
        m_lifetime[ac] = queue->GetMaxDelay();
        twtcompat::DisableExpiry(queue);
    }
    SetBuffer(m_buffer);
}

void
TwtDeadlineQueue::SetBuffer(uint32_t buffer)
{
    // Room for frames on the air and for management, so that the queue itself never fills.
    constexpr uint32_t spare = 1024;
    m_buffer = buffer;
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        if (const auto queue = m_mac->GetTxopQueue(ac); m_lifted)
        {
            queue->SetMaxSize(
                QueueSize(QueueSizeUnit::PACKETS, std::max(buffer, queue->GetNPackets()) + spare));
        }
    }
}

void
TwtDeadlineQueue::ExtendLifetimes()
{
    if (m_listener.EndsPeriodsEarly())
    {
        return;
    }
    const Time end =
        Simulator::Now() + m_listener.GetWaitForPeriod() + m_listener.GetSecondChance();
    for (Entry& entry : m_entries)
    {
        entry.deadline = entry.hasDeadline ? entry.deadline : Max(entry.deadline, end);
    }
}

bool
TwtDeadlineQueue::CannotWaitUntil(Time time) const
{
    return 2 * m_entries.size() > m_buffer ||
           std::any_of(m_entries.begin(), m_entries.end(), [&time](const Entry& entry) {
               return entry.deadline <= time;
           });
}

void
TwtDeadlineQueue::SetRules(const Rules& rules)
{
    m_rules = rules;
}

void
TwtDeadlineQueue::SetRate(double rate)
{
    m_rate = rate;
}

bool
TwtDeadlineQueue::IsEmpty() const
{
    return m_entries.empty();
}

bool
TwtDeadlineQueue::IsClaimed(const WifiMpdu& mpdu) const
{
    return mpdu.IsInFlight() || twtcompat::HasAccess(m_mac, mpdu.GetHeader().GetQosTid());
}

std::optional<Time>
TwtDeadlineQueue::FindDeadline(const Packet& packet) const
{
    TwtDeadlineTag tag;
    if (!packet.PeekPacketTag(tag))
    {
        return std::nullopt;
    }
    const Time now = Simulator::Now();
    if (m_rules.readsDeadlines || TwtSaturatedTraffic::IsLifetime(tag.deadline - now))
    {
        return tag.deadline;
    }
    // The tag then shows only that the packet is of no use once it is late.
    return m_rules.latency.IsZero() ? std::nullopt : std::optional(now + m_rules.latency);
}

bool
TwtDeadlineQueue::IsTcp(const Packet& msdu)
{
    // The IP header follows 8 bytes of LLC and SNAP.
    constexpr uint8_t tcp = 6;
    std::array<uint8_t, 18> bytes{};
    msdu.CopyData(bytes.data(), bytes.size());
    const int etherType = bytes[6] << 8 | bytes[7];
    return (etherType == 0x0800 && bytes[8 + 9] == tcp) ||
           (etherType == 0x86dd && bytes[8 + 6] == tcp);
}

Time
TwtDeadlineQueue::GetLatency(const Packet& packet, uint8_t userPriority) const
{
    const Time now = Simulator::Now();
    if (const auto deadline = FindDeadline(packet);
        deadline && !TwtSaturatedTraffic::IsLifetime(*deadline - now))
    {
        return *deadline - now;
    }
    const Time latency =
        m_rules.latency.IsZero() ? TwtLatency::GetDefault(userPriority) : m_rules.latency;
    return IsTcp(packet) ? Min(latency, MilliSeconds(LONGEST_TCP_WAIT_MS)) : latency;
}

Time
TwtDeadlineQueue::GetAirtime(double bytes) const
{
    return Seconds(m_rate > 0 ? bytes / m_rate : 0);
}

Time
TwtDeadlineQueue::GetLatestStart() const
{
    Time latest = 2 * m_entries.size() > m_buffer ? Time() : Time::Max();
    double bytes = 0;
    for (const Entry& entry : m_entries)
    {
        bytes += entry.mpdu->GetSize();
        latest = Min(latest,
                     entry.arrival + entry.latency - TwtLatency::GetReserve(entry.latency) -
                         GetAirtime(bytes));
    }
    return latest;
}

bool
TwtDeadlineQueue::DropsBursts() const
{
    return m_rules.dropsBursts;
}

bool
TwtDeadlineQueue::HasBegunBurst() const
{
    return !m_entries.empty() && (m_entries.front().arrival == m_lastSent ||
                                  m_entries.front().mpdu->GetHeader().IsRetry());
}

bool
TwtDeadlineQueue::DropBurst()
{
    std::vector<Ptr<const WifiMpdu>> burst;
    for (auto entry = m_entries.begin();
         entry != m_entries.end() && entry->arrival == m_entries.front().arrival;
         ++entry)
    {
        // Dropping a frame that has been sent would cost a BlockAckReq.
        if (entry->hasDeadline &&
            !TwtSaturatedTraffic::IsLifetime(entry->deadline - entry->arrival) &&
            !entry->mpdu->IsInFlight() && !entry->mpdu->GetHeader().IsRetry())
        {
            burst.push_back(entry->mpdu);
        }
    }
    for (const auto& mpdu : burst)
    {
        Drop(mpdu, TwtOutcome::EXPIRED);
    }
    return !burst.empty();
}

void
TwtDeadlineQueue::DropHopelessBursts(Time start, Time accessDelay)
{
    const auto isHopeless = [&] {
        double bytes = 0;
        for (auto entry = m_entries.begin();
             entry != m_entries.end() && entry->arrival == m_entries.front().arrival;
             ++entry)
        {
            bytes += entry->mpdu->GetSize();
        }
        // A burst that has begun has cost airtime already, so it gets the benefit of the doubt.
        const Time airtime = GetAirtime(bytes);
        const int64_t accesses = HasBegunBurst() ? 0 : Div(airtime, MicroSeconds(LONGEST_PSDU_US));
        return start + airtime + accessDelay * accesses > m_entries.front().deadline;
    };
    while (m_rules.dropsBursts && !m_entries.empty() && isHopeless() && DropBurst())
    {
    }
}

bool
TwtDeadlineQueue::HasManagement(AcIndex ac, Mac48Address sender) const
{
    return m_management.count({ac, sender}) > 0;
}

bool
TwtDeadlineQueue::HasManagement() const
{
    return !m_management.empty();
}

void
TwtDeadlineQueue::MakeRoom(Ptr<const Packet> /* arriving */)
{
    ExpireBefore(Simulator::Now());
    for (auto entry = m_entries.begin(); entry != m_entries.end() && m_entries.size() >= m_buffer;)
    {
        if (const auto mpdu = (entry++)->mpdu; !IsClaimed(*mpdu))
        {
            Drop(mpdu, TwtOutcome::OVERFLOWED);
        }
    }
}

void
TwtDeadlineQueue::NotifyEnqueue(AcIndex ac, Ptr<const WifiMpdu> mpdu)
{
    if (mpdu->GetHeader().IsMgt())
    {
        m_management.emplace(ac, mpdu->GetHeader().GetAddr2());
    }
    else if (mpdu->GetHeader().IsQosData())
    {
        const Time now = Simulator::Now();
        const auto known = FindDeadline(*mpdu->GetPacket());
        const Time latency = GetLatency(*mpdu->GetPacket(), mpdu->GetHeader().GetQosTid());
        const Time deadline = known ? *known
                              : m_listener.EndsPeriodsEarly()
                                  ? now + latency + m_lifetime[ac]
                                  : now + m_listener.GetWaitForPeriod() +
                                        Max(m_lifetime[ac], m_listener.GetSecondChance());
        m_entries.push_back({mpdu, deadline, now, latency, known.has_value()});
        if (m_entries.size() == 1)
        {
            m_listener.NotifyBacklog(true);
        }
        if (deadline < m_earliest)
        {
            m_earliest = deadline;
            ScheduleExpiry();
        }
    }
    m_listener.NotifyEnqueue(mpdu);
}

void
TwtDeadlineQueue::NotifyDequeue(AcIndex ac, Ptr<const WifiMpdu> mpdu)
{
    if (mpdu->GetHeader().IsMgt())
    {
        // It may be from before this was made.
        if (const auto found = m_management.find({ac, mpdu->GetHeader().GetAddr2()});
            found != m_management.end())
        {
            m_management.erase(found);
        }
    }
    else if (const auto entry = std::find_if(m_entries.begin(),
                                             m_entries.end(),
                                             [&mpdu](const Entry& e) { return e.mpdu == mpdu; });
             entry != m_entries.end())
    {
        m_lastSent = m_dropping ? m_lastSent : entry->arrival;
        m_entries.erase(entry);
        if (m_entries.empty())
        {
            m_listener.NotifyBacklog(false);
        }
    }
}

void
TwtDeadlineQueue::ExpireBefore(Time limit)
{
    if (m_earliest >= limit)
    {
        return;
    }
    std::vector<Ptr<const WifiMpdu>> expired;
    m_earliest = Time::Max();
    for (const Entry& entry : m_entries)
    {
        if (entry.deadline < limit && !IsClaimed(*entry.mpdu))
        {
            expired.push_back(entry.mpdu);
        }
        else
        {
            m_earliest = Min(m_earliest, entry.deadline);
        }
    }
    for (const auto& mpdu : expired)
    {
        Drop(mpdu, TwtOutcome::EXPIRED);
    }
    ScheduleExpiry();
}

void
TwtDeadlineQueue::Drop(Ptr<const WifiMpdu> mpdu, TwtOutcome reason)
{
    if (!mpdu->IsQueued())
    {
        return;
    }
    NS_ASSERT_MSG(!mpdu->IsInFlight(), "Dropping a frame on the air would stall Block Ack");
    m_listener.NotifyDrop(mpdu->GetPacket(), reason);
    const auto edca = m_mac->GetQosTxop(mpdu->GetHeader().GetQosTid());
    m_dropping = true;
    edca->GetWifiMacQueue()->Remove(mpdu);
    m_dropping = false;
    // If it has been sent before, the Block Ack window must move past its sequence number.
    twtcompat::NotifyDiscarded(m_mac, mpdu);
}

void
TwtDeadlineQueue::ScheduleExpiry()
{
    m_expiry.Cancel();
    if (m_earliest == Time::Max())
    {
        return;
    }
    // A deadline that has passed belongs to a frame on the air, which is looked at again soon.
    const Time left = m_earliest - Simulator::Now();
    m_expiry = Simulator::Schedule(left.IsStrictlyPositive() ? left : MicroSeconds(100),
                                   [this] { ExpireBefore(Simulator::Now() + TimeStep(1)); });
}

} // namespace ns3
