// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_RESTRICTED_TIMES_H
#define TWT_RESTRICTED_TIMES_H

#include "ns3/twt-group.h"

#include <deque>

namespace ns3
{

class TwtManagementBody;

/// @addtogroup twt-mac-sta
/// @{

/// The times at which a station's AP has asked it, in beacons, to be off the air.
class TwtRestrictedTimes
{
  public:
    /// Takes in a beacon of the station's own AP.
    void ReceiveBeacon(const TwtManagementBody& beacon, Time now);
    /// Forgets them all, as when the AP is lost.
    void Clear();
    /// When a TXOP that starts now must have ended: Time::Max() if never, and now in a quiet
    /// interval.
    Time GetTxopEnd(Time now) const;
    /// The end of the quiet interval that holds a time; that time itself if none does.
    Time GetQuietEnd(Time now) const;

    bool restrictedTwt{false}; ///< it ends its TXOPs before restricted periods
    bool quiet{false};         ///< it keeps quiet intervals

  private:
    std::vector<TwtGroup> m_schedules;         ///< restricted ones that have members
    std::deque<std::pair<Time, Time>> m_quiet; ///< starts and ends
};

/// @}

} // namespace ns3

#endif /* TWT_RESTRICTED_TIMES_H */
