// SPDX-License-Identifier: GPL-2.0-only

#include "twt-slotted-engine.h"

#include "twt-evaluator.h"
#include "twt-slotted-run.h"

#include <algorithm>

namespace ns3
{

TwtEnergyByState
TwtRadioUse::GetEnergy(const TwtDeviceProfile& device, double duration) const
{
    const double listening =
        std::max(duration - asleep - waking - off - receiving - overhearing - transmitting, 0.0);
    const double volts = device.voltage;
    return {volts * device.sleepCurrent * asleep,
            volts * device.GetWakeCurrent() * waking,
            volts * (device.listenCurrent * listening + device.GetOverhearCurrent() * overhearing),
            volts * device.rxCurrent * receiving,
            transmitting > 0 ? volts * device.GetTxCurrent(radiated / transmitting) * transmitting
                             : 0};
}

std::vector<TwtStationStats>
TwtRunSlotted(const TwtProblem& problem,
              const TwtPartition& partition,
              const TwtDraws& draws,
              Time duration,
              const TwtObservers& observers)
{
    problem.Check();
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
    // Only an observer needs the groups to take turns.
    while (observers.allocation && !runs.empty())
    {
        TwtSlottedRun& run =
            **std::min_element(runs.begin(), runs.end(), [](const auto& a, const auto& b) {
                return a->GetTimeNs() < b->GetTimeNs();
            });
        if (run.GetTimeNs() == INT64_MAX)
        {
            break;
        }
        run.RunTo(run.GetTimeNs());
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
