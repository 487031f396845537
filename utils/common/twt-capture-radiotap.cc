// SPDX-License-Identifier: GPL-2.0-only

#include "twt-capture-radiotap.h"

namespace ns3
{

TwtRadiotap::TwtRadiotap(TwtBytes header)
{
    static constexpr std::array<uint8_t, HE + 1> sizes{8, 1, 1, 4, 2, 1, 1, 2, 2, 2,  1,  1,
                                                       1, 1, 2, 2, 1, 1, 8, 3, 8, 12, 12, 12};
    static constexpr std::array<uint8_t, HE + 1> alignments{8, 1, 1, 2, 2, 1, 1, 2, 2, 2, 1, 1,
                                                            1, 1, 2, 2, 1, 1, 4, 1, 4, 2, 8, 2};
    const uint64_t present = header.Read(4, 4);
    std::size_t at = 8;
    while (TwtGetBits(header.Read(at - 4, 4), 31) != 0) // another presence word follows
    {
        at += 4;
    }
    for (std::size_t field = 0; field < m_fields.size(); ++field)
    {
        if (TwtGetBits(present, field) != 0)
        {
            at += (alignments[field] - at % alignments[field]) % alignments[field];
            m_fields[field] =
                at + sizes[field] <= header.size ? header.Slice(at, sizes[field]) : TwtBytes{};
            at += sizes[field];
        }
    }
}

TwtBytes
TwtRadiotap::Get(Field field) const
{
    return m_fields[field];
}

bool
TwtRadiotap::HasRate() const
{
    return Get(RATE).Read(0) != 0 || Get(HT).size + Get(VHT).size + Get(HE).size != 0;
}

bool
TwtRadiotap::IsTriggerBased() const
{
    return TwtGetBits(Get(HE).Read(0), 0, 2) == 3;
}

double
TwtRadiotap::GetSignalExtension() const
{
    const uint64_t megahertz = std::max(Get(CHANNEL).Read(0, 2), Get(XCHANNEL).Read(4, 2));
    return megahertz >= 2400 && megahertz < 2500 ? 6 : 0;
}

} // namespace ns3
