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

/// Measures the joules that a radio draws at 3 V, with a WifiRadioEnergyModel of its own.
class TwtEnergyMeter
{
  public:
    /// Measures from start on. It must be made before the simulation runs, and outlive the run.
    TwtEnergyMeter(Ptr<WifiPhy> phy, Time start);
    TwtEnergyMeter(const TwtEnergyMeter&) = delete;
    TwtEnergyMeter& operator=(const TwtEnergyMeter&) = delete;
    ~TwtEnergyMeter();

    /// The joules from start until now.
    double Read() const;

  private:
    /// Gives the source a reserve that outlasts the next renewal, at a current.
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
