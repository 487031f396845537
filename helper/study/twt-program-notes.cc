// SPDX-License-Identifier: GPL-2.0-only

#include "twt-program-notes.h"

#include "../../model/audit/twt-findings.h"

#include "ns3/wifi-net-device.h"

namespace ns3
{

namespace
{

/// A flow gets a note if more than this share of its packets is late, or is lost.
constexpr double NOTED_SHARE = 0.05;

/// The fix for losses that an AP's audit does not cover; null for those that it does.
const char*
FindFix(TwtLossCause cause, bool audited)
{
    switch (cause)
    {
    case TwtLossCause::QUEUE_DISC:
        return "lower the load, or give the flow more airtime or a faster wired link";
    case TwtLossCause::ARP:
        return "check that the flow's other end is in range and awake, or fill the ARP caches "
               "beforehand";
    case TwtLossCause::NO_ROUTE:
        return "check the routes";
    case TwtLossCause::WIRE:
        return "check the wire's queue and error model";
    case TwtLossCause::NOT_ASSOCIATED:
        return audited ? nullptr
                       : "start the flow once the station has associated, and keep it in range";
    default:
        return audited ? nullptr : "lower the load, or improve the link";
    }
}

void
CheckFlow(const TwtResults& results, uint32_t number, std::size_t index, TwtFindings& findings)
{
    const TwtStationResult& station = results.stations[number];
    const TwtFlowStats& flow = station.stats.flows[index];
    const auto share = [&flow](uint64_t packets) {
        return static_cast<double>(packets) /
               static_cast<double>(std::max<uint64_t>(flow.generated, 1));
    };
    const std::string of = TwtJoin(" of the ", flow.generated, " packets of its flow ", index + 1);
    if (const uint64_t late = flow.Get(TwtOutcome::LATE); share(late) > NOTED_SHARE)
    {
        const auto group = results.FindGroup(station);
        const TwtAgreement* own = TwtFindMostFrequent(station.agreements);
        const Time interval = own != nullptr ? own->periods.interval
                              : group        ? results.groups[*group].interval
                                             : Time();
        const Time deadline = station.stats.infos[index].deadline.value_or(Time());
        findings.Add(
            "late",
            number,
            share(late),
            TwtJoin("had ",
                    late,
                    of,
                    " arrive after their deadline of ",
                    TwtFormat(deadline),
                    interval > deadline
                        ? TwtJoin(", which is shorter than the ",
                                  TwtFormat(interval),
                                  " between its periods; shorten their interval or, if the AP "
                                  "plans them, the station's latency")
                        : "; try a lighter load or a shorter sleep, and compare the delays"));
    }
    for (std::size_t i = 0; i < TWT_LOSS_CAUSES; ++i)
    {
        const auto cause = static_cast<TwtLossCause>(i);
        if (const char* fix = FindFix(cause, station.profile.twt);
            fix != nullptr && share(flow.GetLosses(cause)) > NOTED_SHARE)
        {
            findings.Add(TwtGetName(cause),
                         number,
                         share(flow.GetLosses(cause)),
                         TwtJoin("lost ",
                                 flow.GetLosses(cause),
                                 of,
                                 " to the cause \"",
                                 TwtGetName(cause),
                                 "\"; ",
                                 fix));
        }
    }
}

} // namespace

std::vector<std::string>
TwtAuditProgram(const TwtResults& results, const NetDeviceContainer& stations)
{
    TwtProblem names;
    for (const TwtStationResult& station : results.stations)
    {
        names.stations.push_back(station.profile);
    }
    TwtFindings findings(names);
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        for (std::size_t flow = 0; flow < results.stations[i].stats.flows.size(); ++flow)
        {
            CheckFlow(results, i, flow, findings);
        }
    }
    std::vector<std::string> notes = findings.GetNotes();
    if (results.GetTotal().generated == 0)
    {
        notes.emplace_back("no station sent or was sent a unicast IP packet after the start; "
                           "broadcasts and packet sockets are not counted");
    }
    return notes;
}

} // namespace ns3
