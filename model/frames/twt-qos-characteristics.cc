// SPDX-License-Identifier: GPL-2.0-only

#include "twt-qos-characteristics.h"

#include "ns3/boolean.h"
#include "ns3/data-rate.h"
#include "ns3/double.h"
#include "ns3/twt-error.h"
#include "ns3/twt-poisson-traffic.h"
#include "ns3/twt-saturated-traffic.h"
#include "ns3/twt-video-traffic.h"
#include "ns3/uinteger.h"

#include <cmath>

namespace ns3
{

namespace
{

constexpr uint8_t ID = 255;
constexpr uint8_t EXTENSION = 113;
constexpr uint32_t FIXED_BYTES = 21;
constexpr uint32_t MAX_24_BITS = 0xffffff;
/// What an MSDU adds to a payload: LLC 8, IPv4 20 and UDP 8 bytes.
constexpr uint32_t MSDU_OVERHEAD = 36;

/// An optional field, in the order of the presence bitmap. Those with no member are skipped.
struct Field
{
    uint32_t bytes;
    std::optional<uint32_t> TwtQosCharacteristics::*member;
};

constexpr std::array<Field, 8> FIELDS{{{2, &TwtQosCharacteristics::maxMsduSize},
                                       {4, &TwtQosCharacteristics::serviceStartTime},
                                       {1, nullptr},
                                       {3, &TwtQosCharacteristics::meanDataRate},
                                       {4, &TwtQosCharacteristics::burstSize},
                                       {2, nullptr},
                                       {1, nullptr},
                                       {2, nullptr}}};

void
Write(Buffer::Iterator& out, uint32_t value, uint32_t bytes)
{
    for (uint32_t i = 0; i < bytes; ++i)
    {
        out.WriteU8(value >> 8 * i & 0xff);
    }
}

uint32_t
Read(Buffer::Iterator& in, uint32_t bytes)
{
    uint32_t value = 0;
    for (uint32_t i = 0; i < bytes; ++i)
    {
        value |= uint32_t{in.ReadU8()} << 8 * i;
    }
    return value;
}

/// The packets of a flow's mean burst, and its packets a second, over its first bursts.
std::pair<double, double>
Measure(const TwtTraffic& flow)
{
    constexpr int most = 10000;
    TwtTrafficCursor cursor;
    double packets = 0;
    double seconds = 0;
    int bursts = 0;
    for (auto burst = flow.Next(cursor); burst && bursts < most && seconds < 1e5;
         burst = flow.Next(cursor), ++bursts)
    {
        packets += burst->packets;
        seconds = static_cast<double>(burst->timeNs) * 1e-9;
    }
    const double mean = packets / std::max(bursts, 1);
    return {mean,
            flow.GetPeriod().IsZero() ? packets / std::max(seconds, 1.0)
                                      : mean / flow.GetPeriod().GetSeconds()};
}

} // namespace

TwtQosCharacteristics
TwtQosCharacteristics::From(const TwtTraffic& flow, bool ipv6)
{
    TwtQosCharacteristics element;
    element.direction = flow.GetDirection() == TwtDirection::DOWNLINK ? 1 : 0;
    element.tid = flow.GetUserPriority();
    const uint32_t msdu = flow.GetPacketSize() + MSDU_OVERHEAD + (ipv6 ? 20 : 0);
    element.maxMsduSize = msdu;
    if (flow.GetBacklog() > 0)
    {
        return element;
    }
    const auto [burst, rate] = Measure(flow);
    const double kilobits = std::max(std::ceil(rate * msdu * 8e-3 - 1e-6), 1.0);
    const int64_t deadline = flow.GetDeadline().GetMicroSeconds();
    const int64_t period = flow.GetPeriod().GetMicroSeconds();
    if (deadline < 1 || deadline > MAX_24_BITS || period > UINT32_MAX || kilobits > MAX_24_BITS)
    {
        TwtRefuse("a flow with a deadline of ",
                  TwtFormat(flow.GetDeadline()),
                  " cannot be declared to the AP in a frame; a QoS Characteristics element holds "
                  "deadlines up to 16.7 s, periods up to 71 minutes and rates up to 16 Gb/s");
    }
    element.delayBound = deadline;
    element.minServiceInterval = period;
    element.maxServiceInterval = period > 0 ? period : deadline;
    element.minDataRate = static_cast<uint32_t>(kilobits);
    element.meanDataRate = element.minDataRate;
    if (period == 0 || flow.GetBurstPackets() > 0)
    {
        element.burstSize = msdu * static_cast<uint32_t>(std::max(std::round(burst), 1.0));
    }
    return element;
}

Ptr<TwtTraffic>
TwtQosCharacteristics::ToTraffic() const
{
    const uint32_t msdu = maxMsduSize.value_or(1500);
    const uint32_t payload =
        std::clamp(msdu, MSDU_OVERHEAD + 1, MSDU_OVERHEAD + TwtTraffic::MAX_PACKET_SIZE) -
        MSDU_OVERHEAD;
    const double packets =
        std::ceil(static_cast<double>(burstSize.value_or(0)) / std::max(msdu, 1U));
    const double rate =
        meanDataRate.value_or(minDataRate) * 125.0 / std::max(msdu, 1U); // packets a second
    const bool periodic = minServiceInterval > 0 && minServiceInterval == maxServiceInterval;
    const Time period = periodic
                            ? MicroSeconds(minServiceInterval)
                            : Seconds(rate > 0 ? std::min(std::max(packets, 1.0) / rate, 1e5) : 0);

    Ptr<TwtTraffic> flow;
    bool valid = direction <= 1;
    const auto set = [&](const char* name, const AttributeValue& value) {
        valid = valid && flow->SetAttributeFailSafe(name, value);
    };
    if (delayBound == 0)
    {
        flow = CreateObject<TwtSaturatedTraffic>();
    }
    else if (periodic && packets == 0)
    {
        // Video pads each frame to whole packets, by about half of one.
        flow = CreateObject<TwtVideoTraffic>();
        const double unpadded = std::max(rate - 0.5 / period.GetSeconds(), rate / 2);
        set("Rate", DataRateValue(DataRate(std::llround(unpadded * payload * 8))));
        set("FrameRate", DoubleValue(1 / period.GetSeconds()));
        valid = valid && rate > 0;
    }
    else
    {
        flow = periodic ? CreateObject<TwtCbrTraffic>()
                        : Ptr<TwtCbrTraffic>(CreateObject<TwtPoissonTraffic>());
        set("Bytes", UintegerValue(static_cast<uint64_t>(std::max(packets, 1.0)) * payload));
        set("Period", TimeValue(period));
    }
    if (delayBound > 0)
    {
        set("Deadline", TimeValue(MicroSeconds(delayBound)));
    }
    set("PacketSize", UintegerValue(payload));
    set("Downlink", BooleanValue(direction == 1));
    set("UserPriority", UintegerValue(tid));
    return valid ? flow : nullptr;
}

uint32_t
TwtQosCharacteristics::GetSerializedSize() const
{
    uint32_t bytes = FIXED_BYTES;
    for (const Field& field : FIELDS)
    {
        bytes += field.member != nullptr && this->*field.member ? field.bytes : 0;
    }
    return bytes;
}

void
TwtQosCharacteristics::Serialize(Buffer::Iterator& out) const
{
    uint32_t presence = 0;
    for (std::size_t i = 0; i < FIELDS.size(); ++i)
    {
        presence |= FIELDS[i].member != nullptr && this->*FIELDS[i].member ? 1 << i : 0;
    }
    out.WriteU8(ID);
    out.WriteU8(GetSerializedSize() - 2);
    out.WriteU8(EXTENSION);
    Write(out, (direction & 0x03) | (tid & 0x0f) << 2 | (tid & 0x07) << 6 | presence << 9, 4);
    Write(out, minServiceInterval, 4);
    Write(out, maxServiceInterval, 4);
    Write(out, minDataRate, 3);
    Write(out, delayBound, 3);
    for (std::size_t i = 0; i < FIELDS.size(); ++i)
    {
        if ((presence >> i & 1) != 0)
        {
            Write(out, (this->*FIELDS[i].member).value_or(0), FIELDS[i].bytes);
        }
    }
}

std::optional<TwtQosCharacteristics>
TwtQosCharacteristics::Deserialize(Buffer::Iterator in, uint32_t bytes)
{
    if (bytes < FIXED_BYTES || in.ReadU8() != ID || in.ReadU8() + 2U != bytes ||
        in.ReadU8() != EXTENSION)
    {
        return std::nullopt;
    }
    TwtQosCharacteristics element;
    const uint32_t control = Read(in, 4);
    element.direction = control & 0x03;
    element.tid = control >> 2 & 0x0f;
    element.minServiceInterval = Read(in, 4);
    element.maxServiceInterval = Read(in, 4);
    element.minDataRate = Read(in, 3);
    element.delayBound = Read(in, 3);
    uint32_t used = FIXED_BYTES;
    for (std::size_t i = 0; i < FIELDS.size(); ++i)
    {
        if ((control >> (9 + i) & 1) == 0)
        {
            continue;
        }
        if (used += FIELDS[i].bytes; used > bytes)
        {
            return std::nullopt;
        }
        if (const uint32_t value = Read(in, FIELDS[i].bytes); FIELDS[i].member != nullptr)
        {
            element.*FIELDS[i].member = value;
        }
    }
    return element;
}

} // namespace ns3
