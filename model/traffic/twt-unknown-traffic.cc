// SPDX-License-Identifier: GPL-2.0-only

#include "twt-unknown-traffic.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtUnknownTraffic);

TypeId
TwtUnknownTraffic::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtUnknownTraffic")
                            .SetParent<TwtTraffic>()
                            .SetGroupName("Twt")
                            .AddConstructor<TwtUnknownTraffic>();
    return tid;
}

TwtUnknownTraffic::TwtUnknownTraffic(uint32_t packets, Time patience)
    : m_packets(packets),
      m_patience(patience)
{
}

bool
TwtUnknownTraffic::Is(Ptr<const TwtTraffic> traffic)
{
    return dynamic_cast<const TwtUnknownTraffic*>(PeekPointer(traffic)) != nullptr;
}

std::optional<TwtBurst>
TwtUnknownTraffic::Next(TwtTrafficCursor& cursor) const
{
    return TwtBurst{static_cast<int64_t>(cursor.index++) * 10'000'000, m_packets};
}

Time
TwtUnknownTraffic::GetDeadline() const
{
    return m_patience;
}

uint32_t
TwtUnknownTraffic::GetPacketSize() const
{
    return 1500;
}

} // namespace ns3
