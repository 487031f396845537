// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_UNLIMITED_ENERGY_SOURCE_H
#define TWT_UNLIMITED_ENERGY_SOURCE_H

#include "../twt-release.h"

#include "ns3/energy-source.h"

namespace ns3
{

/// @addtogroup twt-compat
/// @{

#if TWT_NS3_SINCE(42)
using energy::EnergySource;
#endif

/**
 * An energy source that never runs out. At each change of state, the radio's model schedules its
 * own end from the energy that remains, and the cancelled events stay in memory until then. So
 * this source claims only a small reserve, which its owner keeps renewing.
 */
class TwtUnlimitedEnergySource : public EnergySource
{
  public:
    double volts{3};
    double reserve{1}; ///< joules

    double GetSupplyVoltage() const override
    {
        return volts;
    }

    double GetInitialEnergy() const override
    {
        return 1e30;
    }

    double GetRemainingEnergy() override
    {
        return reserve;
    }

    double GetEnergyFraction() override
    {
        return 1;
    }

    void UpdateEnergySource() override
    {
    }
};

/// @}

} // namespace ns3

#endif /* TWT_UNLIMITED_ENERGY_SOURCE_H */
