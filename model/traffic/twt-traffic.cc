// SPDX-License-Identifier: GPL-2.0-only

#include "twt-traffic.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtTraffic);

TypeId
TwtTraffic::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtTraffic").SetParent<Object>().SetGroupName("Twt");
    return tid;
}

uint32_t
TwtTraffic::CountPackets(double bytes) const
{
    return static_cast<uint32_t>(std::clamp(std::ceil(bytes / GetPacketSize()), 1.0, 1e9));
}

int64_t
TwtTraffic::GetTick(const TwtRandom& random, double periodNs, uint64_t index)
{
    const double phase = random.Fork(0).GetUniform(0);
    return static_cast<int64_t>(phase * periodNs) +
           std::llround(static_cast<double>(index) * periodNs);
}

} // namespace ns3
