// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_CAPTURE_BYTES_H
#define TWT_CAPTURE_BYTES_H

#include "ns3/header.h"
#include "ns3/mac48-address.h"
#include "ns3/packet.h"

#include <algorithm>
#include <array>

namespace ns3
{

/// So many bits of a field, from bit B<first> on.
constexpr uint32_t
TwtGetBits(uint64_t field, unsigned first, unsigned count = 1)
{
    return field >> first & ((uint64_t{1} << count) - 1);
}

/// A view of captured bytes that cannot be read past its end: what lies beyond counts as zeros.
struct TwtBytes
{
    const uint8_t* data{nullptr}; ///< not owned
    std::size_t size{0};          ///< in bytes

    /// At most so many bytes, from a position on.
    TwtBytes Slice(std::size_t at, std::size_t count = SIZE_MAX) const
    {
        return at < size ? TwtBytes{data + at, std::min(count, size - at)} : TwtBytes{};
    }

    /// A little-endian number of up to eight bytes.
    uint64_t Read(std::size_t at, std::size_t count = 1) const
    {
        const TwtBytes field = Slice(at, count);
        uint64_t value = 0;
        for (std::size_t i = field.size; i-- > 0;)
        {
            value = value << 8 | field.data[i];
        }
        return value;
    }

    /// Six bytes, with the given bits of the first cleared.
    Mac48Address ReadAddress(std::size_t at, uint8_t cleared = 0) const
    {
        std::array<uint8_t, 6> bytes{};
        const TwtBytes field = Slice(at, bytes.size());
        std::copy_n(field.data, field.size, bytes.begin());
        bytes[0] &= ~cleared;
        Mac48Address address;
        address.CopyFrom(bytes.data());
        return address;
    }

    /// Whether one of our frame classes accepts the bytes.
    bool Parse(Header& header) const
    {
        return size > 0 && Packet(data, size).PeekHeader(header) != 0;
    }
};

} // namespace ns3

#endif /* TWT_CAPTURE_BYTES_H */
