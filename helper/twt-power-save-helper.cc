// SPDX-License-Identifier: GPL-2.0-only

#include "twt-power-save-helper.h"

#include "../model/compat/twt-compat.h"
#include "../model/compat/twt-stock-power-save.h"
#include "../model/mac/ap/twt-ap-wifi-mac.h"
#include "../model/mac/common/twt-device-setup.h"
#include "../model/mac/legacy/twt-legacy-ap.h"
#include "../model/mac/legacy/twt-legacy-station.h"
#include "../model/mac/station/twt-station-mac-settings.h"

#include "ns3/ap-wifi-mac.h"
#include "ns3/twt-error.h"
#include "ns3/wifi-net-device.h"

namespace ns3
{

namespace
{

Ptr<WifiMac>
GetMac(Ptr<NetDevice> device, TypeOfStation type, bool stock)
{
    const auto wifi = DynamicCast<WifiNetDevice>(device);
    if (!wifi || wifi->GetMac()->GetTypeOfStation() != type)
    {
        TwtRefuse("power save needs a Wi-Fi AP and its stations; pass their devices in that order");
    }
    const Ptr<WifiMac> mac = wifi->GetMac();
    if (mac->GetNLinks() > 1)
    {
        TwtRefuse("the device ",
                  mac->GetAddress(),
                  " has several links, and this helper sets power save up for one; give its "
                  "stations ns-3's own PowerSaveManager");
    }
    if (!stock && !DynamicCast<TwtFrameExchangeManager>(mac->GetFrameExchangeManager()))
    {
        TwtRefuse("ns-",
                  twtcompat::GetRelease(),
                  " has no such power save of its own, and the device ",
                  mac->GetAddress(),
                  " cannot use the module's stand-in for it; make the device with TwtMacHelper, as "
                  "802.11ax");
    }
    if (type == STA && (TwtFindStationManager(mac) || mac->GetObject<TwtLegacyStation>() ||
                        twtcompat::HasPowerSaveManager(mac)))
    {
        TwtRefuse("the station ",
                  mac->GetAddress(),
                  " has TWT or power save already; give it just one");
    }
    return mac;
}

} // namespace

void
TwtPowerSaveHelper::SetMode(TwtPowerSaveMode mode)
{
    m_mode = mode;
}

void
TwtPowerSaveHelper::SetIdleTimeout(Time timeout)
{
    if (timeout.IsStrictlyNegative())
    {
        TwtRefuse("the idle timeout is ", TwtFormat(timeout), "; give at least 0");
    }
    m_idleTimeout = timeout;
}

void
TwtPowerSaveHelper::SetListenInterval(uint16_t beacons)
{
    if (beacons == 0)
    {
        TwtRefuse("the listen interval is 0; give at least 1");
    }
    m_listenInterval = beacons;
}

void
TwtPowerSaveHelper::SetDevice(const TwtDeviceProfile& device)
{
    device.Check();
    m_device = device;
}

void
TwtPowerSaveHelper::Install(Ptr<NetDevice> ap, const NetDeviceContainer& stations) const
{
    const bool stock = m_mode == TwtPowerSaveMode::POLL && twtcompat::HasLegacyPowerSave();
    const auto apMac = StaticCast<ApWifiMac>(GetMac(ap, AP, stock));
    const uint16_t listenInterval = TwtApWifiMac::GetListenInterval(apMac, m_listenInterval);
    const Time interval = apMac->GetBeaconInterval() * listenInterval;
    if (stock)
    {
        twtcompat::PrepareApForPowerSave(apMac);
    }
    for (auto station = stations.Begin(); station != stations.End(); ++station)
    {
        const Ptr<WifiMac> mac = GetMac(*station, STA, stock);
        const auto model = TwtDeviceModel::Get(mac->GetWifiPhy());
        const TwtDeviceProfile device = m_device.value_or(model->GetProfile());
        if (device.wakeTime >= interval)
        {
            TwtRefuse("the device's wakeTime of ",
                      TwtFormat(device.wakeTime),
                      " is not below the ",
                      TwtFormat(interval),
                      " between the beacons that it listens to; shorten the wakeTime, or raise the "
                      "listenInterval");
        }
        if (m_device)
        {
            TwtDeviceModel::Install(mac->GetWifiPhy(), device);
        }
        TwtStationMacSettings::AllowSkippedBeacons(mac, listenInterval);
        if (stock)
        {
            twtcompat::EnablePowerSave(
                mac,
                {apMac->GetBeaconInterval(),
                 listenInterval,
                 device.wakeTime + Seconds(device.drift * interval.GetSeconds()),
                 device.wakeTime,
                 [model = PeekPointer(model)] { model->NotifyWaking(); }});
            continue;
        }
        if (!apMac->GetObject<TwtLegacyAp>())
        {
            CreateObject<TwtLegacyAp>()->Attach(apMac, SINGLE_LINK_OP_ID);
        }
        apMac->GetObject<TwtLegacyAp>()->AddStation(mac->GetAddress(),
                                                    listenInterval,
                                                    m_mode == TwtPowerSaveMode::UAPSD);
        CreateObject<TwtLegacyStation>()->Attach(mac,
                                                 SINGLE_LINK_OP_ID,
                                                 {m_mode, listenInterval, m_idleTimeout});
    }
}

} // namespace ns3
