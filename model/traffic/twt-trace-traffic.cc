// SPDX-License-Identifier: GPL-2.0-only

#include "twt-trace-traffic.h"

#include "ns3/twt-error.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtTraceTraffic);

TypeId
TwtTraceTraffic::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtTraceTraffic")
                            .SetParent<TwtTraffic>()
                            .SetGroupName("Twt")
                            .AddConstructor<TwtTraceTraffic>()
                            .AddAttribute("Deadline",
                                          "How long a burst is of use.",
                                          TimeValue(MilliSeconds(30)),
                                          MakeTimeAccessor(&TwtTraceTraffic::m_deadline),
                                          MakeTimeChecker(MicroSeconds(1)))
                            .AddAttribute("PacketSize",
                                          "Payload of a packet, in bytes.",
                                          UintegerValue(1500),
                                          MakeUintegerAccessor(&TwtTraceTraffic::m_packetSize),
                                          MakeUintegerChecker<uint32_t>(1, MAX_PACKET_SIZE));
    return tid;
}

void
TwtTraceTraffic::AddBurst(Time time, uint64_t bytes)
{
    if (time.GetNanoSeconds() < (m_bursts.empty() ? 0 : m_bursts.back().first))
    {
        TwtRefuse("the burst at ",
                  TwtFormat(time),
                  " goes back in time; sort the trace by time, from 0");
    }
    if (bytes > 0)
    {
        m_bursts.emplace_back(time.GetNanoSeconds(), bytes);
    }
}

std::optional<TwtBurst>
TwtTraceTraffic::Next(TwtTrafficCursor& cursor) const
{
    if (cursor.index >= m_bursts.size())
    {
        return std::nullopt;
    }
    const auto [timeNs, bytes] = m_bursts[cursor.index++];
    return TwtBurst{timeNs, CountPackets(static_cast<double>(bytes))};
}

Time
TwtTraceTraffic::GetDeadline() const
{
    return m_deadline;
}

uint32_t
TwtTraceTraffic::GetPacketSize() const
{
    return m_packetSize;
}

} // namespace ns3
