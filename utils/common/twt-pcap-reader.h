// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_PCAP_READER_H
#define TWT_PCAP_READER_H

#include "twt-capture-bytes.h"

#include <cstdio>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace ns3
{

/// Times in a capture are microseconds below this, so that each fits a Time.
constexpr int64_t TWT_CAPTURE_END_US = int64_t{1} << 52;

/// The packets of a pcap or pcapng file. libpcap stops at a second link type, which merged files
/// have.
class TwtPcapReader
{
  public:
    /// One packet.
    struct Record
    {
        uint32_t linkType;     ///< of its interface
        int64_t timeUs;        ///< its stamp; that of the one before if it has none
        TwtBytes bytes;        ///< as captured; they last until the next call
        std::size_t wholeSize; ///< before the snapshot length applied
    };

    /// Whether a file's first four bytes are those of either format.
    static bool IsCapture(TwtBytes start);

    /// Takes over an open file. Throws TwtConfigError if it is no capture.
    explicit TwtPcapReader(std::FILE* file);

    /// The next packet; nothing at the end or at a fault.
    std::optional<Record> Next();
    /// The link types of the interfaces so far.
    std::vector<uint32_t> GetLinkTypes() const;
    /// Why the packets ended before the file did; empty if they did not.
    const std::string& GetFault() const;

  private:
    struct Interface
    {
        uint32_t linkType;
        long double tick{1e-6L}; ///< seconds
        int64_t offset{0};       ///< seconds
    };

    /// Reads so many more bytes into the buffer. Returns false, and notes why, if there are fewer.
    bool Fill(std::size_t bytes);
    /// A number in the buffer, in the file's byte order.
    uint64_t Get(std::size_t at, std::size_t bytes) const;
    void Fail(const std::string& how);
    std::optional<Record> NextOfPcap();
    /// Reads a pcapng block, of which the buffer may have the start.
    bool ReadBlock();
    void AddInterface();
    Record MakeRecord(const Interface& interface,
                      std::optional<long double> seconds,
                      TwtBytes bytes,
                      std::size_t wholeSize);

    std::unique_ptr<std::FILE, int (*)(std::FILE*)> m_file;
    std::vector<uint8_t> m_buffer;
    bool m_pcapng{false};
    bool m_bigEndian{false};
    std::size_t m_recordHeaderBytes{16}; ///< in a pcap file
    std::vector<Interface> m_interfaces; ///< of the present section
    std::vector<uint32_t> m_linkTypes;   ///< of all sections
    uint64_t m_packets{0};
    int64_t m_lastUs{0};
    std::string m_fault;
};

} // namespace ns3

#endif /* TWT_PCAP_READER_H */
