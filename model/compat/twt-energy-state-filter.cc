// SPDX-License-Identifier: GPL-2.0-only

#include "twt-energy-state-filter.h"

#include "ns3/simulator.h"
#include "ns3/wifi-phy-state-helper.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-radio-energy-model.h"

namespace ns3
{

namespace
{

/// Stands between the PHY's listener and the model.
struct StateFilter : SimpleRefCount<StateFilter>
{
    WifiRadioEnergyModel* model{nullptr}; ///< owns this, through its listener
    WifiPhy* phy{nullptr};
    std::function<void(double amperes)> before;
    double sleepAmperes{0};
    EventId txEnd;

    void NotifyState(int reported)
    {
        const auto state = static_cast<WifiPhyState>(reported);
        if (state == WifiPhyState::TX || state == WifiPhyState::SLEEP ||
            state == WifiPhyState::OFF ||
            !(phy->IsStateTx() || phy->IsStateSleep() || phy->IsStateOff()))
        {
            Enter(state);
        }
        else if (phy->IsStateTx() && txEnd.IsExpired())
        {
            txEnd = Simulator::Schedule(phy->GetDelayUntilIdle(),
                                        [this] { Enter(phy->GetState()->GetState()); });
        }
    }

    void Enter(WifiPhyState state)
    {
        if (model->GetCurrentState() == WifiPhyState::OFF)
        {
            return; // its battery is empty
        }
        if (state == WifiPhyState::CCA_BUSY && state == model->GetCurrentState())
        {
            return; // each answer to a trigger is reported, and a change costs the model an event
        }
        // The model never leaves OFF, which ns-3.37 passes through when a station loses its AP.
        // So a PHY that is off counts as asleep, at next to no current.
        const bool resting = state == WifiPhyState::SLEEP || state == WifiPhyState::OFF;
        const double rest = state == WifiPhyState::OFF ? 1e-6 : sleepAmperes;
        if (before)
        {
            before(resting ? sleepAmperes
                           : std::max(state == WifiPhyState::TX ? model->GetTxCurrentA() : 0,
                                      model->GetRxCurrentA()));
        }
        // ChangeState() loses track of an event that it causes by bringing the source up to date.
        // That event would switch the model off early, and for good. So the update comes first.
        model->GetMaximumTimeInState(model->GetCurrentState());
        model->ChangeState(static_cast<int>(resting ? WifiPhyState::SLEEP : state));
        model->SetSleepCurrentA(rest);
    }
};

} // namespace

void
TwtFilterEnergyStates(Ptr<WifiRadioEnergyModel> model,
                      Ptr<WifiPhy> phy,
                      std::function<void(double amperes)> before)
{
    const auto filter = Create<StateFilter>();
    filter->model = PeekPointer(model);
    filter->phy = PeekPointer(phy);
    filter->before = std::move(before);
    filter->sleepAmperes = model->GetSleepCurrentA();
    model->GetPhyListener()->SetChangeStateCallback(
        MakeCallback(&StateFilter::NotifyState, filter));
}

} // namespace ns3
