// SPDX-License-Identifier: GPL-2.0-only

#include "twt-tim.h"

namespace ns3
{

namespace
{

/// Element ID, Length, DTIM Count, DTIM Period and Bitmap Control
constexpr int TIM_FIXED_BYTES = 5;

} // namespace

std::optional<TwtTim>
TwtTim::From(const uint8_t* element)
{
    const int octets = 2 + element[1] - TIM_FIXED_BYTES;
    if (octets < 0)
    {
        return std::nullopt;
    }
    TwtTim tim{element[2], element[3], (element[4] & 1) != 0};
    const int first = element[4] & 0xfe;
    for (int bit = 0; bit < 8 * octets; ++bit)
    {
        if ((element[TIM_FIXED_BYTES + bit / 8] >> bit % 8 & 1) != 0)
        {
            tim.aids.insert(8 * first + bit);
        }
    }
    return tim;
}

std::vector<uint8_t>
TwtTim::ToBytes() const
{
    // The Partial Virtual Bitmap leaves out the empty octets at both ends, and starts at an even
    // one.
    const int first = aids.empty() ? 0 : *aids.begin() / 16 * 2;
    const int last = aids.empty() ? 0 : *aids.rbegin() / 8;
    std::vector<uint8_t> bytes(TIM_FIXED_BYTES + last - first + 1);
    bytes[0] = ID;
    bytes[1] = bytes.size() - 2;
    bytes[2] = dtimCount;
    bytes[3] = dtimPeriod;
    bytes[4] = first | (group ? 1 : 0);
    for (uint16_t aid : aids)
    {
        bytes[TIM_FIXED_BYTES + aid / 8 - first] |= 1 << aid % 8;
    }
    return bytes;
}

} // namespace ns3
