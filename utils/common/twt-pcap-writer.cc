// SPDX-License-Identifier: GPL-2.0-only

#include "twt-pcap-writer.h"

#include "../../helper/stats/twt-output-file.h"
#include "twt-pcap-reader.h"

#include "ns3/twt-error.h"
#include "ns3/twt-network.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

#include <cerrno>

namespace ns3
{

namespace
{

/// Calls a function for each frame that a PHY offers to captures.
template <typename Function>
void
ConnectSniffer(Ptr<WifiPhy> phy, Function function)
{
    using Sent = Callback<void, Ptr<const Packet>, uint16_t, WifiTxVector, MpduInfo, uint16_t>;
    using Heard = Callback<void,
                           Ptr<const Packet>,
                           uint16_t,
                           WifiTxVector,
                           MpduInfo,
                           SignalNoiseDbm,
                           uint16_t>;
    const auto sink = [function](const auto&...) { function(); };
    phy->TraceConnectWithoutContext("MonitorSnifferTx", Sent(sink));
    phy->TraceConnectWithoutContext("MonitorSnifferRx", Heard(sink));
}

bool
HasWholeFrames(std::FILE* file, uint64_t count)
{
    try
    {
        TwtPcapReader reader(file);
        uint64_t found = 0;
        while (reader.Next())
        {
            ++found;
        }
        return found == count;
    }
    catch (const TwtConfigError&)
    {
        return false; // not even a header
    }
}

} // namespace

TwtPcapWriter::TwtPcapWriter(std::filesystem::path path, std::string name)
    : m_path(std::move(path)),
      m_name(std::move(name))
{
}

void
TwtPcapWriter::Attach(TwtNetwork& network, uint32_t ap)
{
    TwtOutputFile(m_path, m_name).Close(); // ns-3 aborts if it cannot make the file
    // Sinks run in the order of their connection, so only ns-3's can set errno between ours.
    const auto& phys = StaticCast<WifiNetDevice>(network.GetAp(ap))->GetPhys();
    for (const auto& phy : phys)
    {
        ConnectSniffer(phy, [] { errno = 0; });
    }
    network.EnablePcap(m_path.string(), ap);
    for (const auto& phy : phys)
    {
        ConnectSniffer(phy, [this] { NotifyWritten(); });
    }
}

void
TwtPcapWriter::NotifyWritten()
{
    // Calls that succeed may leave other values. Simulator::Stop() would come too late for the
    // next MPDU of an A-MPDU.
    if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG || errno == EIO || errno == ESTALE)
    {
        TwtFailToWrite(m_name, errno);
    }
    ++m_frames;
}

void
TwtPcapWriter::Verify() const
{
    std::FILE* file = std::fopen(m_path.c_str(), "rb");
    if (file == nullptr)
    {
        TwtFailToWrite(m_name, errno);
    }
    if (!HasWholeFrames(file, m_frames))
    {
        // ns-3 wrote the last frames in a destructor. One more write finds out why that failed.
        TwtOutputFile probe(m_path, m_name, "ab");
        probe.GetStream() << std::string(BUFSIZ, '\0');
        probe.Close();
        TwtFailToWrite(m_name, EIO);
    }
}

} // namespace ns3
