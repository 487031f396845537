// SPDX-License-Identifier: GPL-2.0-only

#include "twt-wifi-mac.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtApWifiMac);
NS_OBJECT_ENSURE_REGISTERED(TwtStaWifiMac);

TypeId
TwtApWifiMac::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtApWifiMac")
                            .SetParent<ApWifiMac>()
                            .SetGroupName("Twt")
                            .AddConstructor<TwtApWifiMac>();
    return tid;
}

TypeId
TwtStaWifiMac::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtStaWifiMac")
                            .SetParent<StaWifiMac>()
                            .SetGroupName("Twt")
                            .AddConstructor<TwtStaWifiMac>();
    return tid;
}

} // namespace ns3
