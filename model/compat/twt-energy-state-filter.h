// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_ENERGY_STATE_FILTER_H
#define TWT_ENERGY_STATE_FILTER_H

#include "ns3/ptr.h"

#include <functional>

namespace ns3
{

class WifiPhy;
class WifiRadioEnergyModel;

/// @addtogroup twt-compat
/// @{

/**
 * Keeps an energy model in the state of its PHY. On all releases the stock model takes a signal
 * that arrives during sleep, or during a TB PPDU, for the end of that state.
 *
 * @param model the model, which must outlive the run
 * @param phy its PHY
 * @param before if not empty, told the amperes of each state just before the model enters it
 */
void TwtFilterEnergyStates(Ptr<WifiRadioEnergyModel> model,
                           Ptr<WifiPhy> phy,
                           std::function<void(double amperes)> before);

/// @}

} // namespace ns3

#endif /* TWT_ENERGY_STATE_FILTER_H */
