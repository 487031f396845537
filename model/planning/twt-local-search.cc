// SPDX-License-Identifier: GPL-2.0-only

#include "twt-local-search.h"

#include <algorithm>

namespace ns3
{

namespace
{

/// A trial of one of L groups costs about 1/L of a whole plan's, so the budget grows with L.
constexpr std::size_t TRIALS_PER_GROUP = 60;
/// A station is tried in so many other groups at a time.
constexpr std::size_t NEIGHBOURS = 3;

/// New states for some of the groups.
using Change = std::vector<std::pair<uint32_t, TwtEvaluator::Trial>>;

class Search
{
  public:
    Search(TwtCandidateSchedule& plan,
           const TwtScheduleLimits& limits,
           const TwtTrialValues& values,
           double leastGain)
        : m_plan(plan),
          m_limits(limits),
          m_evaluate(values),
          m_leastGain(leastGain)
    {
        std::vector<TwtEvaluator::Trial> trials;
        for (uint32_t group = 0; group < plan.groups.size(); ++group)
        {
            trials.push_back(Get(group));
        }
        m_values = values(trials);
    }

    void Run()
    {
        const std::size_t count = m_plan.groups.size();
        std::size_t largest = 0;
        for (const auto& members : m_plan.members)
        {
            largest = std::max(largest, members.size());
        }
        const std::size_t patience = count > 1 ? largest * ((count - 2) / NEIGHBOURS + 1) : 0;
        Resize();
        for (std::size_t round = 0, vain = 0;
             vain < patience && m_trials < TRIALS_PER_GROUP * count;
             ++round)
        {
            ++vain;
            for (uint32_t group = 0; group < count; ++group)
            {
                vain =
                    !m_plan.members[group].empty() && TakeBest(ListMoves(group, round)) ? 0 : vain;
            }
        }
        Resize();
    }

    void Resize()
    {
        for (uint32_t group = 0; group < m_plan.groups.size(); ++group)
        {
            while (TakeBest(ListDurations(group)))
            {
            }
        }
    }

  private:
    TwtEvaluator::Trial Get(uint32_t group) const
    {
        return {m_plan.groups[group], m_plan.members[group]};
    }

    static void Transfer(uint32_t station, TwtEvaluator::Trial& from, TwtEvaluator::Trial& to)
    {
        from.members.erase(std::find(from.members.begin(), from.members.end(), station));
        to.members.insert(std::upper_bound(to.members.begin(), to.members.end(), station), station);
    }

    /// Each round takes another of the group's stations, and other groups to try it in.
    std::vector<Change> ListMoves(uint32_t group, std::size_t round) const
    {
        const std::size_t others = m_plan.groups.size() - 1;
        const uint32_t station = m_plan.members[group][round % m_plan.members[group].size()];
        std::vector<Change> changes;
        for (std::size_t i = 0; i < std::min(others, NEIGHBOURS); ++i)
        {
            const auto other = static_cast<uint32_t>(
                (group + 1 + (round * NEIGHBOURS + i) % others) % (others + 1));
            auto from = Get(group);
            auto to = Get(other);
            Transfer(station, from, to);
            changes.push_back({{group, from}, {other, to}});
            if (const auto& partners = m_plan.members[other]; i == 0 && !partners.empty())
            {
                Transfer(partners[(round + 1) % partners.size()], to, from);
                changes.push_back({{group, from}, {other, to}});
            }
        }
        return changes;
    }

    std::vector<Change> ListDurations(uint32_t group) const
    {
        constexpr int64_t unit = TwtScheduleLimits::STEP_US / 4;
        std::vector<Change> changes;
        const int64_t units = m_plan.groups[group].duration.GetMicroSeconds() / unit;
        for (int64_t tried : {units / 2, units - 1 - units / 8, units + 1 + units / 8})
        {
            auto trial = Get(group);
            trial.group.duration = MicroSeconds(tried * unit);
            bool fits =
                tried * unit >= m_limits.shortestUs &&
                tried * unit <= m_limits.GetLongestUs(trial.group.interval.GetMicroSeconds());
            for (uint32_t other = 0; fits && other < m_plan.groups.size(); ++other)
            {
                fits = other == group || !TwtFindClash(trial.group, m_plan.groups[other]);
            }
            if (fits)
            {
                changes.push_back({{group, trial}});
            }
        }
        return changes;
    }

    bool TakeBest(const std::vector<Change>& changes)
    {
        std::vector<TwtEvaluator::Trial> trials;
        for (const Change& change : changes)
        {
            for (const auto& [group, trial] : change)
            {
                trials.push_back(trial);
            }
        }
        m_trials += trials.size();
        const std::vector<double> values = m_evaluate(trials);
        const Change* best = nullptr;
        const double* bestValues = nullptr;
        double bestGain = m_leastGain;
        const double* value = values.data();
        for (const Change& change : changes)
        {
            double gain = 0;
            for (const auto& [group, trial] : change)
            {
                gain += *value++ - m_values[group];
            }
            if (gain > bestGain)
            {
                best = &change;
                bestValues = value - change.size();
                bestGain = gain;
            }
        }
        for (std::size_t i = 0; best != nullptr && i < best->size(); ++i)
        {
            const auto& [group, trial] = (*best)[i];
            m_plan.groups[group] = trial.group;
            m_plan.members[group] = trial.members;
            m_values[group] = bestValues[i];
        }
        return best != nullptr;
    }

    TwtCandidateSchedule& m_plan;
    TwtScheduleLimits m_limits;
    const TwtTrialValues& m_evaluate;
    double m_leastGain;
    std::vector<double> m_values; ///< by group
    std::size_t m_trials{0};
};

} // namespace

void
TwtFitDurations(TwtCandidateSchedule& plan,
                const TwtScheduleLimits& limits,
                const TwtTrialValues& values,
                double leastGain)
{
    Search(plan, limits, values, leastGain).Resize();
}

void
TwtImprovePlan(TwtCandidateSchedule& plan,
               const TwtScheduleLimits& limits,
               const TwtTrialValues& values,
               double leastGain)
{
    Search(plan, limits, values, leastGain).Run();
}

} // namespace ns3
