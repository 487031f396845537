// SPDX-License-Identifier: GPL-2.0-only

#include "twt-ap-wifi-mac.h"

#include "../../compat/twt-power-save-bits.h"
#include "twt-ap-frame-exchange-manager.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtApWifiMac);

TypeId
TwtApWifiMac::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtApWifiMac")
                            .SetParent<ApWifiMac>()
                            .SetGroupName("Twt")
                            .AddConstructor<TwtApWifiMac>();
    return tid;
}

void
TwtApWifiMac::SetDtimPeriod(uint8_t beacons)
{
    m_dtimPeriod = beacons;
    twtcompat::SetDtimPeriod(this, beacons);
    for (uint8_t link = 0; link < GetNLinks(); ++link)
    {
        StaticCast<TwtApFrameExchangeManager>(GetFrameExchangeManager(link))
            ->GetTrafficIndicator()
            .SetDtimPeriod(beacons);
    }
}

uint16_t
TwtApWifiMac::GetListenInterval(Ptr<WifiMac> ap, uint16_t given)
{
    const auto own = DynamicCast<TwtApWifiMac>(ap);
    return own && given == 1 ? own->m_dtimPeriod : given;
}

} // namespace ns3
