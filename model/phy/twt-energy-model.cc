// SPDX-License-Identifier: GPL-2.0-only

#include "twt-energy-model.h"

#include "../compat/radio/twt-energy-state-filter.h"
#include "../compat/radio/twt-switch-off.h"
#include "twt-device-model.h"

#include "ns3/double.h"
#include "ns3/object-factory.h"
#include "ns3/simulator.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-radio-energy-model.h"
#include "ns3/wifi-tx-current-model.h"

namespace ns3
{

namespace
{

void
ApplyProfile(WifiRadioEnergyModel* model, WifiPhy* phy, TwtEnergyStateFilter* filter)
{
    const auto& device = TwtDeviceModel::Get(phy)->FindProfile();
    // A source of another voltage gives the same power, as through a lossless converter.
    const double volts = TwtFindSupplyVoltage(model, phy).value_or(3);
    const double scale = device ? device->voltage / volts : 1;
    const auto overhearing = device && device->MetersOverhearing()
                                 ? std::optional(scale * device->GetOverhearCurrent())
                                 : std::nullopt;
    TwtDeviceModel::Get(phy)->TraceConnectWithoutContext(
        "Overhearing",
        Callback<void, Time>(
            [filter, overhearing](Time end) { filter->NotifyOverhearing(end, overhearing); }));
    if (!device)
    {
        return;
    }
    model->SetIdleCurrentA(scale * device->listenCurrent);
    model->SetCcaBusyCurrentA(scale * device->listenCurrent);
    model->SetSwitchingCurrentA(scale * device->listenCurrent);
    model->SetRxCurrentA(scale * device->rxCurrent);
    filter->SetSleepCurrent(scale * device->sleepCurrent);
    const double perWatt = std::max(device->GetTxCurrent(1) - device->GetTxCurrent(0), 1e-9);
    model->SetTxCurrentModel(CreateObjectWithAttributes<LinearWifiTxCurrentModel>(
        "IdleCurrent",
        DoubleValue(scale * device->GetTxCurrent(0)),
        "Voltage",
        DoubleValue(volts),
        "Eta",
        DoubleValue(1 / (perWatt * device->voltage))));
    TwtDeviceModel::Get(phy)->TraceConnectWithoutContext(
        "Waking",
        Callback<void>([filter, amperes = scale * device->GetWakeCurrent()] {
            filter->NotifyWaking(amperes);
        }));
}

} // namespace

void
TwtFitEnergyModel(Ptr<WifiRadioEnergyModel> model,
                  Ptr<WifiPhy> phy,
                  std::function<void(double amperes)> before)
{
    model->SetTxCurrentModel(CreateObjectWithAttributes<LinearWifiTxCurrentModel>(
        "IdleCurrent",
        DoubleValue(model->GetIdleCurrentA())));
    model->SetEnergyDepletionCallback(
        Callback<void>([phy = PeekPointer(phy)] { TwtSwitchOff(phy); }));
    const auto filter = TwtFilterEnergyStates(model, phy, std::move(before));
    filter->fitted = true;
    // The profile may come after this call.
    Simulator::ScheduleNow(&ApplyProfile,
                           PeekPointer(model),
                           PeekPointer(phy),
                           PeekPointer(filter));
}

} // namespace ns3
