// SPDX-License-Identifier: GPL-2.0-only

#include "twt-slotted-engine.h"

#include "twt-evaluator.h"
#include "twt-individual-run.h"
#include "twt-slotted-run.h"

#include "ns3/twt-error.h"

#include <algorithm>
#include <map>
#include <set>

namespace ns3
{

namespace
{

/// Takes all steps in the order of time, as an observer of the grants needs them.
void
TakeTurns(const std::vector<std::unique_ptr<TwtSlottedRun>>& groups,
          std::map<uint32_t, TwtIndividualRun>& individuals)
{
    // Each takes its next step, and returns the time of the one after.
    std::vector<std::function<int64_t()>> steps;
    std::set<std::pair<int64_t, std::size_t>> due;
    const auto add = [&](auto& run) {
        due.emplace(run.GetTimeNs(), steps.size());
        steps.emplace_back([&run] {
            run.RunTo(run.GetTimeNs());
            return run.GetTimeNs();
        });
    };
    for (const auto& run : groups)
    {
        add(*run);
    }
    for (auto& [station, run] : individuals)
    {
        add(run);
    }
    while (!due.empty() && due.begin()->first != INT64_MAX)
    {
        const std::size_t next = due.extract(due.begin()).value().second;
        due.emplace(steps[next](), next);
    }
}

} // namespace

TwtEnergyByState
TwtRadioUse::GetEnergy(const TwtDeviceProfile& device, double duration) const
{
    const double listening =
        std::max(duration - asleep - waking - off - receiving - overhearing - transmitting, 0.0);
    const double volts = device.voltage * radios; // each draws the currents
    return {volts * device.sleepCurrent * asleep,
            volts * device.GetWakeCurrent() * waking,
            volts * (device.listenCurrent * listening + device.GetOverhearCurrent() * overhearing),
            volts * device.rxCurrent * receiving,
            transmitting > 0
                ? volts * device.GetTxCurrent(radiated / (transmitting * radios)) * transmitting
                : 0};
}

TwtRadioUse
TwtRadioUse::Join(const std::vector<TwtRadioUse>& radios)
{
    TwtRadioUse all;
    all.radios = radios.size();
    for (const TwtRadioUse& radio : radios)
    {
        for (auto time : {&TwtRadioUse::asleep,
                          &TwtRadioUse::transmitting,
                          &TwtRadioUse::receiving,
                          &TwtRadioUse::waking,
                          &TwtRadioUse::off,
                          &TwtRadioUse::overhearing})
        {
            all.*time += radio.*time / all.radios;
        }
        all.radiated += radio.radiated;
        all.drawn =
            radio.drawn ? std::optional(all.drawn.value_or(0) + *radio.drawn) : std::nullopt;
        all.wakes += radio.wakes;
        all.dataFrames += radio.dataFrames;
        all.triggeredFrames += radio.triggeredFrames;
    }
    return all;
}

std::vector<TwtStationStats>
TwtRunSlotted(const TwtProblem& problem,
              const TwtPartition& partition,
              const TwtDraws& draws,
              Time duration,
              const TwtObservers& observers)
{
    problem.Check();
    if (std::any_of(problem.groups.begin(), problem.groups.end(), [](const TwtGroup& group) {
            return group.link > 0;
        }))
    {
        TwtRefuse(
            "the slotted engine has one link, and a group is on another; use the packet engine");
    }
    std::vector<std::unique_ptr<TwtSlottedRun>> runs;
    std::vector<std::vector<uint32_t>> members;
    for (uint32_t group = 0; group < problem.groups.size(); ++group)
    {
        if (auto stations = problem.GetMembers(partition, group); !stations.empty())
        {
            for (uint32_t station : stations)
            {
                problem.CheckDevice(station, problem.groups[group]);
            }
            runs.push_back(
                std::make_unique<TwtSlottedRun>(TwtSlottedRun::Setup{problem,
                                                                     group,
                                                                     problem.groups[group],
                                                                     stations,
                                                                     draws,
                                                                     observers,
                                                                     duration.GetNanoSeconds(),
                                                                     true}));
            members.push_back(std::move(stations));
        }
    }
    std::map<uint32_t, TwtIndividualRun> individuals;
    const auto agreements = problem.PlaceAgreements();
    for (uint32_t i = 0; i < agreements.size(); ++i)
    {
        if (const auto index = static_cast<uint32_t>(problem.groups.size() + i);
            !agreements[i].empty())
        {
            individuals.try_emplace(i,
                                    TwtSlottedRun::Setup{problem,
                                                         index,
                                                         {},
                                                         {i},
                                                         draws,
                                                         observers,
                                                         duration.GetNanoSeconds(),
                                                         true},
                                    agreements[i]);
        }
    }
    if (observers.allocation)
    {
        TakeTurns(runs, individuals);
    }
    std::vector<TwtStationStats> stats(problem.stations.size());
    for (std::size_t run = 0; run < runs.size(); ++run)
    {
        runs[run]->RunTo(INT64_MAX);
        for (uint32_t i = 0; i < members[run].size(); ++i)
        {
            stats[members[run][i]] = runs[run]->Finish(i);
        }
    }
    for (auto& [station, run] : individuals)
    {
        run.RunTo(INT64_MAX);
        stats[station] = run.Finish();
    }
    return stats;
}

double
TwtEvaluateGroup(const TwtProblem& problem,
                 uint32_t group,
                 const std::vector<uint32_t>& members,
                 const TwtDraws& draws,
                 Time duration)
{
    return TwtEvaluator(problem, draws, duration, 1)
        .Evaluate({{problem.groups[group], members}})
        .front()
        .worth;
}

} // namespace ns3
