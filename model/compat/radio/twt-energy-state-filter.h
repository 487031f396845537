// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_ENERGY_STATE_FILTER_H
#define TWT_ENERGY_STATE_FILTER_H

#include "ns3/nstime.h"
#include "ns3/object.h"

#include <functional>
#include <optional>

namespace ns3
{

class WifiPhy;
class WifiRadioEnergyModel;

/// @addtogroup twt-compat
/// @{

/// What TwtFilterEnergyStates() puts between a PHY and its energy model.
class TwtEnergyStateFilter : public Object
{
  public:
    static TypeId GetTypeId();

    /// Changes the current of sleep.
    virtual void SetSleepCurrent(double amperes) = 0;
    /// Bills the rest of the present sleep at a current.
    virtual void NotifyWaking(double amperes) = 0;
    /// Bills the PPDU that is arriving at a current until its end; with none, as a busy medium.
    virtual void NotifyOverhearing(Time end, std::optional<double> amperes) = 0;

    bool fitted{false}; ///< the model has been through TwtFitEnergyModel()
};

/**
 * Keeps an energy model in the state of its PHY. On all releases the stock model takes a signal
 * that arrives during sleep, or during a TB PPDU, for the end of that state.
 *
 * @param model the model, which must outlive the run
 * @param phy its PHY
 * @param before if not empty, told the amperes of each state just before the model enters it
 */
Ptr<TwtEnergyStateFilter> TwtFilterEnergyStates(Ptr<WifiRadioEnergyModel> model,
                                                Ptr<WifiPhy> phy,
                                                std::function<void(double amperes)> before);

/// The one WifiRadioEnergyModel of a PHY's node, unless it has been fitted; else null.
Ptr<WifiRadioEnergyModel> TwtFindUnfittedEnergyModel(Ptr<WifiPhy> phy);

/// Makes that model, if there is one, safe for a PHY that sleeps. It keeps its currents and
/// callbacks.
void TwtGuardEnergyModel(Ptr<WifiPhy> phy);

/// The voltage of the source on a PHY's node that feeds a model, if there is one.
std::optional<double> TwtFindSupplyVoltage(Ptr<WifiRadioEnergyModel> model, Ptr<WifiPhy> phy);

/// @}

} // namespace ns3

#endif /* TWT_ENERGY_STATE_FILTER_H */
