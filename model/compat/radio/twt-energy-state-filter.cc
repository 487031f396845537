// SPDX-License-Identifier: GPL-2.0-only

#include "twt-energy-state-filter.h"

#include "../twt-release.h"
#include "twt-switch-off.h"

#include "ns3/energy-source-container.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy-state-helper.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-radio-energy-model.h"

namespace ns3
{

namespace
{

/// The model divides by a state's current.
constexpr double LEAST_AMPERES = 1e-8;

/// Stands between the PHY's listener and the model.
struct StateFilter : TwtEnergyStateFilter
{
    WifiRadioEnergyModel* model{nullptr}; ///< to which this is aggregated
    WifiPhy* phy{nullptr};
    std::function<void(double amperes)> before;
    double sleepAmperes{0};
    EventId txEnd;
    Time overheardEnd;
    std::optional<double> overhearAmperes;
    std::optional<double> busyAmperes; ///< the model's own, while it has the overhearAmperes

    void SetSleepCurrent(double amperes) override
    {
        model->SetSleepCurrentA(sleepAmperes = std::max(amperes, LEAST_AMPERES));
    }

    void NotifyWaking(double amperes) override
    {
        if (model->GetCurrentState() == WifiPhyState::SLEEP)
        {
            Enter(WifiPhyState::SLEEP);
            model->SetSleepCurrentA(std::max(amperes, sleepAmperes));
        }
    }

    void NotifyOverhearing(Time end, std::optional<double> amperes) override
    {
        overheardEnd = end;
        overhearAmperes = amperes;
        if (amperes)
        {
            // Nothing is reported at the end if another signal keeps the medium busy.
            Simulator::Schedule(end - Simulator::Now(), [this] {
                if (busyAmperes)
                {
                    Enter(WifiPhyState::CCA_BUSY);
                }
            });
        }
    }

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
        const bool overhears = Simulator::Now() < overheardEnd &&
                               (state == WifiPhyState::RX || state == WifiPhyState::CCA_BUSY);
        state = overhears ? WifiPhyState::CCA_BUSY : state;
        const bool ownCurrent = overhears && overhearAmperes;
        if (state == WifiPhyState::CCA_BUSY && state == model->GetCurrentState() &&
            ownCurrent == busyAmperes.has_value())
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
                           : std::max({state == WifiPhyState::TX ? model->GetTxCurrentA() : 0,
                                       model->GetRxCurrentA(),
                                       overhearAmperes.value_or(0)}));
        }
        // ChangeState() loses track of an event that it causes by bringing the source up to date.
        // That event would switch the model off early, and for good. So the update comes first.
        model->GetMaximumTimeInState(model->GetCurrentState());
        model->ChangeState(static_cast<int>(resting ? WifiPhyState::SLEEP : state));
        model->SetSleepCurrentA(rest);
        const double busy = busyAmperes.value_or(model->GetCcaBusyCurrentA());
        busyAmperes = ownCurrent ? std::optional(busy) : std::nullopt;
        model->SetCcaBusyCurrentA(ownCurrent ? std::max(*overhearAmperes, LEAST_AMPERES) : busy);
    }
};

#if TWT_NS3_SINCE(42)
using energy::EnergySource;
using energy::EnergySourceContainer;
#endif

/// The Wi-Fi energy models of a PHY's node, with their sources.
std::map<Ptr<WifiRadioEnergyModel>, Ptr<EnergySource>>
FindModels(Ptr<WifiPhy> phy)
{
    std::map<Ptr<WifiRadioEnergyModel>, Ptr<EnergySource>> found;
    const auto sources = phy->GetDevice()->GetNode()->GetObject<EnergySourceContainer>();
    for (uint32_t i = 0; sources && i < sources->GetN(); ++i)
    {
        const auto models =
            sources->Get(i)->FindDeviceEnergyModels(WifiRadioEnergyModel::GetTypeId());
        for (uint32_t n = 0; n < models.GetN(); ++n)
        {
            found[StaticCast<WifiRadioEnergyModel>(models.Get(n))] = sources->Get(i);
        }
    }
    return found;
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(TwtEnergyStateFilter);

TypeId
TwtEnergyStateFilter::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtEnergyStateFilter").SetParent<Object>().SetGroupName("Twt");
    return tid;
}

Ptr<WifiRadioEnergyModel>
TwtFindUnfittedEnergyModel(Ptr<WifiPhy> phy)
{
    const auto models = FindModels(phy);
    if (models.size() != 1)
    {
        return nullptr;
    }
    const auto filter = models.begin()->first->GetObject<TwtEnergyStateFilter>();
    return filter && filter->fitted ? nullptr : models.begin()->first;
}

void
TwtGuardEnergyModel(Ptr<WifiPhy> phy)
{
    // With a second radio on the node, the model may be that one's.
    const auto node = phy->GetDevice()->GetNode();
    uint32_t radios = 0;
    for (uint32_t i = 0; i < node->GetNDevices(); ++i)
    {
        const auto device = DynamicCast<WifiNetDevice>(node->GetDevice(i));
        radios += device ? device->GetNPhys() : 0;
    }
    if (const auto model = TwtFindUnfittedEnergyModel(phy); model && radios == 1)
    {
        TwtFilterEnergyStates(model, phy, {});
        TwtDeferDepletion(FindModels(phy).at(model), phy);
    }
}

std::optional<double>
TwtFindSupplyVoltage(Ptr<WifiRadioEnergyModel> model, Ptr<WifiPhy> phy)
{
    const auto models = FindModels(phy);
    return models.count(model) > 0 ? std::optional(models.at(model)->GetSupplyVoltage())
                                   : std::nullopt;
}

Ptr<TwtEnergyStateFilter>
TwtFilterEnergyStates(Ptr<WifiRadioEnergyModel> model,
                      Ptr<WifiPhy> phy,
                      std::function<void(double amperes)> before)
{
    if (!model->GetObject<TwtEnergyStateFilter>())
    {
        model->AggregateObject(CreateObject<StateFilter>());
    }
    const auto filter = StaticCast<StateFilter>(model->GetObject<TwtEnergyStateFilter>());
    filter->model = PeekPointer(model);
    filter->phy = PeekPointer(phy);
    filter->before = std::move(before);
    filter->sleepAmperes = model->GetSleepCurrentA();
    model->GetPhyListener()->SetChangeStateCallback(
        MakeCallback(&StateFilter::NotifyState, PeekPointer(filter)));
    return filter;
}

} // namespace ns3
