// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_CAPTURE_FILE_H
#define TWT_CAPTURE_FILE_H

#include "twt-capture-frame.h"

#include <cstdio>
#include <memory>
#include <string>

struct pcap;

namespace ns3
{

/// A pcap or pcapng file of 802.11 frames, through libpcap.
class TwtCaptureFile
{
  public:
    /// Takes over an open file. Throws TwtConfigError if it is no such capture.
    explicit TwtCaptureFile(std::FILE* file);

    /// The next frame, whose bytes last until the next call; nothing at the end or at a fault.
    std::optional<TwtCapturedFrame> Next();
    /// Why the frames ended before the file did; empty if they did not.
    const std::string& GetFault() const;

  private:
    std::unique_ptr<pcap, void (*)(pcap*)> m_pcap;
    uint64_t m_frames{0};
    std::string m_fault;
};

} // namespace ns3

#endif /* TWT_CAPTURE_FILE_H */
