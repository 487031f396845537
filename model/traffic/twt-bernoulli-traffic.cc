// SPDX-License-Identifier: GPL-2.0-only

#include "twt-bernoulli-traffic.h"

#include "ns3/double.h"
#include "ns3/uinteger.h"

#include <cmath>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtBernoulliTraffic);

TypeId
TwtBernoulliTraffic::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtBernoulliTraffic")
            .SetParent<TwtTraffic>()
            .SetGroupName("Twt")
            .AddConstructor<TwtBernoulliTraffic>()
            .AddAttribute("Batch",
                          "Number of packets in a batch.",
                          UintegerValue(10),
                          MakeUintegerAccessor(&TwtBernoulliTraffic::m_batch),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("Probability",
                          "Probability that a batch arrives in each Period.",
                          DoubleValue(0.7),
                          MakeDoubleAccessor(&TwtBernoulliTraffic::m_probability),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("Period",
                          "Time between chances of a batch; the paper uses one block.",
                          TimeValue(MilliSeconds(1)),
                          MakeTimeAccessor(&TwtBernoulliTraffic::m_period),
                          MakeTimeChecker(MicroSeconds(1)))
            .AddAttribute(
                "Deadline",
                "Time from a batch's creation within which its packets must arrive to be timely.",
                TimeValue(MilliSeconds(10)),
                MakeTimeAccessor(&TwtBernoulliTraffic::m_deadline),
                MakeTimeChecker(MicroSeconds(1)))
            .AddAttribute("PacketSize",
                          "Payload of a packet, in bytes.",
                          UintegerValue(500),
                          MakeUintegerAccessor(&TwtBernoulliTraffic::m_packetSize),
                          MakeUintegerChecker<uint32_t>(1, MAX_PACKET_SIZE));
    return tid;
}

std::optional<TwtBurst>
TwtBernoulliTraffic::Next(TwtTrafficCursor& cursor) const
{
    if (m_probability == 0)
    {
        return std::nullopt;
    }
    // One geometric draw skips the failed trials, however rare a success is.
    const double failures =
        std::floor(std::log(cursor.random.GetUniform(cursor.index)) / std::log1p(-m_probability));
    const auto period = static_cast<double>(m_period.GetNanoSeconds());
    if ((static_cast<double>(cursor.index) + failures) * period > 0x1p62)
    {
        return std::nullopt; // beyond what a Time can hold
    }
    cursor.index += static_cast<uint64_t>(failures);
    // Trials fall on period starts, as in the paper, where a batch can leave in its own block.
    return TwtBurst{static_cast<int64_t>(cursor.index++) * m_period.GetNanoSeconds(), m_batch};
}

Time
TwtBernoulliTraffic::GetDeadline() const
{
    return m_deadline;
}

uint32_t
TwtBernoulliTraffic::GetPacketSize() const
{
    return m_packetSize;
}

} // namespace ns3
