// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_INSPECT_RESTRICTED_H
#define TWT_INSPECT_RESTRICTED_H

#include "../common/twt-capture-frame.h"

#include "ns3/twt-agreement.h"

#include <map>

namespace ns3
{

/// The restricted periods of one BSS, and who intrudes on them.
class TwtIntrusionLog
{
  public:
    /// Sets the restricted schedules that the last beacon announced as having members.
    void Announce(std::vector<TwtAgreement> schedules);
    /// Notes that the AP has handed back the rest of a period with a CF-End, at a TSF.
    void Release(int64_t tsf);
    /// The schedules whose periods a PPDU between two TSFs runs into, with how far into them it
    /// ends.
    std::vector<std::pair<uint8_t, Time>> Find(int64_t from, int64_t until) const;
    /// Counts a station's intrusion. Returns false if it has had one in that period.
    bool Count(Mac48Address station, int64_t periodStart);

    uint64_t intrusions{0}; ///< so counted

  private:
    std::vector<TwtAgreement> m_schedules;
    Time m_released{Time::Min()};
    std::map<Mac48Address, int64_t> m_last; ///< the start of the period of each station's last
};

} // namespace ns3

#endif /* TWT_INSPECT_RESTRICTED_H */
