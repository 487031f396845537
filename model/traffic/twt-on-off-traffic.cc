// SPDX-License-Identifier: GPL-2.0-only

#include "twt-on-off-traffic.h"

#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtOnOffTraffic);

TypeId
TwtOnOffTraffic::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtOnOffTraffic")
            .SetParent<TwtTraffic>()
            .SetGroupName("Twt")
            .AddConstructor<TwtOnOffTraffic>()
            .AddAttribute("Rate",
                          "Data rate of the payload while the source is on.",
                          DataRateValue(DataRate("1Mbps")),
                          MakeDataRateAccessor(&TwtOnOffTraffic::m_rate),
                          MakeDataRateChecker())
            .AddAttribute("OnTime",
                          "Mean time for which the source stays on.",
                          TimeValue(MilliSeconds(1000)),
                          MakeTimeAccessor(&TwtOnOffTraffic::m_on),
                          MakeTimeChecker(MicroSeconds(1)))
            .AddAttribute("OffTime",
                          "Mean time for which the source stays off.",
                          TimeValue(MilliSeconds(1000)),
                          MakeTimeAccessor(&TwtOnOffTraffic::m_off),
                          MakeTimeChecker(MicroSeconds(1)))
            .AddAttribute("Deadline",
                          "Time from a packet's creation within which it must arrive to be timely.",
                          TimeValue(MilliSeconds(100)),
                          MakeTimeAccessor(&TwtOnOffTraffic::m_deadline),
                          MakeTimeChecker(MicroSeconds(1)))
            .AddAttribute("PacketSize",
                          "Payload of a packet, in bytes.",
                          UintegerValue(1500),
                          MakeUintegerAccessor(&TwtOnOffTraffic::m_packetSize),
                          MakeUintegerChecker<uint32_t>(1, MAX_PACKET_SIZE));
    return tid;
}

std::optional<TwtBurst>
TwtOnOffTraffic::Next(TwtTrafficCursor& cursor) const
{
    if (m_rate.GetBitRate() == 0)
    {
        return std::nullopt;
    }
    const auto drawLength = [&cursor](Time mean) {
        return std::llround(-static_cast<double>(mean.GetNanoSeconds()) *
                            std::log(cursor.random.GetUniform(cursor.index++)));
    };
    const double gapNs =
        std::max(8e9 * m_packetSize / static_cast<double>(m_rate.GetBitRate()), 1.0);
    // The cursor's state is the time at which the source goes off.
    if (cursor.index == 0)
    {
        // It starts on as often as it is on in the long run.
        const bool on = cursor.random.GetUniform(cursor.index++) * (m_on + m_off).GetSeconds() <
                        m_on.GetSeconds();
        cursor.state = on ? drawLength(m_on) : 0;
        cursor.timeNs = GetOwnTick(cursor.random, gapNs, 0);
    }
    else
    {
        cursor.timeNs += std::llround(gapNs);
    }
    // What is left of a gap runs on after the pause, which keeps the mean rate exact.
    while (cursor.timeNs >= cursor.state)
    {
        const int64_t pauseNs = drawLength(m_off);
        cursor.timeNs += pauseNs;
        cursor.state += pauseNs + drawLength(m_on);
        if (cursor.timeNs > INT64_MAX / 4)
        {
            return std::nullopt; // beyond what a Time can hold
        }
    }
    return TwtBurst{cursor.timeNs, 1};
}

Time
TwtOnOffTraffic::GetDeadline() const
{
    return m_deadline;
}

uint32_t
TwtOnOffTraffic::GetPacketSize() const
{
    return m_packetSize;
}

} // namespace ns3
