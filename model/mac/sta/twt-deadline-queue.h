// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_DEADLINE_QUEUE_H
#define TWT_DEADLINE_QUEUE_H

#include "ns3/event-id.h"
#include "ns3/nstime.h"
#include "ns3/qos-utils.h"
#include "ns3/twt-flow-stats.h"

#include <functional>
#include <list>

namespace ns3
{

class Packet;
class WifiMac;
class WifiMpdu;

/**
 * Gives a station's MAC queues a deadline for each packet and one buffer limit that drops the
 * oldest. It replaces the queues' own expiry, which can stall Block Ack for good before ns-3.40.
 */
class TwtDeadlineQueue
{
  public:
    /// Told of each packet that is dropped, as EXPIRED or OVERFLOWED.
    using DropCallback = std::function<void(Ptr<const Packet> packet, TwtOutcome reason)>;
    /// Told of each frame that enters a queue, before it can be sent.
    using ArrivalCallback = std::function<void(Ptr<const WifiMpdu> mpdu)>;

    /// A packet with no TwtDeadlineTag lives for the MaxDelay that its queue had.
    TwtDeadlineQueue(Ptr<WifiMac> mac,
                     uint32_t buffer,
                     DropCallback onDrop,
                     ArrivalCallback onArrival);
    ~TwtDeadlineQueue();

    /// Drops the packets whose deadline is before a time, but for those on the air.
    void ExpireBefore(Time limit);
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
    DropCallback m_onDrop;
    ArrivalCallback m_onArrival;
    std::array<Time, 4> m_lifetime;
    std::array<uint32_t, 4> m_management{};
    std::list<Entry> m_entries;   ///< data frames, oldest first
    Time m_earliest{Time::Max()}; ///< no deadline is before this
    EventId m_expiry;
};

} // namespace ns3

#endif /* TWT_DEADLINE_QUEUE_H */
