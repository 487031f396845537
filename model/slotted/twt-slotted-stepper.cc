// SPDX-License-Identifier: GPL-2.0-only

#include "twt-slotted-stepper.h"

#include "ns3/twt-air-schedule.h"

#include <utility>

namespace ns3
{

namespace
{

bool
HaveSameTerms(const std::vector<TwtAgreement>& some, const std::vector<TwtAgreement>& others)
{
    return std::equal(some.begin(),
                      some.end(),
                      others.begin(),
                      others.end(),
                      std::mem_fn(&TwtAgreement::HasSameTerms));
}

/// The periods from the first that starts at or after a time.
TwtGroup
StartFrom(TwtGroup periods, int64_t timeNs)
{
    periods.offset = periods.GetNextStart(Max(NanoSeconds(timeNs), periods.offset));
    return periods;
}

} // namespace

std::vector<uint32_t>
TwtSlottedStepper::Terms::GetMembers(uint32_t group) const
{
    std::vector<uint32_t> members;
    for (uint32_t i = 0; i < agreements.size(); ++i)
    {
        if (!agreements[i].empty() &&
            agreements[i].front().HasSameName({{}, false, static_cast<uint8_t>(group)}))
        {
            members.push_back(i);
        }
    }
    return members;
}

TwtSlottedStepper::TwtSlottedStepper(TwtProblem problem,
                                     RateModels rateModels,
                                     TwtDraws draws,
                                     Time duration,
                                     TwtObservers observers)
    : m_problem(std::move(problem)),
      m_rateModels(std::move(rateModels)),
      m_draws(std::move(draws)),
      m_observers(std::move(observers)),
      m_endNs(duration.GetNanoSeconds())
{
    m_problem.CheckStations();
    m_terms.agreements.resize(m_problem.stations.size());
    for (uint32_t i = 0; i < m_problem.stations.size(); ++i)
    {
        m_stations.emplace_back(MakeSetup(0, {}, {}), i, TwtIndividualRun::TICK_NS, true);
        // It is arbitrary on the air, so whoever sets the schedule must not be able to count on it.
        m_stations.back().sleep.SetBeaconPhase(m_draws.channel.Fork(UINT32_MAX).GetUniform(0));
    }
}

TwtSlottedRun::Setup
TwtSlottedStepper::MakeSetup(uint32_t index, const TwtGroup& group, std::vector<uint32_t> members)
{
    return {m_problem,
            index,
            group,
            std::move(members),
            m_draws,
            m_observers,
            m_endNs,
            true,
            nullptr,
            &m_stations};
}

TwtSlottedStepper::Terms
TwtSlottedStepper::Check(const TwtSchedule& schedule) const
{
    TwtSchedule rounded = schedule;
    if (!schedule.groups.empty())
    {
        rounded.groups = TwtAirSchedule::Round(schedule.groups, m_problem.block).groups;
    }
    rounded.memberships.resize(m_stations.size());
    rounded.agreements.resize(m_stations.size());
    Terms terms{rounded.groups, m_problem.PlaceAgreements(rounded)};
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        const std::vector<uint32_t>& groups = rounded.memberships[i];
        if (!groups.empty() && groups.front() >= terms.groups.size())
        {
            TwtRefuse("the schedule's memberships[",
                      i,
                      "] names groups[",
                      groups.front(),
                      "], which does not exist; count from 0, below ",
                      terms.groups.size());
        }
        if (groups.size() != (terms.agreements[i].empty() ? 1 : 0))
        {
            TwtRefuse("the slotted engine needs ",
                      m_problem.Describe(i),
                      " in exactly one of the groups, or else with individual agreements; change "
                      "the schedule, or use the packet engine");
        }
        if (!groups.empty())
        {
            m_problem.CheckDevice(i, terms.groups[groups.front()]);
            terms.agreements[i] = {
                {terms.groups[groups.front()], false, static_cast<uint8_t>(groups.front())}};
        }
    }
    return terms;
}

void
TwtSlottedStepper::SetSchedule(const TwtSchedule& schedule)
{
    Terms next = Check(schedule);
    int64_t switchNs = m_nowNs;
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        const auto& held = m_terms.agreements[i];
        // A group that gains or loses a member starts anew, which it cannot do within a period.
        const auto changes = [&](const TwtAgreement& agreement) {
            return !agreement.individual &&
                   next.GetMembers(agreement.id) != m_terms.GetMembers(agreement.id);
        };
        if (!held.empty() && (!HaveSameTerms(held, next.agreements[i]) || changes(held.front())))
        {
            const TwtGroup periods = StartFrom(TwtFindMostFrequent(held)->periods, m_nowNs);
            switchNs = std::max(switchNs, (periods.offset + periods.duration).GetNanoSeconds());
        }
    }
    // A change that is under way is not put off by the next, or it might never come.
    m_switchNs = m_pending ? std::min(m_switchNs, switchNs) : switchNs;
    m_pending = std::move(next);
}

