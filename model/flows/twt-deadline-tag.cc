// SPDX-License-Identifier: GPL-2.0-only

#include "twt-deadline-tag.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtDeadlineTag);

TypeId
TwtDeadlineTag::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtDeadlineTag")
                            .SetParent<Tag>()
                            .SetGroupName("Twt")
                            .AddConstructor<TwtDeadlineTag>();
    return tid;
}

TypeId
TwtDeadlineTag::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
TwtDeadlineTag::GetSerializedSize() const
{
    return 4 + 4 + 8 + 4 + 8;
}

void
TwtDeadlineTag::Serialize(TagBuffer buffer) const
{
    buffer.WriteU32(node);
    buffer.WriteU32(flow);
    buffer.WriteU64(burst);
    buffer.WriteU32(index);
    buffer.WriteU64(deadline.GetTimeStep());
}

void
TwtDeadlineTag::Deserialize(TagBuffer buffer)
{
    node = buffer.ReadU32();
    flow = buffer.ReadU32();
    burst = buffer.ReadU64();
    index = buffer.ReadU32();
    deadline = TimeStep(buffer.ReadU64());
}

void
TwtDeadlineTag::Print(std::ostream& os) const
{
    os << "node=" << node << " flow=" << flow << " burst=" << burst << " index=" << index
       << " deadline=" << deadline.As(Time::S);
}

} // namespace ns3
