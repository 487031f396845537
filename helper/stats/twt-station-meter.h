// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STATION_METER_H
#define TWT_STATION_METER_H

#include "twt-radio-meter.h"

#include <deque>

namespace ns3
{

/// @addtogroup twt-stats
/// @{

/// Meters all radios of a station, of which a multi-link one has several.
class TwtStationMeter
{
  public:
    /// As for a TwtRadioMeter. The function is told of the spans in which all radios sleep.
    TwtStationMeter(const std::vector<Ptr<WifiPhy>>& phys,
                    Time start,
                    std::function<void(Time from, Time to)> onSleep);
    TwtStationMeter(const TwtStationMeter&) = delete;
    TwtStationMeter& operator=(const TwtStationMeter&) = delete;

    /// Fills in the use of the radios until now, and reports the sleep that is under way.
    void Read(TwtStationStats& stats);
    /// The use of all together, without that report.
    TwtRadioUse Peek() const;

  private:
    void NotifySleep(std::size_t radio, Time from, Time to);

    std::function<void(Time, Time)> m_onSleep;
    std::deque<TwtRadioMeter> m_meters;
    Time m_reported; ///< the end of the last span
};

/// @}

} // namespace ns3

#endif /* TWT_STATION_METER_H */
