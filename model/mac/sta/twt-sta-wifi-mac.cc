// SPDX-License-Identifier: GPL-2.0-only

#include "twt-sta-wifi-mac.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtStaWifiMac);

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
