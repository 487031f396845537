// SPDX-License-Identifier: GPL-2.0-only

#include "twt-video-traffic.h"

#include "ns3/double.h"
#include "ns3/uinteger.h"

#include <cmath>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtVideoTraffic);

TypeId
TwtVideoTraffic::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtVideoTraffic")
            .SetParent<TwtTraffic>()
            .SetGroupName("Twt")
            .AddConstructor<TwtVideoTraffic>()
            .AddAttribute(
                "Rate",
                "Mean data rate of the video frames, before their last packets are padded.",
                DataRateValue(DataRate("12Mbps")),
                MakeDataRateAccessor(&TwtVideoTraffic::m_rate),
                MakeDataRateChecker())
            .AddAttribute("FrameRate",
                          "Number of video frames a second.",
                          DoubleValue(30),
                          MakeDoubleAccessor(&TwtVideoTraffic::m_frameRate),
                          MakeDoubleChecker<double>(0.001, 1e5))
            .AddAttribute("Shape",
                          "Shape of the Weibull distribution of frame sizes.",
                          DoubleValue(0.8099),
                          MakeDoubleAccessor(&TwtVideoTraffic::m_shape),
                          MakeDoubleChecker<double>(0.1, 100))
            .AddAttribute("Deadline",
                          "Time from a video frame's creation within which its packets must arrive "
                          "to be timely.",
                          TimeValue(MilliSeconds(30)),
                          MakeTimeAccessor(&TwtVideoTraffic::m_deadline),
                          MakeTimeChecker(MicroSeconds(1)))
            .AddAttribute("PacketSize",
                          "Payload of a packet, in bytes.",
                          UintegerValue(1500),
                          MakeUintegerAccessor(&TwtVideoTraffic::m_packetSize),
                          MakeUintegerChecker<uint32_t>(1, MAX_PACKET_SIZE));
    return tid;
}

std::optional<TwtBurst>
TwtVideoTraffic::Next(TwtTrafficCursor& cursor) const
{
    const uint64_t frame = cursor.index++;
    const double mean = static_cast<double>(m_rate.GetBitRate()) / 8 / m_frameRate;
    const double scale = mean / std::tgamma(1 + 1 / m_shape);
    const double bytes = scale * std::pow(-std::log(cursor.random.GetUniform(frame)), 1 / m_shape);
    return TwtBurst{GetOwnTick(cursor.random, 1e9 / m_frameRate, frame), CountPackets(bytes)};
}

Time
TwtVideoTraffic::GetDeadline() const
{
    return m_deadline;
}

uint32_t
TwtVideoTraffic::GetPacketSize() const
{
    return m_packetSize;
}

} // namespace ns3
