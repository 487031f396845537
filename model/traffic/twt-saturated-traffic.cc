// SPDX-License-Identifier: GPL-2.0-only

#include "twt-saturated-traffic.h"

#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtSaturatedTraffic);

namespace
{

/// Far beyond any run, and well within what a Time holds.
constexpr double LIFETIME_DAYS = 1000;

} // namespace

TypeId
TwtSaturatedTraffic::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtSaturatedTraffic")
                            .SetParent<TwtTraffic>()
                            .SetGroupName("Twt")
                            .AddConstructor<TwtSaturatedTraffic>()
                            .AddAttribute("PacketSize",
                                          "Payload of a packet, in bytes.",
                                          UintegerValue(1500),
                                          MakeUintegerAccessor(&TwtSaturatedTraffic::m_packetSize),
                                          MakeUintegerChecker<uint32_t>(1, MAX_PACKET_SIZE))
                            .AddAttribute("Backlog",
                                          "Number of packets that the source keeps queued or in "
                                          "flight. The default fills two Block Ack windows.",
                                          UintegerValue(128),
                                          MakeUintegerAccessor(&TwtSaturatedTraffic::m_backlog),
                                          MakeUintegerChecker<uint32_t>(1, 1000000));
    return tid;
}

bool
TwtSaturatedTraffic::IsLifetime(Time left)
{
    return left.IsStrictlyPositive() && left.GetDays() > LIFETIME_DAYS / 2;
}

std::optional<TwtBurst>
TwtSaturatedTraffic::Next(TwtTrafficCursor& /* cursor */) const
{
    return std::nullopt;
}

Time
TwtSaturatedTraffic::GetDeadline() const
{
    return Days(LIFETIME_DAYS);
}

uint32_t
TwtSaturatedTraffic::GetPacketSize() const
{
    return m_packetSize;
}

uint32_t
TwtSaturatedTraffic::GetBacklog() const
{
    return m_backlog;
}

} // namespace ns3
