// SPDX-License-Identifier: GPL-2.0-only

#include "twt-problem.h"

#include "../schedule/twt-individual-terms.h"

#include "ns3/twt-air-schedule.h"
#include "ns3/twt-allocator.h"
#include "ns3/twt-error.h"
#include "ns3/twt-trace-traffic.h"
#include "ns3/twt-unknown-traffic.h"

#include <algorithm>
#include <functional>
#include <utility>

namespace ns3
{

namespace
{

bool
MakesAllocators(const ObjectFactory& factory)
{
    return factory.GetTypeId().IsChildOf(TwtAllocator::GetTypeId());
}

void
CheckFlow(const TwtProblem& problem, uint32_t station, const TwtTraffic& flow, bool blocks)
{
    const TwtLinkModel& link = problem.GetRateModel(station);
    const TwtStationProfile& profile = problem.stations[station];
    const bool downlink = flow.GetDirection() == TwtDirection::DOWNLINK;
    if (downlink && problem.link->GetRuLayouts() == nullptr)
    {
        TwtRefuse(problem.Describe(station),
                  " has a downlink flow, which the shannon rates cannot carry; use the mcs rates");
    }
    if (blocks && !downlink &&
        link.GetRatesUpTo(profile.GetDevice().maxMcs,
                          profile.GetPacketSize(flow),
                          problem.link->GetMaxAirtime())
            .empty())
    {
        TwtRefuse("a packet of ",
                  flow.GetPacketSize(),
                  " bytes from ",
                  problem.Describe(station),
                  " can never fit a block of ",
                  TwtFormat(problem.block),
                  " on a ",
                  link.GetLayout().tones,
                  "-tone RU; lengthen the block, widen the RU or lower the packet size");
    }
    if (blocks && flow.GetDeadline() < problem.block)
    {
        TwtRefuse("the deadline of ",
                  problem.Describe(station),
                  ", ",
                  TwtFormat(flow.GetDeadline()),
                  ", is less than one block; lengthen the deadline or shorten the block");
    }
}

/// An agreement of a station's profile, rounded for the air. Throws TwtConfigError if it cannot be.
TwtAgreement
MakeAgreement(const TwtProblem& problem, uint32_t station, uint8_t flow)
{
    const TwtIndividualTerms& terms = problem.stations[station].agreements[flow];
    try
    {
        return {TwtRoundIndividual({terms.offset.value_or(Time()),
                                    terms.interval,
                                    terms.duration,
                                    std::nullopt,
                                    terms.link}),
                true,
                flow,
                terms.trigger,
                terms.announced};
    }
    catch (const TwtConfigError& error)
    {
        TwtRefuse("agreement ", flow + 1, " of ", problem.Describe(station), ": ", error.what());
    }
}

void
CheckAgreements(const TwtProblem& problem, uint32_t station, bool blocks)
{
    const TwtStationProfile& profile = problem.stations[station];
    const TwtDeviceProfile device = profile.GetDevice();
    std::string objection = device.FindObjectionToCount(profile.agreements.size());
    for (std::size_t flow = 0; objection.empty() && flow < profile.agreements.size(); ++flow)
    {
        objection = device.FindObjection(MakeAgreement(problem, station, flow).periods);
    }
    if (!objection.empty())
    {
        TwtRefuse("the device of ",
                  problem.Describe(station),
                  " cannot take its agreements: ",
                  objection,
                  "; change the agreements or the device");
    }
    if (problem.link->GetRuLayouts() == nullptr)
    {
        TwtRefuse(
            problem.Describe(station),
            " has individual agreements, which the shannon rates cannot carry; use the mcs rates");
    }
    const bool triggered = std::any_of(profile.agreements.begin(),
                                       profile.agreements.end(),
                                       std::mem_fn(&TwtIndividualTerms::trigger));
    for (const auto& flow : profile.GetFlows())
    {
        CheckFlow(problem, station, *flow, blocks && triggered);
    }
}

} // namespace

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

bool
TwtStationProfile::JoinsGroup() const
{
    return twt && agreements.empty();
}

TwtDeviceProfile
TwtStationProfile::GetDevice() const
{
    return device.value_or(TwtDeviceProfile::Ideal());
}

std::vector<Ptr<TwtTraffic>>
TwtStationProfile::GetFlows() const
{
    std::vector<Ptr<TwtTraffic>> flows{traffic};
    flows.insert(flows.end(), moreTraffic.begin(), moreTraffic.end());
    return flows;
}

std::vector<Ptr<TwtTraffic>>
TwtStationProfile::GetScheduledFlows() const
{
    return JoinsGroup() ? GetFlows() : std::vector<Ptr<TwtTraffic>>();
}

bool
TwtStationProfile::OnlySends() const
{
    const auto flows = GetFlows();
    return twt && std::all_of(flows.begin(), flows.end(), [](const Ptr<TwtTraffic>& flow) {
               return flow->GetDirection() == TwtDirection::UPLINK && flow->GetBacklog() == 0 &&
                      !TwtUnknownTraffic::Is(flow);
           });
}

bool
TwtStationProfile::IsUndeclared() const
{
    const auto flows = GetFlows();
    return twt && std::all_of(flows.begin(), flows.end(), &TwtUnknownTraffic::Is);
}

bool
TwtStationProfile::HasFlow(TwtDirection direction) const
{
    const auto flows = GetFlows();
    return std::any_of(flows.begin(), flows.end(), [direction](const Ptr<TwtTraffic>& flow) {
        return flow->GetDirection() == direction;
    });
}

TwtStationProfile
TwtStationProfile::KeepTids(const TwtTidBitmaps& tids) const
{
    std::vector<Ptr<TwtTraffic>> flows;
    for (const auto& flow : GetFlows())
    {
        const uint8_t kept =
            flow->GetDirection() == TwtDirection::UPLINK ? tids.uplink : tids.downlink;
        if (TwtUnknownTraffic::Is(flow) || (kept >> flow->GetUserPriority() & 1) != 0)
        {
            flows.push_back(flow);
        }
    }
    if (flows.empty())
    {
        flows.emplace_back(CreateObjectWithAttributes<TwtTraceTraffic>(
            "Deadline",
            TimeValue(Seconds(TwtUnknownTraffic::PATIENCE))));
    }
    TwtStationProfile profile = *this;
    profile.traffic = flows.front();
    profile.moreTraffic.assign(flows.begin() + 1, flows.end());
    return profile;
}

uint32_t
TwtStationProfile::GetPacketSize(const TwtTraffic& flow) const
{
    return flow.GetPacketSize() + (ipv6 && !TwtUnknownTraffic::Is(&flow) ? 20 : 0);
}

TwtFlowSpec
TwtStationProfile::GetFlowSpec(uint32_t station) const
{
    TwtFlowSpec spec{station, weight, averagePower, 0, HUGE_VAL};
    spec.declared = false;
    const TwtDeviceProfile radio = GetDevice();
    spec.wakeTime = radio.wakeTime.GetSeconds();
    spec.maxMcs = radio.maxMcs;
    spec.rateModel = rateModel;
    spec.powerMargin = radio.GetPowerMargin();
    uint8_t tid = 0;
    spec.saturated = HasFlow(TwtDirection::UPLINK);
    for (const auto& flow : GetFlows())
    {
        const double deadline = flow->GetDeadline().GetSeconds();
        if (flow->GetDirection() == TwtDirection::DOWNLINK)
        {
            spec.downlinkDeadline = TwtUnknownTraffic::Is(flow)
                                        ? spec.downlinkDeadline
                                        : std::min(spec.downlinkDeadline, deadline);
            continue;
        }
        const bool several = spec.packetSize > 0;
        spec.mixed = several || flow->HasVaryingSizes();
        spec.backlogged = spec.backlogged || flow->GetBacklog() > 0;
        spec.oneTid =
            spec.oneTid &&
            (std::exchange(tid, flow->GetUserPriority()) == flow->GetUserPriority() || !several);
        spec.packetSize = std::max(spec.packetSize, GetPacketSize(*flow));
        spec.period = spec.mixed ? 0 : flow->GetPeriod().GetSeconds();
        spec.burstPackets = spec.mixed ? 0 : flow->GetBurstPackets();
        if (flow->GetBacklog() == 0)
        {
            spec.saturated = false;
            spec.deadline = std::min(spec.deadline, deadline);
            spec.declared = spec.declared || !TwtUnknownTraffic::Is(flow);
        }
    }
    // A station that has declared no uplink may still answer what it receives.
    spec.packetSize = spec.packetSize > 0 ? spec.packetSize : TwtUnknownTraffic::PACKET_SIZE;
    spec.deadline = std::isfinite(spec.deadline) ? spec.deadline : TwtUnknownTraffic::PATIENCE;
    return spec;
}

const TwtLinkModel&
TwtProblem::GetRateModel(uint32_t station) const
{
    return stations[station].rateModel ? *stations[station].rateModel : *link;
}

double
TwtProblem::GetDownlinkPower(uint32_t station) const
{
    return (apPower > 0 ? apPower : link->GetPowers().GetMaximum()) *
           std::min(stations[station].streams.value_or(apStreams), apStreams) / apStreams;
}

uint16_t
TwtProblem::GetListenInterval(uint32_t station) const
{
    const TwtStationProfile& profile = stations[station];
    const uint16_t beacons = profile.listenInterval.value_or(listenInterval);
    return profile.twt && profile.device ? profile.device->GetTwtListenInterval(beacons) : beacons;
}

std::vector<std::vector<TwtAgreement>>
TwtProblem::PlaceAgreements() const
{
    std::vector<std::vector<TwtAgreement>> placed(stations.size());
    TwtAgreementPlacer placer(groups, block);
    for (bool fixed : {true, false})
    {
        for (uint32_t i = 0; i < stations.size(); ++i)
        {
            placed[i].resize(stations[i].twt ? stations[i].agreements.size() : 0);
            for (std::size_t flow = 0; flow < placed[i].size(); ++flow)
            {
                if (stations[i].agreements[flow].offset.has_value() != fixed)
                {
                    continue;
                }
                const auto terms = placer.Place(i, MakeAgreement(*this, i, flow), fixed);
                if (!terms)
                {
                    TwtRefuse("the AP has no room for agreement ",
                              flow + 1,
                              " of ",
                              Describe(i),
                              ", since periods with triggers last at least ",
                              TwtFormat(TwtGetShortestTriggered(block)),
                              " and must keep clear of each other and of the groups; ",
                              fixed ? "change or leave out its offset"
                                    : "shorten the periods, give them one interval",
                              ", or do without triggers");
                }
                placed[i][flow] = *terms;
            }
        }
    }
    return placed;
}

std::vector<std::vector<TwtAgreement>>
TwtProblem::PlaceAgreements(const TwtSchedule& schedule) const
{
    if (schedule.agreements.size() > stations.size())
    {
        TwtRefuse("the schedule has agreements for ",
                  schedule.agreements.size(),
                  " stations, and the AP has ",
                  stations.size(),
                  "; list no more than those");
    }
    if (std::all_of(schedule.agreements.begin(),
                    schedule.agreements.end(),
                    std::mem_fn(&std::vector<TwtIndividualTerms>::empty)))
    {
        return std::vector<std::vector<TwtAgreement>>(schedule.agreements.size());
    }
    TwtProblem next = *this;
    next.groups = schedule.groups;
    next.stations.resize(schedule.agreements.size());
    const bool blocks = HasBlocks();
    for (uint32_t i = 0; i < next.stations.size(); ++i)
    {
        next.stations[i].agreements = schedule.agreements[i];
        if (!schedule.agreements[i].empty())
        {
            CheckAgreements(next, i, blocks);
        }
    }
    return next.PlaceAgreements();
}

Ptr<TwtAllocator>
TwtProblem::MakeAllocator() const
{
    if (!MakesAllocators(allocator))
    {
        TwtRefuse(
            "the allocator is not a TwtAllocator; name a subclass such as ns3::TwtDppAllocator");
    }
    return allocator.Create<TwtAllocator>();
}

TwtServiceMode
TwtProblem::GetServiceMode() const
{
    return TwtServiceMode(*MakeAllocator());
}

bool
TwtProblem::HasBlocks() const
{
    return GetServiceMode().HasBlocks();
}

bool
TwtProblem::AnnouncesGroups() const
{
    return earlyEnd && AnnouncesGroups(GetServiceMode());
}

bool
TwtProblem::AnnouncesGroups(const TwtServiceMode& mode) const
{
    return earlyEnd && mode.FavoursSkipping() &&
           std::any_of(stations.begin(), stations.end(), [](const TwtStationProfile& station) {
               return station.JoinsGroup() && station.OnlySends();
           });
}

uint32_t
TwtProblem::FindLargestPacket() const
{
    // Check() refuses a wrong allocator, and may be called after this.
    const bool blocks = MakesAllocators(allocator) && HasBlocks();
    uint32_t largest = TwtTraffic::MAX_PACKET_SIZE;
    while (blocks && largest > 1 && link->GetRates(largest, link->GetMaxAirtime()).empty())
    {
        --largest;
    }
    return largest;
}

void
TwtProblem::Check() const
{
    if (!groups.empty() || stations.empty() ||
        std::any_of(stations.begin(), stations.end(), std::mem_fn(&TwtStationProfile::JoinsGroup)))
    {
        TwtCheckGroups(groups, block);
    }
    CheckStations();
    for (uint32_t i = 0; i < stations.size(); ++i)
    {
        if (!groups.empty() &&
            std::none_of(groups.begin(),
                         groups.end(),
                         [device = stations[i].GetDevice()](const TwtGroup& group) {
                             return device.FindObjection(group).empty();
                         }))
        {
            CheckDevice(i, groups.front());
        }
    }
}

void
TwtProblem::CheckDevice(uint32_t station, const TwtGroup& group) const
{
    if (const std::string objection = stations[station].GetDevice().FindObjection(group);
        stations[station].JoinsGroup() && !objection.empty())
    {
        TwtRefuse("the device of ",
                  Describe(station),
                  " cannot join its group: ",
                  objection,
                  "; change the group, the grouping or the device");
    }
}

void
TwtProblem::CheckStations() const
{
    if (!link || !channel)
    {
        TwtRefuse("the problem lacks a link model or a channel; set both");
    }
    const bool blocks = HasBlocks();
    if (!blocks && link->GetRuLayouts() == nullptr)
    {
        TwtRefuse(allocator.GetTypeId().GetName(),
                  " chooses RUs and MCSs, which the shannon rates lack; use the mcs rates");
    }
    for (uint32_t i = 0; i < stations.size(); ++i)
    {
        const TwtStationProfile& station = stations[i];
        const auto flows = station.GetFlows();
        if (std::count(flows.begin(), flows.end(), Ptr<TwtTraffic>()) > 0 ||
            !(station.averagePower > 0) || !(station.weight >= 0) || station.buffer == 0)
        {
            TwtRefuse(Describe(i),
                      " is incomplete; give it traffic, a positive average power and buffer, and a "
                      "weight of at least 0");
        }
        station.GetDevice().Check();
        if (station.agreements.empty())
        {
            TwtCheckSameRus(GetRateModel(i), *link, i);
        }
        else if (station.twt)
        {
            CheckAgreements(*this, i, blocks);
        }
        for (const auto& flow : station.GetScheduledFlows())
        {
            CheckFlow(*this, i, *flow, blocks);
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
    return TwtJoin("station ",
                   stations[station].number.value_or(station) + 1,
                   name.empty() ? "" : " (" + name + ")");
}

} // namespace ns3
