// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_ATTENDANCE_H
#define TWT_ATTENDANCE_H

#include "ns3/twt-agreement.h"

#include <array>

namespace ns3
{

/// @addtogroup twt-mac-sta
/// @{

/**
 * Decides which periods of its announced individual agreements a station wakes for: those for which
 * it has a packet in time, or knows that its AP holds frames. It sleeps through all others.
 */
class TwtAttendance
{
  public:
    TwtAttendance();

    /// The station has packets, which it could send from a time on; Time::Max() if it has none.
    void SetBacklog(Time ready);
    /// The same for the frames that a TIM or a More Data bit tells of.
    void SetIndicated(Time ready);
    /// Whether a period is under way that the station attends. If so, it attends all of it.
    bool Enter(const TwtAgreement& agreement, Time now);
    /// The first period, from one on, that it attends; Time::Max() if none.
    Time GetNextStart(const TwtAgreement& agreement, Time start) const;

  private:
    Time m_backlog{Time::Max()};
    Time m_indicated{Time::Max()};
    uint32_t m_fetches{0};                     ///< periods attended since the last indication
    std::array<Time, TWT_MAX_FLOWS> m_entered; ///< the start of each flow's last attended period
};

/// @}

} // namespace ns3

#endif /* TWT_ATTENDANCE_H */
