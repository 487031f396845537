// SPDX-License-Identifier: GPL-2.0-only

#include "twt-inspect-links.h"

namespace ns3
{

std::optional<TwtCapturedLink>
TwtCapturedLink::Find(const std::vector<TwtBytes>& elements)
{
    constexpr uint8_t multiLink = 107;
    // After the two IDs and the length: Multi-Link Control, then the Common Info with its own
    // length.
    constexpr std::size_t controlAt = 3;
    constexpr std::size_t addressAt = 6;
    constexpr std::size_t linkAt = 12;
    for (const TwtBytes& element : elements)
    {
        const uint64_t control = element.Read(controlAt, 2);
        const bool basic = TwtGetBits(control, 0, 3) == 0;
        if (element.Read(2) == multiLink && basic && TwtGetBits(control, 4) != 0 &&
            element.size > linkAt)
        {
            return TwtCapturedLink{element.ReadAddress(addressAt),
                                   static_cast<uint8_t>(TwtGetBits(element.Read(linkAt), 0, 4))};
        }
    }
    return std::nullopt;
}

} // namespace ns3
