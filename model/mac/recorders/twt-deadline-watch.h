// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_DEADLINE_WATCH_H
#define TWT_DEADLINE_WATCH_H

#include "ns3/twt-problem.h"

#include <array>
#include <map>

namespace ns3
{

/// @addtogroup twt-mac-recorders
/// @{

class Packet;
class WifiMpdu;

/**
 * Counts the packets of one direction of a station that arrive after a deadline which its profile
 * declares. Stock applications put no TwtDeadlineTag on theirs, so nothing else holds them to it.
 */
class TwtDeadlineWatch
{
  public:
    TwtDeadlineWatch();
    ~TwtDeadlineWatch();

    /// Takes the deadlines from a profile's flows in a direction.
    void Declare(const TwtStationProfile& profile, TwtDirection direction);

    /// A data frame enters its sender's queue. Only the first time counts.
    void NotifyQueued(const WifiMpdu& mpdu);
    void NotifyDropped(Ptr<const Packet> packet);
    void NotifyDelivered(const WifiMpdu& mpdu);

    /// The longest of the flows in a TID's access category, if any is declared.
    std::optional<Time> GetDeadline(uint8_t tid) const;
    uint64_t CountLate(uint8_t tid) const;

  private:
    std::array<std::optional<Time>, 8> m_deadlines;
    std::array<uint64_t, 8> m_late{};
    std::map<Ptr<const Packet>, Time> m_due; ///< of the packets that are under way
};

/// @}

} // namespace ns3

#endif /* TWT_DEADLINE_WATCH_H */
