// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_ENERGY_METER_H
#define TWT_ENERGY_METER_H

#include "ns3/event-id.h"
#include "ns3/nstime.h"

namespace ns3
{

class TwtUnlimitedEnergySource;
class WifiPhy;
class WifiRadioEnergyModel;

/// @addtogroup twt-stats
/// @{

/// Measures the energy that a radio draws from a 3 V supply, with a WifiRadioEnergyModel of its
/// own.
class TwtEnergyMeter
{
  public:
    /// Measures from `start` on. Create the meter before the run, and keep it until the run ends.
    TwtEnergyMeter(Ptr<WifiPhy> phy, Time start);
    TwtEnergyMeter(const TwtEnergyMeter&) = delete;
    TwtEnergyMeter& operator=(const TwtEnergyMeter&) = delete;
    ~TwtEnergyMeter();

    /// Returns the joules drawn from the start of the measurement until now.
    double Read() const;

  private:
    /// Gives the source enough energy to supply this current beyond the next renewal.
    void Provide(double amperes);
    void Renew();

    Ptr<TwtUnlimitedEnergySource> m_source;
    Ptr<WifiRadioEnergyModel> m_model;
    double m_amperes{0};
    double m_sleepAmperes;
    double m_before{0}; ///< joules at the start
    EventId m_renewal;
};

/// @}

} // namespace ns3

#endif /* TWT_ENERGY_METER_H */
