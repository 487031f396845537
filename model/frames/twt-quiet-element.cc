// SPDX-License-Identifier: GPL-2.0-only

#include "twt-quiet-element.h"

namespace ns3
{

namespace
{
constexpr uint8_t LENGTH = 6;
constexpr int64_t TU_US = 1024;
} // namespace

NS_OBJECT_ENSURE_REGISTERED(TwtQuietElement);

TypeId
TwtQuietElement::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtQuietElement")
                            .SetParent<Header>()
                            .SetGroupName("Twt")
                            .AddConstructor<TwtQuietElement>();
    return tid;
}

TypeId
TwtQuietElement::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
TwtQuietElement::GetSerializedSize() const
{
    return 2 + LENGTH;
}

void
TwtQuietElement::Serialize(Buffer::Iterator start) const
{
    for (uint8_t byte : {ID, LENGTH, count, period})
    {
        start.WriteU8(byte);
    }
    start.WriteU16(duration);
    start.WriteU16(offset);
}

uint32_t
TwtQuietElement::Deserialize(Buffer::Iterator start)
{
    if (start.GetRemainingSize() < GetSerializedSize() || start.ReadU8() != ID ||
        start.ReadU8() != LENGTH)
    {
        return 0;
    }
    count = start.ReadU8();
    period = start.ReadU8();
    duration = start.ReadU16();
    offset = start.ReadU16();
    return GetSerializedSize();
}

void
TwtQuietElement::Print(std::ostream& os) const
{
    os << "Quiet count=" << +count << " period=" << +period << " duration=" << duration
       << " offset=" << offset;
}

TwtQuietElement
TwtQuietElement::Cover(Time start, Time tbtt)
{
    const int64_t us = (start - tbtt).GetMicroSeconds();
    TwtQuietElement element;
    element.offset = us / TU_US;
    element.duration = us % TU_US == 0 ? 1 : 2;
    return element;
}

std::pair<Time, Time>
TwtQuietElement::GetInterval(Time tbtt, Time beaconInterval) const
{
    const Time start = tbtt + beaconInterval * count + MicroSeconds(offset * TU_US);
    return {start, start + MicroSeconds(duration * TU_US)};
}

} // namespace ns3
