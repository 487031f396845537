// SPDX-License-Identifier: GPL-2.0-only

#include "twt-switch-off.h"

#include "twt-release.h"

#include "ns3/simulator.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

namespace ns3
{

namespace
{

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
TrySwitchOff(Ptr<WifiPhy> phy, bool wasIdle)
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
                            phy->IsStateIdle());
        return;
    }
    phy->SetOffMode();
#if !TWT_NS3_SINCE(41)
    if (const auto mac = DynamicCast<StaWifiMac>(phy->GetDevice()->GetMac()))
    {
        WatchdogAccessor::Cancel(*mac);
    }
#endif
}

} // namespace

void
TwtSwitchOff(Ptr<WifiPhy> phy)
{
    Simulator::ScheduleNow(&TrySwitchOff, phy, false); // the caller may be inside the PHY
}

} // namespace ns3
