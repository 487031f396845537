// SPDX-License-Identifier: GPL-2.0-only

#include "twt-deadline-queue.h"

#include "../../compat/twt-compat.h"

#include "ns3/qos-txop.h"
#include "ns3/simulator.h"
#include "ns3/twt-deadline-tag.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"

namespace ns3
{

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
    const Time end =
        Simulator::Now() + m_listener.GetWaitForPeriod() + m_listener.GetSecondChance();
    for (auto& [mpdu, deadline] : m_entries)
    {
        if (TwtDeadlineTag tag; !mpdu->GetPacket()->PeekPacketTag(tag))
        {
            deadline = Max(deadline, end);
        }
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

bool
TwtDeadlineQueue::HasManagement(AcIndex ac) const
{
    return m_management[ac] > 0;
}

bool
TwtDeadlineQueue::HasManagement() const
{
    return m_management != std::array<uint32_t, 4>{};
}

void
TwtDeadlineQueue::MakeRoom(Ptr<const Packet> /* arriving */)
{
    ExpireBefore(Simulator::Now());
    for (auto entry = m_entries.begin(); entry != m_entries.end() && m_entries.size() >= m_buffer;)
    {
        if (const auto mpdu = (entry++)->mpdu; !mpdu->IsInFlight())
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
        ++m_management[ac];
    }
    else if (mpdu->GetHeader().IsQosData())
    {
        TwtDeadlineTag tag;
        const Time deadline = mpdu->GetPacket()->PeekPacketTag(tag)
                                  ? tag.deadline
                                  : Simulator::Now() + m_listener.GetWaitForPeriod() +
                                        Max(m_lifetime[ac], m_listener.GetSecondChance());
        m_entries.push_back({mpdu, deadline});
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
        m_management[ac] -= m_management[ac] > 0 ? 1 : 0; // it may be from before this was made
    }
    else if (const auto entry = std::find_if(m_entries.begin(),
                                             m_entries.end(),
                                             [&mpdu](const Entry& e) { return e.mpdu == mpdu; });
             entry != m_entries.end())
    {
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
    for (const auto& [mpdu, deadline] : m_entries)
    {
        if (deadline < limit && !mpdu->IsInFlight())
        {
            expired.push_back(mpdu);
        }
        else
        {
            m_earliest = Min(m_earliest, deadline);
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
    edca->GetWifiMacQueue()->Remove(mpdu);
    // If it has been sent before, the Block Ack window must move past its sequence number.
    edca->GetBaManager()->NotifyDiscardedMpdu(mpdu);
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
