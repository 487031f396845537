// SPDX-License-Identifier: GPL-2.0-only

#include "twt-setup-header.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtSetupHeader);

namespace
{
constexpr uint8_t ACTION_SETUP = 6;
constexpr uint32_t SETUP_FIXED_BYTES = 3;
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
    return SETUP_FIXED_BYTES + element.GetSerializedSize();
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
    if (start.GetRemainingSize() < SETUP_FIXED_BYTES || start.ReadU8() != CATEGORY ||
        start.ReadU8() != ACTION_SETUP)
    {
        return 0;
    }
    dialogToken = start.ReadU8();
    const uint32_t bytes = element.Deserialize(start);
    return bytes == 0 ? 0 : SETUP_FIXED_BYTES + bytes;
}

TwtSetupHeader
TwtSetupHeader::Make(TwtSetupCommand command, const TwtAgreement& agreement, Time now)
{
    TwtSetupHeader setup;
    setup.link = agreement.periods.link;
    TwtElement& element = setup.element;
    element.longUnit = TwtNeedsLongUnit(agreement.periods.duration);
    TwtBroadcastSet set =
        TwtBroadcastSet::From(agreement.periods, agreement.id, element.longUnit, now);
    set.request = command < TwtSetupCommand::GROUPING;
    set.command = command;
    set.trigger = agreement.trigger;
    set.unannounced = !agreement.announced;
    if (agreement.individual)
    {
        const TwtGroup& periods = agreement.periods;
        const auto start =
            static_cast<uint64_t>(periods.GetNextStart(Max(now, periods.offset)).GetMicroSeconds());
        element.individual = {set.request,
                              command,
                              set.trigger,
                              true,
                              set.unannounced,
                              agreement.id,
                              start,
                              set.duration,
                              set.interval};
    }
    else
    {
        element.membership = true;
        set.trafficInfo = agreement.periods.restricted;
        element.sets = {set};
    }
    return setup;
}

TwtSetupHeader
TwtSetupHeader::MakeReject() const
{
    TwtSetupHeader response = *this;
    const auto reject = [](auto& set) {
        set.request = false;
        set.command = TwtSetupCommand::REJECT;
    };
    element.individual ? reject(*response.element.individual) : reject(response.element.sets.at(0));
    return response;
}

TwtSetupCommand
TwtSetupHeader::GetCommand() const
{
    return element.individual ? element.individual->command : element.sets.at(0).command;
}

bool
TwtSetupHeader::IsRequest() const
{
    return element.individual ? element.individual->request : element.sets.at(0).request;
}

TwtAgreement
TwtSetupHeader::GetAgreement(Time now) const
{
    TwtAgreement terms;
    if (const auto& individual = element.individual)
    {
        terms = {individual->ToGroup(element.longUnit),
                 true,
                 individual->flow,
                 individual->trigger,
                 !individual->unannounced};
    }
    else
    {
        const TwtBroadcastSet& set = element.sets.at(0);
        terms = {set.ToGroup(element.longUnit, now), false, set.id, set.trigger, !set.unannounced};
    }
    terms.periods.link = link;
    return terms;
}

void
TwtSetupHeader::Print(std::ostream& os) const
{
    os << "TWT Setup token=" << +dialogToken << " ";
    element.Print(os);
}

} // namespace ns3
