// SPDX-License-Identifier: GPL-2.0-only

#include "twt-information-header.h"

#include "twt-setup-header.h"

#include <algorithm>
#include <array>
#include <utility>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtInformationHeader);

namespace
{

constexpr uint8_t ACTION_INFORMATION = 11;
constexpr uint32_t INFORMATION_FIXED_BYTES = 3;
constexpr uint8_t INFORMATION_ALL_TWT = 1 << 7;
/// What the Next TWT Subfield Size subfield stands for.
constexpr std::array<uint8_t, 4> NEXT_TWT_OCTETS{0, 4, 6, 8};

} // namespace

TypeId
TwtInformationHeader::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtInformationHeader")
                            .SetParent<Header>()
                            .SetGroupName("Twt")
                            .AddConstructor<TwtInformationHeader>();
    return tid;
}

TypeId
TwtInformationHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
TwtInformationHeader::GetSerializedSize() const
{
    return INFORMATION_FIXED_BYTES + nextOctets;
}

void
TwtInformationHeader::Serialize(Buffer::Iterator start) const
{
    const auto size = std::find(NEXT_TWT_OCTETS.begin(), NEXT_TWT_OCTETS.end(), nextOctets) -
                      NEXT_TWT_OCTETS.begin();
    start.WriteU8(TwtSetupHeader::CATEGORY);
    start.WriteU8(ACTION_INFORMATION);
    start.WriteU8((flow & 0x07) | (size & 0x03) << 5 | (all ? INFORMATION_ALL_TWT : 0));
    for (uint8_t i = 0; i < nextOctets; ++i)
    {
        start.WriteU8(next >> (8 * i) & 0xff);
    }
}

uint32_t
TwtInformationHeader::Deserialize(Buffer::Iterator start)
{
    if (start.GetRemainingSize() < INFORMATION_FIXED_BYTES ||
        start.ReadU8() != TwtSetupHeader::CATEGORY || start.ReadU8() != ACTION_INFORMATION)
    {
        return 0;
    }
    const uint8_t control = start.ReadU8();
    flow = control & 0x07;
    all = (control & INFORMATION_ALL_TWT) != 0;
    nextOctets = NEXT_TWT_OCTETS[control >> 5 & 0x03];
    if (start.GetRemainingSize() < nextOctets)
    {
        return 0;
    }
    next = 0;
    for (uint8_t i = 0; i < nextOctets; ++i)
    {
        next |= uint64_t{start.ReadU8()} << (8 * i);
    }
    return GetSerializedSize();
}

void
TwtInformationHeader::Print(std::ostream& os) const
{
    os << "TWT Information " << (all ? "all" : TwtJoin("flow=", +flow))
       << (nextOctets > 0 ? TwtJoin(" next=", next) : " suspend");
}

TwtInformationHeader
TwtInformationHeader::Make(uint8_t flow, std::optional<Time> next)
{
    TwtInformationHeader information;
    information.flow = flow;
    information.nextOctets = next ? NEXT_TWT_OCTETS.back() : 0;
    information.next = next.value_or(Time()).GetMicroSeconds();
    return information;
}

std::optional<Time>
TwtInformationHeader::GetNextStart(Time now) const
{
    if (nextOctets == 0)
    {
        return std::nullopt;
    }
    // A short field names the next time with those low bits. A Time holds 52 bits of microseconds.
    const uint64_t mask = (uint64_t{1} << std::min(8 * nextOctets, 52)) - 1;
    const auto tsf = static_cast<uint64_t>(now.GetMicroSeconds());
    return MicroSeconds(nextOctets == NEXT_TWT_OCTETS.back() ? next & mask
                                                             : tsf + ((next - tsf) & mask));
}

void
TwtInformationHeader::Apply(std::vector<TwtAgreement>& running,
                            std::vector<TwtAgreement>& suspended,
                            Time now) const
{
    const auto start = GetNextStart(now);
    std::vector<TwtAgreement> named;
    for (auto* agreements : {&running, &suspended})
    {
        for (const TwtAgreement& agreement : std::exchange(*agreements, {}))
        {
            (agreement.individual && (all || agreement.id == flow) ? named : *agreements)
                .push_back(agreement);
        }
    }
    for (TwtAgreement& agreement : named)
    {
        if (start)
        {
            // One time for all is only the earliest at which each goes on.
            agreement.periods.offset = all ? agreement.GetNextStart(*start) : *start;
        }
        (start ? running : suspended).push_back(agreement);
    }
}

} // namespace ns3
