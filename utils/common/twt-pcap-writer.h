// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_PCAP_WRITER_H
#define TWT_PCAP_WRITER_H

#include <cstdint>
#include <filesystem>
#include <string>

namespace ns3
{

class TwtNetwork;

/**
 * Has ns-3 write an AP's capture, and notices if that fails. ns-3 keeps its stream to itself, and
 * after a failed write it goes on in silence or, with asserts, aborts at the next frame.
 */
class TwtPcapWriter
{
  public:
    /**
     * @param path the file
     * @param name what messages call it
     */
    TwtPcapWriter(std::filesystem::path path, std::string name);

    /// Starts the capture. The network's Run() then throws at the first write that fails.
    void Attach(TwtNetwork& network, uint32_t ap);
    /// Throws unless the file has every frame. Call it once the network is destroyed.
    void Verify() const;

  private:
    void NotifyWritten();

    std::filesystem::path m_path;
    std::string m_name;
    uint64_t m_frames{0};
};

} // namespace ns3

#endif /* TWT_PCAP_WRITER_H */
