// SPDX-License-Identifier: GPL-2.0-only

#include "twt-agent-episode.h"

#include "../../model/schedule/twt-individual-terms.h"

#include "ns3/rng-seed-manager.h"

namespace ns3
{

namespace
{

/// It changes whenever the messages do, so that a package of another release says so.
constexpr int AGENT_PROTOCOL = 1;

} // namespace

TwtAgentEpisode::TwtAgentEpisode(std::size_t stations)
    : m_counts(stations)
{
    for (Counts& counts : m_counts)
    {
        counts.age.NotifyCreated(0);
    }
}

Time
TwtAgentEpisode::GetStep() const
{
    return m_link.GetStep();
}

TwtPacketObserver
TwtAgentEpisode::CountPackets(TwtPacketObserver next)
{
    return [this, next = std::move(next)](const TwtPacketRecord& record) {
        Counts& counts = m_counts[record.station];
        if (const bool timely = record.outcome == TwtOutcome::TIMELY;
            timely || record.outcome == TwtOutcome::LATE)
        {
            (timely ? counts.timely : counts.late) += record.packets;
            counts.timelyBytes += timely ? static_cast<double>(record.packets) * record.bytes : 0;
            counts.delay +=
                record.packets * static_cast<double>(record.timeNs - record.createdNs) * 1e-9;
            counts.age.NotifyDelivered(record.createdNs, record.timeNs);
        }
        else if (record.outcome != TwtOutcome::QUEUED)
        {
            counts.dropped += record.packets;
        }
        if (next)
        {
            next(record);
        }
    };
}

void
TwtAgentEpisode::Describe(const std::vector<TwtStationProfile>& stations, Time block, bool triggers)
{
    auto description = TwtJsonValue::Object(
        {{"protocol", AGENT_PROTOCOL},
         {"seed", RngSeedManager::GetRun()},
         {"triggers", triggers},
         {"shortest_triggered_us", TwtGetShortestTriggered(block).GetMicroSeconds()}});
    for (const TwtStationProfile& station : stations)
    {
        const TwtDeviceProfile device = station.GetDevice();
        description["stations"].Add(
            TwtJsonValue::Object({{"name", station.name},
                                  {"twt", station.twt},
                                  {"weight", station.weight},
                                  {"min_duration_us", device.minDuration.GetMicroSeconds()},
                                  {"min_sleep_us", device.minSleep.GetMicroSeconds()},
                                  {"wake_time_us", device.wakeTime.GetMicroSeconds()}}));
    }
    m_link.Send(description);
}

void
TwtAgentEpisode::Send(Time now, const std::vector<Reading>& readings, bool last)
{
    std::vector<double> values{now.GetSeconds(), last ? 1.0 : 0.0};
    for (std::size_t i = 0; i < readings.size(); ++i)
    {
        const auto& [status, backlog, energy, asleep] = readings[i];
        const Counts& counts = m_counts[i];
        const TwtAgreement* agreement = TwtFindMostFrequent(status.agreements);
        const TwtGroup periods = agreement != nullptr ? agreement->periods : TwtGroup();
        // The order is that of COLUMNS in ns3_twt/state.py.
        values.insert(values.end(),
                      {static_cast<double>(status.uplinkPackets),
                       static_cast<double>(status.uplinkBacklog),
                       (now - std::clamp(status.lastReport, Time(), now)).GetSeconds(),
                       static_cast<double>(status.downlink.delivered),
                       static_cast<double>(status.downlink.dropped),
                       static_cast<double>(status.downlink.backlog),
                       periods.interval.GetSeconds(),
                       periods.duration.GetSeconds(),
                       status.settled ? 1.0 : 0.0,
                       counts.timely,
                       counts.late,
                       counts.dropped,
                       counts.timelyBytes,
                       counts.delay,
                       counts.age.GetArea(now.GetNanoSeconds()),
                       counts.age.Get(now.GetNanoSeconds()),
                       static_cast<double>(backlog),
                       energy,
                       asleep});
    }
    m_link.Send(values);
}

std::optional<TwtSchedule>
TwtAgentEpisode::Decide(Time now, const std::vector<Reading>& readings)
{
    Send(now, readings, false);
    return m_link.Receive();
}

void
TwtAgentEpisode::Finish(Time now, const std::vector<Reading>& readings)
{
    Send(now, readings, true);
}

} // namespace ns3
