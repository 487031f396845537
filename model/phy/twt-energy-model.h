// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_ENERGY_MODEL_H
#define TWT_ENERGY_MODEL_H

#include "ns3/ptr.h"

#include <functional>

namespace ns3
{

class WifiPhy;
class WifiRadioEnergyModel;

/// @addtogroup twt-phy
/// @{

/**
 * Fits a WifiRadioEnergyModel that is installed on a PHY for TWT. It gets a transmit current that
 * follows the power, and the currents of the PHY's TwtDeviceProfile if it has one. And it no longer
 * takes a signal that arrives during sleep, or during a TB PPDU, for the end of that state, as the
 * stock model does. A PPDU for others is billed as listening, or at the profile's overhearCurrent.
 * When its source is depleted, the PHY is switched off; to do something else, set the depletion
 * callback after this call.
 *
 * @param model the model, which must outlive the run
 * @param phy its PHY
 * @param before if not empty, told the amperes of each state just before the model enters it
 */
void TwtFitEnergyModel(Ptr<WifiRadioEnergyModel> model,
                       Ptr<WifiPhy> phy,
                       std::function<void(double amperes)> before = {});

/// @}

} // namespace ns3

#endif /* TWT_ENERGY_MODEL_H */
