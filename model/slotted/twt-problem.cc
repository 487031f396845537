// SPDX-License-Identifier: GPL-2.0-only

#include "twt-problem.h"

#include "ns3/twt-allocator.h"
#include "ns3/twt-error.h"
#include "ns3/twt-unknown-traffic.h"

namespace ns3
{

TwtDraws
TwtDraws::FromStreams(int64_t first, std::size_t stations)
{
    TwtDraws draws{TwtRandom::FromStream(first), {}};
    for (std::size_t i = 0; i < stations; ++i)
    {
        draws.traffic.push_back(TwtRandom::FromStream(++first));
    }
    return draws;
}

TwtDraws
TwtDraws::FromKey(const TwtRandom& key, std::size_t stations)
{
    TwtDraws draws{key.Fork(0), {}};
    for (std::size_t i = 0; i < stations; ++i)
    {
        draws.traffic.push_back(key.Fork(i + 1));
    }
    return draws;
}

TwtFlowSpec
TwtStationProfile::GetFlowSpec(uint32_t station) const
{
    return {station,
            weight,
            averagePower,
            traffic->GetPacketSize(),
            traffic->GetDeadline().GetSeconds(),
            traffic->GetPeriod().GetSeconds(),
            traffic->GetBurstPackets(),
            !TwtUnknownTraffic::Is(traffic)};
}

void
TwtProblem::Check() const
{
    TwtCheckGroups(groups, block);
    CheckStations();
}

void
TwtProblem::CheckStations() const
{
    if (!link || !channel)
    {
        TwtRefuse("the problem lacks a link model or a channel; set both");
    }
    if (!allocator.GetTypeId().IsChildOf(TwtAllocator::GetTypeId()))
    {
        TwtRefuse(
            "the allocator is not a TwtAllocator; name a subclass such as ns3::TwtDppAllocator");
    }
    const bool blockless = allocator.Create<TwtAllocator>()->ChoosesLayout();
    if (blockless && link->GetRuLayouts() == nullptr)
    {
        TwtRefuse(allocator.GetTypeId().GetName(),
                  " chooses RUs and MCSs, which the shannon rates lack; use the mcs rates");
    }
    for (uint32_t i = 0; i < stations.size(); ++i)
    {
        const TwtStationProfile& station = stations[i];
        if (!station.traffic || !(station.averagePower > 0) || !(station.weight >= 0) ||
            station.buffer == 0)
        {
            TwtRefuse(Describe(i),
                      " is incomplete; give it traffic, a positive average power and buffer, and a "
                      "weight of at least 0");
        }
        const uint32_t bytes = station.traffic->GetPacketSize();
        if (!blockless && link->GetRates(bytes, link->GetMaxAirtime()).empty())
        {
            TwtRefuse("a packet of ",
                      bytes,
                      " bytes from ",
                      Describe(i),
                      " can never fit a block of ",
                      TwtFormat(block),
                      " on a ",
                      link->GetLayout().tones,
                      "-tone RU; lengthen the block, widen the RU or lower the packet size");
        }
        if (!blockless && station.traffic->GetDeadline() < block)
        {
            TwtRefuse("the deadline of ",
                      Describe(i),
                      ", ",
                      TwtFormat(station.traffic->GetDeadline()),
                      ", is less than one block; lengthen it or shorten the block");
        }
    }
}

std::vector<uint32_t>
TwtProblem::GetMembers(const TwtPartition& partition, uint32_t group) const
{
    if (partition.size() != stations.size() ||
        std::any_of(partition.begin(), partition.end(), [this](uint32_t g) {
            return g >= groups.size();
        }))
    {
        TwtRefuse("the partition does not fit the problem; give each of the ",
                  stations.size(),
                  " stations a group below ",
                  groups.size());
    }
    std::vector<uint32_t> members;
    for (uint32_t i = 0; i < partition.size(); ++i)
    {
        if (partition[i] == group)
        {
            members.push_back(i);
        }
    }
    return members;
}

std::string
TwtProblem::Describe(uint32_t station) const
{
    const std::string& name = stations[station].name;
    return TwtJoin("station ", station + 1, name.empty() ? "" : " (" + name + ")");
}

} // namespace ns3
