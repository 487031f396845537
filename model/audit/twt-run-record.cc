// SPDX-License-Identifier: GPL-2.0-only

#include "twt-run-record.h"

#include "../allocation/twt-decision-log.h"

#include "ns3/twt-error.h"
#include "ns3/twt-unknown-traffic.h"

#include <string_view>

namespace ns3
{

namespace
{

TwtFlowRecord
MakeRecord(const TwtTraffic& traffic, const TwtFlowStats& stats, double seconds)
{
    TwtFlowRecord flow{traffic.GetDirection(), stats.generated};
    flow.counted = true;
    flow.tid = traffic.GetUserPriority();
    flow.saturated = traffic.GetBacklog() > 0;
    const uint64_t timely = stats.Get(TwtOutcome::TIMELY);
    // The packets of a saturated flow never expire, so its starvation shows only in their wait.
    flow.ended =
        stats.generated - (flow.saturated && timely == 0 ? 0 : stats.Get(TwtOutcome::QUEUED));
    flow.missed = flow.ended - timely;
    flow.queued = stats.Get(TwtOutcome::QUEUED);
    flow.overflowed = stats.Get(TwtOutcome::OVERFLOWED);
    flow.abandoned = stats.Get(TwtOutcome::LOST);
    flow.packetSize = traffic.HasVaryingSizes() && stats.timelyBytes > 0
                          ? stats.timelyBytes / timely
                          : traffic.GetPacketSize();
    flow.seconds = seconds;
    flow.burstPackets = flow.saturated
                            ? 1
                            : static_cast<double>(stats.generated) /
                                  static_cast<double>(std::max<uint64_t>(stats.bursts, 1));
    if (!flow.saturated && !TwtUnknownTraffic::Is(&traffic))
    {
        flow.deadline = traffic.GetDeadline().GetSeconds();
    }
    return flow;
}

} // namespace

TwtRunRecord
TwtPredictRun(TwtProblem problem, const TwtPartition& partition, int64_t stream, double seconds)
{
    constexpr double longest = 30; // seconds, by which the shares of timely packets have settled
    const TwtUnloggedTrial unlogged;
    problem.polled = true;
    const std::size_t stations = problem.stations.size();
    seconds = std::min(seconds, longest);
    std::vector<TwtStationStats> stats(stations);
    try
    {
        stats = TwtRunSlotted(problem,
                              partition,
                              stream < 0 ? TwtDraws::FromKey(TwtRandom(), stations)
                                         : TwtDraws::FromStreams(stream + 1, stations),
                              Seconds(seconds));
    }
    catch (const TwtConfigError&)
    {
        // A run that has ended must not fail for its audit.
    }
    return TwtRunRecord::From(problem, stats, seconds);
}

bool
TwtFlowRecord::SharesQueue(const TwtFlowRecord& other) const
{
    return direction == other.direction &&
           std::string_view(TwtGetAccessCategory(tid)) == TwtGetAccessCategory(other.tid);
}

double
TwtFlowRecord::GetOfferedRate() const
{
    return offered == 0 ? 0 : static_cast<double>(offered) * packetSize / seconds;
}

double
TwtFlowRecord::GetTimelyShare() const
{
    return ended == 0 ? 1 : 1 - static_cast<double>(missed) / static_cast<double>(ended);
}

void
TwtStationRecord::SetAgreements(const std::vector<TwtAgreement>& agreements)
{
    periods = TwtFindMostFrequent(agreements)->periods;
    dutyCycle = 0;
    for (const TwtAgreement& agreement : agreements)
    {
        dutyCycle +=
            agreement.periods.duration.GetSeconds() / agreement.periods.interval.GetSeconds();
    }
}

bool
TwtStationRecord::IsSentUndeclared() const
{
    constexpr double few = 5; // as for ARP, or to set up a connection
    return static_cast<double>(unexpected) > few + agreed;
}

TwtRunRecord
TwtRunRecord::From(const TwtProblem& problem,
                   const std::vector<TwtStationStats>& stats,
                   double seconds)
{
    TwtRunRecord run{seconds};
    for (std::size_t i = 0; i < stats.size(); ++i)
    {
        TwtStationRecord& station = run.stations.emplace_back();
        const auto flows = stats[i].sources.empty() && stats[i].infos.empty()
                               ? problem.stations[i].GetFlows()
                               : stats[i].sources;
        for (std::size_t flow = 0; flow < std::min(flows.size(), stats[i].flows.size()); ++flow)
        {
            station.flows.push_back(flows[flow]
                                        ? MakeRecord(*flows[flow], stats[i].flows[flow], seconds)
                                        : TwtFlowRecord());
        }
        station.asleep = stats[i].radio.asleep;
        station.radiated = stats[i].radio.radiated;
        station.disassociations = stats[i].disassociations;
    }
    return run;
}

} // namespace ns3
