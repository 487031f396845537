// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_TRAFFIC_H
#define TWT_TRAFFIC_H

#include "twt-random.h"

#include "ns3/nstime.h"
#include "ns3/object.h"

#include <array>
#include <optional>

namespace ns3
{

/// @addtogroup twt-traffic
/// @{

/// The direction of a flow: the uplink is from a station to its AP, and the downlink the reverse.
enum class TwtDirection
{
    UPLINK,
    DOWNLINK
};

/// Packets that are created together and share a deadline.
struct TwtBurst
{
    int64_t timeNs;   ///< nanoseconds since the source started
    uint32_t packets; ///< number of packets, at least one
    /// Bytes of each packet's payload if the source's sizes vary; otherwise 0.
    uint32_t packetSize{0};

    /// Returns the index of the first block, of `blockNs` each, that starts at or after the burst's
    /// time.
    int64_t GetBlock(int64_t blockNs) const
    {
        return (timeNs + blockNs - 1) / blockNs;
    }
};

/// A position in the sequence of bursts of a TwtTraffic. Cursors with the same random draws see the
/// same bursts.
struct TwtTrafficCursor
{
    TwtRandom random;  ///< the random draws
    uint64_t index{0}; ///< how far the source has got
    int64_t timeNs{0}; ///< time of the last burst, for a source that draws the gaps
    int64_t state{0};  ///< for a source that switches between states; 0 at first
};

/**
 * The base class of traffic sources, which describe a flow as bursts of packets with a deadline.
 *
 * A TwtApplication sends the bursts, and a TwtStationProfile declares them to the AP. The position
 * in the sequence is kept in a TwtTrafficCursor, so stations, engines and the planner can share one
 * source.
 */
class TwtTraffic : public Object
{
  public:
    /// The largest payload, in bytes, that UDP over IPv4 carries in one Wi-Fi frame.
    static constexpr uint32_t MAX_PACKET_SIZE = 2268;

    static TypeId GetTypeId();

    /// Returns the burst at the cursor and advances the cursor; nothing when the source has ended.
    /// The burst's time counts from GetStart().
    virtual std::optional<TwtBurst> Next(TwtTrafficCursor& cursor) const = 0;
    /// Returns how long after its creation a packet may arrive and still be timely.
    virtual Time GetDeadline() const = 0;
    /// Returns the payload of every packet, in bytes; if the sizes vary, the largest.
    virtual uint32_t GetPacketSize() const = 0;

    /// Returns the time between bursts if it is constant, and otherwise 0.
    virtual Time GetPeriod() const
    {
        return Time();
    }

    /// Returns the number of packets in a burst if it is constant, and otherwise 0.
    virtual uint32_t GetBurstPackets() const
    {
        return 0;
    }

    /// Returns how many packets a saturated source keeps under way in place of bursts; 0 for other
    /// sources.
    virtual uint32_t GetBacklog() const
    {
        return 0;
    }

    /// Returns whether each burst gives its own TwtBurst::packetSize.
    virtual bool HasVaryingSizes() const
    {
        return false;
    }

    /// Creates the flow that answers this one in the other direction; null if there is none.
    virtual Ptr<TwtTraffic> MakeReverseFlow() const
    {
        return nullptr;
    }

    /// Returns the next burst as Next() does, but with GetStart() added to its time.
    std::optional<TwtBurst> Draw(TwtTrafficCursor& cursor) const;

    /// Makes the flow begin this long after its application starts. A periodic source then has its
    /// first burst at exactly that time, instead of at a random phase. Throws TwtConfigError for a
    /// negative time.
    void SetStart(Time start);
    /// Makes each station begin a TwtTraceTraffic at a random point of the trace, and a
    /// TwtTcpTraffic at a random time. Other sources have random phases anyway. It cancels
    /// SetStart().
    void SetRandomStart();
    /// The time that SetStart() gave, or 0.
    Time GetStart() const;
    /// Returns whether SetRandomStart() has been called, and no SetStart() since.
    bool HasRandomStart() const;

    /// Returns the flow's direction, which the attribute Downlink sets.
    TwtDirection GetDirection() const
    {
        return m_downlink ? TwtDirection::DOWNLINK : TwtDirection::UPLINK;
    }

    /// Returns the attribute UserPriority, which is the packets' traffic identifier (TID).
    uint8_t GetUserPriority() const
    {
        return m_userPriority;
    }

  protected:
    /// How many packets carry the bytes, the last one padded.
    uint32_t CountPackets(double bytes) const;
    /// Returns the nanoseconds of tick number `index` of a periodic clock with a random phase.
    static int64_t GetTick(const TwtRandom& random, double periodNs, uint64_t index);
    /// Returns the time of a tick as GetTick() does, but with a phase of 0 if SetStart() was
    /// called.
    int64_t GetOwnTick(const TwtRandom& random, double periodNs, uint64_t index) const;
    /// Gives `flow` the opposite direction to this flow, and the same priority and start, and
    /// returns it.
    Ptr<TwtTraffic> Reverse(Ptr<TwtTraffic> flow) const;

  private:
    bool m_downlink{false};
    uint8_t m_userPriority{0};
    std::optional<int64_t> m_startNs;
    bool m_randomStart{false};
};

/// "uplink" or "downlink".
const char* TwtGetName(TwtDirection direction);
/// The access category of a user priority: "BK", "BE", "VI" or "VO".
const char* TwtGetAccessCategory(uint8_t userPriority);

/// The TIDs from the highest priority to the lowest (IEEE 802.11-2020, Table 10-1).
constexpr std::array<uint8_t, 8> TWT_TIDS_BY_PRIORITY{7, 6, 5, 4, 3, 0, 2, 1};

/// Returns the TIDs by priority, but with those in the bitmap `first` ahead of the others.
std::array<uint8_t, 8> TwtOrderTids(uint8_t first);

/// Derives the random draws of one of a station's flows, which count from 0, from the station's
/// draws.
inline TwtRandom
TwtGetFlowDraws(const TwtRandom& station, uint32_t flow)
{
    return flow == 0 ? station : station.Fork(uint64_t{UINT32_MAX} + flow);
}

/// @}

} // namespace ns3

#endif /* TWT_TRAFFIC_H */
