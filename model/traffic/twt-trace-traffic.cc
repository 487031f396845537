// SPDX-License-Identifier: GPL-2.0-only

#include "twt-trace-traffic.h"

#include "ns3/boolean.h"
#include "ns3/twt-error.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtTraceTraffic);

TypeId
TwtTraceTraffic::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtTraceTraffic")
            .SetParent<TwtTraffic>()
            .SetGroupName("Twt")
            .AddConstructor<TwtTraceTraffic>()
            .AddAttribute(
                "Deadline",
                "Time from a burst's creation within which its packets must arrive to be timely.",
                TimeValue(MilliSeconds(30)),
                MakeTimeAccessor(&TwtTraceTraffic::m_deadline),
                MakeTimeChecker(MicroSeconds(1)))
            .AddAttribute("PacketSize",
                          "Payload of a packet, in bytes.",
                          UintegerValue(1500),
                          MakeUintegerAccessor(&TwtTraceTraffic::m_packetSize),
                          MakeUintegerChecker<uint32_t>(1, MAX_PACKET_SIZE))
            .AddAttribute("OwnSizes",
                          "Each burst is one packet of its own size, in place of "
                          "padded packets of the PacketSize.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&TwtTraceTraffic::m_ownSizes),
                          MakeBooleanChecker());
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
        m_largest = std::max(m_largest, bytes);
    }
}

std::optional<TwtBurst>
TwtTraceTraffic::Next(TwtTrafficCursor& cursor) const
{
    if (cursor.index >= m_bursts.size())
    {
        return std::nullopt;
    }
    std::size_t first = 0;
    int64_t shiftNs = 0;
    // The trace repeats after one more gap of the mean length.
    const auto count = static_cast<int64_t>(m_bursts.size());
    const int64_t lengthNs =
        m_bursts.back().first +
        (m_bursts.back().first - m_bursts.front().first) / std::max<int64_t>(count - 1, 1) + 1;
    if (HasRandomStart())
    {
        shiftNs = static_cast<int64_t>(cursor.random.GetUniform(0) * static_cast<double>(lengthNs));
        first =
            std::lower_bound(m_bursts.begin(), m_bursts.end(), std::pair{shiftNs, uint64_t{0}}) -
            m_bursts.begin();
    }
    const std::size_t row = first + cursor.index++;
    const auto [timeNs, bytes] = m_bursts[row % m_bursts.size()];
    const int64_t playedNs = timeNs - shiftNs + (row < m_bursts.size() ? 0 : lengthNs);
    return m_ownSizes ? TwtBurst{playedNs, 1, static_cast<uint32_t>(bytes)}
                      : TwtBurst{playedNs, CountPackets(static_cast<double>(bytes))};
}

Time
TwtTraceTraffic::GetDeadline() const
{
    return m_deadline;
}

uint32_t
TwtTraceTraffic::GetPacketSize() const
{
    if (m_ownSizes && m_largest > MAX_PACKET_SIZE)
    {
        TwtRefuse("a burst of ",
                  m_largest,
                  " bytes cannot be one packet, which holds at most ",
                  MAX_PACKET_SIZE,
                  "; give the trace a packet size in bytes");
    }
    return m_ownSizes ? m_largest : m_packetSize;
}

bool
TwtTraceTraffic::HasVaryingSizes() const
{
    return m_ownSizes;
}

} // namespace ns3
