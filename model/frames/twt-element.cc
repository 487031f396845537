// SPDX-License-Identifier: GPL-2.0-only

#include "twt-element.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtElement);

namespace
{

constexpr uint32_t SET_BYTES = 9;
constexpr uint32_t TRAFFIC_INFO_BYTES = 3;
constexpr uint32_t INDIVIDUAL_BYTES = 14;
constexpr uint32_t PAGING_BYTES = 4;
constexpr uint32_t LINK_BITMAP_BYTES = 2;
constexpr uint8_t CONTROL_PAGING = 1 << 0;
constexpr uint8_t CONTROL_MEMBERSHIP = 1 << 2;
constexpr uint8_t CONTROL_BROADCAST = 1 << 3;
constexpr uint8_t CONTROL_LONG_UNIT = 1 << 5;
constexpr uint8_t CONTROL_LINKS = 1 << 6;
constexpr uint8_t CONTROL_ALIGNED_LINKS = 1 << 7;
constexpr uint16_t TYPE_REQUEST = 1 << 0;
constexpr uint16_t TYPE_TRIGGER = 1 << 4;
constexpr uint16_t TYPE_LAST = 1 << 5; ///< Implicit, in an individual set
constexpr uint16_t TYPE_UNANNOUNCED = 1 << 6;

int64_t
GetUnitUs(bool longUnit)
{
    return longUnit ? 1024 : 256;
}

/// The two kinds of set differ in the meaning of B5, and of B7 to B9.
template <typename Set>
void
WriteType(Buffer::Iterator& out, const Set& set, bool b5, uint8_t b7)
{
    out.WriteU16((set.request ? TYPE_REQUEST : 0) | static_cast<uint8_t>(set.command) << 1 |
                 (set.trigger ? TYPE_TRIGGER : 0) | (b5 ? TYPE_LAST : 0) |
                 (set.unannounced ? TYPE_UNANNOUNCED : 0) | (b7 & 0x07) << 7 |
                 (set.interval.exponent & 0x1f) << 10);
}

/// Returns B5.
template <typename Set>
bool
ReadType(Buffer::Iterator& in, Set& set, uint8_t& b7)
{
    const uint16_t type = in.ReadU16();
    set.request = (type & TYPE_REQUEST) != 0;
    set.command = static_cast<TwtSetupCommand>(type >> 1 & 0x07);
    set.trigger = (type & TYPE_TRIGGER) != 0;
    set.unannounced = (type & TYPE_UNANNOUNCED) != 0;
    b7 = type >> 7 & 0x07;
    set.interval.exponent = type >> 10 & 0x1f;
    return (type & TYPE_LAST) != 0;
}

void
WriteSet(Buffer::Iterator& out, const TwtBroadcastSet& set, bool last)
{
    WriteType(out, set, last, set.recommendation);
    out.WriteU16(set.wakeTime);
    out.WriteU8(set.duration);
    out.WriteU16(set.interval.mantissa);
    out.WriteU16((set.trafficInfo ? 1 : 0) | (set.scheduleInfo & 0x03) << 1 | (set.id & 0x1f) << 3 |
                 set.persistence << 8);
    if (const auto& tids = set.trafficInfo)
    {
        const bool downlink = tids->downlink != 0xff;
        const bool uplink = tids->uplink != 0xff;
        out.WriteU8((downlink ? 1 : 0) | (uplink ? 2 : 0));
        out.WriteU8(downlink ? tids->downlink : 0);
        out.WriteU8(uplink ? tids->uplink : 0);
    }
}

/// Returns whether the set is marked as the last. Its Traffic Info field is left for
/// ReadTrafficInfo().
bool
ReadSet(Buffer::Iterator& in, TwtBroadcastSet& set)
{
    const bool last = ReadType(in, set, set.recommendation);
    set.wakeTime = in.ReadU16();
    set.duration = in.ReadU8();
    set.interval.mantissa = in.ReadU16();
    const uint16_t info = in.ReadU16();
    set.trafficInfo = (info & 1) != 0 ? std::optional(TwtTidBitmaps()) : std::nullopt;
    set.scheduleInfo = info >> 1 & 0x03;
    set.id = info >> 3 & 0x1f;
    set.persistence = info >> 8;
    return last;
}

void
ReadTrafficInfo(Buffer::Iterator& in, TwtTidBitmaps& tids)
{
    const uint8_t valid = in.ReadU8();
    tids.downlink = in.ReadU8() | ((valid & 1) != 0 ? 0 : 0xff);
    tids.uplink = in.ReadU8() | ((valid & 2) != 0 ? 0 : 0xff);
}

void
WriteIndividual(Buffer::Iterator& out, const TwtIndividualSet& set)
{
    WriteType(out, set, set.implicit, set.flow);
    out.WriteU64(set.wakeTime);
    out.WriteU8(set.duration);
    out.WriteU16(set.interval.mantissa);
    out.WriteU8(0); // the primary channel
    if (set.links)
    {
        out.WriteU16(*set.links);
    }
}

TwtIndividualSet
ReadIndividual(Buffer::Iterator& in, uint8_t control)
{
    TwtIndividualSet set;
    set.implicit = ReadType(in, set, set.flow);
    set.wakeTime = in.ReadU64();
    set.duration = in.ReadU8();
    set.interval.mantissa = in.ReadU16();
    if ((control & CONTROL_LINKS) != 0)
    {
        in.Next(1 + ((control & CONTROL_PAGING) != 0 ? PAGING_BYTES : 0));
        set.links = in.ReadU16();
    }
    return set;
}

/// The bytes of an individual set, whose optional fields the Control field announces.
uint32_t
GetIndividualBytes(uint8_t control)
{
    return INDIVIDUAL_BYTES + ((control & CONTROL_PAGING) != 0 ? PAGING_BYTES : 0) +
           ((control & CONTROL_LINKS) != 0 ? LINK_BITMAP_BYTES : 0) +
           ((control & CONTROL_ALIGNED_LINKS) != 0 ? LINK_BITMAP_BYTES : 0);
}

template <typename Set>
void
PrintSet(std::ostream& os, const Set& set, uint8_t id, bool longUnit)
{
    os << " [" << TwtGetName(set.command) << " id=" << +id << " wakeTime=" << set.wakeTime
       << " duration=" << set.duration * GetUnitUs(longUnit)
       << "us interval=" << (int64_t{set.interval.mantissa} << set.interval.exponent) << "us]";
}

} // namespace

