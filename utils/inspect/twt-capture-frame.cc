// SPDX-License-Identifier: GPL-2.0-only

#include "twt-capture-frame.h"

#include "ns3/crc32.h"

namespace ns3
{

namespace
{

constexpr std::size_t FCS_BYTES = 4;

enum Type
{
    MANAGEMENT,
    CONTROL,
    DATA
};

bool
HasWrongFcs(TwtBytes bytes)
{
    // ns-3 and some drivers leave the field 0.
    const std::size_t end = bytes.size - FCS_BYTES;
    const uint64_t fcs = bytes.Read(end, FCS_BYTES);
    return fcs != 0 && fcs != CRC32Calculate(bytes.data, static_cast<int>(end));
}

/// As far as the addresses go, or for a management frame up to its body.
std::size_t
GetHeaderSize(uint64_t control, TwtCapturedFrame::Kind kind)
{
    constexpr uint8_t extension = 0x16;
    constexpr uint8_t wrapper = 0x17;
    switch (kind >> 4)
    {
    case MANAGEMENT:
        return 24 + 4 * TwtGetBits(control, 15); // with HT Control
    case CONTROL:
        return kind == TwtCapturedFrame::ACK || kind == TwtCapturedFrame::CTS ||
                       kind == extension || kind == wrapper
                   ? 10
                   : 16;
    case DATA:
        return 24;
    default:
        return 10;
    }
}

} // namespace

void
TwtCapturedFrame::Parse(TwtBytes bytes, std::size_t wholeSize)
{
    const uint64_t flags = radio.Get(TwtRadiotap::FLAGS).Read(0);
    const std::size_t fcs = TwtGetBits(flags, 4) * FCS_BYTES;
    const bool padded = TwtGetBits(flags, 5) != 0; // by the driver, so the FCS is of other bytes
    const uint64_t control = bytes.Read(0, 2);
    const uint32_t type = TwtGetBits(control, 2, 2);
    kind = static_cast<Kind>(type << 4 | TwtGetBits(control, 4, 4));
    const std::size_t header = GetHeaderSize(control, kind);
    damaged = TwtGetBits(flags, 6) != 0 || TwtGetBits(control, 0, 2) != 0 || bytes.size < header ||
              wholeSize < header + fcs ||
              (fcs != 0 && !padded && bytes.size == wholeSize && HasWrongFcs(bytes));
    if (damaged)
    {
        return;
    }
    clipped = bytes.size < wholeSize - fcs;
    airBytes = wholeSize - fcs + FCS_BYTES;
    encrypted = TwtGetBits(control, 14) != 0;
    body = bytes.Slice(header, wholeSize - fcs - header);
    receiver = bytes.ReadAddress(4);
    if (header >= 16)
    {
        sender = bytes.ReadAddress(10, 1); // a control frame may signal its width in the group bit
    }
    const uint32_t direction = TwtGetBits(control, 8, 2); // 1 is to an AP, and 2 from one
    if (type == MANAGEMENT && !bytes.ReadAddress(16).IsGroup())
    {
        bssid = bytes.ReadAddress(16);
    }
    else if (kind == TRIGGER || (type == DATA && direction == 2))
    {
        bssid = sender;
    }
    else if (type == DATA && direction == 1)
    {
        bssid = receiver;
        uplinkData = TwtGetBits(kind, 2) == 0;
    }
}

} // namespace ns3
