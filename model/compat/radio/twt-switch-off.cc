// SPDX-License-Identifier: GPL-2.0-only

#include "twt-switch-off.h"

#include "../twt-release.h"

#include "ns3/basic-energy-source.h"
#include "ns3/double.h"
#include "ns3/simulator.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

#include <functional>

namespace ns3
{

namespace
{

#if TWT_NS3_SINCE(42)
using energy::BasicEnergySource;
#endif

#if !TWT_NS3_SINCE(41)
/// When its beacons are missed, the MAC switches the PHY off, which aborts if it is, and on again.
struct WatchdogAccessor : StaWifiMac
{
    static void Cancel(StaWifiMac& mac)
    {
        (mac.*&WatchdogAccessor::GetLink)(0).beaconWatchdog.Cancel();
    }
};
#endif

/// A response is due within SIFS of a frame, so two idle looks in a row leave none pending.
void
TrySwitchOff(Ptr<WifiPhy> phy, bool wasIdle, const std::function<void()>& switchOff)
{
    if (phy->IsStateOff())
    {
        return;
    }
    if (phy->IsStateSleep())
    {
        phy->ResumeFromSleep();
        wasIdle = true;
    }
    if (!wasIdle || !(phy->IsStateIdle() || phy->IsStateCcaBusy()))
    {
        Simulator::Schedule(phy->GetSifs() + MicroSeconds(1),
                            &TrySwitchOff,
                            phy,
                            phy->IsStateIdle(),
                            switchOff);
        return;
    }
    switchOff();
#if !TWT_NS3_SINCE(41)
    if (const auto mac = DynamicCast<StaWifiMac>(phy->GetDevice()->GetMac());
        mac && phy->IsStateOff())
    {
        WatchdogAccessor::Cancel(*mac);
    }
#endif
}

} // namespace

void
TwtSwitchOff(Ptr<WifiPhy> phy)
{
    // The caller may be inside the PHY.
    Simulator::ScheduleNow([phy] { TrySwitchOff(phy, false, [phy] { phy->SetOffMode(); }); });
}

void
TwtDeferDepletion(Ptr<Object> source, Ptr<WifiPhy> phy)
{
    auto* battery = PeekPointer(DynamicCast<BasicEnergySource>(source));
    if (battery == nullptr)
    {
        return;
    }
    static constexpr auto name = "BasicEnergyLowBatteryThreshold";
    DoubleValue threshold;
    battery->GetAttribute(name, threshold);
    // This trace fires just before the source compares its energy with the threshold.
    const auto watch = [battery, threshold, phy = PeekPointer(phy)](double before, double joules) {
        const double low = threshold.Get() * battery->GetInitialEnergy();
        if (before <= low || joules > low || phy->IsStateOff())
        {
            return;
        }
        battery->SetAttribute(name, DoubleValue(-1));
        Simulator::ScheduleNow([=] {
            TrySwitchOff(phy, false, [=] {
                battery->SetAttribute(name, threshold);
                battery->UpdateEnergySource();
            });
        });
    };
    battery->TraceConnectWithoutContext("RemainingEnergy", Callback<void, double, double>(watch));
}

} // namespace ns3
