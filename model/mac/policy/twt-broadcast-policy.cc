// SPDX-License-Identifier: GPL-2.0-only

#include "twt-broadcast-policy.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtBroadcastPolicy);

TypeId
TwtBroadcastPolicy::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtBroadcastPolicy")
                            .SetParent<TwtStationPolicy>()
                            .SetGroupName("Twt")
                            .AddConstructor<TwtBroadcastPolicy>();
    return tid;
}

TwtRequest
TwtBroadcastPolicy::Start(const TwtStationObservation& /* observation */)
{
    return TwtRequest::Group();
}

Time
TwtBroadcastPolicy::GetInterval() const
{
    return {};
}

} // namespace ns3
