// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_DEADLINE_QUEUE_H
#define TWT_DEADLINE_QUEUE_H

#include "twt-sta-listeners.h"

#include "ns3/event-id.h"
#include "ns3/nstime.h"

#include <array>
#include <list>

namespace ns3
{

class Packet;
class WifiMac;
class WifiMpdu;

/// @addtogroup twt-mac-sta
/// @{

/**
 * Gives a station's MAC queues a deadline for each packet and one buffer limit that drops the
 * oldest. It replaces the queues' own expiry.
 */
class TwtDeadlineQueue
{
  public:
    TwtDeadlineQueue(Ptr<WifiMac> mac, uint32_t buffer, TwtQueueListener& listener);
    ~TwtDeadlineQueue();

    /// Lifts the queues' own limits, before the first packet. One with no TwtDeadlineTag lives for
    /// the MaxDelay that its queue had, from the next period on, and at least through the period
    /// after that.
    void LiftLimits();

    /// Changes the limit. Packets beyond a lower one are dropped when the next comes.
    void SetBuffer(uint32_t buffer);
    /// After a new agreement, keeps packets with no TwtDeadlineTag through two of its periods.
    void ExtendLifetimes();
    /// Drops the packets whose deadline is before a time, but for those on the air.
    void ExpireBefore(Time limit);
    /// Whether a packet would expire, or is likely to overflow, if none were sent before a time.
    bool CannotWaitUntil(Time time) const;
    /// Whether an access category has a management frame queued.
    bool HasManagement(AcIndex ac) const;
    /// Whether any has.
    bool HasManagement() const;

  private:
    struct Entry
    {
        Ptr<const WifiMpdu> mpdu;
        Time deadline;
    };

    void MakeRoom(Ptr<const Packet> arriving);
    void NotifyEnqueue(AcIndex ac, Ptr<const WifiMpdu> mpdu);
    void NotifyDequeue(AcIndex ac, Ptr<const WifiMpdu> mpdu);
    void Drop(Ptr<const WifiMpdu> mpdu, TwtOutcome reason);
    void ScheduleExpiry();

    Ptr<WifiMac> m_mac;
    uint32_t m_buffer;
    bool m_lifted{false}; ///< LiftLimits() has been called
    TwtQueueListener& m_listener;
    std::array<Time, 4> m_lifetime;
    std::array<uint32_t, 4> m_management{};
    std::list<Entry> m_entries;   ///< data frames, oldest first
    Time m_earliest{Time::Max()}; ///< no deadline is before this
    EventId m_expiry;
};

/// @}

} // namespace ns3

#endif /* TWT_DEADLINE_QUEUE_H */
