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
 * Adapts a PHY's WifiRadioEnergyModel so that it is accurate under Target Wake Time (TWT).
 * - The transmit current follows the transmit power, and all currents come from the PHY's
 *   TwtDeviceProfile if it has one.
 * - A signal that arrives during sleep, or during a trigger-based transmission, no longer ends that
 *   state in the energy model.
 * - A transmission meant for others is charged as listening, or at the profile's overhearCurrent.
 *
 * When the energy source is depleted, the PHY is switched off. To do something else, set the
 * depletion callback after this call.
 * @param model the model, which must outlive the run
 * @param phy the PHY on which the model is installed
 * @param before if not empty, called with the amperes of each state just before the model enters it
 */
void TwtFitEnergyModel(Ptr<WifiRadioEnergyModel> model,
                       Ptr<WifiPhy> phy,
                       std::function<void(double amperes)> before = {});

/// @}

} // namespace ns3

#endif /* TWT_ENERGY_MODEL_H */
