// SPDX-License-Identifier: GPL-2.0-only

#include "twt-slotted-episode.h"

#include "twt-agent-episode.h"

namespace ns3
{

namespace
{

/// Counts the packets that the AP would have seen, by station.
TwtPacketObserver
CountAtAp(const TwtProblem& problem,
          std::vector<TwtStationStatus>& statuses,
          TwtPacketObserver next)
{
    for (std::size_t i = 0; i < statuses.size(); ++i)
    {
        statuses[i].flows = problem.stations[i].GetFlows();
    }
    return [&statuses, next = std::move(next)](const TwtPacketRecord& record) {
        TwtStationStatus& status = statuses[record.station];
        const bool up = status.flows[record.flow]->GetDirection() == TwtDirection::UPLINK;
        if (record.outcome == TwtOutcome::TIMELY)
        {
            (up ? status.uplinkPackets : status.downlink.delivered) += record.packets;
        }
        else if (!up && record.outcome != TwtOutcome::QUEUED)
        {
            status.downlink.dropped += record.packets;
        }
        next(record);
    };
}

std::vector<TwtAgentEpisode::Reading>
ReadStations(const TwtProblem& problem,
             const TwtSlottedStepper& stepper,
             const std::vector<TwtStationStatus>& statuses,
             Time now)
{
    std::vector<TwtAgentEpisode::Reading> readings;
    for (uint32_t i = 0; i < statuses.size(); ++i)
    {
        const TwtSlottedStation& station = stepper.GetStation(i);
        const TwtRadioUse radio = stepper.GetRadio(i);
        TwtStationStatus status = statuses[i];
        status.uplinkBacklog = station.reported;
        status.lastReport = NanoSeconds(station.reportedNs);
        status.downlink.backlog = station.downlink.CountPackets();
        status.agreements = stepper.GetAgreements(i);
        status.settled = stepper.IsSettled(i);
        readings.push_back(
            {std::move(status),
             station.uplink.CountPackets(),
             radio.GetEnergy(problem.stations[i].GetDevice(), now.GetSeconds()).GetTotal(),
             radio.asleep});
    }
    return readings;
}

} // namespace

TwtResults
TwtRunSlottedEpisode(const TwtProblem& problem,
                     const TwtSlottedStepper::RateModels& rateModels,
                     const TwtDraws& draws,
                     Time duration,
                     TwtObservers observers,
                     const std::function<TwtSchedule()>& makeOwn)
{
    TwtAgentEpisode episode(problem.stations.size());
    std::vector<TwtStationStatus> statuses(problem.stations.size());
    observers.packet = CountAtAp(problem, statuses, episode.CountPackets(observers.packet));
    TwtSlottedStepper stepper(problem, rateModels, draws, duration, observers);
    episode.Describe(problem.stations, problem.block, true);
    for (Time now; now < duration; now += episode.GetStep())
    {
        stepper.RunTo(now);
        if (const auto schedule =
                episode.Decide(now, ReadStations(problem, stepper, statuses, now));
            schedule || now.IsZero())
        {
            stepper.SetSchedule(schedule ? *schedule : makeOwn());
        }
    }
    stepper.RunTo(duration);
    const auto readings = ReadStations(problem, stepper, statuses, duration);
    auto stats = stepper.Finish();
    episode.Finish(duration, readings);

    TwtResults results{Time(), duration, stepper.GetGroups(), {}, {}};
    for (uint32_t i = 0; i < stats.size(); ++i)
    {
        const auto& agreements = stepper.GetAgreements(i);
        TwtStationResult& station = results.stations.emplace_back(
            TwtStationResult{problem.stations[i], agreements.front().id, std::move(stats[i]), ""});
        station.SetAgreements(agreements, agreements.front().id);
    }
    return results;
}

} // namespace ns3
