// SPDX-License-Identifier: GPL-2.0-only

#include "twt-inspect-clock.h"

#include <cstdlib>

namespace ns3
{

namespace
{

constexpr std::size_t BEACONS = 8;
/// No frame waits this long for the channel or for its stamp; a clock has been set.
constexpr int64_t JUMP_US = 100'000;
/// A broadcast start is cut to 1024 us, and a host's stamps are late by up to about as much.
constexpr int64_t FOREIGN_TOLERANCE_US = 2000;
/// Two clocks within 100 ppm each (IEEE 802.11-2020, 11.1.3.9) drift by one part in so many.
constexpr int64_t DRIFT = 5000;

int64_t
ReadTimer(TwtBytes bytes)
{
    return static_cast<int64_t>(bytes.Read(0, 8) % TWT_CAPTURE_END_US);
}

void
Add(std::deque<int64_t>& offsets, int64_t offset)
{
    if (!offsets.empty() && std::abs(offset - offsets.back()) > JUMP_US)
    {
        offsets.clear();
    }
    offsets.push_back(offset);
    if (offsets.size() > BEACONS)
    {
        offsets.pop_front();
    }
}

/// A stamp can only be late, so the largest offset is the truest.
int64_t
GetBest(const std::deque<int64_t>& offsets)
{
    return *std::max_element(offsets.begin(), offsets.end());
}

} // namespace

void
TwtTsfClock::NotifyBeacon(const TwtCapturedFrame& frame)
{
    const int64_t tsf = ReadTimer(frame.body);
    const int64_t radio = ReadTimer(frame.radio.Get(TwtRadiotap::TSFT));
    // ns-3 fills in the Timestamp when it queues a beacon, which may then wait for the channel.
    m_shared = (m_shared || frame.timeUs - tsf < JUMP_US) && frame.timeUs >= tsf &&
               frame.timeUs - tsf < 10 * JUMP_US && (radio == 0 || radio == frame.timeUs);
    m_heardUs = frame.timeUs;
    Add(m_stampOffsets, tsf - frame.timeUs);
    if (radio != 0)
    {
        Add(m_radioOffsets, tsf - radio);
    }
}

std::optional<int64_t>
TwtTsfClock::ToTsf(const TwtCapturedFrame& frame) const
{
    if (m_stampOffsets.empty())
    {
        return std::nullopt;
    }
    int64_t tsf = frame.timeUs + (m_shared ? 0 : GetBest(m_stampOffsets));
    // The radio's timer is the finer, but drivers leave it out of some frames or get it wrong.
    if (const int64_t radio = ReadTimer(frame.radio.Get(TwtRadiotap::TSFT));
        !m_shared && radio != 0 && !m_radioOffsets.empty() &&
        std::abs(radio + GetBest(m_radioOffsets) - tsf) < JUMP_US)
    {
        tsf = radio + GetBest(m_radioOffsets);
    }
    return tsf >= 0 && tsf < TWT_CAPTURE_END_US ? std::optional(tsf) : std::nullopt;
}

int64_t
TwtTsfClock::GetTolerance(const TwtCapturedFrame& frame) const
{
    return m_shared ? 1 : FOREIGN_TOLERANCE_US + std::abs(frame.timeUs - m_heardUs) / DRIFT;
}

} // namespace ns3
