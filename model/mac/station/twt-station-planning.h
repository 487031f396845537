// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STATION_PLANNING_H
#define TWT_STATION_PLANNING_H

#include "twt-station.h"

namespace ns3
{

/// @addtogroup twt-mac-station
/// @{

/// Runs a station's TwtStationPolicy: it asks the policy when that is due, and passes its requests
/// on.
class TwtStationPlanning
{
  public:
    /// The station must outlive this object.
    explicit TwtStationPlanning(TwtStation& station);
    ~TwtStationPlanning();

    /// Makes a policy, in place of any earlier one. Throws TwtConfigError for another type.
    void SetPolicy(const ObjectFactory& factory);
    Ptr<TwtStationPolicy> GetPolicy() const;
    /// Lets the policy make its first request, unless the user has made one, and then decide
    /// regularly.
    void Start();
    /// The user has made a request. It stands until the policy asks for something new.
    void NotifyOverridden();
    /// What the policy would see now.
    TwtStationObservation Observe() const;

  private:
    void ScheduleDecision();
    void Decide();

    TwtStation& m_station;
    Ptr<TwtStationPolicy> m_policy;
    bool m_started{false};
    bool m_overridden{false};         ///< the user has made a request since the policy last did
    TwtRequest m_request;             ///< the policy's last
    TwtStationObservation m_previous; ///< at the last decision
    Time m_decided;                   ///< the time of that
    EventId m_event;
};

/// @}

} // namespace ns3

#endif /* TWT_STATION_PLANNING_H */
