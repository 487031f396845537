// SPDX-License-Identifier: GPL-2.0-only

#include "twt-scs-header.h"

namespace ns3
{

namespace
{

constexpr uint8_t DESCRIPTOR_ID = 185;
constexpr uint32_t SCS_FIXED_BYTES = 3;
constexpr uint32_t STATUS_BYTES = 3;

uint32_t
GetDescriptorSize(const TwtScsHeader::Stream& stream)
{
    return 4 + (stream.characteristics ? stream.characteristics->GetSerializedSize() : 0);
}

/// The bytes of the element at an iterator; 0 unless it is whole within so many.
uint32_t
PeekSize(Buffer::Iterator in, uint32_t left)
{
    if (left < 2)
    {
        return 0;
    }
    in.Next();
    const uint32_t bytes = 2 + in.ReadU8();
    return bytes <= left ? bytes : 0;
}

/// Reads a descriptor of so many bytes. Returns false if it is another element.
bool
ReadDescriptor(Buffer::Iterator in, uint32_t bytes, TwtScsHeader::Stream& stream)
{
    if (bytes < 4 || in.ReadU8() != DESCRIPTOR_ID)
    {
        return false;
    }
    in.Next();
    stream.id = in.ReadU8();
    stream.type = static_cast<TwtScsHeader::RequestType>(in.ReadU8());
    uint32_t left = bytes - 4;
    while (const uint32_t size = stream.characteristics ? 0 : PeekSize(in, left))
    {
        stream.characteristics = TwtQosCharacteristics::Deserialize(in, size);
        in.Next(size);
        left -= size;
    }
    return stream.type <= TwtScsHeader::CHANGE;
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(TwtScsHeader);

TypeId
TwtScsHeader::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtScsHeader")
                            .SetParent<Header>()
                            .SetGroupName("Twt")
                            .AddConstructor<TwtScsHeader>();
    return tid;
}

TypeId
TwtScsHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
TwtScsHeader::GetSerializedSize() const
{
    uint32_t bytes = SCS_FIXED_BYTES + (response ? 1 : 0);
    for (const Stream& stream : streams)
    {
        bytes += response ? STATUS_BYTES : GetDescriptorSize(stream);
    }
    return bytes;
}

void
TwtScsHeader::Serialize(Buffer::Iterator start) const
{
    start.WriteU8(CATEGORY);
    start.WriteU8(response ? 1 : 0);
    start.WriteU8(dialogToken);
    if (response)
    {
        start.WriteU8(streams.size());
    }
    for (const Stream& stream : streams)
    {
        if (response)
        {
            start.WriteU8(stream.id);
            start.WriteU16(stream.status);
            continue;
        }
        start.WriteU8(DESCRIPTOR_ID);
        start.WriteU8(GetDescriptorSize(stream) - 2);
        start.WriteU8(stream.id);
        start.WriteU8(stream.type);
        if (stream.characteristics)
        {
            stream.characteristics->Serialize(start);
        }
    }
}

uint32_t
TwtScsHeader::Deserialize(Buffer::Iterator start)
{
    streams.clear();
    const uint32_t size = start.GetRemainingSize();
    if (size <= SCS_FIXED_BYTES || start.ReadU8() != CATEGORY)
    {
        return 0;
    }
    const uint8_t action = start.ReadU8();
    response = action == 1;
    dialogToken = start.ReadU8();
    if (response)
    {
        streams.resize(start.ReadU8());
        if (streams.empty() || GetSerializedSize() > size)
        {
            return 0;
        }
        for (Stream& stream : streams)
        {
            stream.id = start.ReadU8();
            stream.status = start.ReadU16();
        }
        return GetSerializedSize();
    }
    while (const uint32_t bytes = action == 0 ? PeekSize(start, start.GetRemainingSize()) : 0)
    {
        if (Stream stream; ReadDescriptor(start, bytes, stream))
        {
            streams.push_back(stream);
        }
        start.Next(bytes);
    }
    return streams.empty() ? 0 : size - start.GetRemainingSize();
}

void
TwtScsHeader::Print(std::ostream& os) const
{
    os << "SCS " << (response ? "Response" : "Request") << " token=" << +dialogToken;
    for (const Stream& stream : streams)
    {
        os << " [id=" << +stream.id << (response ? " status=" : " type=")
           << (response ? stream.status : +stream.type) << "]";
    }
}

} // namespace ns3
