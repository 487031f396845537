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

/// Measures, from a PHY's traces, the time that it spends in each state and the energy that it
/// radiates.
class TwtRadioMeter
{
  public:
    /// Measures from `start` on. Create the meter before the run, and keep it until the run ends.
    /// `onSleep` is called at the end of each sleep, with times that count from `start`.
    TwtRadioMeter(Ptr<WifiPhy> phy,
                  Time start,
                  std::function<void(Time from, Time to)> onSleep = {});
    TwtRadioMeter(const TwtRadioMeter&) = delete;
    TwtRadioMeter& operator=(const TwtRadioMeter&) = delete;
    ~TwtRadioMeter();

    /// Returns the radio's use until now, and reports any sleep in progress to the sleep callback.
    TwtRadioUse Read() const;
    /// Returns the radio's use until now without calling the sleep callback, for use during the
    /// run.
    TwtRadioUse Peek() const;
    /// Returns when the radio went to sleep or was switched off, counted from the start of the
    /// measurement; nothing if it is awake.
    std::optional<Time> FindSleepStart() const;

  private:
    /// Returns the seconds of a span that lie after the start of the measurement.
    double Clip(Time from, Time to) const;
    /// Seconds of the last PPDU that was overheard, up to a time.
    double GetOverheard(Time until) const;
    void CountFrames(const WifiPsdu& psdu, bool triggered);
    /// Reports a span of the PHY's sleep.
    void ReportSleep(Time from, Time to) const;
    /// Adds a span of sleep, and the wake-up at its end, to `use`.
    void AddSleep(Time from, Time to, TwtRadioUse& use) const;

    Ptr<WifiPhy> m_phy;
    Time m_start;
    std::function<void(Time from, Time to)> m_onSleep;
    Ptr<TwtDeviceModel> m_device;
    std::optional<Time> m_waking; ///< when the radio began to wake from the present sleep
    TwtRadioUse m_use;
    Time m_stateStart; ///< the end of the last state that the PHY has reported
    /// The payload of the last PPDU for others, not yet in m_use.
    std::pair<Time, Time> m_overheard;
    Time m_txEnd;
    double m_txPower{0};
};

/// @}

} // namespace ns3

#endif /* TWT_RADIO_METER_H */
