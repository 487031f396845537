// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_DEADLINE_QUEUE_H
#define TWT_DEADLINE_QUEUE_H

#include "twt-sta-listeners.h"

#include "ns3/event-id.h"
#include "ns3/mac48-address.h"
#include "ns3/nstime.h"

#include <array>
#include <list>
#include <optional>
#include <set>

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
    /// The attributes Latency, ReadDeadlines and DropBursts of the TwtStationManager.
    struct Rules
    {
        Time latency;
        bool readsDeadlines{true};
        bool dropsBursts{false};
    };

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
    /// Sets what the station knows of how long its packets may wait, and does about it.
    void SetRules(const Rules& rules);
    /// Notes the bytes a second of the station's last data PPDU.
    void SetRate(double rate);
    /// Whether it holds no data.
    bool IsEmpty() const;
    /// Whether an MSDU holds a TCP segment.
    static bool IsTcp(const Packet& msdu);
    /// How long a packet with a user priority may wait, by the rules.
    Time GetLatency(const Packet& packet, uint8_t userPriority) const;
    /// The latest time to begin sending that leaves each packet its reserve, and the buffer room.
    Time GetLatestStart() const;

    // A burst is the packets that came in one instant. Only those with a deadline are dropped.

    bool DropsBursts() const;
    /// Whether some of the oldest burst has been sent.
    bool HasBegunBurst() const;
    /// Drops the oldest burst, and returns whether there was one to drop.
    bool DropBurst();
    /// Drops the oldest bursts for as long as they would be late if they began at a time, and
    /// waited for so long ahead of each further PPDU.
    void DropHopelessBursts(Time start, Time accessDelay);

    /// Whether an access category holds a management frame for the link with an address.
    bool HasManagement(AcIndex ac, Mac48Address sender) const;
    /// Whether any has.
    bool HasManagement() const;

  private:
    struct Entry
    {
        Ptr<const WifiMpdu> mpdu;
        Time deadline; ///< it is dropped after this
        Time arrival;
        Time latency;     ///< it should be sent within so long
        bool hasDeadline; ///< it is of no use later, where others are only kept for so long
    };

    /// The deadline of a packet that comes now, if it has one that the station knows.
    std::optional<Time> FindDeadline(const Packet& packet) const;
    /// How long it takes to send so many bytes.
    Time GetAirtime(double bytes) const;

    /// Whether a frame is on the air, or may have been chosen to follow an RTS.
    bool IsClaimed(const WifiMpdu& mpdu) const;
    void MakeRoom(Ptr<const Packet> arriving);
    void NotifyEnqueue(AcIndex ac, Ptr<const WifiMpdu> mpdu);
    void NotifyDequeue(AcIndex ac, Ptr<const WifiMpdu> mpdu);
    void Drop(Ptr<const WifiMpdu> mpdu, TwtOutcome reason);
    void ScheduleExpiry();

    Ptr<WifiMac> m_mac;
    uint32_t m_buffer;
    Rules m_rules;
    double m_rate{0};
    Time m_lastSent{Time::Min()}; ///< the arrival of the last packet that was acknowledged
    bool m_dropping{false};
    bool m_lifted{false}; ///< LiftLimits() has been called
    TwtQueueListener& m_listener;
    std::array<Time, 4> m_lifetime;
    std::multiset<std::pair<AcIndex, Mac48Address>> m_management; ///< the frames that are queued
    std::list<Entry> m_entries;                                   ///< data frames, oldest first
    Time m_earliest{Time::Max()};                                 ///< no deadline is before this
    EventId m_expiry;
};

/// @}

} // namespace ns3

#endif /* TWT_DEADLINE_QUEUE_H */