const char*
TwtGetName(TwtSetupCommand command)
{
    static constexpr const char* names[] =
        {"Request", "Suggest", "Demand", "Grouping", "Accept", "Alternate", "Dictate", "Reject"};
    return names[static_cast<uint8_t>(command)];
}

TwtGroup
TwtIndividualSet::ToGroup(bool longUnit) const
{
    // Time holds 292 years, and the field more.
    return {MicroSeconds(wakeTime % (uint64_t{1} << 52)),
            interval.ToTime(),
            MicroSeconds(duration * GetUnitUs(longUnit))};
}

TwtBroadcastSet
TwtBroadcastSet::From(const TwtGroup& group, uint8_t id, bool longUnit, Time now)
{
    TwtBroadcastSet set;
    set.wakeTime = TwtEncodeWakeTime(group, now);
    set.duration = group.duration.GetMicroSeconds() / GetUnitUs(longUnit);
    set.interval = TwtWakeInterval::From(group.interval);
    set.id = id;
    set.recommendation = group.restricted ? RESTRICTED : 0;
    return set;
}

TwtGroup
TwtBroadcastSet::ToGroup(bool longUnit, Time now) const
{
    return {TwtDecodeWakeTime(wakeTime, now),
            interval.ToTime(),
            MicroSeconds(duration * GetUnitUs(longUnit)),
            recommendation == RESTRICTED ? std::optional(trafficInfo.value_or(TwtTidBitmaps()))
                                         : std::nullopt};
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
    uint32_t bytes = 0;
    for (const TwtBroadcastSet& set : sets)
    {
        bytes += SET_BYTES + (set.trafficInfo ? TRAFFIC_INFO_BYTES : 0);
    }
    return 3 + (individual ? GetIndividualBytes(individual->links ? CONTROL_LINKS : 0) : bytes);
}

void
TwtElement::Serialize(Buffer::Iterator start) const
{
    start.WriteU8(ID);
    start.WriteU8(GetSerializedSize() - 2);
    if (individual)
    {
        start.WriteU8((longUnit ? CONTROL_LONG_UNIT : 0) | (individual->links ? CONTROL_LINKS : 0));
        WriteIndividual(start, *individual);
        return;
    }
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
    individual.reset();
    if (start.GetRemainingSize() < 3 || start.ReadU8() != ID)
    {
        return 0;
    }
    const uint32_t length = start.ReadU8();
    if (length == 0 || length > start.GetRemainingSize())
    {
        return 0;
    }
    const uint8_t control = start.ReadU8();
    membership = (control & CONTROL_MEMBERSHIP) != 0;
    longUnit = (control & CONTROL_LONG_UNIT) != 0;
    if ((control & CONTROL_BROADCAST) == 0)
    {
        // Type 1, the negotiation of a wake TBTT, is not read.
        if (membership || length != 1 + GetIndividualBytes(control))
        {
            return 0;
        }
        individual = ReadIndividual(start, control);
        return 2 + length;
    }
    for (bool last = false; !last && GetSerializedSize() + SET_BYTES <= 2 + length;)
    {
        last = ReadSet(start, sets.emplace_back());
        if (GetSerializedSize() <= 2 + length && sets.back().trafficInfo)
        {
            ReadTrafficInfo(start, *sets.back().trafficInfo);
        }
        if (last && GetSerializedSize() == 2 + length)
        {
            return 2 + length;
        }
    }
    sets.clear();
    return 0;
}

bool
TwtElement::HasOwnSets() const
{
    return std::any_of(sets.begin(), sets.end(), [](const TwtBroadcastSet& set) {
        return set.scheduleInfo != TwtBroadcastSet::OTHER_BSS;
    });
}

void
TwtElement::Print(std::ostream& os) const
{
    os << (individual ? "individual" : membership ? "membership" : "announcement");
    if (individual)
    {
        PrintSet(os, *individual, individual->flow, longUnit);
    }
    for (const TwtBroadcastSet& set : sets)
    {
        PrintSet(os, set, set.id, longUnit);
    }
}

} // namespace ns3
