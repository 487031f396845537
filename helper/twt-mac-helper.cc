// SPDX-License-Identifier: GPL-2.0-only

#include "twt-mac-helper.h"

#include "../model/compat/twt-compat.h"
#include "../model/compat/twt-multi-link.h"
#include "../model/compat/twt-power-save-bits.h"
#include "../model/mac/ap/twt-ap-wifi-mac.h"
#include "../model/mac/sta/twt-sta-wifi-mac.h"

#include "ns3/twt-error.h"
#include "ns3/wifi-net-device.h"

namespace ns3
{

Ptr<WifiMac>
TwtMacHelper::Create(Ptr<WifiNetDevice> device, WifiStandard standard) const
{
    const bool isAp = m_mac.GetTypeId() == ApWifiMac::GetTypeId();
    // Installing TWT on a device that is left a stock one says why it cannot work.
    const bool eht =
        standard == WIFI_STANDARD_80211be && twtcompat::HasEht() && !twtcompat::UsesEmlsr(device);
    if ((standard != WIFI_STANDARD_80211ax && !eht) ||
        (!isAp && m_mac.GetTypeId() != StaWifiMac::GetTypeId()))
    {
        return WifiMacHelper::Create(device, standard);
    }
    TwtMacHelper helper(*this);
    helper.m_muScheduler = ObjectFactory(); // it would attach to the manager that is replaced
    helper.m_mac.SetTypeId(isAp ? TwtApWifiMac::GetTypeId() : TwtStaWifiMac::GetTypeId());
    const Ptr<WifiMac> mac = helper.WifiMacHelper::Create(device, standard);
    if (isAp)
    {
        StaticCast<TwtApWifiMac>(mac)->InstallFrameExchangeManagers();
        if (m_dtimPeriod)
        {
            StaticCast<TwtApWifiMac>(mac)->SetDtimPeriod(*m_dtimPeriod);
        }
        if (m_muScheduler.IsTypeIdSet())
        {
            mac->AggregateObject(m_muScheduler.Create<MultiUserScheduler>());
        }
    }
    else
    {
        StaticCast<TwtStaWifiMac>(mac)->InstallFrameExchangeManagers();
    }
    for (const auto& phy : device->GetPhys())
    {
        twtcompat::CorrectCaptures(phy, isAp);
    }
    return mac;
}

void
TwtMacHelper::SetDtimPeriod(uint8_t beacons)
{
    if (beacons == 0)
    {
        TwtRefuse("the DTIM period is 0; give at least 1");
    }
    m_dtimPeriod = beacons;
}

} // namespace ns3
