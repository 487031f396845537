// SPDX-License-Identifier: GPL-2.0-only

#include "twt-capture-file.h"

#include "ns3/twt-error.h"

#include <pcap/pcap.h>

namespace ns3
{

namespace
{

constexpr std::size_t NO_FRAME = SIZE_MAX;

/// Where the 802.11 frame starts; nothing for a link type that has none.
std::optional<std::size_t>
GetPrefixSize(int linkType, TwtBytes record)
{
    constexpr uint64_t avsMagic = 0x102180; // which a Prism capture may have too
    switch (linkType)
    {
    case DLT_IEEE802_11:
        return 0;
    case DLT_IEEE802_11_RADIO:
        return record.Read(0) == 0 && record.Read(2, 2) >= 8 ? record.Read(2, 2) : NO_FRAME;
    case DLT_PPI:
        return record.Read(4, 4) == DLT_IEEE802_11 ? record.Read(2, 2) : NO_FRAME;
    case DLT_PRISM_HEADER:
    case DLT_IEEE802_11_RADIO_AVS:
        return record.Read(0, 3) == avsMagic ? record.Read(6) << 8 | record.Read(7) : 144;
    default:
        return std::nullopt;
    }
}

int64_t
ToMicroseconds(const timeval& stamp)
{
    constexpr int64_t million = 1'000'000;
    return std::clamp<int64_t>(stamp.tv_sec, 0, TWT_CAPTURE_END_US / million - 1) * million +
           std::clamp<int64_t>(stamp.tv_usec, 0, million);
}

} // namespace

TwtCaptureFile::TwtCaptureFile(std::FILE* file)
    : m_pcap(nullptr, pcap_close)
{
    std::array<char, PCAP_ERRBUF_SIZE> error{};
    m_pcap.reset(pcap_fopen_offline(file, error.data()));
    if (!m_pcap)
    {
        std::fclose(file);
        TwtRefuse("is not a pcap or pcapng file, or is cut short in its header (",
                  error.data(),
                  "); unpack it if it is compressed, or convert it with editcap");
    }
    if (const int type = pcap_datalink(m_pcap.get()); !GetPrefixSize(type, {}))
    {
        TwtRefuse("has the link type ",
                  pcap_datalink_val_to_description_or_dlt(type),
                  ", not 802.11; capture in monitor mode");
    }
}

std::optional<TwtCapturedFrame>
TwtCaptureFile::Next()
{
    pcap_pkthdr* header = nullptr;
    const u_char* data = nullptr;
    if (const int status = pcap_next_ex(m_pcap.get(), &header, &data); status != 1)
    {
        if (status != PCAP_ERROR_BREAK)
        {
            m_fault =
                TwtJoin(std::feof(pcap_file(m_pcap.get())) != 0 ? "is cut short" : "cannot be read",
                        " after frame ",
                        m_frames,
                        " (",
                        pcap_geterr(m_pcap.get()),
                        ")");
        }
        return std::nullopt;
    }
    TwtCapturedFrame frame;
    frame.number = ++m_frames;
    frame.timeUs = ToMicroseconds(header->ts);
    const TwtBytes record{data, header->caplen};
    const int type = pcap_datalink(m_pcap.get());
    const std::size_t prefix =
        std::min(GetPrefixSize(type, record).value_or(NO_FRAME), record.size);
    if (type == DLT_IEEE802_11_RADIO)
    {
        frame.radio = TwtRadiotap(record.Slice(0, prefix));
    }
    frame.Parse(record.Slice(prefix), std::max(header->len, header->caplen) - prefix);
    return frame;
}

const std::string&
TwtCaptureFile::GetFault() const
{
    return m_fault;
}

} // namespace ns3
