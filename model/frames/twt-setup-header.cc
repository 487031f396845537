// SPDX-License-Identifier: GPL-2.0-only

#include "twt-setup-header.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtSetupHeader);

namespace
{
constexpr uint8_t ACTION_SETUP = 6;
constexpr uint32_t FIXED_BYTES = 3;
} // namespace

TypeId
TwtSetupHeader::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtSetupHeader")
                            .SetParent<Header>()
                            .SetGroupName("Twt")
                            .AddConstructor<TwtSetupHeader>();
    return tid;
}

TypeId
TwtSetupHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
TwtSetupHeader::GetSerializedSize() const
{
    return FIXED_BYTES + element.GetSerializedSize();
}

void
TwtSetupHeader::Serialize(Buffer::Iterator start) const
{
    start.WriteU8(CATEGORY);
    start.WriteU8(ACTION_SETUP);
    start.WriteU8(dialogToken);
    element.Serialize(start);
}

uint32_t
TwtSetupHeader::Deserialize(Buffer::Iterator start)
{
    if (start.GetRemainingSize() < FIXED_BYTES || start.ReadU8() != CATEGORY ||
        start.ReadU8() != ACTION_SETUP)
    {
        return 0;
    }
    dialogToken = start.ReadU8();
    return element.Deserialize(start) == 0 ? 0 : GetSerializedSize();
}

void
TwtSetupHeader::Print(std::ostream& os) const
{
    os << "TWT Setup token=" << +dialogToken << " ";
    element.Print(os);
}

} // namespace ns3
