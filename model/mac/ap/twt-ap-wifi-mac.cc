// SPDX-License-Identifier: GPL-2.0-only

#include "twt-ap-wifi-mac.h"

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

} // namespace ns3
