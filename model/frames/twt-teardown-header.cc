// SPDX-License-Identifier: GPL-2.0-only

#include "twt-teardown-header.h"

#include "twt-setup-header.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtTeardownHeader);

namespace
{

constexpr uint8_t ACTION_TEARDOWN = 7;
constexpr uint8_t FLOW_MEMBERSHIP = 3 << 5; ///< the whole Negotiation Type subfield
constexpr uint8_t FLOW_ALL = 1 << 7;

} // namespace

TypeId
TwtTeardownHeader::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtTeardownHeader")
                            .SetParent<Header>()
                            .SetGroupName("Twt")
                            .AddConstructor<TwtTeardownHeader>();
    return tid;
}

TypeId
TwtTeardownHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
TwtTeardownHeader::GetSerializedSize() const
{
    return 3;
}

void
TwtTeardownHeader::Serialize(Buffer::Iterator start) const
{
    start.WriteU8(TwtSetupHeader::CATEGORY);
    start.WriteU8(ACTION_TEARDOWN);
    start.WriteU8(all ? FLOW_ALL : individual ? id & 0x07 : FLOW_MEMBERSHIP | (id & 0x1f));
}

uint32_t
TwtTeardownHeader::Deserialize(Buffer::Iterator start)
{
    if (start.GetRemainingSize() < GetSerializedSize() ||
        start.ReadU8() != TwtSetupHeader::CATEGORY || start.ReadU8() != ACTION_TEARDOWN)
    {
        return 0;
    }
    const uint8_t flow = start.ReadU8();
    all = (flow & FLOW_ALL) != 0;
    individual = (flow & FLOW_MEMBERSHIP) == 0;
    id = flow & (individual ? 0x07 : 0x1f);
    return all || individual || (flow & FLOW_MEMBERSHIP) == FLOW_MEMBERSHIP ? GetSerializedSize()
                                                                            : 0;
}

void
TwtTeardownHeader::Print(std::ostream& os) const
{
    os << "TWT Teardown ";
    if (all)
    {
        os << "all";
        return;
    }
    os << (individual ? "flow=" : "id=") << +id;
}

TwtTeardownHeader
TwtTeardownHeader::For(const TwtAgreement& agreement)
{
    TwtTeardownHeader teardown;
    teardown.individual = agreement.individual;
    teardown.id = agreement.id;
    return teardown;
}

bool
TwtTeardownHeader::Ends(const TwtAgreement& agreement) const
{
    return all || (individual == agreement.individual && id == agreement.id);
}

} // namespace ns3
