// SPDX-License-Identifier: GPL-2.0-only

#include "twt-energy-model.h"

#include "../compat/twt-energy-state-filter.h"
#include "../compat/twt-switch-off.h"

#include "ns3/double.h"
#include "ns3/object-factory.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-radio-energy-model.h"
#include "ns3/wifi-tx-current-model.h"

namespace ns3
{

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
    TwtFilterEnergyStates(model, phy, std::move(before));
}

} // namespace ns3
