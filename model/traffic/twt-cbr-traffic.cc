// SPDX-License-Identifier: GPL-2.0-only

#include "twt-cbr-traffic.h"

#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtCbrTraffic);

namespace
{

Ptr<TwtCbrTraffic>
MakePreset(uint32_t bytes, Time period)
{
    auto traffic = CreateObject<TwtCbrTraffic>();
    traffic->SetAttribute("Bytes", UintegerValue(bytes));
    traffic->SetAttribute("Period", TimeValue(period));
    traffic->SetAttribute("Deadline", TimeValue(period));
    return traffic;
}

} // namespace

TypeId
TwtCbrTraffic::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtCbrTraffic")
            .SetParent<TwtTraffic>()
            .SetGroupName("Twt")
            .AddConstructor<TwtCbrTraffic>()
            .AddAttribute("Bytes",
                          "Size of a burst, in bytes.",
                          UintegerValue(3000),
                          MakeUintegerAccessor(&TwtCbrTraffic::m_bytes),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("Period",
                          "Time between bursts.",
                          TimeValue(MilliSeconds(150)),
                          MakeTimeAccessor(&TwtCbrTraffic::m_period),
                          MakeTimeChecker(MicroSeconds(1)))
            .AddAttribute(
                "Deadline",
                "Time from a burst's creation within which its packets must arrive to be timely.",
                TimeValue(MilliSeconds(150)),
                MakeTimeAccessor(&TwtCbrTraffic::m_deadline),
                MakeTimeChecker(MicroSeconds(1)))
            .AddAttribute("PacketSize",
                          "Payload of a full packet, in bytes.",
                          UintegerValue(1500),
                          MakeUintegerAccessor(&TwtCbrTraffic::m_packetSize),
                          MakeUintegerChecker<uint32_t>(1, MAX_PACKET_SIZE));
    return tid;
}

Ptr<TwtCbrTraffic>
TwtCbrTraffic::Cbr1()
{
    return MakePreset(3000, MilliSeconds(150));
}

Ptr<TwtCbrTraffic>
TwtCbrTraffic::Cbr2()
{
    return MakePreset(40000, MilliSeconds(90));
}

std::optional<TwtBurst>
TwtCbrTraffic::Next(TwtTrafficCursor& cursor) const
{
    const auto period = static_cast<double>(m_period.GetNanoSeconds());
    return TwtBurst{GetOwnTick(cursor.random, period, cursor.index++), CountPackets(m_bytes)};
}

Time
TwtCbrTraffic::GetDeadline() const
{
    return m_deadline;
}

uint32_t
TwtCbrTraffic::GetPacketSize() const
{
    return std::min(m_bytes, m_packetSize);
}

} // namespace ns3
