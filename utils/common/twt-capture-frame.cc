// SPDX-License-Identifier: GPL-2.0-only

#include "twt-capture-frame.h"

#include "ns3/crc32.h"

namespace ns3
{

namespace
{

constexpr std::size_t FCS_BYTES = 4;

enum LinkType
{
    PLAIN = 105,
    PRISM = 119,
    RADIOTAP = 127,
    AVS = 163,
    PPI = 192
};

/// Bits of radiotap's Flags field
constexpr uint64_t HAS_FCS = 1 << 4;
constexpr uint64_t BAD_FCS = 1 << 6;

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

/// Where the 802.11 frame starts.
std::size_t
GetPrefixSize(uint32_t linkType, TwtBytes record)
{
    constexpr uint64_t avsMagic = 0x102180; // which a Prism capture may have too
    switch (linkType)
    {
    case RADIOTAP:
        return record.Read(0) == 0 && record.Read(2, 2) >= 8 ? record.Read(2, 2) : SIZE_MAX;
    case PPI:
        return record.Read(2, 2);
    case PRISM:
    case AVS:
        return record.Read(0, 3) == avsMagic ? record.Read(6) << 8 | record.Read(7) : 144;
    default:
        return 0;
    }
}

/// The flags of a PPI header's 802.11-Common field, as radiotap has them.
std::optional<uint64_t>
ReadPpiFlags(TwtBytes header)
{
    const std::size_t align = TwtGetBits(header.Read(1), 0) != 0 ? 4 : 1;
    for (std::size_t at = 8; at + 4 <= header.size;
         at += 4 + (header.Read(at + 2, 2) + align - 1) / align * align)
    {
        if (const uint64_t flags = header.Read(at + 12, 2); header.Read(at, 2) == 2)
        {
            return TwtGetBits(flags, 0) * HAS_FCS | TwtGetBits(flags, 2) * BAD_FCS;
        }
    }
    return std::nullopt;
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

bool
TwtCapturedFrame::IsLinkType(uint32_t linkType)
{
    return linkType == PLAIN || linkType == PRISM || linkType == RADIOTAP || linkType == AVS ||
           linkType == PPI;
}

TwtCapturedFrame
TwtCapturedFrame::From(const TwtPcapReader::Record& record, uint64_t number)
{
    TwtCapturedFrame frame;
    frame.number = number;
    frame.timeUs = record.timeUs;
    frame.foreign = !IsLinkType(record.linkType) ||
                    (record.linkType == PPI && record.bytes.Read(4, 4) != PLAIN);
    if (frame.foreign)
    {
        return frame;
    }
    const TwtBytes prefix = record.bytes.Slice(0, GetPrefixSize(record.linkType, record.bytes));
    std::optional<uint64_t> flags = record.linkType == PPI ? ReadPpiFlags(prefix) : std::nullopt;
    if (record.linkType == RADIOTAP)
    {
        frame.radio = TwtRadiotap(prefix);
        flags = frame.radio.Get(TwtRadiotap::FLAGS).Read(0);
    }
    frame.Parse(record.bytes.Slice(prefix.size), record.wholeSize - prefix.size, flags);
    return frame;
}

bool
TwtCapturedFrame::IsDataType() const
{
    return kind >> 4 == DATA;
}

bool
TwtCapturedFrame::IsNull() const
{
    return IsDataType() && TwtGetBits(kind, 2) != 0;
}

void
TwtCapturedFrame::Parse(TwtBytes bytes, std::size_t wholeSize, std::optional<uint64_t> known)
{
    // Where the capture does not say, a frame has an FCS if it ends in the right one.
    const bool ends = !known && bytes.size == wholeSize && bytes.size >= 10 + FCS_BYTES &&
                      bytes.Read(bytes.size - FCS_BYTES, FCS_BYTES) != 0 && !HasWrongFcs(bytes);
    const uint64_t flags = known.value_or(ends ? HAS_FCS : 0);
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
    retry = TwtGetBits(control, 11) != 0;
    powerManagement = TwtGetBits(control, 12) != 0;
    moreData = TwtGetBits(control, 13) != 0;
    encrypted = TwtGetBits(control, 14) != 0;
    body = bytes.Slice(header, wholeSize - fcs - header);
    durationId = bytes.Read(2, 2);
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
        uplinkData = !IsNull();
    }
}

} // namespace ns3
