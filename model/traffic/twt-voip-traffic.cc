// SPDX-License-Identifier: GPL-2.0-only

#include "twt-voip-traffic.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

namespace
{

constexpr double VOICE_FRAME_NS = 20e6;
constexpr uint32_t SPEECH_BYTES = 33;
constexpr uint32_t SILENCE_BYTES = 7;
/// In silence, one frame in so many is sent.
constexpr int64_t SILENCE_FRAMES = 8;
/// The chance that the state changes at a frame.
constexpr double SWITCH_PROBABILITY = 0.016;
/// The scale of the downlink's Laplacian jitter, and its bound.
constexpr double JITTER_SCALE_NS = 5.11e6;
constexpr double JITTER_LIMIT_NS = 80e6;
/// The cursor's state is this, or else the number of the frame within a silence, from 1.
constexpr int64_t TALKING = -1;

double
DrawJitterNs(double uniform)
{
    const double centred = uniform - 0.5;
    return std::copysign(
        std::min(-JITTER_SCALE_NS * std::log1p(-2 * std::abs(centred)), JITTER_LIMIT_NS),
        centred);
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(TwtVoipTraffic);

TypeId
TwtVoipTraffic::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtVoipTraffic")
            .SetParent<TwtTraffic>()
            .SetGroupName("Twt")
            .AddConstructor<TwtVoipTraffic>()
            .AddAttribute("Deadline",
                          "Time from a packet's creation within which it must arrive to be timely.",
                          TimeValue(MilliSeconds(50)),
                          MakeTimeAccessor(&TwtVoipTraffic::m_deadline),
                          MakeTimeChecker(MicroSeconds(1)));
    return tid;
}

std::optional<TwtBurst>
TwtVoipTraffic::Next(TwtTrafficCursor& cursor) const
{
    uint64_t frame = 0;
    do
    {
        frame = cursor.index++;
        const double draw = cursor.random.GetUniform(frame);
        // The call starts in either state alike, as it is in the long run.
        const bool talks =
            frame == 0 ? draw < 0.5 : (cursor.state == TALKING) != (draw < SWITCH_PROBABILITY);
        cursor.state = talks ? TALKING : std::max<int64_t>(cursor.state, 0) + 1;
    } while (cursor.state != TALKING && cursor.state % SILENCE_FRAMES != 1);

    const double jitterNs = GetDirection() == TwtDirection::DOWNLINK
                                ? DrawJitterNs(cursor.random.Fork(1).GetUniform(frame))
                                : 0;
    // Jitter does not let a packet overtake the one before it.
    cursor.timeNs = std::max<int64_t>(cursor.timeNs,
                                      GetOwnTick(cursor.random, VOICE_FRAME_NS, frame) +
                                          std::llround(jitterNs));
    return TwtBurst{cursor.timeNs, 1, cursor.state == TALKING ? SPEECH_BYTES : SILENCE_BYTES};
}

Time
TwtVoipTraffic::GetDeadline() const
{
    return m_deadline;
}

uint32_t
TwtVoipTraffic::GetPacketSize() const
{
    return SPEECH_BYTES;
}

bool
TwtVoipTraffic::HasVaryingSizes() const
{
    return true;
}

} // namespace ns3
