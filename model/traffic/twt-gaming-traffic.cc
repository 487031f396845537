// SPDX-License-Identifier: GPL-2.0-only

#include "twt-gaming-traffic.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

namespace
{

/// A largest-extreme-value (Gumbel) distribution.
struct ExtremeValue
{
    double location;
    double scale;

    double GetQuantile(double share) const
    {
        return location - scale * std::log(-std::log(share));
    }
};

struct GameModel
{
    ExtremeValue gapNs;
    ExtremeValue bytes;
};

constexpr GameModel UPLINK_GAME{{23.5e6, 10.5e6}, {158, 26.2}};
constexpr GameModel DOWNLINK_GAME{{15e6, 7e6}, {390, 89}};
/// The first packet comes within this time.
constexpr double FIRST_PACKET_NS = 20e6;
/// A flow must declare its largest packet, so one in 10,000 is cut down to this quantile.
constexpr double LARGEST_QUANTILE = 0.9999;

const GameModel&
GetGame(TwtDirection direction)
{
    return direction == TwtDirection::UPLINK ? UPLINK_GAME : DOWNLINK_GAME;
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(TwtGamingTraffic);

TypeId
TwtGamingTraffic::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtGamingTraffic")
            .SetParent<TwtTraffic>()
            .SetGroupName("Twt")
            .AddConstructor<TwtGamingTraffic>()
            .AddAttribute("Deadline",
                          "Time from a packet's creation within which it must arrive to be timely.",
                          TimeValue(MilliSeconds(50)),
                          MakeTimeAccessor(&TwtGamingTraffic::m_deadline),
                          MakeTimeChecker(MicroSeconds(1)));
    return tid;
}

std::optional<TwtBurst>
TwtGamingTraffic::Next(TwtTrafficCursor& cursor) const
{
    const GameModel& game = GetGame(GetDirection());
    const uint64_t packet = cursor.index++;
    cursor.timeNs +=
        packet == 0
            ? GetOwnTick(cursor.random, FIRST_PACKET_NS, 0)
            : std::max(std::llround(game.gapNs.GetQuantile(cursor.random.GetUniform(2 * packet))),
                       0LL);
    const double bytes = game.bytes.GetQuantile(
        std::min(cursor.random.GetUniform(2 * packet + 1), LARGEST_QUANTILE));
    return TwtBurst{cursor.timeNs, 1, static_cast<uint32_t>(std::max(std::lround(bytes), 1L))};
}

Time
TwtGamingTraffic::GetDeadline() const
{
    return m_deadline;
}

uint32_t
TwtGamingTraffic::GetPacketSize() const
{
    return std::lround(GetGame(GetDirection()).bytes.GetQuantile(LARGEST_QUANTILE));
}

bool
TwtGamingTraffic::HasVaryingSizes() const
{
    return true;
}

} // namespace ns3
