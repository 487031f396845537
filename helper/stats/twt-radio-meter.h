// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_RADIO_METER_H
#define TWT_RADIO_METER_H

#include "twt-energy-meter.h"

#include "ns3/twt-slotted-engine.h"

namespace ns3
{

class WifiPhy;

/// @addtogroup twt-stats
/// @{

/// Measures, from a PHY's own traces, how it spends a span of time and what it radiates.
class TwtRadioMeter
{
  public:
    /// Measures from start on. It must be made before the simulation runs, and outlive the run.
    TwtRadioMeter(Ptr<WifiPhy> phy,
                  Time start,
                  std::function<void(Time from, Time to)> onSleep = {});
    TwtRadioMeter(const TwtRadioMeter&) = delete;
    TwtRadioMeter& operator=(const TwtRadioMeter&) = delete;
    ~TwtRadioMeter();

    /// The use from start until now. It also reports the sleep that is under way.
    TwtRadioUse Read() const;

  private:
    /// Seconds between two times that lie after the start.
    double Clip(Time from, Time to) const;
    /// The same for a sleep, which is reported.
    double ClipSleep(Time from, Time to) const;

    Ptr<WifiPhy> m_phy;
    Time m_start;
    std::function<void(Time from, Time to)> m_onSleep;
    TwtEnergyMeter m_energy;
    TwtRadioUse m_use;
    Time m_stateStart; ///< the end of the last state that the PHY has reported
    Time m_txEnd;
    double m_txPower{0};
};

/// @}

} // namespace ns3

#endif /* TWT_RADIO_METER_H */
