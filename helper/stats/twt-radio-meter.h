// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_RADIO_METER_H
#define TWT_RADIO_METER_H

#include "twt-energy-meter.h" // programs get it from here

#include "ns3/twt-device-model.h"
#include "ns3/twt-slotted-engine.h"

namespace ns3
{

class WifiPhy;
class WifiPsdu;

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
    /// The same without that report, for use during the run.
    TwtRadioUse Peek() const;
    /// If the radio sleeps or is off now, since when, counted from the start.
    std::optional<Time> FindSleepStart() const;

  private:
    /// Seconds between two times that lie after the start.
    double Clip(Time from, Time to) const;
    /// Seconds of the last PPDU that was overheard, up to a time.
    double GetOverheard(Time until) const;
    void CountFrames(const WifiPsdu& psdu, bool triggered);
    /// Reports a span of the PHY's sleep.
    void ReportSleep(Time from, Time to) const;
    /// Adds one, and the waking at its end.
    void AddSleep(Time from, Time to, TwtRadioUse& use) const;

    Ptr<WifiPhy> m_phy;
    Time m_start;
    std::function<void(Time from, Time to)> m_onSleep;
    Ptr<TwtDeviceModel> m_device;
    std::optional<Time> m_waking; ///< since when, in the present sleep
    TwtRadioUse m_use;
    Time m_stateStart; ///< the end of the last state that the PHY has reported
    std::pair<Time, Time>
        m_overheard; ///< the payload of the last PPDU for others, not yet in m_use
    Time m_txEnd;
    double m_txPower{0};
};

/// @}

} // namespace ns3

#endif /* TWT_RADIO_METER_H */
