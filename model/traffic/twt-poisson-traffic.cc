// SPDX-License-Identifier: GPL-2.0-only

#include "twt-poisson-traffic.h"

#include <cmath>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtPoissonTraffic);

TypeId
TwtPoissonTraffic::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtPoissonTraffic")
                            .SetParent<TwtCbrTraffic>()
                            .SetGroupName("Twt")
                            .AddConstructor<TwtPoissonTraffic>();
    return tid;
}

std::optional<TwtBurst>
TwtPoissonTraffic::Next(TwtTrafficCursor& cursor) const
{
    const auto mean = static_cast<double>(TwtCbrTraffic::GetPeriod().GetNanoSeconds());
    cursor.timeNs += std::llround(-mean * std::log(cursor.random.GetUniform(cursor.index++)));
    return TwtBurst{cursor.timeNs, GetBurstPackets()};
}

Time
TwtPoissonTraffic::GetPeriod() const
{
    return Time();
}

} // namespace ns3
