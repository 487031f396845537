// SPDX-License-Identifier: GPL-2.0-only

#include "twt-air-episode.h"

#include "ns3/simulator.h"
#include "ns3/twt-helper.h"

#include <utility>

namespace ns3
{

TwtAirEpisode::TwtAirEpisode(Ptr<TwtSchedulerManager> manager,
                             NetDeviceContainer stations,
                             std::vector<TwtStationProfile> profiles)
    : m_manager(manager),
      m_stations(std::move(stations)),
      m_profiles(std::move(profiles)),
      m_episode(m_profiles.size()),
      m_numbers(m_profiles.size())
{
    TimeValue block;
    m_manager->GetAttribute("Block", block);
    m_episode.Describe(m_profiles, block.Get(), m_manager->CanTrigger());
}

TwtPacketObserver
TwtAirEpisode::CountPackets(TwtPacketObserver next)
{
    return m_episode.CountPackets(std::move(next));
}

void
TwtAirEpisode::Start(TwtMonitor& monitor, Time start)
{
    m_monitor = &monitor;
    m_start = start;
    Simulator::Schedule(start - Simulator::Now(), &TwtAirEpisode::Decide, this);
}

std::vector<TwtAgentEpisode::Reading>
TwtAirEpisode::Read(const TwtApObservation& observation)
{
    std::map<Address, uint32_t> numbers;
    for (uint32_t i = 0; i < observation.stations.size(); ++i)
    {
        numbers[observation.stations[i].address] = i;
    }
    m_monitor->Update();
    std::vector<TwtAgentEpisode::Reading> readings;
    for (uint32_t i = 0; i < m_stations.GetN(); ++i)
    {
        const TwtRadioUse radio = m_monitor->GetRadio(i);
        auto& reading = readings.emplace_back(
            TwtAgentEpisode::Reading{{}, 0, radio.drawn.value_or(0), radio.asleep});
        if (const auto found = numbers.find(m_stations.Get(i)->GetAddress());
            found != numbers.end())
        {
            m_numbers[i] = found->second;
            reading.status = observation.stations[found->second];
            reading.status.lastReport -= m_start;
            reading.backlog = observation.oracleUplink[found->second].backlog;
        }
    }
    return readings;
}

TwtSchedule
TwtAirEpisode::Renumber(const TwtSchedule& schedule, std::size_t known) const
{
    TwtSchedule renumbered{schedule.groups};
    renumbered.memberships.resize(known);
    renumbered.agreements.resize(known);
    for (std::size_t i = 0; i < m_numbers.size(); ++i)
    {
        if (m_numbers[i] && m_profiles[i].twt)
        {
            renumbered.memberships[*m_numbers[i]] = schedule.memberships.at(i);
            renumbered.agreements[*m_numbers[i]] = schedule.agreements.at(i);
        }
    }
    return renumbered;
}

void
TwtAirEpisode::Decide()
{
    m_begun = true;
    const TwtApObservation observation = m_manager->Observe();
    if (const auto schedule = m_episode.Decide(Simulator::Now() - m_start, Read(observation)))
    {
        m_manager->SetSchedule(Renumber(*schedule, observation.stations.size()));
    }
    Simulator::Schedule(m_episode.GetStep(), &TwtAirEpisode::Decide, this);
}

void
TwtAirEpisode::Finish()
{
    if (m_begun)
    {
        m_episode.Finish(Simulator::Now() - m_start, Read(m_manager->Observe()));
    }
}

} // namespace ns3
