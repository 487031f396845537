// SPDX-License-Identifier: GPL-2.0-only

#include "twt-stock-power-save.h"

#include "twt-release.h"

#include "ns3/wifi-mac.h"

#if TWT_NS3_SINCE(48)
#include "ns3/ap-wifi-mac.h"
#include "ns3/default-power-save-manager.h"
#include "ns3/qos-frame-exchange-manager.h"
#include "ns3/simulator.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-phy-state-helper.h"
#include "ns3/wifi-phy.h"
#endif

namespace ns3
{

namespace twtcompat
{

#if TWT_NS3_SINCE(48)
namespace
{

/// Adds to ns-3's manager what it lacks.
struct Sleeper : SimpleRefCount<Sleeper>
{
    Waking waking;
    StaWifiMac* mac{nullptr};
    WifiPhy* phy{nullptr};
    PowerSaveManager* manager{nullptr};
    std::optional<Time> up; ///< when a radio that is waking will be
    EventId beaconWake;

    /// The manager resumes the PHY at once, so the PHY is put back to sleep for the wake time.
    void NotifyState(Time /* start */, Time length, WifiPhyState state)
    {
        if (state != WifiPhyState::SLEEP || waking.wakeTime.IsZero() || (!up && length.IsZero()))
        {
            return;
        }
        if (up && Simulator::Now() >= *up)
        {
            up.reset();
            return;
        }
        if (!up)
        {
            up = Simulator::Now() + waking.wakeTime;
            Simulator::Schedule(waking.wakeTime, [this] { phy->ResumeFromSleep(); });
        }
        Simulator::ScheduleNow([this] {
            if (!phy->IsStateOff())
            {
                phy->SetSleepMode(true);
                waking.notify();
            }
        });
    }

    /// It counts the listen interval from each sleep, so a station that often sends hears no
    /// beacon. Nor does it keep to the DTIMs.
    void NotifyBeacon(const StaWifiMac::ApInfo& ap)
    {
        if (!mac->IsAssociated() || ap.m_bssid != mac->GetBssid(0))
        {
            return;
        }
        const auto& tim = std::get<MgtBeaconHeader>(ap.m_frame).Get<Tim>();
        const bool early =
            tim && tim->m_dtimCount > 0 && waking.listenInterval % tim->m_dtimPeriod == 0;
        const int beacons = early ? tim->m_dtimCount : waking.listenInterval;
        beaconWake.Cancel();
        beaconWake = Simulator::ScheduleNow([this, beacons] {
            if (const auto next = manager->GetTimeUntilNextTbtt(0))
            {
                ScheduleWake(*next + waking.beaconInterval * (beacons - 1) - waking.advance);
            }
        });
    }

    void ScheduleWake(Time delay)
    {
        beaconWake = Simulator::Schedule(Max(delay, Time()), [this] {
            if (phy->IsStateSleep() && !up)
            {
                phy->ResumeFromSleep();
            }
            ScheduleWake(waking.beaconInterval);
        });
    }
};

/// After a TXOP that ends with a CF-End its EDCA function stays set, and the answer to a PS-Poll
/// aborts on that.
struct EdcaAccessor : QosFrameExchangeManager
{
    static void Forget(WifiMac* ap)
    {
        Ptr<QosTxop>& edca = (*StaticCast<QosFrameExchangeManager>(ap->GetFrameExchangeManager())).*
                             &EdcaAccessor::m_edca;
        if (edca && edca->GetAccessStatus(0) != Txop::GRANTED)
        {
            edca = nullptr;
        }
    }
};

} // namespace
#endif

bool
HasLegacyPowerSave()
{
    return TWT_NS3_SINCE(48);
}

void
PrepareApForPowerSave([[maybe_unused]] Ptr<WifiMac> ap)
{
#if TWT_NS3_SINCE(48)
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        ap->GetQosTxop(ac)->TraceConnectWithoutContext(
            "TxopTrace",
            Callback<void, Time, Time, uint8_t>(
                [mac = PeekPointer(ap)](Time /* start */, Time /* duration */, uint8_t /* link */) {
                    Simulator::ScheduleNow(&EdcaAccessor::Forget, mac);
                }));
    }
#endif
}

void
EnablePowerSave([[maybe_unused]] Ptr<WifiMac> station, [[maybe_unused]] const Waking& waking)
{
#if TWT_NS3_SINCE(48)
    const auto manager =
        CreateObjectWithAttributes<DefaultPowerSaveManager>("PowerSaveMode",
                                                            StringValue("0 true"),
                                                            "ListenInterval",
                                                            UintegerValue(waking.listenInterval),
                                                            "ListenAdvance",
                                                            TimeValue(waking.advance));
    StaticCast<StaWifiMac>(station)->SetPowerSaveManager(manager);
    const auto sleeper = Create<Sleeper>();
    sleeper->waking = waking;
    sleeper->mac = PeekPointer(StaticCast<StaWifiMac>(station));
    sleeper->phy = PeekPointer(station->GetWifiPhy());
    sleeper->manager = PeekPointer(manager);
    sleeper->phy->GetState()->TraceConnectWithoutContext(
        "State",
        MakeCallback(&Sleeper::NotifyState, sleeper));
    if (waking.listenInterval > 1)
    {
        station->TraceConnectWithoutContext(
            "ReceivedBeaconInfo",
            Callback<void, StaWifiMac::ApInfo>(
                [sleeper](const StaWifiMac::ApInfo& ap) { sleeper->NotifyBeacon(ap); }));
    }
#endif
}

} // namespace twtcompat

} // namespace ns3
