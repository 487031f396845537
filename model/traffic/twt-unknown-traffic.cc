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

TwtUnknownTraffic::TwtUnknownTraffic(uint32_t packets, Time patience, Time gap, uint32_t packetSize)
    : m_packets(packets),
      m_patience(patience),
      m_gap(gap),
      m_packetSize(packetSize)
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
    return TwtBurst{
        GetTick(cursor.random, static_cast<double>(m_gap.GetNanoSeconds()), cursor.index++),
        m_packets};
}

Time
TwtUnknownTraffic::GetDeadline() const
{
    return m_patience;
}

uint32_t
TwtUnknownTraffic::GetPacketSize() const
{
    return m_packetSize;
}

} // namespace ns3