void
TwtSlottedStepper::Switch(int64_t timeNs)
{
    const Terms before = std::exchange(m_terms, std::move(m_pending.value()));
    m_pending.reset();
    std::vector<bool> changed(m_stations.size());
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        changed[i] = !HaveSameTerms(before.agreements[i], m_terms.agreements[i]);
        const bool individual = m_terms.agreements[i].front().individual;
        // Runs read only the number of a profile's agreements.
        m_problem.stations[i].agreements.resize(individual ? m_terms.agreements[i].size() : 0);
        m_problem.stations[i].rateModel = m_rateModels(i, individual);
    }
    m_groups.erase(m_groups.lower_bound(m_terms.groups.size()), m_groups.end());
    for (uint32_t group = 0; group < m_terms.groups.size(); ++group)
    {
        const auto members = m_terms.GetMembers(group);
        if (members.empty())
        {
            m_groups.erase(group);
        }
        else if (members != before.GetMembers(group) || changed[members.front()])
        {
            m_groups[group] = std::make_unique<TwtSlottedRun>(
                MakeSetup(group, StartFrom(m_terms.groups[group], timeNs), members));
        }
    }
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        if (!changed[i])
        {
            continue;
        }
        m_individuals.erase(i);
        if (auto agreements = m_terms.agreements[i]; agreements.front().individual)
        {
            for (TwtAgreement& agreement : agreements)
            {
                agreement.periods = StartFrom(agreement.periods, timeNs);
            }
            m_individuals.try_emplace(i, MakeSetup(m_terms.groups.size() + i, {}, {i}), agreements);
        }
    }
}

void
TwtSlottedStepper::Advance(int64_t timeNs)
{
    for (auto& [group, run] : m_groups)
    {
        run->RunTo(timeNs - 1);
        run->UpdateStations();
    }
    for (auto& [station, run] : m_individuals)
    {
        run.RunTo(timeNs - 1);
        run.UpdateStation();
    }
}

void
TwtSlottedStepper::RunTo(Time time)
{
    m_nowNs = std::min(time.GetNanoSeconds(), m_endNs);
    if (m_pending && m_switchNs < m_nowNs)
    {
        Advance(m_switchNs);
        Switch(m_switchNs);
    }
    Advance(m_nowNs);
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        // Later packets must not yet be in the queue when the station decides whether to wake.
        const TwtSkipRule rule(m_problem.stations[i].GetDevice().wakeTime.GetNanoSeconds());
        const int64_t tick =
            std::max<int64_t>(rule.GetCutoffNs(m_nowNs), 0) / TwtIndividualRun::TICK_NS;
        m_stations[i].uplink.AdvanceTo(tick);
        m_stations[i].downlink.AdvanceTo(tick);
    }
}

const TwtSlottedStation&
TwtSlottedStepper::GetStation(uint32_t station) const
{
    return m_stations.at(station);
}

TwtRadioUse
TwtSlottedStepper::GetRadio(uint32_t station) const
{
    TwtSleepAccount sleep = GetStation(station).sleep;
    return GetStation(station).GetRadio(sleep.Finish(static_cast<double>(m_nowNs) * 1e-9));
}

const std::vector<TwtAgreement>&
TwtSlottedStepper::GetAgreements(uint32_t station) const
{
    return m_terms.agreements.at(station);
}

bool
TwtSlottedStepper::IsSettled(uint32_t station) const
{
    return !m_pending || HaveSameTerms(GetAgreements(station), m_pending->agreements[station]);
}

const std::vector<TwtGroup>&
TwtSlottedStepper::GetGroups() const
{
    return m_terms.groups;
}

std::vector<TwtStationStats>
TwtSlottedStepper::Finish()
{
    RunTo(NanoSeconds(m_endNs));
    std::vector<TwtStationStats> stats;
    for (TwtSlottedStation& station : m_stations)
    {
        stats.push_back(
            station.Finish(m_endNs, station.sleep.Finish(static_cast<double>(m_endNs) * 1e-9)));
    }
    return stats;
}

} // namespace ns3
