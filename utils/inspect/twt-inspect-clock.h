// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_INSPECT_CLOCK_H
#define TWT_INSPECT_CLOCK_H

#include "../common/twt-capture-frame.h"

#include <deque>

namespace ns3
{

/// Turns the stamps of a capture into one AP's TSF, which its beacons tell. All in microseconds.
class TwtTsfClock
{
  public:
    /// Takes a beacon or a probe response.
    void NotifyBeacon(const TwtCapturedFrame& frame);
    /// The TSF at a frame; nothing before a beacon.
    std::optional<int64_t> ToTsf(const TwtCapturedFrame& frame) const;
    /// How far a frame may lie outside a period through the errors of the clocks alone.
    int64_t GetTolerance(const TwtCapturedFrame& frame) const;

    /// Whether the capture's own clock is the TSF, as in a simulator.
    bool IsShared() const
    {
        return m_shared;
    }

  private:
    bool m_shared{false};
    int64_t m_heardUs{0};
    std::deque<int64_t> m_stampOffsets; ///< the TSF less the capture's stamp, at recent beacons
    std::deque<int64_t> m_radioOffsets; ///< the TSF less the radio's own timer
};

} // namespace ns3

#endif /* TWT_INSPECT_CLOCK_H */
