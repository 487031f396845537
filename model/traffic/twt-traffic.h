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

/// Which way data goes.
enum class TwtDirection
{
    UPLINK,
    DOWNLINK
};

/// Packets that are created together and share a deadline.
struct TwtBurst
{
    int64_t timeNs;         ///< since the source started
    uint32_t packets;       ///< at least one
    uint32_t packetSize{0}; ///< their payload, if the source's sizes vary; otherwise 0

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
    int64_t timeNs{0}; ///< of the last burst, for a source that draws the gaps
    int64_t state{0};  ///< for a source that switches between states; 0 at first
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

    /// The burst at the cursor, which moves on; nothing when the source has ended. Its time
    /// counts from GetStart().
    virtual std::optional<TwtBurst> Next(TwtTrafficCursor& cursor) const = 0;
    /// How long after its creation a packet is still of use.
    virtual Time GetDeadline() const = 0;
    /// The payload of every packet, in bytes; if they vary, the largest.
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

    /// The packets that a saturated source keeps waiting, in place of bursts; otherwise 0.
    virtual uint32_t GetBacklog() const
    {
        return 0;
    }

    /// Whether its bursts each have a packet size of their own.
    virtual bool HasVaryingSizes() const
    {
        return false;
    }

    /// Makes the flow that answers this one, in the other direction; null if there is none.
    virtual Ptr<TwtTraffic> MakeReverseFlow() const
    {
        return nullptr;
    }

    /// As Next(), with the start added to the burst's time.
    std::optional<TwtBurst> Draw(TwtTrafficCursor& cursor) const;

    /// Has the flow begin so long after its application. A periodic source then has its first
    /// burst at exactly that time, where it would otherwise draw a phase.
    void SetStart(Time start);
    /// Has each station that plays a trace begin at a random place in it, and each TCP transfer at
    /// a random time. Other sources draw their phases anyway.
    void SetRandomStart();
    /// The time that SetStart() gave, or 0.
    Time GetStart() const;
    /// Whether SetRandomStart() is in force.
    bool HasRandomStart() const;

    /// By the Downlink attribute.
    TwtDirection GetDirection() const
    {
        return m_downlink ? TwtDirection::DOWNLINK : TwtDirection::UPLINK;
    }

    /// The UserPriority attribute, which is the packets' TID.
    uint8_t GetUserPriority() const
    {
        return m_userPriority;
    }

  protected:
    /// How many packets carry the bytes, the last one padded.
    uint32_t CountPackets(double bytes) const;
    /// When tick number index falls, for a clock that starts at a random phase.
    static int64_t GetTick(const TwtRandom& random, double periodNs, uint64_t index);
    /// The same, but with no phase after SetStart().
    int64_t GetOwnTick(const TwtRandom& random, double periodNs, uint64_t index) const;
    /// Gives a flow the other direction and this one's priority and start, and returns it.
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

/// The TIDs in the order in which they are served (IEEE 802.11-2020, Table 10-1).
constexpr std::array<uint8_t, 8> TWT_TIDS_BY_PRIORITY{7, 6, 5, 4, 3, 0, 2, 1};

/// The same, but with those of a bitmap ahead of the others.
std::array<uint8_t, 8> TwtOrderTids(uint8_t first);

/// The draws of one of a station's flows, which count from 0, given the station's.
inline TwtRandom
TwtGetFlowDraws(const TwtRandom& station, uint32_t flow)
{
    return flow == 0 ? station : station.Fork(uint64_t{UINT32_MAX} + flow);
}

/// @}

} // namespace ns3

#endif /* TWT_TRAFFIC_H */
