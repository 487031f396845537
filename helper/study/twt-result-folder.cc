// SPDX-License-Identifier: GPL-2.0-only

#include "twt-result-folder.h"

#include "ns3/twt-csv-writer.h"

namespace ns3
{

TwtResultFolder::TwtResultFolder(const std::filesystem::path& folder)
    : TwtOutputFolder(folder,
                      {"summary.json",
                       "stations.csv",
                       "allocations.csv",
                       "packets.csv",
                       "sleep.csv",
                       "ap.pcap",
                       "report.html",
                       "figures"})
{
}

TwtObservers
TwtResultFolder::OpenTraces(bool byFlow, bool sleep)
{
    return {
        (byFlow ? TwtWriteAllocationsByDirection : TwtWriteAllocations)(Open("allocations.csv")),
        (byFlow ? TwtWritePacketsByFlow : TwtWritePackets)(Open("packets.csv")),
        sleep ? TwtWriteSleep(Open("sleep.csv")) : nullptr};
}

} // namespace ns3
