// SPDX-License-Identifier: GPL-2.0-only

#include "twt-pcap-reader.h"

#include "ns3/twt-error.h"

#include <cmath>

namespace ns3
{

namespace
{

// Read as little-endian numbers
constexpr uint32_t SECTION_HEADER = 0x0a0d0d0a;
constexpr uint32_t BYTE_ORDER_MAGIC = 0x1a2b3c4d;
constexpr uint32_t MICROSECONDS = 0xa1b2c3d4;
constexpr uint32_t NANOSECONDS = 0xa1b23c4d;
constexpr uint32_t MODIFIED = 0xa1b2cd34; // of patched tcpdumps, as in some routers

enum BlockType
{
    INTERFACE = 1,
    OLD_PACKET = 2,
    SIMPLE_PACKET = 3,
    ENHANCED_PACKET = 6
};

/// A damaged length must not take all memory.
constexpr uint64_t MAX_RECORD_BYTES = 1 << 24;

bool
IsPcapMagic(uint32_t magic)
{
    return magic == MICROSECONDS || magic == NANOSECONDS || magic == MODIFIED;
}

} // namespace

bool
TwtPcapReader::IsCapture(TwtBytes start)
{
    const auto magic = static_cast<uint32_t>(start.Read(0, 4));
    return magic == SECTION_HEADER || IsPcapMagic(magic) || IsPcapMagic(__builtin_bswap32(magic));
}

TwtPcapReader::TwtPcapReader(std::FILE* file)
    : m_file(file, std::fclose)
{
    bool whole = Fill(4) && IsCapture({m_buffer.data(), 4});
    m_pcapng = whole && Get(0, 4) == SECTION_HEADER;
    m_bigEndian = whole && !m_pcapng && !IsPcapMagic(Get(0, 4));
    whole = whole && (m_pcapng ? ReadBlock() : Fill(20));
    if (!whole)
    {
        TwtRefuse("is not a pcap or pcapng file, or is cut short in its header; unpack it if it is "
                  "compressed, or convert it with editcap");
    }
    if (!m_pcapng)
    {
        m_linkTypes = {static_cast<uint32_t>(Get(20, 4) & 0xffff)};
        m_interfaces = {{m_linkTypes.front(), Get(0, 4) == NANOSECONDS ? 1e-9L : 1e-6L}};
        m_recordHeaderBytes += Get(0, 4) == MODIFIED ? 8 : 0; // interface, protocol and packet type
    }
}

void
TwtPcapReader::Fail(const std::string& how)
{
    m_fault = TwtJoin(how, " after frame ", m_packets);
}

bool
TwtPcapReader::Fill(std::size_t bytes)
{
    if (bytes > MAX_RECORD_BYTES)
    {
        Fail("has a length that cannot be right");
        return false;
    }
    const std::size_t before = m_buffer.size();
    m_buffer.resize(before + bytes);
    const std::size_t read = std::fread(m_buffer.data() + before, 1, bytes, m_file.get());
    if (read < bytes && (before + read > 0 || std::ferror(m_file.get()) != 0))
    {
        Fail(std::ferror(m_file.get()) != 0 ? "cannot be read" : "is cut short");
    }
    return read == bytes;
}

uint64_t
TwtPcapReader::Get(std::size_t at, std::size_t bytes) const
{
    const uint64_t value = TwtBytes{m_buffer.data(), m_buffer.size()}.Read(at, bytes);
    return m_bigEndian ? __builtin_bswap64(value) >> (64 - 8 * bytes) : value;
}

TwtPcapReader::Record
TwtPcapReader::MakeRecord(const Interface& interface,
                          std::optional<long double> seconds,
                          TwtBytes bytes,
                          std::size_t wholeSize)
{
    ++m_packets;
    if (seconds)
    {
        // A thousandth of a microsecond keeps rounding from taking a whole one off.
        m_lastUs = static_cast<int64_t>(
            std::clamp<long double>((*seconds + interface.offset) * 1e6L + 5e-4L,
                                    0,
                                    TWT_CAPTURE_END_US - 1));
    }
    return {interface.linkType, m_lastUs, bytes, std::max(wholeSize, bytes.size)};
}

std::optional<TwtPcapReader::Record>
TwtPcapReader::NextOfPcap()
{
    m_buffer.clear();
    if (!Fill(m_recordHeaderBytes) || !Fill(Get(8, 4)))
    {
        return std::nullopt;
    }
    const Interface& interface = m_interfaces.front();
    return MakeRecord(interface,
                      Get(0, 4) + Get(4, 4) * interface.tick,
                      TwtBytes{m_buffer.data(), m_buffer.size()}.Slice(m_recordHeaderBytes),
                      Get(12, 4));
}

bool
TwtPcapReader::ReadBlock()
{
    if (!Fill(12 - m_buffer.size()))
    {
        return false;
    }
    if (Get(0, 4) == SECTION_HEADER)
    {
        m_bigEndian = TwtBytes{m_buffer.data(), 12}.Read(8, 4) != BYTE_ORDER_MAGIC;
        m_interfaces.clear();
    }
    const uint64_t length = Get(4, 4);
    if (!Fill(length < 12 ? UINT32_MAX : length - 12))
    {
        return false;
    }
    if (Get(length - 4, 4) != length)
    {
        Fail("has a block whose two lengths differ");
    }
    return m_fault.empty();
}

void
TwtPcapReader::AddInterface()
{
    Interface& interface = m_interfaces.emplace_back(Interface{static_cast<uint32_t>(Get(8, 2))});
    m_linkTypes.push_back(interface.linkType);
    for (std::size_t at = 16; at + 8 <= m_buffer.size(); at += 4 + (Get(at + 2, 2) + 3) / 4 * 4)
    {
        if (const uint64_t code = Get(at, 2); code == 9) // if_tsresol
        {
            const uint64_t value = Get(at + 4, 1);
            interface.tick = std::pow(value >= 128 ? 2.0L : 10.0L, -static_cast<int>(value % 128));
        }
        else if (code == 14) // if_tsoffset
        {
            interface.offset = static_cast<int64_t>(Get(at + 4, 8));
        }
    }
}

std::optional<TwtPcapReader::Record>
TwtPcapReader::Next()
{
    if (!m_pcapng)
    {
        return NextOfPcap();
    }
    for (m_buffer.clear(); ReadBlock(); m_buffer.clear())
    {
        const uint64_t type = Get(0, 4);
        if (type == INTERFACE)
        {
            AddInterface();
        }
        if (type != ENHANCED_PACKET && type != OLD_PACKET && type != SIMPLE_PACKET)
        {
            continue;
        }
        const uint64_t index = type == SIMPLE_PACKET ? 0 : Get(8, type == OLD_PACKET ? 2 : 4);
        if (index >= m_interfaces.size())
        {
            Fail("names an interface that it has not described");
            break;
        }
        const Interface& interface = m_interfaces[index];
        const TwtBytes body{m_buffer.data(), m_buffer.size() - 4};
        return type == SIMPLE_PACKET
                   ? MakeRecord(interface, std::nullopt, body.Slice(12, Get(8, 4)), Get(8, 4))
                   : MakeRecord(interface,
                                (Get(12, 4) << 32 | Get(16, 4)) * interface.tick,
                                body.Slice(28, Get(20, 4)),
                                Get(24, 4));
    }
    return std::nullopt;
}

std::vector<uint32_t>
TwtPcapReader::GetLinkTypes() const
{
    return m_linkTypes;
}

const std::string&
TwtPcapReader::GetFault() const
{
    return m_fault;
}

} // namespace ns3
