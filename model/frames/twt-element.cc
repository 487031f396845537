// SPDX-License-Identifier: GPL-2.0-only

#include "twt-element.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtElement);

namespace
{

constexpr uint32_t SET_BYTES = 9;
constexpr uint8_t CONTROL_MEMBERSHIP = 1 << 2;
constexpr uint8_t CONTROL_BROADCAST = 1 << 3;
constexpr uint8_t CONTROL_LONG_UNIT = 1 << 5;
constexpr uint16_t TYPE_REQUEST = 1 << 0;
constexpr uint16_t TYPE_TRIGGER = 1 << 4;
constexpr uint16_t TYPE_LAST = 1 << 5;
constexpr uint16_t TYPE_UNANNOUNCED = 1 << 6;

int64_t
GetUnitUs(bool longUnit)
{
    return longUnit ? 1024 : 256;
}

void
WriteSet(Buffer::Iterator& out, const TwtBroadcastSet& set, bool last)
{
    out.WriteU16((set.request ? TYPE_REQUEST : 0) | static_cast<uint8_t>(set.command) << 1 |
                 (set.trigger ? TYPE_TRIGGER : 0) | (last ? TYPE_LAST : 0) |
                 (set.unannounced ? TYPE_UNANNOUNCED : 0) | (set.recommendation & 0x07) << 7 |
                 (set.interval.exponent & 0x1f) << 10);
    out.WriteU16(set.wakeTime);
    out.WriteU8(set.duration);
    out.WriteU16(set.interval.mantissa);
    out.WriteU16((set.id & 0x1f) << 3 | set.persistence << 8);
}

/// Returns whether the set is marked as the last.
bool
ReadSet(Buffer::Iterator& in, TwtBroadcastSet& set)
{
    const uint16_t type = in.ReadU16();
    set.request = (type & TYPE_REQUEST) != 0;
    set.command = static_cast<TwtSetupCommand>(type >> 1 & 0x07);
    set.trigger = (type & TYPE_TRIGGER) != 0;
    set.unannounced = (type & TYPE_UNANNOUNCED) != 0;
    set.recommendation = type >> 7 & 0x07;
    set.interval.exponent = type >> 10 & 0x1f;
    set.wakeTime = in.ReadU16();
    set.duration = in.ReadU8();
    set.interval.mantissa = in.ReadU16();
    const uint16_t info = in.ReadU16();
    set.id = info >> 3 & 0x1f;
    set.persistence = info >> 8;
    return (type & TYPE_LAST) != 0;
}

} // namespace

TwtBroadcastSet
TwtBroadcastSet::From(const TwtGroup& group, uint8_t id, bool longUnit, Time now)
{
    TwtBroadcastSet set;
    set.wakeTime = TwtEncodeWakeTime(group, now);
    set.duration = group.duration.GetMicroSeconds() / GetUnitUs(longUnit);
    set.interval = TwtWakeInterval::From(group.interval);
    set.id = id;
    return set;
}

TwtGroup
TwtBroadcastSet::ToGroup(bool longUnit, Time now) const
{
    return {TwtDecodeWakeTime(wakeTime, now),
            interval.ToTime(),
            MicroSeconds(duration * GetUnitUs(longUnit))};
}

TypeId
TwtElement::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtElement")
                            .SetParent<Header>()
                            .SetGroupName("Twt")
                            .AddConstructor<TwtElement>();
    return tid;
}

TypeId
TwtElement::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
TwtElement::GetSerializedSize() const
{
    return 3 + SET_BYTES * sets.size();
}

void
TwtElement::Serialize(Buffer::Iterator start) const
{
    start.WriteU8(ID);
    start.WriteU8(GetSerializedSize() - 2);
    start.WriteU8(CONTROL_BROADCAST | (membership ? CONTROL_MEMBERSHIP : 0) |
                  (longUnit ? CONTROL_LONG_UNIT : 0));
    for (const TwtBroadcastSet& set : sets)
    {
        WriteSet(start, set, &set == &sets.back());
    }
}

uint32_t
TwtElement::Deserialize(Buffer::Iterator start)
{
    sets.clear();
    if (start.GetRemainingSize() < 3 || start.ReadU8() != ID)
    {
        return 0;
    }
    const uint32_t length = start.ReadU8();
    if (length > start.GetRemainingSize() || length < SET_BYTES || length % SET_BYTES != 1)
    {
        return 0;
    }
    const uint8_t control = start.ReadU8();
    if ((control & CONTROL_BROADCAST) == 0)
    {
        return 0;
    }
    membership = (control & CONTROL_MEMBERSHIP) != 0;
    longUnit = (control & CONTROL_LONG_UNIT) != 0;
    sets.resize(length / SET_BYTES);
    for (TwtBroadcastSet& set : sets)
    {
        if (ReadSet(start, set) != (&set == &sets.back()))
        {
            sets.clear();
            return 0;
        }
    }
    return GetSerializedSize();
}

void
TwtElement::Print(std::ostream& os) const
{
    static constexpr const char* commands[] =
        {"Request", "Suggest", "Demand", "Grouping", "Accept", "Alternate", "Dictate", "Reject"};
    os << (membership ? "membership" : "announcement");
    for (const TwtBroadcastSet& set : sets)
    {
        os << " [" << commands[static_cast<uint8_t>(set.command)] << " id=" << +set.id
           << " wakeTime=" << set.wakeTime << " duration=" << set.duration * GetUnitUs(longUnit)
           << "us interval=" << set.interval.ToTime().GetMicroSeconds() << "us]";
    }
}

} // namespace ns3
