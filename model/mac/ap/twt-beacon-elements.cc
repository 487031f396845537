// SPDX-License-Identifier: GPL-2.0-only

#include "twt-beacon-elements.h"

#include "../../frames/twt-management-body.h"
#include "../peers/twt-period-protector.h"

#include "ns3/packet.h"
#include "ns3/simulator.h"

namespace ns3
{

namespace
{

/// More would make a beacon too long.
constexpr std::size_t MAX_QUIET_ELEMENTS = 32;

/// The element leaves out each group whose next start is too far off for a frame to name.
TwtElement
MakeTwtElement(const std::vector<TwtAgreement>& groups, const TwtPeriodProtector& protector)
{
    const Time now = Simulator::Now();
    TwtElement element;
    element.longUnit = std::any_of(groups.begin(), groups.end(), [](const TwtAgreement& group) {
        return TwtNeedsLongUnit(group.periods.duration);
    });
    for (const TwtAgreement& group : groups)
    {
        if (TwtGetNamingTime(group.periods, now) == now)
        {
            element.sets.push_back(
                TwtBroadcastSet::From(group.periods, group.id, element.longUnit, now));
            element.sets.back().unannounced = !group.announced;
            element.sets.back().scheduleInfo = protector.IsActive(group.id) ? 1 : 0;
        }
    }
    for (auto [group, ap] : protector.GetNeighbours().GetGroups())
    {
        if (element.sets.size() < TWT_MAX_GROUPS && TwtGetNamingTime(group, now) == now)
        {
            // Stations need only the starts, so the duration may be cut to what the unit holds.
            const Time unit = MicroSeconds(element.longUnit ? 1024 : 256);
            group.duration =
                unit * std::min<int64_t>(TwtCountBlocks(group.duration, unit), UINT8_MAX);
            element.sets.push_back(
                TwtBroadcastSet::From(group, TwtBroadcastSet::OTHER_BSS_ID, element.longUnit, now));
            element.sets.back().scheduleInfo = TwtBroadcastSet::OTHER_BSS;
        }
    }
    return element;
}

/// A Quiet element cannot name a time before the next beacon, so these cover the interval after it.
std::vector<TwtQuietElement>
MakeQuietElements(const TwtManagementBody& beacon, const TwtPeriodProtector& protector)
{
    std::vector<TwtQuietElement> elements;
    const Time tbtt = beacon.GetTimestamp() + beacon.GetBeaconInterval();
    for (Time start = protector.GetNextStart(tbtt - TimeStep(1));
         start < tbtt + beacon.GetBeaconInterval() && elements.size() < MAX_QUIET_ELEMENTS;
         start = protector.GetNextStart(start))
    {
        elements.push_back(TwtQuietElement::Cover(start, tbtt));
    }
    return elements;
}

} // namespace

Ptr<Packet>
TwtMakeBeaconElements(const TwtManagementBody& beacon,
                      const std::vector<TwtAgreement>& groups,
                      const TwtPeriodProtector& protector,
                      bool quiet)
{
    const auto packet = Create<Packet>();
    const auto intervals =
        quiet ? MakeQuietElements(beacon, protector) : std::vector<TwtQuietElement>();
    std::for_each(intervals.rbegin(), intervals.rend(), [&packet](const TwtQuietElement& element) {
        packet->AddHeader(element);
    });
    if (const TwtElement element = MakeTwtElement(groups, protector); !element.sets.empty())
    {
        packet->AddHeader(element);
    }
    return packet;
}

TwtNeighbourTable::Beacon
TwtReadBeaconElements(const TwtManagementBody& beacon, uint8_t link)
{
    TwtNeighbourTable::Beacon read;
    read.txopLimit = beacon.GetTxopLimit();
    read.interval = beacon.GetBeaconInterval();
    const TwtElement element = beacon.FindTwtElement().value_or(TwtElement());
    for (const TwtBroadcastSet& set : element.sets)
    {
        if (set.interval.mantissa == 0 || set.duration == 0)
        {
            continue;
        }
        // Each AP counts in its own TSF, but those of ns-3 all show the simulation time.
        TwtGroup group = set.ToGroup(element.longUnit, beacon.GetTimestamp());
        group.link = link;
        const bool relayed = set.scheduleInfo == TwtBroadcastSet::OTHER_BSS;
        (relayed ? read.relayed : read.groups).push_back(group);
        if (group.restricted && set.scheduleInfo != 0 && !relayed)
        {
            read.active.push_back(group);
        }
    }
    return read;
}

} // namespace ns3
