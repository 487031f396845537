// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_LATENCY_H
#define TWT_LATENCY_H

#include "ns3/nstime.h"

#include <array>

namespace ns3
{

/// @addtogroup twt-schedule
/// @{

/// The rules by which a station and its AP turn the time that a packet may wait into time asleep.
struct TwtLatency
{
    /// The latency of packets with a user priority, if nobody has given one.
    static Time GetDefault(uint8_t userPriority)
    {
        // BE, BK, BK, BE, VI, VI, VO and VO. Best effort may be video, so it waits for about a
        // frame.
        constexpr std::array<int64_t, 8> ms{40, 1000, 1000, 40, 20, 20, 10, 10};
        return MilliSeconds(ms.at(userPriority));
    }

    /// What a station keeps of a latency for contention and retries: 15%, up to 100 ms.
    static Time GetReserve(Time latency)
    {
        // The latency of no flow at all is Time::Max(), which cannot be multiplied.
        return latency > Seconds(1) ? MilliSeconds(100) : Min(latency * 3 / 20, MilliSeconds(100));
    }

    /// The longest wake interval for which a burst with some airtime can always wait. The AP keeps
    /// a third more in reserve than the station, since it knows the airtime less well.
    static Time GetLongestInterval(Time latency, Time airtime)
    {
        return latency - GetReserve(latency) * 4 / 3 - airtime;
    }

    /**
     * Whether periods should start just after the bursts of a periodic flow. If not, the bursts can
     * wait for periods that are at least as far apart, or are so rare that little is lost by that.
     */
    static bool NeedsAlignment(Time period, Time longestInterval)
    {
        return period > longestInterval * (period > Seconds(1) ? 2 : 1);
    }
};

/// @}

} // namespace ns3

#endif /* TWT_LATENCY_H */
