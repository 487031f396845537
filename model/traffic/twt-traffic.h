// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_TRAFFIC_H
#define TWT_TRAFFIC_H

#include "twt-random.h"

#include "ns3/nstime.h"
#include "ns3/object.h"

#include <optional>

namespace ns3
{

/// @addtogroup twt-traffic
/// @{

/// Packets that are created together and share a deadline.
struct TwtBurst
{
    int64_t timeNs;   ///< since the source started
    uint32_t packets; ///< at least one

    /// The block in which the burst counts: one between two block starts counts at the later.
    int64_t GetBlock(int64_t blockNs) const
    {
        return (timeNs + blockNs - 1) / blockNs;
    }
};

/// A place in the bursts of a source. Cursors with the same draws see the same bursts.
struct TwtTrafficCursor
{
    TwtRandom random;  ///< the draws
    uint64_t index{0}; ///< how far the source has got
};

/**
 * A source of deadline-bound bursts. It keeps no state, so stations, engines and the planner
 * can share one.
 */
class TwtTraffic : public Object
{
  public:
    /// The largest payload that UDP over IPv4 carries in one Wi-Fi frame.
    static constexpr uint32_t MAX_PACKET_SIZE = 2268;

    static TypeId GetTypeId();

    /// The burst at the cursor, which moves on; nothing when the source has ended.
    virtual std::optional<TwtBurst> Next(TwtTrafficCursor& cursor) const = 0;
    /// How long after its creation a packet is still of use.
    virtual Time GetDeadline() const = 0;
    /// The payload of every packet, in bytes.
    virtual uint32_t GetPacketSize() const = 0;

    /// The time between bursts, if it is always the same; otherwise 0.
    virtual Time GetPeriod() const
    {
        return Time();
    }

    /// The packets of a burst, if they are always as many; otherwise 0.
    virtual uint32_t GetBurstPackets() const
    {
        return 0;
    }

  protected:
    /// How many packets carry the bytes, the last one padded.
    uint32_t CountPackets(double bytes) const;
    /// When tick number index falls, for a clock that starts at a random phase.
    static int64_t GetTick(const TwtRandom& random, double periodNs, uint64_t index);
};

/// @}

} // namespace ns3

#endif /* TWT_TRAFFIC_H */
