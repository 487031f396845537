// SPDX-License-Identifier: GPL-2.0-only

#include "twt-result-folder.h"

#include "ns3/twt-csv-writer.h"

namespace ns3
{

namespace
{

std::vector<std::string>
ListResultFiles()
{
    std::vector<std::string> names{"summary.json",
                                   "stations.csv",
                                   "aps.csv",
                                   "allocations.csv",
                                   "packets.csv",
                                   "sleep.csv"};
    for (uint32_t ap = 0; ap < TwtResultFolder::MAX_CAPTURES; ++ap)
    {
        names.push_back(TwtResultFolder::NameCapture(ap));
    }
    names.insert(names.end(), {"report.html", "figures"});
    return names;
}

} // namespace

std::string
TwtResultFolder::NameCapture(uint32_t ap)
{
    return "ap" + (ap == 0 ? "" : std::to_string(ap + 1)) + ".pcap";
}

TwtResultFolder::TwtResultFolder(const std::filesystem::path& folder)
    : TwtOutputFolder(folder, ListResultFiles())
{
}

void
TwtResultFolder::WriteTables(TwtJsonValue& summary, bool withAps)
{
    summary["stations"].WriteTable(Open("stations.csv"));
    if (withAps)
    {
        summary["aps"].WriteTable(Open("aps.csv"));
    }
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
